import type { Newcomer } from '../../core/api.ts';
import { fold } from '../../core/data/table.ts';
import { badInput } from '../../core/errors.ts';
import type { Person, Signed } from '../../core/meetings.ts';
import type { Role } from '../../core/roles.ts';
import { newTrailKey, publicKeyOf, sealKeyring, type Secrets } from '../store/keyring.ts';
import type { UserRecord } from '../store/rows.ts';
import type { NewRecord, TrialFile } from '../store/trial-file.ts';

const SHORTEST_PASSPHRASE = 12;

export const personOf = ({ user, name, organisation, role }: Person): Person => ({ user, name, organisation, role });

/** Everyone ever enrolled, each as their latest record has them. */
export function usersOf(file: TrialFile): UserRecord[] {
  const records = file.records('user').map(({ clear }) => JSON.parse(clear) as UserRecord);
  return [...new Map(records.map((record) => [record.user, record])).values()];
}

export const findUser = (file: TrialFile, name: string) => usersOf(file).find(({ user }) => fold(user) === fold(name));

/** Who signed an entry of the trail, and when. */
export function signatureOf(file: TrialFile, entry: number): Signed & { software: string } {
  const row = file.entry(entry);
  const user = row && findUser(file, row.user ?? '');
  if (!row || !user) throw new Error(`Entry ${entry} has no signer.`);
  return { by: personOf(user), time: row.time, software: row.software };
}

export const userRecord = (file: TrialFile, user: UserRecord): NewRecord => ({
  kind: 'user',
  slot: String(file.records('user').length + 1),
  clear: user,
});

export const holderOf = (user: string) => `user ${user}`;

export function requireStrongPassphrase(passphrase: string): void {
  if ([...passphrase].length >= SHORTEST_PASSPHRASE) return;
  throw badInput(`A passphrase needs at least ${SHORTEST_PASSPHRASE} characters. A few unrelated words serve well.`);
}

/** A new user's keys and certificate, sealed under the passphrase that they chose. */
export async function makeUser(
  newcomer: Newcomer,
  role: Role,
  trial: { uid: string; dataKey: Buffer; now: Date; scryptCost: number },
) {
  requireStrongPassphrase(newcomer.passphrase);
  const person = {
    user: newcomer.user,
    name: newcomer.name || newcomer.user,
    organisation: newcomer.organisation ?? '',
    role,
  };
  const { makeCertificate } = await import('../report/certificate.ts');
  const { certificate, privateKey } = await makeCertificate(person, trial.now);
  const secrets: Secrets = {
    dataKey: role === 'auditor' ? undefined : trial.dataKey.toString('base64'),
    trailKey: newTrailKey(),
    reportKey: privateKey,
  };
  const record: UserRecord = {
    ...person,
    publicKey: publicKeyOf(secrets.trailKey),
    certificates: [certificate],
    revoked: false,
  };
  return {
    record,
    secrets,
    keyring: await sealKeyring(trial.uid, holderOf(person.user), secrets, newcomer.passphrase, trial.scryptCost),
  };
}
