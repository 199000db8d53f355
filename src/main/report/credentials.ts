// The key and certificates that sign a user's reports, and whether they may.
import { createPrivateKey, sign, verify, X509Certificate } from 'node:crypto';
import { P12Signer, type Signer } from '@libpdf/core';
import { BitString } from 'asn1js';
import { Certificate, ExtKeyUsage } from 'pkijs';
import { badInput } from '../../core/base/errors.ts';
import { timestamp } from '../../core/present/common/format.ts';
import type { Upload } from '../../core/service/api.ts';
import type { Secrets } from '../store/keyring.ts';

export interface Credentials {
  /** DER in base64: the signer's certificate, and then its issuers. */
  certificates: string[];
  key: Secrets['reportKey'];
}

const KEY_USAGE = '2.5.29.15';
const EXTENDED_KEY_USAGE = '2.5.29.37';
/** digitalSignature and nonRepudiation, the first two bits (RFC 5280, 4.2.1.3). */
const SIGNING_BITS = 0b1100_0000;
/** The purposes that a certificate for a person's signature is issued under. */
const SIGNING_PURPOSES = Object.values({
  any: '2.5.29.37.0',
  clientAuth: '1.3.6.1.5.5.7.3.2',
  codeSigning: '1.3.6.1.5.5.7.3.3',
  emailProtection: '1.3.6.1.5.5.7.3.4',
  documentSigning: '1.3.6.1.5.5.7.3.36',
  microsoftDocumentSigning: '1.3.6.1.4.1.311.10.3.12',
  adobeAuthenticDocuments: '1.2.840.113583.1.1.5',
});

const fromBase64 = (text: string) => new Uint8Array(Buffer.from(text, 'base64'));

/** Why a certificate cannot sign at this time, as the end of a sentence. An absent extension restricts nothing. */
export function certificateFault(certificate: string, now: Date): string | undefined {
  const { notBefore, notAfter, extensions = [] } = Certificate.fromBER(fromBase64(certificate));
  const extension = (id: string): unknown => extensions.find(({ extnID }) => extnID === id)?.parsedValue;
  const [usage, purposes] = [extension(KEY_USAGE), extension(EXTENDED_KEY_USAGE)];
  if (usage instanceof BitString && !(usage.valueBlock.valueHexView[0] & SIGNING_BITS))
    return 'is not for signing: its key usage has neither digital signature nor non-repudiation';
  if (purposes instanceof ExtKeyUsage && !purposes.keyPurposes.some((purpose) => SIGNING_PURPOSES.includes(purpose)))
    return 'is not for signing documents: its extended key usage names only other purposes';
  const clock = `and this computer's clock says ${timestamp(now.toISOString())}`;
  if (now > notAfter.value) return `expired on ${timestamp(notAfter.value.toISOString())}, ${clock}`;
  if (now < notBefore.value) return `is not valid until ${timestamp(notBefore.value.toISOString())}, ${clock}`;
  return undefined;
}

export async function signerFor({ certificates, key }: Credentials): Promise<Signer> {
  const [certificate, ...certificateChain] = certificates.map(fromBase64);
  if (typeof key === 'object') {
    // The library takes the file's first certificate for the signer's.
    const held = await P12Signer.create(fromBase64(key.pkcs12), key.password);
    const { keyType, signatureAlgorithm } = held;
    return { certificate, certificateChain, keyType, signatureAlgorithm, sign: held.sign.bind(held) };
  }
  const privateKey = createPrivateKey({ key: Buffer.from(key ?? '', 'base64'), format: 'der', type: 'pkcs8' });
  return {
    certificate,
    keyType: 'EC',
    signatureAlgorithm: 'ECDSA',
    sign: (data, digest) =>
      Promise.resolve(new Uint8Array(sign(digest.replace('-', '').toLowerCase(), data, privateKey))),
  };
}

/** A test of whether a certificate is for the signer's key. */
async function ownership(signer: Signer): Promise<(certificate: X509Certificate) => boolean> {
  const probe = Buffer.from('dsmb-desk key probe');
  const signature = await signer.sign(probe, 'SHA-256');
  return (certificate) => {
    try {
      return verify('sha256', probe, certificate.publicKey, signature);
    } catch {
      // An issuer's key may be of a kind that takes no digest.
      return false;
    }
  };
}

export async function keyFitsCertificate(credentials: Credentials): Promise<boolean> {
  const signer = await signerFor(credentials);
  return (await ownership(signer))(new X509Certificate(signer.certificate));
}

/** The certificate, its issuer, that one's issuer and so on, and then any that are left. */
function inOrder(first: X509Certificate, all: X509Certificate[]): X509Certificate[] {
  const rest = all.filter((other) => !other.raw.equals(first.raw));
  const issuer = rest.find((other) => first.checkIssued(other));
  return [first, ...(issuer ? inOrder(issuer, rest) : rest)];
}

const textOf = ({ raw }: X509Certificate) => raw.toString('base64');

/** The certificates of a PKCS #12 file, from the one that its key can sign with now. */
export async function certificatesIn({ file, bytes }: Upload, password: string, now: Date): Promise<string[]> {
  const signer = await P12Signer.create(new Uint8Array(bytes), password).catch(() => {
    throw badInput(
      `${file} cannot be opened. It must be a PKCS #12 file with an RSA or elliptic-curve key, and the password must be its own.`,
    );
  });
  const all = [signer.certificate, ...signer.certificateChain].map((der) => new X509Certificate(der));
  const own = all.filter(await ownership(signer));
  if (own.length === 0) throw badInput(`The key in ${file} is not that of any of its certificates.`);
  const usable = own.find((certificate) => !certificateFault(textOf(certificate), now));
  if (!usable)
    throw badInput(
      `The certificate in ${file} ${certificateFault(textOf(own[0]), now)}. Ask its issuer for a current one for signing documents. Your present certificate stays.`,
    );
  return inOrder(usable, all).map(textOf);
}
