import { copyFileSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decryptWith } from '../../../src/main/store/agreement.ts';
import { newKey } from '../../../src/main/store/cipher.ts';
import { grantRecord, openDataKeys } from '../../../src/main/store/data-keys.ts';
import { openKeyring } from '../../../src/main/store/keyring.ts';
import { TrialFile } from '../../../src/main/store/trial-file.ts';
import { makeRecovery, normalised, withNewKeys } from '../../../src/main/trial/people/keys.ts';
import { findUser, userRecord } from '../../../src/main/trial/people/users.ts';
import { Session } from '../../../src/main/trial/session/session.ts';
import { dsmb } from '../../support/command.js';
import { failsAs, lookNumber, newDesk, newTrial, passphrase, signedIn } from '../../support/desk.js';
import { AFTER_IT, earlierTrial, FOUNDERS_KEY } from '../../support/earlier-keys.js';
import { CGD_CUTOFFS, cgdFiles } from '../../support/plans.js';

const meeting = lookNumber(1);
const wrongKey = failsAs('refused', /recovery key is wrong/);
const recover = (file, recoveryKey, user, desk = newDesk()) =>
  desk.call('recover', { file, recoveryKey, statistician: { user, passphrase } });

async function inFile(path, work) {
  const file = TrialFile.open(path);
  try {
    return await work(file);
  } finally {
    file.close();
  }
}

/** All that a passphrase or recovery key yields from the file as it is now, and so from any copy made now. */
const heldBy = (path, holder, secret = passphrase) =>
  inFile(path, async (file) => {
    const { dataKey, trailKey } = await openKeyring(file.trial().uid, file.keyring(holder), secret);
    const keys = dataKey ? openDataKeys(file, Buffer.from(dataKey, 'base64'), trailKey) : [];
    return { keys, trailKey, since: file.trial().head_entry };
  });
const heldByRecovery = (path, key) => heldBy(path, 'recovery', normalised(key));

/** The kinds of the records written since, that what was held then opens. */
const openedBy = (path, { keys, trailKey, since }) =>
  inFile(path, (file) => {
    const later = (kind) => file.records(kind).filter(({ entry }) => entry > since);
    const opens = (id, key) => {
      try {
        return Boolean(file.secret(id, key));
      } catch {
        return false;
      }
    };
    const grants = later('grant').filter(({ slot, clear }) => {
      const { to, keys: sealed } = JSON.parse(clear);
      return decryptWith(trailKey, sealed, JSON.stringify([file.trial().uid, 'grant', parseInt(slot), to]));
    });
    const sealed = ['source', 'snapshot', 'result', 'recommendation', 'report', 'unsaved'].flatMap(later);
    return [
      ...new Set([...grants, ...sealed.filter(({ id }) => keys.some((key) => opens(id, key)))].map(({ kind }) => kind)),
    ];
  });

test('nothing that a revoked founder held opens a later record, while absent users and open sessions go on', async () => {
  const { file, look, decide, enrol, created, call: founder, folder } = await newTrial();
  const [{ call }, member] = [await enrol('second', 'statistician'), await enrol('member', 'board-member')];
  await (await enrol('absent', 'board-member')).close();
  await look(1).then(() => decide(1));
  const coded = await member.call('show', { meeting, coded: true });
  const held = [await heldBy(file, 'user statistician'), await heldByRecovery(file, created.recoveryKey)];
  const staying = await heldBy(file, 'user member');

  const { recoveryKey } = await call('revoke', { user: 'statistician', passphrase });
  const second = await call('look', { cutoff: CGD_CUTOFFS[1], final: false, files: cgdFiles(), passphrase });
  await member.call('decide', { meeting: second.meeting, recommend: 'continue', reason: 'A reason', passphrase });
  await member.call('report', { meeting: second.meeting, passphrase });

  for (const own of held) expect(await openedBy(file, own)).toEqual([]);
  expect(await openedBy(file, staying)).toEqual(['grant']);
  expect(await openedBy(file, { ...(await heldBy(file, 'user member')), since: staying.since })).toHaveLength(6);
  for (const [method, request] of [
    ['show', { meeting: second.meeting }],
    ['status', {}],
  ])
    await expect(founder(method, request)).rejects.toEqual(failsAs('refused', /revoked/));
  await expect(recover(file, created.recoveryKey, 'back')).rejects.toEqual(wrongKey);

  await call('enrol', { newcomer: { user: 'late', passphrase }, role: 'board-member', passphrase });
  await recover(file, recoveryKey, 'successor');
  for (const user of ['absent', 'late', 'successor']) {
    const own = await signedIn(file, user);
    expect((await own.call('show', { meeting: second.meeting })).result).toEqual(second.result);
    expect((await own.call('show', { meeting, coded: true })).result).toEqual(coded.result);
  }
  await call('verify', { recompute: true });
  const archive = await call('archive', { passphrase });
  for (const number of [1, 2])
    expect(existsSync(join(archive.folder, `meetings/look ${number} version 1/result.json`))).toBe(true);
  const restored = newDesk();
  const backup = await call('backup', {});
  await restored.call('restore', { file: backup.file, out: join(folder, 'restored.dsmb'), user: 'second', passphrase });
  await restored.call('verify', { recompute: true });
});

