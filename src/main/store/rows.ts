// The rows of migrations/, and the hashes that chain them. Changing a hash's input would break every existing file.
import type { Person } from '../../core/rules/meetings.ts';
import { sha256 } from './cipher.ts';
import type { KeyringRow } from './keyring.ts';

export interface TrialRow {
  uid: string;
  head_entry: number;
  head_hash: string;
}

export interface TrailRow {
  entry: number;
  time: string;
  user: string | null;
  role: string | null;
  action: string;
  meeting: string | null;
  detail: string;
  writes: string;
  software: string;
  previous: string;
  hash: string;
  signature: string | null;
}

export interface RecordRow {
  id: number;
  entry: number;
  kind: string;
  slot: string;
  clear: string;
  sealed: Buffer | null;
}

/** Row name to hash; null for a keyring that was erased. */
export type Writes = Record<string, string | null>;

/** The clear part of a `user` record. A user's latest one holds. */
export interface UserRecord extends Person {
  publicKey: string;
  /** DER in base64: the user's own certificate, then any issuers. */
  certificates: string[];
  revoked: boolean;
  /** For a statistician enrolled with the recovery key: that key's signature on `recoveryClaim`. */
  voucher?: string;
}

export const holdsDataKeys = ({ role, revoked }: UserRecord) => role !== 'auditor' && !revoked;

/** The clear part of a `key` record, whose slot is the key's number. */
export interface KeyRecord {
  /** Lets each holder confirm that they were given the same key as the rest. */
  check: string;
}

/** The clear part of a `grant` record, whose slot is the latest key's number and then `to`. */
export interface GrantRecord {
  /** The public key of a user, or of the recovery key. */
  to: string;
  keys: string;
}

export const recoveryClaim = (uid: string, { user, publicKey }: UserRecord) =>
  JSON.stringify([uid, 'recovered', user, publicKey]);

export function entryHash(uid: string, row: Omit<TrailRow, 'hash' | 'signature'>): string {
  const { entry, time, user, role, action, meeting, detail, writes, software, previous } = row;
  return sha256(JSON.stringify([uid, entry, time, user, role, action, meeting, detail, writes, software, previous]));
}

export const recordName = (id: number) => `record ${id}`;

/** Of the ciphertext, so that a guessable content cannot be confirmed from its hash. */
export const recordHash = ({ id, entry, kind, slot, clear, sealed }: RecordRow) =>
  sha256(JSON.stringify([id, entry, kind, slot, clear, sealed && sha256(sealed)]));

export const keyringName = (holder: string) => `keyring ${holder}`;

export const keyringHash = ({ holder, derivation, sealed }: KeyringRow) =>
  sha256(JSON.stringify([holder, derivation, sha256(sealed)]));
