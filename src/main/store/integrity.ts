// Checks the whole file without any key, and names the first thing that is wrong.
import { type Action, ACTIONS, isAction, may } from '../../core/rules/roles.ts';
import { type Connection, hasShippedSchema } from './database.ts';
import { isSignedBy, type KeyringRow } from './keyring.ts';
import {
  entryHash,
  type GrantRecord,
  holdsDataKeys,
  keyringHash,
  keyringName,
  recordHash,
  recordName,
  type RecordRow,
  recoveryClaim,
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

/** A user's key never changes hands: a record about someone known may only revoke them, or renew their own certificate. */
function isLawful(record: UserRecord, known: UserRecord | undefined, row: TrailRow): boolean {
  const renews = row.action === 'certificate-imported' || row.action === 'certificate-made';
  if (!known) return !renews && row.action !== 'user-revoked';
  const same = known.publicKey === record.publicKey && known.role === record.role && !known.revoked;
  return same && (row.action === 'user-revoked' || (renews && row.user === record.user));
}

type Header = Omit<RecordRow, 'sealed'>;

/** The keys and their holders, once an entry has been written. */
interface Keys {
  count: number;
  users: UserRecord[];
  recoveryKey: string;
}

/** A new data key comes with a new recovery key, and goes to everyone who may hold it and to nobody else. */
function keyFault(row: TrailRow, wrote: Header[], { count, users, recoveryKey }: Keys): string | undefined {
  const of = (kind: string) => wrote.filter((record) => record.kind === kind);
  const changes = of('key').length > 0;
  const retires = ['user-revoked', 'statistician-recovered', 'keys-replaced'].includes(row.action);
  // Earlier versions changed no key, and cannot write to a file in which one has been changed.
  const mayBeEarlier = count === 1 && row.action !== 'keys-replaced' && !('key' in (JSON.parse(row.detail) as object));
  const isWhole = of('key').length === 1 && of('key')[0].slot === String(count) && of('recovery').length === 1;
  if (changes ? !isWhole : retires && !mayBeEarlier) return 'does not change the keys as it must';
  const newcomers = count > 1 && row.action === 'user-enrolled' ? of('user') : [];
  const holders = changes ? users : newcomers.map(({ clear }) => JSON.parse(clear) as UserRecord);
  const due = [...holders.filter(holdsDataKeys).map(({ publicKey }) => publicKey), ...(changes ? [recoveryKey] : [])];
  const given = of('grant').map(({ slot, clear }) => `${slot} ${(JSON.parse(clear) as GrantRecord).to}`);
  const owed = due.map((to) => `${count}/${to} ${to}`);
  return given.sort().join() === owed.sort().join()
    ? undefined
    : 'does not give the data key to just those who may hold it';
}

/** Each entry must be signed by a user who was enrolled then, in a role that allows the action and what it wrote. */
function signatureFault(connection: Connection, uid: string, trail: TrailRow[]): string | undefined {
  const records = connection.prepare<[], Header>('SELECT id, entry, kind, slot, clear FROM records ORDER BY id').all();
  const [byName, users] = [
    new Map(records.map((record) => [recordName(record.id), record])),
    new Map<string, UserRecord>(),
  ];
  let [recoveryKey, count] = ['', 1];
  for (const row of trail) {
    const names = Object.keys(JSON.parse(row.writes) as Writes);
    const wrote = names.flatMap((name) => byName.get(name) ?? []);
    const contents = <Content>(kind: string) =>
      wrote.flatMap((record) => (record.kind === kind ? [JSON.parse(record.clear) as Content] : []));
    const written = contents<UserRecord>('user');
    if (
      !isAction(row.action) ||
      names.some((name) => !ACTIONS[row.action as Action].writes.includes(byName.get(name)?.kind ?? 'keyring'))
    ) {
      return `Entry ${row.entry} of the trail wrote what its action cannot.`;
    }
    if (row.action === 'sign-in-failed' && row.signature === null && row.entry > 1) continue;
    const vouched =
      row.action === 'statistician-recovered' &&
      written.length === 1 &&
      isSignedBy(recoveryKey, recoveryClaim(uid, written[0]), written[0].voucher ?? '');
    const signer = row.entry === 1 || vouched ? written.at(0) : users.get(row.user ?? '');
    if (
      !signer ||
      signer.revoked ||
      signer.user !== row.user ||
      !isSignedBy(signer.publicKey, row.hash, row.signature ?? '')
    ) {
      return `Entry ${row.entry} of the trail does not carry its user's signature.`;
    }
    if (
      signer.role !== row.role ||
      !may(signer.role, row.action) ||
      !written.every((record) => isLawful(record, users.get(record.user), row))
    ) {
      return `Entry ${row.entry} of the trail is an action that its user's role does not allow.`;
    }
    for (const user of written) users.set(user.user, user);
    recoveryKey = contents<{ publicKey: string }>('recovery').at(0)?.publicKey ?? recoveryKey;
    count += contents('key').length;
    const fault = keyFault(row, wrote, { count, users: [...users.values()], recoveryKey });
    if (fault) return `Entry ${row.entry} of the trail ${fault}.`;
  }
  return undefined;
}

export function firstFault(connection: Connection): string | undefined {
  if (!hasShippedSchema(connection)) return 'Its tables have been altered.';
  const trials = connection.prepare<[], TrialRow>('SELECT * FROM trial').all();
  if (trials.length !== 1) return "The record of the trail's head is missing or repeated.";
  const trail = connection.prepare<[], TrailRow>('SELECT * FROM trail ORDER BY entry').all();
  return (
    chainFault(trials[0], trail) ?? rowFault(connection, trail) ?? signatureFault(connection, trials[0].uid, trail)
  );
}
