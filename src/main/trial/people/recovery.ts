// The recovery key: it wraps the data key, and vouches for one new statistician. It is no user, and signs no action.
import { randomBytes } from 'node:crypto';
import { resolve } from 'node:path';
import { refusal } from '../../../core/base/errors.ts';
import type { Request } from '../../../core/service/api.ts';
import { newTrailKey, openKeyring, publicKeyOf, sealKeyring, signText } from '../../store/keyring.ts';
import { recoveryClaim } from '../../store/rows.ts';
import { type NewRecord, TrialFile } from '../../store/trial-file.ts';
import type { Environment } from '../session/environment.ts';
import { failedSignIn, requireClockSound, Session } from '../session/session.ts';
import { makeUser, requireNewName, userRecord } from './users.ts';

const HOLDER = 'recovery';
/** 160 random bits need no stretching. */
const COST = 16;

const normalised = (key: string) => key.toUpperCase().replace(/[\s-]/g, '');

export async function makeRecovery(uid: string, dataKey: Buffer) {
  const recoveryKey = randomBytes(20)
    .toString('hex')
    .toUpperCase()
    .replace(/.{5}(?!$)/g, '$&-');
  const trailKey = newTrailKey();
  const keyring = await sealKeyring(
    uid,
    HOLDER,
    { dataKey: dataKey.toString('base64'), trailKey },
    normalised(recoveryKey),
    COST,
  );
  const record = (file: TrialFile): NewRecord => ({
    kind: 'recovery',
    slot: String(file.records('recovery').length + 1),
    clear: { publicKey: publicKeyOf(trailKey) },
  });
  return { recoveryKey, keyring, record };
}

/** A key works once; a new one takes its place. */
export async function recover({ file: path, recoveryKey, statistician }: Request<'recover'>, environment: Environment) {
  const file = TrialFile.open(resolve(path));
  try {
    const [{ uid }, old] = [file.trial(), file.keyring(HOLDER)];
    const opened = old && (await openKeyring(uid, old, normalised(recoveryKey)));
    if (!opened?.dataKey) {
      failedSignIn(file, environment, undefined);
      throw refusal('The recovery key is wrong, or has been used.', 'Use the latest one that this trial showed.');
    }
    const dataKey = Buffer.from(opened.dataKey, 'base64');
    const [user, next] = await Promise.all([
      makeUser(statistician, { role: 'statistician', chair: false }, uid, dataKey, environment),
      makeRecovery(uid, dataKey),
    ]);
    file.write(() => {
      if (!file.keyring(HOLDER)?.sealed.equals(old?.sealed ?? Buffer.alloc(0)))
        throw refusal('The recovery key has just been used.', 'Use the new one.');
      requireNewName(file, statistician.user);
      requireClockSound(file, environment.now());
      file.append({ ...user.record, trailKey: user.secrets.trailKey }, environment.now(), {
        action: 'statistician-recovered',
        detail: { user: user.record.user },
        records: [
          {
            ...userRecord(file, user.record),
            clear: { ...user.record, voucher: signText(opened.trailKey, recoveryClaim(uid, user.record)) },
          },
          next.record(file),
        ],
        keyrings: [user.keyring, next.keyring],
      });
    });
    return {
      session: new Session(file, environment, user.record.user, user.secrets, statistician.passphrase),
      recoveryKey: next.recoveryKey,
    };
  } catch (error) {
    file.close();
    throw error;
  }
}
