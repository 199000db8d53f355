import { closeSync, existsSync, openSync } from 'node:fs';
import { badInput } from '../../core/base/errors.ts';
import type { Action, Role } from '../../core/rules/roles.ts';
import { discard, moveIntoPlace, onFile, requireWritableFolder, temporaryBeside } from '../files.ts';
import { SOFTWARE } from '../resources.ts';
import { type Compressed, decrypt, encrypt, pack, unpack } from './cipher.ts';
import { type Connection, createDatabase, damaged, explain, onDatabase, openDatabase, readOnly } from './database.ts';
import { firstFault } from './integrity.ts';
import { type KeyringRow, signText } from './keyring.ts';
import {
  entryHash,
  keyringHash,
  keyringName,
  recordHash,
  recordName,
  type RecordRow,
  type TrailRow,
  type TrialRow,
  type Writes,
} from './rows.ts';

export interface Signer {
  user: string;
  role: Role;
  trailKey: string;
  dataKey?: Buffer;
}

export interface NewRecord {
  kind: string;
  slot: string;
  clear: object;
  secret?: Uint8Array | Compressed;
  /** A record whose sealed size it is padded to, if it is smaller. */
  noSmallerThan?: number;
}

/** One action: its entry in the trail, and everything that it writes. */
export interface NewEntry {
  action: Action;
  meeting?: string;
  /** Open to auditors. */
  detail?: Record<string, string | number | boolean>;
  records?: NewRecord[];
  keyrings?: KeyringRow[];
  erasedKeyrings?: string[];
}

export type RecordHeader = Omit<RecordRow, 'sealed'>;

export function requireNoFile(path: string): void {
  if (existsSync(path)) throw badInput(`${path} already exists, and is never overwritten. Choose another name.`);
  requireWritableFolder(path);
}

/** An open trial file. Nothing is read from it or added to it unless it verifies. */
export class TrialFile {
  readonly path: string;
  private readonly connection: Connection;
  /** SQLite's count of other programs' writes, when the file was last verified. */
  private verifiedAt: unknown;

  private constructor(path: string, connection: Connection) {
    this.path = path;
    this.connection = connection;
  }

  /** `shownAs` names the file in messages, where it is a working copy. */
  static open(path: string, shownAs = path): TrialFile {
    return new TrialFile(shownAs, openDatabase(path, shownAs));
  }

  /** Builds the file under another name, so that a trial is there whole or not at all. */
  static create(path: string, uid: string, fill: (file: TrialFile) => void): void {
    const temporary = temporaryBeside(path);
    try {
      onFile('write', path, () => closeSync(openSync(temporary, 'wx', 0o600)));
      const file = new TrialFile(
        path,
        onDatabase(path, () => createDatabase(temporary)),
      );
      try {
        file.verifiedAt = file.dataVersion();
        file.write(() => {
          file.connection.prepare("INSERT INTO trial VALUES (?, 0, '')").run(uid);
          fill(file);
        });
      } finally {
        file.close();
      }
      requireNoFile(path);
      moveIntoPlace(temporary, path);
    } finally {
      discard(temporary);
    }
  }

  get writable(): boolean {
    return !this.connection.readonly;
  }

  close(): void {
    this.connection.close();
  }

  /** A consistent copy, whole or absent. */
  async copyTo(path: string): Promise<void> {
    const temporary = temporaryBeside(path);
    try {
      onFile('write', path, () => closeSync(openSync(temporary, 'wx', 0o600)));
      await this.connection.backup(temporary).catch((error: unknown) => {
        throw explain(path, error);
      });
      moveIntoPlace(temporary, path);
    } finally {
      discard(temporary);
    }
  }

  private dataVersion(): unknown {
    return this.connection.pragma('data_version', { simple: true });
  }

  private transact<T>(mode: 'deferred' | 'immediate', work: () => T): T {
    const checked = () => {
      const version = this.dataVersion();
      const fault = version === this.verifiedAt ? undefined : firstFault(this.connection);
      if (fault) throw damaged(this.path, fault);
      this.verifiedAt = version;
      return work();
    };
    return onDatabase(this.path, () => this.connection.transaction(checked)[mode]());
  }

  /** Work that sees one state of the file. */
  read<T>(work: () => T): T {
    return this.transact('deferred', work);
  }

  /** Work that no other program can come between, and that is kept whole or not at all. */
  write<T>(work: () => T): T {
    if (!this.writable) throw readOnly(this.path);
    return this.transact('immediate', work);
  }

  /** Verifies afresh, SQLite's own structures included. */
  verify(): void {
    this.verifiedAt = undefined;
    const verdict = this.read(() => this.connection.pragma('integrity_check', { simple: true }));
    if (verdict !== 'ok') throw damaged(this.path, 'The database is corrupt. Restore a backup.');
  }

