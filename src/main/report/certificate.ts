import 'reflect-metadata';
import { createPrivateKey, createPublicKey } from 'node:crypto';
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

async function pairOf(privateKey: string) {
  const der = Buffer.from(privateKey, 'base64');
  const publicKey = createPublicKey(createPrivateKey({ key: der, format: 'der', type: 'pkcs8' }));
  const spki = publicKey.export({ format: 'der', type: 'spki' });
  return {
    privateKey: await crypto.subtle.importKey('pkcs8', der, ALGORITHM, true, ['sign']),
    publicKey: await crypto.subtle.importKey('spki', spki, ALGORITHM, true, ['verify']),
  };
}

/** A self-signed certificate and its key, both DER in base64. The key is new unless one is given. */
export async function makeCertificate({ name, organisation }: Person, now: Date, key?: string) {
  const keys = await (key ? pairOf(key) : crypto.subtle.generateKey(ALGORITHM, true, ['sign', 'verify']));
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
