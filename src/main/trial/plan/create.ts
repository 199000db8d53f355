import { randomUUID } from 'node:crypto';
import { resolve } from 'node:path';
import type { Request } from '../../../core/service/api.ts';
import { newKey, sha256 } from '../../store/cipher.ts';
import { requireNoFile, TrialFile } from '../../store/trial-file.ts';
import { makeRecovery } from '../people/keys.ts';
import { makeUser, userRecord } from '../people/users.ts';
import type { Environment } from '../session/environment.ts';
import { planRecord } from '../session/ledger.ts';
import { Session } from '../session/session.ts';
import { readPlanFile } from './plans.ts';

export async function createTrial(
  { file, plan, statistician }: Request<'createTrial'>,
  environment: Environment,
  example?: string,
) {
  const [path, { text }] = [resolve(file), readPlanFile(plan)];
  requireNoFile(path);
  const [uid, dataKey] = [randomUUID(), newKey()];
  const [{ record, secrets, keyring }, recovery] = await Promise.all([
    makeUser(statistician, { role: 'statistician', chair: false }, uid, dataKey, environment),
    makeRecovery(uid, dataKey),
  ]);
  TrialFile.create(path, uid, (created) =>
    created.append({ ...record, trailKey: secrets.trailKey }, environment.now(), {
      action: 'trial-created',
      detail: { plan: sha256(text), ...(example && { example }) },
      records: [userRecord(created, record), planRecord(created, text), recovery.record(created)],
      keyrings: [keyring, recovery.keyring],
    }),
  );
  return {
    session: new Session(TrialFile.open(path), environment, record.user, secrets, statistician.passphrase),
    recoveryKey: recovery.recoveryKey,
  };
}
