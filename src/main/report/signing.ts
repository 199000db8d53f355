import { createPrivateKey, sign } from 'node:crypto';
import { PDF, type Signer } from '@libpdf/core';

/** DER in base64: the signer's certificate and then its issuers, and the PKCS #8 key. */
export interface Credentials {
  certificates: string[];
  privateKey: string;
}

function signerFor({ certificates, privateKey }: Credentials): Signer {
  const key = createPrivateKey({ key: Buffer.from(privateKey, 'base64'), format: 'der', type: 'pkcs8' });
  const [certificate, ...certificateChain] = certificates.map((der) => new Uint8Array(Buffer.from(der, 'base64')));
  const elliptic = key.asymmetricKeyType === 'ec';
  return {
    certificate,
    certificateChain,
    keyType: elliptic ? 'EC' : 'RSA',
    signatureAlgorithm: elliptic ? 'ECDSA' : 'RSASSA-PKCS1-v1_5',
    sign: (data, digest) => Promise.resolve(new Uint8Array(sign(digest.replace('-', '').toLowerCase(), data, key))),
  };
}

/** PAdES B-B: the higher levels need a time-stamping service, and so a network. */
export async function signPdf(
  bytes: Uint8Array,
  credentials: Credentials,
  meaning: string,
  time: Date,
): Promise<Uint8Array> {
  const pdf = await PDF.load(bytes);
  // The room left for the signature is the one part of the file that it does not cover, so little is spare.
  const estimatedSize = credentials.certificates.join('').length + 1536;
  const options = { signer: signerFor(credentials), reason: meaning, signingTime: time, estimatedSize };
  return (await pdf.sign({ ...options, subFilter: 'ETSI.CAdES.detached', level: 'B-B' })).bytes;
}
