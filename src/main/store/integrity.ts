// Checks the whole file without any key, and names the first thing that is wrong.
import { isAction, may } from '../../core/roles.ts';
import { type Connection, hasShippedSchema } from './database.ts';
import { isSignedBy, type KeyringRow } from './keyring.ts';
import {
  entryHash,
  keyringHash,
  keyringName,
  recordHash,
  recordName,
  type RecordRow,
  type TrailRow,
  type TrialRow,
  type UserRecord,
  type Writes,
} from './rows.ts';

function chainFault(trial: TrialRow, trail: TrailRow[]): string | undefined {
  for (const [index, row] of trail.entries()) {
    const previous = index === 0 ? '' : trail[index - 1].hash;
    if (row.entry !== index + 1) return `Entry ${index + 1} of the trail is missing.`;
    if (row.previous !== previous && trail.some((other) => other.previous === previous)) {
      return `Entry ${row.entry} of the trail is out of order.`;
    }
    if (row.previous !== previous || entryHash(trial.uid, row) !== row.hash)
      return `Entry ${row.entry} of the trail has been altered.`;
  }
  if (trail.length === 0 || trial.head_entry > trail.length)
    return `Entry ${trail.length + 1} of the trail is missing.`;
  const intact = trial.head_entry === trail.length && trial.head_hash === trail[trail.length - 1].hash;
  return intact ? undefined : "The record of the trail's head has been altered.";
}

function rowFault(connection: Connection, trail: TrailRow[]): string | undefined {
  const found = new Map<string, string>();
  for (const row of connection.prepare<[], RecordRow>('SELECT * FROM records').iterate())
    found.set(recordName(row.id), recordHash(row));
  for (const row of connection.prepare<[], KeyringRow>('SELECT * FROM keyrings').iterate())
    found.set(keyringName(row.holder), keyringHash(row));
  const expected = new Map<string, { hash: string | null; row: TrailRow }>();
  for (const row of trail) {
    for (const [name, hash] of Object.entries(JSON.parse(row.writes) as Writes)) expected.set(name, { hash, row });
  }
  for (const [name, { hash, row }] of expected) {
    if ((found.get(name) ?? null) === hash) continue;
    return `The ${name}, written by entry ${row.entry} (${row.action}), ${found.has(name) ? 'has been altered' : 'is missing'}.`;
  }
  const stray = [...found.keys()].find((name) => !expected.has(name));
  return stray && `The ${stray} was written by no entry of the trail.`;
}

/** Each entry must be signed by a user who was enrolled then, in a role that allows the action. */
function signatureFault(connection: Connection, trail: TrailRow[]): string | undefined {
  const userRows = connection
    .prepare<[], Pick<RecordRow, 'entry' | 'clear'>>("SELECT entry, clear FROM records WHERE kind = 'user' ORDER BY id")
    .all();
  const users = new Map<string, UserRecord>();
  for (const row of trail) {
    const written = userRows
      .filter(({ entry }) => entry === row.entry)
      .map(({ clear }) => JSON.parse(clear) as UserRecord);
    if (row.action === 'sign-in-failed') {
      if (row.writes !== '{}' || row.signature !== null || row.entry === 1)
        return `Entry ${row.entry} of the trail has been altered.`;
      continue;
    }
    const signer = row.entry === 1 ? written.at(0) : users.get(row.user ?? '');
    if (
      !signer ||
      signer.revoked ||
      signer.user !== row.user ||
      !isSignedBy(signer.publicKey, row.hash, row.signature ?? '')
    ) {
      return `Entry ${row.entry} of the trail does not carry its user's signature.`;
    }
    if (!isAction(row.action) || signer.role !== row.role || !may(signer.role, row.action)) {
      return `Entry ${row.entry} of the trail is an action that its user's role does not allow.`;
    }
    for (const user of written) users.set(user.user, user);
  }
  return undefined;
}

export function firstFault(connection: Connection): string | undefined {
  if (!hasShippedSchema(connection)) return 'Its tables have been altered.';
  const trials = connection.prepare<[], TrialRow>('SELECT * FROM trial').all();
  if (trials.length !== 1) return "The record of the trail's head is missing or repeated.";
  const trail = connection.prepare<[], TrailRow>('SELECT * FROM trail ORDER BY entry').all();
  return chainFault(trials[0], trail) ?? rowFault(connection, trail) ?? signatureFault(connection, trail);
}
