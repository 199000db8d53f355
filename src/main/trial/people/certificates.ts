// The certificate that signs a user's reports: their institution's, or one made here.
import { refusal } from '../../../core/base/errors.ts';
import type { Request } from '../../../core/service/api.ts';
import { fingerprintOf } from '../../report/fingerprint.ts';
import type { KeyringRow, Secrets } from '../../store/keyring.ts';
import type { Session } from '../session/session.ts';
import { reseal } from './people.ts';
import { userRecord } from './users.ts';

type Change = 'certificate-imported' | 'certificate-made';

export const credentialsOf = ({ user, secrets }: Session) => ({
  certificates: user.certificates,
  key: secrets.reportKey,
});

/** The entry names the certificate that it replaces too, since earlier reports carry that one. */
function record(session: Session, action: Change, certificates: string[], keyrings: KeyringRow[] = []): void {
  session.commit(() => ({
    action,
    detail: { fingerprint: fingerprintOf(certificates[0]), replaces: fingerprintOf(session.user.certificates[0]) },
    records: [userRecord(session.file, { ...session.user, certificates })],
    keyrings,
  }));
}

async function replace(
  session: Session,
  action: Change,
  certificates: string[],
  reportKey: Secrets['reportKey'],
  passphrase: string,
): Promise<void> {
  const secrets = { ...session.secrets, reportKey };
  record(session, action, certificates, [await reseal(session, secrets, passphrase)]);
  session.adopt(secrets, passphrase);
}

export async function importCertificate(
  session: Session,
  { certificate, password, passphrase }: Request<'importCertificate'>,
): Promise<void> {
  session.requireSignature('certificate-imported', passphrase);
  const { certificatesIn } = await import('../../report/credentials.ts');
  const certificates = await certificatesIn(certificate, password, session.environment.now());
  const key = { pkcs12: Buffer.from(certificate.bytes).toString('base64'), password };
  await replace(session, 'certificate-imported', certificates, key, passphrase);
}

/** The way on for a user whose institution's certificate has run out. */
export async function makeOwnCertificate(session: Session, { passphrase }: Request<'makeCertificate'>): Promise<void> {
  session.requireSignature('certificate-made', passphrase);
  const { makeCertificate } = await import('../../report/certificate.ts');
  const { certificate, privateKey } = await makeCertificate(session.user, session.environment.now());
  await replace(session, 'certificate-made', [certificate], privateKey, passphrase);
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
  record(session, 'certificate-made', [certificate]);
  session.environment.onWarning?.(
    `Your self-signed certificate ${fault}. It has been renewed, with a new fingerprint.`,
  );
}
