import { badInput, refusal } from '../../../core/base/errors.ts';
import { fold } from '../../../core/data/table.ts';
import type { Person, Signed } from '../../../core/rules/meetings.ts';
import type { Newcomer } from '../../../core/service/api.ts';
import { newTrailKey, publicKeyOf, sealKeyring, type Secrets } from '../../store/keyring.ts';
import type { UserRecord } from '../../store/rows.ts';
import type { NewRecord, TrialFile } from '../../store/trial-file.ts';
import type { Environment } from '../session/environment.ts';

const SHORTEST_PASSPHRASE = 12;

export const personOf = ({ user, name, organisation, role, chair }: Person): Person => ({
  user,
  name,
  organisation,
  role,
  chair,
});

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

export function requireNewName(file: TrialFile, name: string): void {
  if (findUser(file, name))
    throw refusal(
      `The name "${name}" has been used, and a name is never used again or given a new passphrase by others.`,
      'Choose another.',
    );
}

export function requireStrongPassphrase(passphrase: string): void {
  if ([...passphrase].length >= SHORTEST_PASSPHRASE) return;
  throw badInput(`A passphrase needs at least ${SHORTEST_PASSPHRASE} characters. A few unrelated words serve well.`);
}

/** A new user's keys and certificate, sealed under the passphrase that they chose. */
export async function makeUser(
  newcomer: Newcomer,
  { role, chair }: Pick<Person, 'role' | 'chair'>,
  uid: string,
  firstKey: Buffer,
  { now, scryptCost }: Environment,
) {
  requireStrongPassphrase(newcomer.passphrase);
  const person = {
    user: newcomer.user,
    name: newcomer.name || newcomer.user,
    organisation: newcomer.organisation ?? '',
    role,
    chair,
  };
  const { makeCertificate } = await import('../../report/certificate.ts');
  const { certificate, privateKey } = await makeCertificate(person, now());
  const secrets: Secrets = {
    dataKey: role === 'auditor' ? undefined : firstKey.toString('base64'),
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
    keyring: await sealKeyring(uid, holderOf(person.user), secrets, newcomer.passphrase, scryptCost),
  };
}
