import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, copyFileSync, readdirSync, readFileSync, watch, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import Database from 'better-sqlite3';
import { expect, test } from 'vitest';
import { resource } from '../../../src/main/resources.ts';
import { openDatabase, shippedMigrations } from '../../../src/main/store/database.ts';
import { Session } from '../../../src/main/trial/session/session.ts';
import { COMMAND, commandEnvironment } from '../../support/command.js';
import {
  asUpload,
  failsAs,
  lookNumber,
  newDesk,
  newTrial,
  passphrase,
  quickPlan,
  scratchFolder,
  signedIn,
} from '../../support/desk.js';
import { CGD_CUTOFFS, cgdFiles, cgdPath } from '../../support/plans.js';
import { seeded } from '../../support/random.js';

const meeting = lookNumber(1);
const lookArguments = (file) => [
  COMMAND,
  'look',
  file,
  '--cutoff',
  CGD_CUTOFFS[0],
  '--threads',
  '1',
  cgdPath('subjects.csv'),
  cgdPath('infections.csv'),
];
const unix = process.platform !== 'win32';

function edit(file, work) {
  const database = new Database(file);
  try {
    return work(database);
  } finally {
    database.close();
  }
}

async function verdictOn(file) {
  const desk = newDesk();
  const reply = await desk.bridge('signIn', { file, user: 'statistician', passphrase });
  const verdict = reply.ok ? await desk.bridge('verify', {}) : reply;
  await desk.close();
  return verdict;
}

test(
  'killed at 100 random moments, a look is wholly there or wholly absent, and the file verifies',
  { timeout: 400_000 },
  async () => {
    const { file: pristine, folder } = await newTrial();
    const start = (file) =>
      spawn(process.execPath, lookArguments(file), { env: commandEnvironment(), stdio: 'ignore' });
    const copy = (name) => (copyFileSync(pristine, join(folder, name)), join(folder, name));
    const began = performance.now();
    await once(start(copy('whole.dsmb')), 'exit');
    const [duration, random, outcomes] = [performance.now() - began, seeded(1), new Set()];
    for (let run = 0; run < 100; run++) {
      const file = copy(`${run}.dsmb`);
      const child = start(file);
      const exited = once(child, 'exit');
      // A commit is a small part of a look, so half of the kills wait for the second transaction's journal.
      let renames = 0;
      const aimed = Promise.withResolvers();
      const watcher = watch(
        folder,
        (event, name) => event === 'rename' && name === `${run}.dsmb-journal` && ++renames === 3 && aimed.resolve(),
      );
      const pause = random.uniform();
      await Promise.race([
        exited,
        run % 2 ? setTimeout(duration * pause) : aimed.promise.then(() => setTimeout(30 * pause ** 2)),
      ]);
      child.kill('SIGKILL');
      await exited;
      watcher.close();
      expect(await verdictOn(file)).toMatchObject({ ok: true });
      const kinds = edit(file, (database) =>
        database.prepare('SELECT kind FROM records WHERE entry > 2').pluck().all().join(),
      );
      expect(['', 'source,source,snapshot,result']).toContain(kinds);
      outcomes.add(kinds);
    }
    expect(outcomes.size).toBe(2);
  },
);

test.runIf(unix)('a full disk gives a clear message and loses nothing', async () => {
  const { file, look } = await newTrial();
  const limit = Math.ceil(readFileSync(file).length / 1024) + 16;
  const run = spawnSync(
    'bash',
    ['-c', `ulimit -f ${limit}; exec "$@"`, 'bash', process.execPath, ...lookArguments(file)],
    { env: commandEnvironment(), encoding: 'utf8' },
  );
  expect(run).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining('the disk is full') });
  expect((await look(1)).meeting).toEqual(meeting);
});

test('a read-only file verifies and shows its trail, and shows no result, since that could not be recorded', async () => {
  const { file, look } = await newTrial();
  await look(1);
  chmodSync(file, 0o444);
  const { call } = await signedIn(file);
  expect((await call('audit', {})).entries).toHaveLength((await call('verify', {})).entries);
  await expect(call('show', { meeting })).rejects.toEqual(failsAs('input', /read-only/));
});

test('a file that is no trial, or has a newer format, is named as such and left alone', async () => {
  const { file, folder } = await newTrial();
  const other = (name, content) => (writeFileSync(join(folder, name), content), join(folder, name));
  const foreign = other('foreign.dsmb', '');
  edit(foreign, (database) => database.exec('CREATE TABLE notes (text)'));
  const short = other('short.dsmb', readFileSync(file).subarray(0, 9000));
  edit(file, (database) => database.pragma('user_version = 99'));
  const cases = [
    [other('empty.dsmb', ''), /not a DSMB Desk trial/],
    [other('text.dsmb', 'id,arm\n'.repeat(99)), /not a DSMB Desk trial/],
    [foreign, /not a DSMB Desk trial/],
    [short, /corrupt/],
    [file, /format 99.*newer/],
  ];
  for (const [path, message] of cases) {
    const before = readFileSync(path);
    await expect(signedIn(path)).rejects.toThrow(message);
    expect(readFileSync(path).equals(before)).toBe(true);
  }
});

