import 'reflect-metadata';
import {
  BasicConstraintsExtension,
  KeyUsageFlags,
  KeyUsagesExtension,
  Name,
  X509CertificateGenerator,
} from '@peculiar/x509';
import type { Person } from '../../core/rules/meetings.ts';

const ALGORITHM = { name: 'ECDSA', namedCurve: 'P-256', hash: 'SHA-256' };
/** Trial records are kept for 25 years. */
const VALID_YEARS = 30;
const DAY_MS = 86_400_000;

const base64 = (bytes: ArrayBuffer) => Buffer.from(bytes).toString('base64');

/** A self-signed certificate and its key, both DER in base64. */
export async function makeCertificate({ name, organisation }: Person, now: Date) {
  const keys = await crypto.subtle.generateKey(ALGORITHM, true, ['sign', 'verify']);
  const certificate = await X509CertificateGenerator.createSelfSigned({
    name: new Name([{ CN: [{ utf8String: name }] }, ...(organisation ? [{ O: [{ utf8String: organisation }] }] : [])]),
    keys,
    signingAlgorithm: ALGORITHM,
    // A reader's clock may be a little behind.
    notBefore: new Date(now.getTime() - DAY_MS),
    notAfter: new Date(now.getTime() + VALID_YEARS * 365.25 * DAY_MS),
    extensions: [
      new BasicConstraintsExtension(false, undefined, true),
      new KeyUsagesExtension(KeyUsageFlags.digitalSignature | KeyUsageFlags.nonRepudiation, true),
    ],
  });
  return {
    certificate: base64(certificate.rawData),
    privateKey: base64(await crypto.subtle.exportKey('pkcs8', keys.privateKey)),
  };
}