test('through any run of enrolling, revoking, recovering and replacing, just the present holders read on', async () => {
  const steps = fc.array(
    fc.tuple(
      fc.constantFrom('statistician', 'board-member', 'auditor', 'revoke', 'revoke', 'recover', 'replace'),
      fc.nat(),
    ),
    { minLength: 6, maxLength: 10 },
  );
  const property = fc.asyncProperty(steps, async (run) => {
    const { file, call, created } = await newTrial();
    const [active, retired] = [new Map(), []];
    let { recoveryKey } = created;
    for (const [index, [step, choice]] of run.entries()) {
      const [user, leaver] = [`user${index}`, [...active.keys()][choice % active.size]];
      if (step === 'revoke' && !leaver) continue;
      if (['revoke', 'recover', 'replace'].includes(step)) {
        const old = recoveryKey;
        retired.push(await heldByRecovery(file, old));
        if (step === 'revoke') {
          retired.push(await heldBy(file, `user ${leaver}`));
          active.delete(leaver);
          ({ recoveryKey } = await call('revoke', { user: leaver, passphrase }));
        } else if (step === 'recover') {
          active.set(user, 'statistician');
          ({ recoveryKey } = await recover(file, old, user));
        } else ({ recoveryKey } = await call('replaceKeys', { passphrase }));
        await expect(recover(file, old, 'back')).rejects.toEqual(wrongKey);
      } else {
        await call('enrol', { newcomer: { user, passphrase }, role: step, passphrase });
        active.set(user, step);
      }
      await call('keepUnsaved', { texts: { step: user } });
    }
    for (const held of retired) expect(await openedBy(file, held)).toEqual([]);
    const { keys } = await heldBy(file, 'user statistician');
    expect((await heldByRecovery(file, recoveryKey)).keys).toEqual(keys);
    for (const [user, role] of active) {
      const held = await heldBy(file, `user ${user}`);
      expect(held.keys).toEqual(role === 'auditor' ? [] : keys);
      if (role === 'auditor') expect(await openedBy(file, { ...held, since: 0 })).toEqual([]);
    }
    await call('verify', {});
  });
  await fc.assert(property, { seed: 1, numRuns: 6 });
});

test('a file of an earlier version says that its keys were left unchanged, and one statistician mends that', async () => {
  const [file, warnings] = [earlierTrial(), []];
  const { call } = await signedIn(file, 'statistician', { ...AFTER_IT, onWarning: (text) => warnings.push(text) });
  await call('verify', {});
  expect([(await call('users', {})).warning]).toEqual(warnings);
  expect(warnings[0]).toMatch(/the revoked user "founder".*replace the keys/);
  const founders = await heldByRecovery(file, FOUNDERS_KEY);
  await call('replaceKeys', { passphrase });
  const second = await call('look', { cutoff: CGD_CUTOFFS[1], final: false, files: cgdFiles(), passphrase });
  expect([(await call('users', {})).warning, await openedBy(file, founders)]).toEqual([null, []]);
  await expect(recover(file, FOUNDERS_KEY, 'back')).rejects.toEqual(wrongKey);
  const chair = await signedIn(file, 'chair', AFTER_IT);
  expect((await chair.call('show', { meeting: second.meeting })).result).toEqual(second.result);
  await chair.call('verify', { recompute: true });
});