test('a clock set back stops every action until it is set, or confirmed with a reason', async () => {
  let today = '2030-06-01';
  const { call, look } = await newTrial({ now: () => new Date(today) });
  today = '2030-01-01';
  await call('audit', {});
  await expect(look(1)).rejects.toEqual(failsAs('refused', /clock \(2030-01-01.*before its last entry \(2030-06-01/));
  await call('confirmClock', { reason: 'The clock ran ahead', passphrase });
  expect((await look(1)).meeting).toEqual(meeting);
});

test('a file that another program holds gives a clear message', async () => {
  const { file, look } = await newTrial();
  const other = new Database(file);
  other.exec('BEGIN EXCLUSIVE');
  await expect(look(1)).rejects.toEqual(failsAs('refused', /Another program is using/));
  other.close();
  expect((await look(1)).meeting).toEqual(meeting);
});

test('changing any cell or deleting any row of any table makes verification fail', async () => {
  const { file, folder, look, decide, enrol } = await newTrial();
  await enrol('auditor', 'auditor');
  await look(1).then(() => decide(1));
  await signedIn(file, 'nobody').catch(() => undefined);
  const statements = edit(file, (database) =>
    database
      .prepare("SELECT name FROM sqlite_schema WHERE type = 'table'")
      .pluck()
      .all()
      .flatMap((table) =>
        database
          .prepare(`SELECT rowid FROM ${table}`)
          .pluck()
          .all()
          .flatMap((row) => [
            `DELETE FROM ${table} WHERE rowid = ${row}`,
            ...database.pragma(`table_info(${table})`).map(({ name, type }) => {
              const changed = {
                INTEGER: `${name} + 100`,
                TEXT: `coalesce(${name}, '') || ' '`,
                BLOB: `CAST(coalesce(${name}, '') || 'x' AS BLOB)`,
              }[type];
              return `UPDATE ${table} SET ${name} = ${changed} WHERE rowid = ${row}`;
            }),
          ]),
      ),
  );
  expect(statements.length).toBeGreaterThan(150);
  const copy = join(folder, 'copy.dsmb');
  const verdictAfter = (sql) => (
    copyFileSync(file, copy),
    edit(copy, (database) => database.exec(sql)),
    verdictOn(copy)
  );
  for (const sql of statements) expect(await verdictAfter(sql), sql).toMatchObject({ kind: 'verification' });
  for (const [sql, message] of [
    ["UPDATE trail SET time = '2001' WHERE entry IN (3, 5)", 'Entry 3 of the trail has been altered'],
    ['DELETE FROM trail WHERE entry = 4', 'Entry 4 of the trail is missing'],
    [
      'UPDATE trail SET entry = 0 WHERE entry = 4; UPDATE trail SET entry = 4 WHERE entry = 5; UPDATE trail SET entry = 5 WHERE entry = 0',
      'Entry 4 of the trail is out of order',
    ],
    ["INSERT INTO records VALUES (99, 2, 'plan', '9', '{}', NULL)", 'record 99 was written by no entry'],
    ['CREATE TRIGGER spy AFTER INSERT ON trail BEGIN SELECT 1; END', 'tables have been altered'],
  ]) {
    expect((await verdictAfter(sql)).message).toContain(message);
  }
});

test("a user's own key cannot sign in what their role or the action does not allow", async () => {
  const forgeries = [
    { action: 'plan-amended', records: [{ kind: 'plan', slot: '2', clear: { text: '{}' } }] },
    { action: 'trail-viewed', records: [{ kind: 'plan', slot: '2', clear: { text: '{}' } }] },
    (user) => ({
      action: 'certificate-imported',
      records: [{ kind: 'user', slot: '9', clear: { ...user, role: 'statistician' } }],
    }),
  ];
  for (const forgery of forgeries) {
    const { file, enrol } = await newTrial();
    await enrol('auditor', 'auditor');
    const session = await Session.signIn(file, 'auditor', passphrase, { now: () => new Date() });
    session.file.append(
      { ...session.user, trailKey: session.secrets.trailKey },
      new Date(),
      typeof forgery === 'function' ? forgery(session.user) : forgery,
    );
    session.file.close();
    expect(await verdictOn(file)).toMatchObject({ kind: 'verification', message: expect.stringContaining('Entry 4') });
  }
});

test('recomputing reports a stored figure that its files do not give, with both versions', async () => {
  const { file, look } = await newTrial();
  await look(1);
  const session = await Session.signIn(file, 'statistician', passphrase, { now: () => new Date() });
  const again = (kind, change = (text) => text) =>
    session.file.records(kind).map(({ id, slot, clear }) => ({
      kind,
      slot: slot.replace('1/1', '1/2'),
      clear: { ...JSON.parse(clear), revision: 2 },
      secret: Buffer.from(change(session.bytes(id).toString())),
    }));
  session.commit({
    action: 'look-corrected',
    records: [
      ...again('source'),
      ...again('snapshot'),
      ...again('result', (text) => text.replace('"z":2.51', '"z":3.51')),
    ],
  });
  session.file.close();
  const { call } = await signedIn(file);
  await expect(call('verify', { recompute: true })).rejects.toEqual(
    failsAs(
      'verification',
      /Stored by DSMB Desk .*recomputed by DSMB Desk [^]*tests\[0\].z: stored 3.51.*recomputed 2.51/,
    ),
  );
});

test('no subject id, result or reason is in the bytes of the file, its journal, temporary files or the progress log', async () => {
  const { file, folder } = await newTrial();
  const [data, temporary] = [scratchFolder(), scratchFolder()];
  const paths = cgdFiles().map(
    ({ file: name, bytes }) => (
      writeFileSync(join(data, name), bytes.toString().replace(/^\d/gm, 'SECRET-$&')),
      join(data, name)
    ),
  );
  const traces = [];
  async function run(...args) {
    const child = spawn(process.execPath, [COMMAND, ...args], {
      env: commandEnvironment({ TMPDIR: temporary, SQLITE_TMPDIR: temporary }),
      stdio: ['ignore', 'ignore', 'pipe'],
    });
    child.stderr.on('data', (chunk) => traces.push(chunk));
    const watcher = watch(folder, () =>
      Promise.try(() => traces.push(readFileSync(`${file}-journal`))).catch(() => undefined),
    );
    expect((await once(child, 'exit'))[0]).toBe(0);
    watcher.close();
  }
  await run('look', file, '--cutoff', CGD_CUTOFFS[0], ...paths);
  await run('decide', file, '--look', '1', '--recommend', 'stop-futility', '--reason', 'SECRET reason');
  await run('report', file, '--look', '1', '--out', join(data, 'report.pdf'));
  expect([readdirSync(folder), readdirSync(temporary)]).toEqual([['trial.dsmb'], []]);
  expect(Buffer.concat([readFileSync(file), ...traces]).toString('latin1')).not.toMatch(
    /SECRET|2\.51089|stop-futility|%PDF|X-linked/,
  );
});

test('a backup restores as a new file that says so, and overwrites nothing', async () => {
  const { call, look, file } = await newTrial();
  const { result } = await look(1);
  const backup = await call('backup', {});
  const other = newDesk();
  const restore = (out) => other.call('restore', { file: backup.file, user: 'statistician', passphrase, out });
  await expect(restore(file)).rejects.toEqual(failsAs('input', /already exists/));
  await restore();
  expect((await other.call('audit', {})).entries.slice(-3, -1).map(({ action }) => action)).toEqual([
    'backup-made',
    'backup-restored',
  ]);
  expect((await other.call('show', { meeting })).result).toEqual(result);
});

test.runIf(process.platform === 'linux')(
  'the archive holds every file byte for byte, under a manifest that sha256sum accepts',
  async () => {
    const { call, look } = await newTrial();
    await look(1, { files: [...cgdFiles(), asUpload('A note', '../../note.txt')] });
    const report = await call('report', { meeting, passphrase });
    const { folder } = await call('archive', { passphrase });
    const checked = execFileSync('sha256sum', ['--check', 'SHA256SUMS'], { cwd: folder, encoding: 'utf8' });
    expect(checked).toContain('meetings/look 1 version 1/sources/3 .._.._note.txt: OK');
    const read = (path) => readFileSync(join(folder, path));
    expect([
      read('meetings/look 1 version 1/sources/1 subjects.csv'),
      read('reports/1 look 1 closed report.pdf'),
    ]).toEqual([cgdFiles()[0].bytes, readFileSync(report.file)]);
    expect(JSON.parse(read('plans/version 1.json'))).toEqual(quickPlan());
  },
);

test.each(readdirSync(resource('test', 'fixtures')))('the stored file %s opens whole, and recomputes', async (name) => {
  const file = join(scratchFolder(), name);
  copyFileSync(resource('test', 'fixtures', name), file);
  const { call } = await signedIn(file, 'statistician', { now: () => new Date('2100-01-01') });
  expect((await call('verify', { recompute: true })).checks).toHaveLength(5);
  expect((await call('status', {})).meetings.map(({ recommendation }) => recommendation)).toEqual([
    'continue',
    'modify',
    null,
  ]);
  for (const number of [1, 2]) await call('report', { meeting: lookNumber(number), passphrase });
});

test('a migration makes a backup first, and one that fails changes nothing', async () => {
  const { file, desk } = await newTrial();
  await desk.close();
  const before = readFileSync(file);
  expect(() => openDatabase(file, file, [...shippedMigrations(), 'CREATE TABLE added (x); NOT SQL'])).toThrow(
    'syntax error',
  );
  expect(readFileSync(file).equals(before)).toBe(true);
  const upgraded = openDatabase(file, file, [...shippedMigrations(), 'CREATE TABLE added (x)']);
  expect(
    upgraded.prepare('SELECT count(*) FROM trail, (SELECT 1 WHERE NOT EXISTS (SELECT * FROM added))').pluck().get(),
  ).toBe(2);
  upgraded.close();
  expect(readFileSync(`${file}.format-${shippedMigrations().length}.backup`).equals(before)).toBe(true);
});
