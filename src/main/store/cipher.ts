import { createCipheriv, createDecipheriv, createHash, randomBytes, scrypt } from 'node:crypto';
import { deflateRawSync, inflateRawSync } from 'node:zlib';

const NONCE_BYTES = 12;
const TAG_BYTES = 16;
const LENGTH_BYTES = 4;
const LEAST_PADDED = 32 * 1024;
const GREATEST_PADDING = 1024 * 1024;
export const DEFLATE_LEVEL = 1;

/** One raw deflate stream, in pieces. */
export interface Compressed {
  deflated: Uint8Array[];
}

const lengthOf = (pieces: Uint8Array[]) => pieces.reduce((total, { length }) => total + length, 0);

export const sha256 = (content: Uint8Array | string) => createHash('sha256').update(content).digest('hex');

export const newKey = () => randomBytes(32);

/** AES-256-GCM. The context is authenticated, so a ciphertext opens only in the place it was written for. */
export function encrypt(key: Uint8Array, content: Uint8Array | Uint8Array[], context: string): Buffer {
  const pieces = Array.isArray(content) ? content : [content];
  const nonce = randomBytes(NONCE_BYTES);
  const cipher = createCipheriv('aes-256-gcm', key, nonce).setAAD(Buffer.from(context));
  // Filled piece by piece, so that a large secret is copied only once.
  const sealed = Buffer.alloc(NONCE_BYTES + lengthOf(pieces) + TAG_BYTES);
  let at = nonce.copy(sealed);
  for (const piece of pieces) at += cipher.update(piece).copy(sealed, at);
  at += cipher.final().copy(sealed, at);
  cipher.getAuthTag().copy(sealed, at);
  return sealed;
}

/** Undefined if the key or the context is wrong, or the ciphertext was altered. */
export function decrypt(key: Uint8Array, sealed: Buffer, context: string): Buffer | undefined {
  try {
    const decipher = createDecipheriv('aes-256-gcm', key, sealed.subarray(0, NONCE_BYTES), {
      authTagLength: TAG_BYTES,
    });
    decipher.setAAD(Buffer.from(context)).setAuthTag(sealed.subarray(-TAG_BYTES));
    return Buffer.concat([decipher.update(sealed.subarray(NONCE_BYTES, -TAG_BYTES)), decipher.final()]);
  } catch {
    return undefined;
  }
}

/** Compresses, then pads to one of a few sizes: a length would tell "continue" from "stop-efficacy". */
export function pack(content: Uint8Array | Compressed, leastSealed = 0): Uint8Array[] {
  const deflated = 'deflated' in content ? content.deflated : [deflateRawSync(content, { level: DEFLATE_LEVEL })];
  const [header, length] = [Buffer.alloc(LENGTH_BYTES), lengthOf(deflated)];
  header.writeUInt32BE(length);
  const needed = Math.max(LENGTH_BYTES + length, leastSealed - NONCE_BYTES - TAG_BYTES);
  const step = Math.min(GREATEST_PADDING, Math.max(LEAST_PADDED, 2 ** Math.ceil(Math.log2(needed))));
  return [header, ...deflated, Buffer.alloc(Math.ceil(needed / step) * step - LENGTH_BYTES - length)];
}

export const unpack = (padded: Buffer) =>
  inflateRawSync(padded.subarray(LENGTH_BYTES, LENGTH_BYTES + padded.readUInt32BE()));

/** scrypt's parameters. They are stored with each keyring, so that the cost can rise in later releases. */
export interface Derivation {
  salt: string;
  N: number;
  r: number;
  p: number;
}

/** OWASP's minimum for scrypt: 128 MiB. */
export const SCRYPT_COST = 2 ** 17;

export const newDerivation = (cost: number): Derivation => ({
  salt: randomBytes(16).toString('hex'),
  N: cost,
  r: 8,
  p: 1,
});

export function deriveKey(passphrase: string, { salt, N, r, p }: Derivation): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    // Normalised, since systems compose accented letters differently.
    scrypt(passphrase.normalize('NFKC'), salt, 32, { N, r, p, maxmem: 256 * N * r }, (error, key) =>
      error ? reject(error) : resolve(key),
    );
  });
}