test('a key record, grant or public key that is removed or changed fails verification', async () => {
  const { file, enrol, call, folder } = await newTrial();
  for (const user of ['member', 'leaver']) await enrol(user, 'board-member');
  await call('revoke', { user: 'leaver', passphrase });
  const publicKey = (user) => `(SELECT clear ->> 'publicKey' FROM records WHERE clear ->> 'user' = '${user}')`;
  for (const [index, sql] of [
    "DELETE FROM records WHERE kind = 'key'",
    "DELETE FROM records WHERE kind = 'grant'",
    "INSERT INTO records SELECT 999, entry, kind, '3', clear, NULL FROM records WHERE kind = 'key'",
    "UPDATE records SET clear = json_set(clear, '$.keys', 'AAAA') WHERE kind = 'grant'",
    `UPDATE records SET clear = json_set(clear, '$.publicKey', ${publicKey('leaver')}) WHERE clear ->> 'user' = 'member'`,
    `UPDATE records SET clear = json_set(clear, '$.publicKey', ${publicKey('leaver')}) WHERE kind = 'recovery'`,
  ].entries()) {
    const copy = join(folder, `${index}.dsmb`);
    copyFileSync(file, copy);
    new Database(copy).exec(sql).close();
    await expect(signedIn(copy)).rejects.toEqual(failsAs('verification', /The record \d+/));
  }
});

const without = (entry, unwanted) => ({ ...entry, records: entry.records.filter((record) => !unwanted(record)) });
const withGrant = (entry, grant) => ({ ...entry, records: [...entry.records, grant] });

test.each([
  ['has no key', /change the keys/, ({ entry }) => without(entry, ({ kind }) => kind === 'key')],
  ['keeps the recovery key', /change the keys/, ({ entry }) => without(entry, ({ kind }) => kind === 'recovery')],
  ['changes nothing', /change the keys/, ({ plain }) => plain],
  ['leaves a member out', /just those/, ({ entry, to }) => without(entry, ({ clear }) => clear.to === to('member'))],
  ['includes the leaver', /just those/, ({ entry, grant }) => withGrant(entry, grant('leaver'))],
  ['includes an auditor', /just those/, ({ entry, grant }) => withGrant(entry, grant('auditor'))],
  [
    'gives a member another key',
    /not its data key 3/,
    ({ entry, to, grant }) =>
      withGrant(
        without(entry, ({ clear }) => clear.to === to('member')),
        grant('member'),
      ),
  ],
])('a signed revocation that %s fails verification', async (_, message, spoil) => {
  const trial = await newTrial();
  for (const user of ['member', 'leaver']) await trial.enrol(user, 'board-member');
  await trial.enrol('auditor', 'auditor');
  await trial.call('replaceKeys', { passphrase });
  const session = await Session.signIn(trial.file, 'statistician', passphrase, { now: () => new Date() });
  const [{ file }, keys] = [session, session.dataKeys()];
  const plain = { action: 'user-revoked', records: [userRecord(file, { ...findUser(file, 'leaver'), revoked: true })] };
  const entry = withNewKeys(file, plain, keys, await makeRecovery(file.trial().uid, keys[0]));
  const to = (user) => findUser(file, user).publicKey;
  session.commit(spoil({ plain, entry, to, grant: (user) => grantRecord(file, [...keys, newKey()], to(user)) }));
  file.close();
  await expect(signedIn(trial.file, 'member').then(({ call }) => call('verify', {}))).rejects.toEqual(
    failsAs('verification', message),
  );
});

test('the command gives each new recovery key once, and revoking still answers with the list of users', async () => {
  const { file, enrol } = await newTrial();
  for (const user of ['first', 'second']) await enrol(user, 'auditor');
  const users = dsmb('revoke', file, 'FIRST', '--json').json();
  expect(users.map(({ user, revoked, recoveryKey }) => [user, revoked, typeof recoveryKey])).toEqual([
    ['statistician', false, 'undefined'],
    ['first', true, 'string'],
    ['second', false, 'undefined'],
  ]);
  await heldByRecovery(file, users[1].recoveryKey);
  const { status, stdout } = dsmb('revoke', file, 'second');
  expect([status, stdout.match(/\(revoked\)/g).length]).toEqual([0, 2]);
  await heldByRecovery(file, /shown only now: (\S+)/.exec(stdout)[1]);
  const { recoveryKey } = dsmb('rekey', file, '--json').json();
  expect((await heldByRecovery(file, recoveryKey)).keys).toHaveLength(4);
  expect(readFileSync(file).includes(recoveryKey)).toBe(false);
});
