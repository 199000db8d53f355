// Who may open the trial. A passphrase is chosen by its owner, and no action sets another user's.
import { badInput, refusal } from '../../../core/base/errors.ts';
import { MEANINGS } from '../../../core/present/common/meanings.ts';
import { usersTable } from '../../../core/present/meeting/status.ts';
import type { Request, Responses } from '../../../core/service/api.ts';
import { fingerprintOf } from '../../report/fingerprint.ts';
import { grantRecord } from '../../store/data-keys.ts';
import { openKeyring, sealKeyring, type Secrets } from '../../store/keyring.ts';
import { holdsDataKeys } from '../../store/rows.ts';
import type { NewEntry } from '../../store/trial-file.ts';
import type { Session } from '../session/session.ts';
import { commitWithNewKeys, staleKeysWarning } from './keys.ts';
import {
  findUser,
  holderOf,
  makeUser,
  personOf,
  requireNewName,
  requireStrongPassphrase,
  userRecord,
  usersOf,
} from './users.ts';

export function listUsers({ file }: Session): Responses['users'] {
  const users = usersOf(file).map((user) => ({
    ...personOf(user),
    revoked: user.revoked,
    fingerprint: fingerprintOf(user.certificates[0]),
  }));
  return { users, table: usersTable(users), warning: staleKeysWarning(file) };
}

export async function enrol(
  session: Session,
  { newcomer, role, chair = false, passphrase }: Request<'enrol'>,
): Promise<void> {
  session.requireSignature('user-enrolled', passphrase);
  const { file, environment } = session;
  if (chair && role !== 'board-member') throw badInput('Only a board member can be the chair.');
  const { record, keyring } = await makeUser(
    newcomer,
    { role, chair },
    file.trial().uid,
    session.dataKeys()[0],
    environment,
  );
  session.commit(() => {
    requireNewName(file, record.user);
    const detail = { user: record.user, name: record.name, role, ...(chair && { chair }), meaning: MEANINGS.people };
    const keys = session.dataKeys();
    const grants = keys.length > 1 && holdsDataKeys(record) ? [grantRecord(file, keys, record.publicKey)] : [];
    return { action: 'user-enrolled', detail, records: [userRecord(file, record), ...grants], keyrings: [keyring] };
  });
}

/** Their entries and signatures stay. The keys change whatever their role, since anyone may have kept the recovery key. */
export function revoke(session: Session, { user: name, passphrase }: Request<'revoke'>): Promise<Responses['revoke']> {
  session.requireSignature('user-revoked', passphrase);
  return commitWithNewKeys(session, () => {
    const user = findUser(session.file, name);
    if (!user || user.revoked) throw badInput(`The trial has no active user "${name}".`);
    if (user.user === session.user.user)
      throw refusal('Nobody revokes themselves, so that a statistician always remains.', 'Ask another statistician.');
    const records = [userRecord(session.file, { ...user, revoked: true })];
    return {
      action: 'user-revoked',
      detail: { user: user.user, meaning: MEANINGS.people },
      records,
      erasedKeyrings: [holderOf(user.user)],
    };
  });
}

/**
 * Commits an entry with the user's keyring sealed anew. It starts from the file's keyring and not the session's, or a
 * session left open would undo the passphrase or certificate that its user has since changed in another.
 */
export async function commitWithKeyring(
  session: Session,
  passphrase: string,
  { newPassphrase = passphrase, ...changes }: Pick<Secrets, 'reportKey'> & { newPassphrase?: string },
  make: () => NewEntry,
): Promise<void> {
  const { file, environment } = session;
  const [{ uid }, holder] = [file.trial(), holderOf(session.user.user)];
  const old = file.keyring(holder);
  const held = old && (await openKeyring(uid, old, passphrase));
  if (!held) throw refusal('Your passphrase has been changed since you signed in.', 'Sign in with the new one.');
  const secrets = { ...held, ...changes };
  const keyring = await sealKeyring(uid, holder, secrets, newPassphrase, environment.scryptCost);
  session.commit(() => {
    if (!file.keyring(holderOf(session.user.user))?.sealed.equals(old.sealed))
      throw refusal('Your passphrase or certificate has just been changed elsewhere.', 'Sign in again.');
    return { ...make(), keyrings: [keyring] };
  });
  session.adopt(secrets, newPassphrase);
}

export async function changePassphrase(
  session: Session,
  { passphrase, newPassphrase }: Request<'changePassphrase'>,
): Promise<void> {
  session.requireSignature('passphrase-changed', passphrase);
  requireStrongPassphrase(newPassphrase);
  await commitWithKeyring(session, passphrase, { newPassphrase }, () => ({ action: 'passphrase-changed' }));
}
