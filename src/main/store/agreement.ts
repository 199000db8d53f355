// Encrypting to someone who is absent. Their Ed25519 key serves, as its X25519 twin, so no user needs a second one.
import {
  createHash,
  createPrivateKey,
  createPublicKey,
  diffieHellman,
  generateKeyPairSync,
  hkdfSync,
  type KeyObject,
} from 'node:crypto';
import { decrypt, encrypt } from './cipher.ts';

const PRIME = 2n ** 255n - 19n;
const KEY_BYTES = 32;
/** The DER that precedes a raw X25519 key (RFC 8410). */
const PUBLIC_PREFIX = Buffer.from('302a300506032b656e032100', 'hex');
const PRIVATE_PREFIX = Buffer.from('302e020100300506032b656e04220420', 'hex');

const rawOf = (der: string) => Buffer.from(der, 'base64').subarray(-KEY_BYTES);

const rawPublic = (key: KeyObject) => key.export({ format: 'der', type: 'spki' }).subarray(-KEY_BYTES);

const publicFrom = (raw: Buffer) =>
  createPublicKey({ key: Buffer.concat([PUBLIC_PREFIX, raw]), format: 'der', type: 'spki' });

/** x^(p − 2) mod p. Its time varies, so it is given public values only. */
function inverse(value: bigint): bigint {
  let result = 1n;
  for (const bit of (PRIME - 2n).toString(2)) result = (result * result * (bit === '1' ? value : 1n)) % PRIME;
  return result;
}

/** u = (1 + y) / (1 − y), from RFC 7748, 4.1. The top bit of an Ed25519 key is the sign of x. */
export function montgomeryOf(publicKey: string): Buffer {
  const y = BigInt.asUintN(255, BigInt(`0x${rawOf(publicKey).reverse().toString('hex')}`));
  const u = ((1n + y) * inverse(2n * PRIME + 1n - y)) % PRIME;
  return Buffer.from(u.toString(16).padStart(2 * KEY_BYTES, '0'), 'hex').reverse();
}

/** Ed25519's scalar is the first half of its seed's SHA-512 (RFC 8032, 5.1.5), and X25519 prunes it alike. */
function scalarOf(trailKey: string): KeyObject {
  const scalar = createHash('sha512').update(rawOf(trailKey)).digest().subarray(0, KEY_BYTES);
  return createPrivateKey({ key: Buffer.concat([PRIVATE_PREFIX, scalar]), format: 'der', type: 'pkcs8' });
}

function agreedKey(privateKey: KeyObject, other: Buffer, ephemeral: Buffer, recipient: Buffer): Buffer {
  const shared = diffieHellman({ privateKey, publicKey: publicFrom(other) });
  return Buffer.from(hkdfSync('sha256', shared, Buffer.concat([ephemeral, recipient]), 'dsmb-desk grant', KEY_BYTES));
}

/** A public key that is used once, and then the ciphertext, in base64. */
export function encryptTo(publicKey: string, content: Uint8Array, context: string): string {
  const pair = generateKeyPairSync('x25519');
  const [ephemeral, recipient] = [rawPublic(pair.publicKey), montgomeryOf(publicKey)];
  const key = agreedKey(pair.privateKey, recipient, ephemeral, recipient);
  return Buffer.concat([ephemeral, encrypt(key, content, context)]).toString('base64');
}

/** Undefined if it is for someone else or for another context, or was altered. */
export function decryptWith(trailKey: string, sealed: string, context: string): Buffer | undefined {
  const [bytes, own] = [Buffer.from(sealed, 'base64'), scalarOf(trailKey)];
  const ephemeral = bytes.subarray(0, KEY_BYTES);
  try {
    const key = agreedKey(own, ephemeral, ephemeral, rawPublic(createPublicKey(own)));
    return decrypt(key, bytes.subarray(KEY_BYTES), context);
  } catch {
    return undefined;
  }
}