  private rows<Row>(sql: string, ...values: unknown[]): Row[] {
    return this.read(() => this.connection.prepare<unknown[], Row>(sql).all(...values));
  }

  trial(): TrialRow {
    return this.rows<TrialRow>('SELECT * FROM trial')[0];
  }

  trail(): TrailRow[] {
    return this.rows('SELECT * FROM trail ORDER BY entry');
  }

  entry(entry: number): TrailRow | undefined {
    return this.rows<TrailRow>('SELECT * FROM trail WHERE entry = ?', entry).at(0);
  }

  /** The latest time of any entry since the clock was last confirmed. */
  latestTime(): string {
    const since = "(SELECT coalesce(max(entry), 0) FROM trail WHERE action = 'clock-corrected')";
    return this.rows<{ time: string }>(
      `SELECT max(time) AS time FROM trail WHERE entry >= ${since} AND signature IS NOT NULL`,
    )[0].time;
  }

  records(kind: string): RecordHeader[] {
    return this.rows('SELECT id, entry, kind, slot, clear FROM records WHERE kind = ? ORDER BY id', kind);
  }

  keyring(holder: string): KeyringRow | undefined {
    return this.rows<KeyringRow>('SELECT * FROM keyrings WHERE holder = ?', holder).at(0);
  }

  private contextOf({ id, kind, slot, clear }: RecordHeader): string {
    return JSON.stringify([this.trial().uid, 'record', id, kind, slot, clear]);
  }

  secret(id: number, dataKey: Buffer): Buffer {
    const [row] = this.rows<RecordRow>('SELECT * FROM records WHERE id = ?', id);
    const packed = row.sealed && decrypt(dataKey, row.sealed, this.contextOf(row));
    if (!packed) throw damaged(this.path, `The ${recordName(id)} cannot be decrypted.`);
    return unpack(packed);
  }

  private insertRecord(
    { kind, slot, clear, secret, noSmallerThan = 0 }: NewRecord,
    entry: number,
    dataKey: Buffer | undefined,
  ): RecordRow {
    const [{ id }] = this.rows<{ id: number }>('SELECT coalesce(max(id), 0) + 1 AS id FROM records');
    const header = { id, entry, kind, slot, clear: JSON.stringify(clear) };
    if (secret && !dataKey) throw new Error('A secret cannot be written without the data key.');
    const least = this.rows<{ bytes: number }>(
      'SELECT length(sealed) AS bytes FROM records WHERE id = ?',
      noSmallerThan,
    ).at(0)?.bytes;
    const row = {
      ...header,
      sealed: secret && dataKey ? encrypt(dataKey, pack(secret, least), this.contextOf(header)) : null,
    };
    this.connection.prepare('INSERT INTO records VALUES (:id, :entry, :kind, :slot, :clear, :sealed)').run(row);
    return row;
  }

  private writeRows(
    { records = [], keyrings = [], erasedKeyrings = [] }: NewEntry,
    entry: number,
    dataKey?: Buffer,
  ): Writes {
    const writes: Writes = {};
    for (const record of records) {
      const row = this.insertRecord(record, entry, dataKey);
      writes[recordName(row.id)] = recordHash(row);
    }
    for (const row of keyrings) {
      this.connection.prepare('INSERT OR REPLACE INTO keyrings VALUES (:holder, :derivation, :sealed)').run(row);
      writes[keyringName(row.holder)] = keyringHash(row);
    }
    for (const holder of erasedKeyrings) {
      this.connection.prepare('DELETE FROM keyrings WHERE holder = ?').run(holder);
      writes[keyringName(holder)] = null;
    }
    return writes;
  }

  /** The only way to change the file. An entry with no signer is covered by the next signature. */
  append(signer: Signer | null, time: Date, entry: NewEntry): void {
    this.write(() => {
      const { uid, head_entry, head_hash } = this.trial();
      const row = {
        entry: head_entry + 1,
        time: time.toISOString(),
        user: signer?.user ?? null,
        role: signer?.role ?? null,
        action: entry.action,
        meeting: entry.meeting ?? null,
        detail: JSON.stringify(entry.detail ?? {}),
        writes: JSON.stringify(this.writeRows(entry, head_entry + 1, signer?.dataKey)),
        software: SOFTWARE,
        previous: head_hash,
      };
      const hash = entryHash(uid, row);
      this.connection
        .prepare(
          `INSERT INTO trail VALUES (:entry, :time, :user, :role, :action, :meeting, :detail, :writes, :software, :previous, :hash, :signature)`,
        )
        .run({ ...row, hash, signature: signer && signText(signer.trailKey, hash) });
      this.connection.prepare('UPDATE trial SET head_entry = ?, head_hash = ?').run(row.entry, hash);
    });
  }
}
