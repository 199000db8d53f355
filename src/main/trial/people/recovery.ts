// The recovery key: it opens the data keys, and vouches for one new statistician. It is no user, and signs no action.
import { resolve } from 'node:path';
import { refusal } from '../../../core/base/errors.ts';
import type { Request } from '../../../core/service/api.ts';
import { openDataKeys } from '../../store/data-keys.ts';
import { openKeyring, signText } from '../../store/keyring.ts';
import { recoveryClaim } from '../../store/rows.ts';
import { type NewEntry, TrialFile } from '../../store/trial-file.ts';
import type { Environment } from '../session/environment.ts';
import { failedSignIn, requireClockSound, Session } from '../session/session.ts';
import { makeRecovery, normalised, RECOVERY_HOLDER, withNewKeys } from './keys.ts';
import { makeUser, requireNewName, userRecord } from './users.ts';

/** A key works once. A new one takes its place, and the data key changes, since an old copy would still yield it. */
export async function recover({ file: path, recoveryKey, statistician }: Request<'recover'>, environment: Environment) {
  const file = TrialFile.open(resolve(path));
  try {
    const [{ uid }, old] = [file.trial(), file.keyring(RECOVERY_HOLDER)];
    const opened = old && (await openKeyring(uid, old, normalised(recoveryKey)));
    if (!opened?.dataKey) {
      failedSignIn(file, environment, undefined);
      throw refusal(
        'The recovery key is wrong, or has been used or replaced.',
        'Use the latest one that this trial showed.',
      );
    }
    const firstKey = Buffer.from(opened.dataKey, 'base64');
    const [user, next] = await Promise.all([
      makeUser(statistician, { role: 'statistician', chair: false }, uid, firstKey, environment),
      makeRecovery(uid, firstKey),
    ]);
    file.write(() => {
      if (!file.keyring(RECOVERY_HOLDER)?.sealed.equals(old?.sealed ?? Buffer.alloc(0)))
        throw refusal('The recovery key has just been used or replaced.', 'Use the new one.');
      requireNewName(file, statistician.user);
      requireClockSound(file, environment.now());
      const voucher = signText(opened.trailKey, recoveryClaim(uid, user.record));
      const entry: NewEntry = {
        action: 'statistician-recovered',
        detail: { user: user.record.user },
        records: [userRecord(file, { ...user.record, voucher })],
        keyrings: [user.keyring],
      };
      file.append(
        { ...user.record, trailKey: user.secrets.trailKey },
        environment.now(),
        withNewKeys(file, entry, openDataKeys(file, firstKey, opened.trailKey), next),
      );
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
