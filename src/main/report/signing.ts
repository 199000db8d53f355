import { createPrivateKey, sign, verify, X509Certificate } from 'node:crypto';
import { P12Signer, PDF, PdfArray, PdfDict, PdfRef, type Signer } from '@libpdf/core';
import { badInput } from '../../core/base/errors.ts';
import type { Upload } from '../../core/service/api.ts';
import type { Secrets } from '../store/keyring.ts';

export interface Credentials {
  /** DER in base64: the signer's certificate, and then its issuers. */
  certificates: string[];
  key: Secrets['reportKey'];
}

const fromBase64 = (text: string) => new Uint8Array(Buffer.from(text, 'base64'));

async function signerFor({ certificates, key }: Credentials): Promise<Signer> {
  if (typeof key === 'object') return P12Signer.create(fromBase64(key.pkcs12), key.password);
  const privateKey = createPrivateKey({ key: Buffer.from(key ?? '', 'base64'), format: 'der', type: 'pkcs8' });
  return {
    certificate: fromBase64(certificates[0]),
    keyType: 'EC',
    signatureAlgorithm: 'ECDSA',
    sign: (data, digest) =>
      Promise.resolve(new Uint8Array(sign(digest.replace('-', '').toLowerCase(), data, privateKey))),
  };
}

/** The certificates of a PKCS #12 file, once its key has shown that it can sign for the first. */
export async function certificatesIn({ file, bytes }: Upload, password: string, now: Date): Promise<string[]> {
  const signer = await P12Signer.create(new Uint8Array(bytes), password).catch(() => {
    throw badInput(
      `${file} cannot be opened. It must be a PKCS #12 file with an RSA or elliptic-curve key, and the password must be its own.`,
    );
  });
  const certificate = new X509Certificate(signer.certificate);
  const probe = Buffer.from(file);
  if (!verify('sha256', probe, certificate.publicKey, await signer.sign(probe, 'SHA-256')))
    throw badInput(`The key in ${file} is not that of its first certificate.`);
  if (now > new Date(certificate.validTo))
    throw badInput(`The certificate in ${file} expired on ${certificate.validTo}.`);
  return [signer.certificate, ...signer.certificateChain].map((der) => Buffer.from(der).toString('base64'));
}

/**
 * A signature's value is never encrypted (ISO 32000-2, 7.6.2). The library tries to decrypt it, warns, and counts
 * the signature as changed, so that it would write it again, encrypted. Here each is read once and marked unchanged.
 */
function leaveSignaturesAlone(pdf: PDF): void {
  const resolve = pdf.getObject.bind(pdf);
  const { warn } = console;
  console.warn = () => undefined;
  try {
    for (const item of pdf.getCatalog().getDict('AcroForm', resolve)?.getArray('Fields', resolve) ?? []) {
      const field = item instanceof PdfRef ? resolve(item) : item;
      const signature = field instanceof PdfDict ? field.getDict('V', resolve) : undefined;
      for (const part of signature ? [signature, ...[...signature].map(([, value]) => value)] : [])
        if (part instanceof PdfDict || part instanceof PdfArray) part.clearDirty();
    }
  } finally {
    console.warn = warn;
  }
}

/** PAdES B-B: the higher levels need a time-stamping service, and so a network. */
export async function signPdf(
  bytes: Uint8Array,
  credentials: Credentials,
  { meaning, time, password }: { meaning: string; time: Date; password?: string },
): Promise<Uint8Array> {
  const pdf = await PDF.load(new Uint8Array(bytes), { credentials: password });
  leaveSignaturesAlone(pdf);
  // The room left for the signature is the one part of the file that it does not cover, so little is spare.
  const estimatedSize = credentials.certificates.join('').length + 1536;
  const options = { signer: await signerFor(credentials), reason: meaning, signingTime: time, estimatedSize };
  return (await pdf.sign({ ...options, subFilter: 'ETSI.CAdES.detached', level: 'B-B' })).bytes;
}
