// Who may open the trial. A passphrase is chosen by its owner, and no action sets another user's.
import { badInput, refusal } from '../../../core/base/errors.ts';
import { MEANINGS } from '../../../core/present/common/meanings.ts';
import { usersTable } from '../../../core/present/meeting/status.ts';
import type { Request, Responses } from '../../../core/service/api.ts';
import { fingerprintOf } from '../../report/fingerprint.ts';
import { sealKeyring, type Secrets } from '../../store/keyring.ts';
import type { Session } from '../session/session.ts';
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
  return { users, table: usersTable(users) };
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
    session.requireDataKey(),
    environment,
  );
  session.commit(() => {
    requireNewName(file, record.user);
    const detail = { user: record.user, name: record.name, role, ...(chair && { chair }), meaning: MEANINGS.people };
    return { action: 'user-enrolled', detail, records: [userRecord(file, record)], keyrings: [keyring] };
  });
}

/** Their keys are erased from the file; their entries and signatures stay. */
export function revoke(session: Session, { user: name, passphrase }: Request<'revoke'>): void {
  session.requireSignature('user-revoked', passphrase);
  session.commit(() => {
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

const reseal = ({ file, user, environment }: Session, secrets: Secrets, passphrase: string) =>
  sealKeyring(file.trial().uid, holderOf(user.user), secrets, passphrase, environment.scryptCost);

export async function changePassphrase(
  session: Session,
  { passphrase, newPassphrase }: Request<'changePassphrase'>,
): Promise<void> {
  session.requireSignature('passphrase-changed', passphrase);
  requireStrongPassphrase(newPassphrase);
  session.commit({ action: 'passphrase-changed', keyrings: [await reseal(session, session.secrets, newPassphrase)] });
  session.adopt(session.secrets, newPassphrase);
}

export async function importCertificate(
  session: Session,
  { certificate, password, passphrase }: Request<'importCertificate'>,
): Promise<void> {
  session.requireSignature('certificate-imported', passphrase);
  const { certificatesIn } = await import('../../report/signing.ts');
  const certificates = await certificatesIn(certificate, password, session.environment.now());
  const secrets = {
    ...session.secrets,
    reportKey: { pkcs12: Buffer.from(certificate.bytes).toString('base64'), password },
  };
  const keyrings = [await reseal(session, secrets, passphrase)];
  const detail = { fingerprint: fingerprintOf(certificates[0]) };
  session.commit(() => ({
    action: 'certificate-imported',
    detail,
    records: [userRecord(session.file, { ...session.user, certificates })],
    keyrings,
  }));
  session.adopt(secrets, passphrase);
}
