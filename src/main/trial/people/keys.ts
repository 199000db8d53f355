// Retiring the data key and the recovery key together, since either leads to the other's records.
import { randomBytes } from 'node:crypto';
import { series } from '../../../core/base/words.ts';
import { MEANINGS } from '../../../core/present/common/meanings.ts';
import type { Request, Responses } from '../../../core/service/api.ts';
import { newKey } from '../../store/cipher.ts';
import { grantRecord, keyRecord } from '../../store/data-keys.ts';
import { newTrailKey, publicKeyOf, sealKeyring } from '../../store/keyring.ts';
import { holdsDataKeys, type UserRecord } from '../../store/rows.ts';
import type { NewEntry, NewRecord, TrialFile } from '../../store/trial-file.ts';
import type { Session } from '../session/session.ts';
import { usersOf } from './users.ts';

export const RECOVERY_HOLDER = 'recovery';
/** 160 random bits need no stretching. */
const COST = 16;

export const normalised = (key: string) => key.toUpperCase().replace(/[\s-]/g, '');

export async function makeRecovery(uid: string, firstKey: Buffer) {
  const recoveryKey = randomBytes(20)
    .toString('hex')
    .toUpperCase()
    .replace(/.{5}(?!$)/g, '$&-');
  const secrets = { dataKey: firstKey.toString('base64'), trailKey: newTrailKey() };
  const keyring = await sealKeyring(uid, RECOVERY_HOLDER, secrets, normalised(recoveryKey), COST);
  const publicKey = publicKeyOf(secrets.trailKey);
  const record = (file: TrialFile): NewRecord => ({
    kind: 'recovery',
    slot: String(file.records('recovery').length + 1),
    clear: { publicKey },
  });
  return { recoveryKey, publicKey, keyring, record };
}

/** The entry, with a new data key for the new recovery key and for those who are users once it is written. */
export function withNewKeys(
  file: TrialFile,
  { detail, records = [], keyrings = [], ...entry }: NewEntry,
  retired: Buffer[],
  recovery: Awaited<ReturnType<typeof makeRecovery>>,
): NewEntry {
  const keys = [...retired, newKey()];
  const changed = records.filter(({ kind }) => kind === 'user').map(({ clear }) => clear as UserRecord);
  const users = new Map([...usersOf(file), ...changed].map((user) => [user.user, user]));
  const holders = [...[...users.values()].filter(holdsDataKeys), recovery];
  return {
    ...entry,
    detail: { ...detail, key: keys.length },
    records: [
      ...records,
      recovery.record(file),
      keyRecord(keys),
      ...holders.map(({ publicKey }) => grantRecord(file, keys, publicKey)),
    ],
    keyrings: [...keyrings, recovery.keyring],
  };
}

export async function commitWithNewKeys(session: Session, make: () => NewEntry): Promise<Responses['replaceKeys']> {
  const { file } = session;
  const recovery = await makeRecovery(file.trial().uid, session.dataKeys()[0]);
  session.commit(() => withNewKeys(file, make(), session.dataKeys(), recovery));
  return { recoveryKey: recovery.recoveryKey };
}

/** For a recovery key that was lost or seen, and after a revocation that changed no key. */
export function replaceKeys(session: Session, { passphrase }: Request<'replaceKeys'>) {
  session.requireSignature('keys-replaced', passphrase);
  return commitWithNewKeys(session, () => ({ action: 'keys-replaced', detail: { meaning: MEANINGS.people } }));
}

/** Earlier versions revoked and recovered without changing a key. Any change of keys since has mended that. */
export function staleKeysWarning(file: TrialFile): string | null {
  if (file.records('key').length > 0) return null;
  const exposed = [
    ...usersOf(file).flatMap(({ user, revoked }) => (revoked ? [`the revoked user "${user}"`] : [])),
    ...(file.records('recovery').length > 1 ? ['a spent recovery key'] : []),
  ];
  return exposed.length === 0
    ? null
    : `An earlier version of DSMB Desk left the keys unchanged, so ${series(exposed)} may still be able to open this trial's records. A statistician should replace the keys, under People or with "dsmb rekey".`;
}
