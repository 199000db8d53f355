import { sha256 } from '../store/cipher.ts';

/** A certificate's SHA-256, in groups that can be read aloud. */
export const fingerprintOf = (certificate: string) =>
  sha256(Buffer.from(certificate, 'base64'))
    .toUpperCase()
    .replace(/.{4}(?!$)/g, '$& ');
