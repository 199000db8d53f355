// The certificate that signs a user's reports: their institution's, or one made here.
import { refusal } from '../../../core/base/errors.ts';
import type { Request } from '../../../core/service/api.ts';
import { fingerprintOf } from '../../report/fingerprint.ts';
import type { NewEntry } from '../../store/trial-file.ts';
import type { Session } from '../session/session.ts';
import { commitWithKeyring } from './people.ts';
import { userRecord } from './users.ts';

type Change = 'certificate-imported' | 'certificate-made';

export const credentialsOf = ({ user, secrets }: Session) => ({
  certificates: user.certificates,
  key: secrets.reportKey,
});

/** The entry names the certificate that it replaces too, since earlier reports carry that one. */
const entryOf = ({ file, user }: Session, action: Change, certificates: string[]): NewEntry => ({
  action,
  detail: { fingerprint: fingerprintOf(certificates[0]), replaces: fingerprintOf(user.certificates[0]) },
  records: [userRecord(file, { ...user, certificates })],
});

export async function importCertificate(
  session: Session,
  { certificate, password, passphrase }: Request<'importCertificate'>,
): Promise<void> {
  session.requireSignature('certificate-imported', passphrase);
  const { certificatesIn } = await import('../../report/credentials.ts');
  const certificates = await certificatesIn(certificate, password, session.environment.now());
  const reportKey = { pkcs12: Buffer.from(certificate.bytes).toString('base64'), password };
  await commitWithKeyring(session, passphrase, { reportKey }, () =>
    entryOf(session, 'certificate-imported', certificates),
  );
}

/** The way on for a user whose institution's certificate has run out. */
export async function makeOwnCertificate(session: Session, { passphrase }: Request<'makeCertificate'>): Promise<void> {
  session.requireSignature('certificate-made', passphrase);
  const { makeCertificate } = await import('../../report/certificate.ts');
  const { certificate, privateKey: reportKey } = await makeCertificate(session.user, session.environment.now());
  await commitWithKeyring(session, passphrase, { reportKey }, () =>
    entryOf(session, 'certificate-made', [certificate]),
  );
}

/** Before a PDF is signed. A self-signed certificate that is out of date is made again, for the same key. */
export async function requireUsableCertificate(session: Session): Promise<void> {
  const { certificateFault, keyFitsCertificate } = await import('../../report/credentials.ts');
  const [credentials, now] = [credentialsOf(session), session.environment.now()];
  if (!(await keyFitsCertificate(credentials)))
    throw refusal('Your certificate has been replaced since you signed in.', 'Sign in again.');
  const fault = certificateFault(credentials.certificates[0], now);
  if (!fault) return;
  if (typeof credentials.key !== 'string')
    throw refusal(
      `Your certificate ${fault}. Nothing was signed.`,
      'Import a current one, or go back to a self-signed one: under People, or with "dsmb certificate".',
    );
  const { makeCertificate } = await import('../../report/certificate.ts');
  const { certificate } = await makeCertificate(session.user, now, credentials.key);
  session.commit(() => entryOf(session, 'certificate-made', [certificate]));
  session.environment.onWarning?.(
    `Your self-signed certificate ${fault}. It has been renewed, with a new fingerprint.`,
  );
}
