// Opening SQLite as a trial file: its identity, its format version, and SQLite's errors in plain words.
import { closeSync, constants, copyFileSync, existsSync, openSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { toNamespacedPath } from 'node:path';
import Database from 'better-sqlite3';
import { badInput, DeskError } from '../../core/base/errors.ts';
import { errorCode, onFile } from '../files.ts';
import { resource } from '../resources.ts';

export type Connection = Database.Database;

/** "DSMB" in ASCII. */
const APPLICATION_ID = 0x44534d42;
const BUSY_WAIT_MS = 5000;

/** The SQL of each format version, from 1. */
export function shippedMigrations(): string[] {
  const files = readdirSync(resource('migrations')).filter((file) => file.endsWith('.sql'));
  return files.sort().map((file) => readFileSync(resource('migrations', file), 'utf8'));
}

export const damaged = (path: string, what: string) =>
  new DeskError('verification', `${path} fails verification. ${what}`);

const notATrial = (path: string) => badInput(`${path} is not a DSMB Desk trial file.`);

export const readOnly = (path: string) =>
  badInput(
    `${path} is read-only, and this action must be written to its trail. Make it writable, or move it to a disk that is.`,
  );

export function explain(path: string, error: unknown): unknown {
  const [, cause] = errorCode(error).split('_');
  switch (errorCode(error).startsWith('SQLITE_') ? cause : '') {
    case 'NOTADB':
      return notATrial(path);
    case 'CORRUPT':
      return damaged(path, 'The database is corrupt. Restore a backup.');
    case 'FULL':
    case 'IOERR':
      return badInput(
        `Cannot write ${path}: the disk is full or has failed. Nothing was changed. Free some space and try again.`,
      );
    case 'READONLY':
    case 'CANTOPEN':
      return readOnly(path);
    case 'BUSY':
    case 'LOCKED':
      return new DeskError(
        'refused',
        `Another program is using ${path}. Nothing was changed. Close it or wait, and try again.`,
      );
    default:
      return error;
  }
}

export function onDatabase<T>(path: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw explain(path, error);
  }
}

function configure(connection: Connection): void {
  // The rollback journal, SQLite's default, leaves the file whole on its own after every transaction.
  connection.pragma('synchronous = EXTRA');
  // On macOS, an ordinary sync leaves the data in the drive's cache.
  connection.pragma('fullfsync = ON');
  connection.pragma('temp_store = MEMORY');
  connection.pragma('secure_delete = ON');
  connection.pragma('trusted_schema = OFF');
}

const versionOf = (connection: Connection) => Number(connection.pragma('user_version', { simple: true }));

function migrate(connection: Connection, migrations: string[]): void {
  connection
    .transaction(() => {
      for (const sql of migrations.slice(versionOf(connection))) connection.exec(sql);
      connection.pragma(`application_id = ${APPLICATION_ID}`);
      connection.pragma(`user_version = ${migrations.length}`);
    })
    .immediate();
}

export function createDatabase(path: string, migrations = shippedMigrations()): Connection {
  const connection = new Database(path);
  configure(connection);
  migrate(connection, migrations);
  return connection;
}

function isWritable(path: string): boolean {
  try {
    closeSync(openSync(path, 'r+'));
    // The superuser could write regardless, but someone marked the file read-only for a reason.
    return (statSync(path).mode & 0o222) !== 0;
  } catch {
    return false;
  }
}

function upgrade(connection: Connection, path: string, migrations: string[]): void {
  if (connection.readonly)
    throw badInput(`${path} has an older format and is read-only. Open a writable copy to upgrade it.`);
  const stem = `${path}.format-${versionOf(connection)}`;
  let backup = `${stem}.backup`;
  for (let copy = 2; existsSync(backup); copy++) backup = `${stem}-${copy}.backup`;
  onFile('write', backup, () => copyFileSync(path, backup, constants.COPYFILE_EXCL));
  migrate(connection, migrations);
}

export function openDatabase(location: string, path = location, migrations = shippedMigrations()): Connection {
  if (!onFile('open', path, () => statSync(location)).isFile()) throw notATrial(path);
  onFile('open', path, () => closeSync(openSync(location, 'r')));
  return onDatabase(path, () => {
    // Only in this form does Windows let SQLite open a path of over 260 characters.
    const connection = new Database(toNamespacedPath(location), {
      fileMustExist: true,
      readonly: !isWritable(location),
      timeout: BUSY_WAIT_MS,
    });
    try {
      const version = versionOf(connection);
      if (connection.pragma('application_id', { simple: true }) !== APPLICATION_ID || version < 1)
        throw notATrial(path);
      if (version > migrations.length) {
        throw badInput(
          `${path} has format ${version}, and this version reads up to ${migrations.length}. Install a newer DSMB Desk.`,
        );
      }
      configure(connection);
      if (version < migrations.length) upgrade(connection, path, migrations);
      return connection;
    } catch (error) {
      connection.close();
      throw error;
    }
  });
}

const schemaOf = (connection: Connection) =>
  JSON.stringify(connection.prepare('SELECT type, name FROM sqlite_schema ORDER BY name').all()) +
  JSON.stringify(
    connection
      .prepare(
        "SELECT s.name, c.* FROM sqlite_schema s, pragma_table_xinfo(s.name) c WHERE s.type = 'table' ORDER BY 1, c.cid",
      )
      .raw()
      .all(),
  );

/** Whether the tables, columns, indexes and triggers are just those that the migrations make. */
export function hasShippedSchema(connection: Connection): boolean {
  const pristine = createDatabase(':memory:');
  try {
    return schemaOf(pristine) === schemaOf(connection);
  } finally {
    pristine.close();
  }
}
