import { createPrivateKey, createPublicKey, generateKeyPairSync, sign, verify } from 'node:crypto';
import { decrypt, type Derivation, deriveKey, encrypt, newDerivation } from './cipher.ts';

/** What a passphrase unlocks. Keys are in base64. */
export interface Secrets {
  /** The trial's first data key. Absent for an auditor. */
  dataKey?: string;
  /** Ed25519, PKCS #8: signs entries of the trail, and opens the grants of later data keys. */
  trailKey: string;
  /** Signs reports: the PKCS #8 key of the certificate made at enrolment, or an imported file. */
  reportKey?: string | { pkcs12: string; password: string };
}

export interface KeyringRow {
  holder: string;
  derivation: string;
  sealed: Buffer;
}

const contextOf = (uid: string, holder: string) => JSON.stringify([uid, 'keyring', holder]);

export async function sealKeyring(
  uid: string,
  holder: string,
  secrets: Secrets,
  passphrase: string,
  cost: number,
): Promise<KeyringRow> {
  const derivation = newDerivation(cost);
  const sealed = encrypt(
    await deriveKey(passphrase, derivation),
    Buffer.from(JSON.stringify(secrets)),
    contextOf(uid, holder),
  );
  return { holder, derivation: JSON.stringify(derivation), sealed };
}

/** Undefined for a wrong passphrase. */
export async function openKeyring(uid: string, row: KeyringRow, passphrase: string): Promise<Secrets | undefined> {
  const key = await deriveKey(passphrase, JSON.parse(row.derivation) as Derivation);
  const content = decrypt(key, row.sealed, contextOf(uid, row.holder));
  return content && (JSON.parse(content.toString()) as Secrets);
}

const privateKeyOf = (trailKey: string) =>
  createPrivateKey({ key: Buffer.from(trailKey, 'base64'), format: 'der', type: 'pkcs8' });

export const newTrailKey = () =>
  generateKeyPairSync('ed25519').privateKey.export({ format: 'der', type: 'pkcs8' }).toString('base64');

export const publicKeyOf = (trailKey: string) =>
  createPublicKey(privateKeyOf(trailKey)).export({ format: 'der', type: 'spki' }).toString('base64');

export const signText = (trailKey: string, text: string) =>
  sign(null, Buffer.from(text), privateKeyOf(trailKey)).toString('hex');

export function isSignedBy(publicKey: string, text: string, signature: string): boolean {
  // Decoding would pass over letter case and trailing rubbish, and so over an altered row.
  if (!/^[0-9a-f]{128}$/.test(signature)) return false;
  const key = { key: Buffer.from(publicKey, 'base64'), format: 'der', type: 'spki' } as const;
  return verify(null, Buffer.from(text), key, Buffer.from(signature, 'hex'));
}
