import { chmodSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { failsAs, newDesk, newTrial, passphrase, scratchFolder, signedIn } from '../../support/desk.js';

let workspace;
beforeEach(() => {
  workspace = scratchFolder();
  vi.stubEnv('DSMB_WORKSPACE', workspace);
  return vi.unstubAllEnvs;
});

const read = async ({ call }) => Object.fromEntries((await call('readDrafts', {})).drafts);
async function keep({ call }, drafts) {
  const { owner } = await call('readDrafts', {});
  await call('keepDrafts', { owner, changes: Object.entries(drafts) });
  return join(workspace, '.drafts', owner ?? 'new-trial.json');
}

test('no typed text or name of a draft is in the clear on disk, and the trial file is untouched', async () => {
  const trial = await newTrial();
  const before = readFileSync(trial.file);
  const empty = statSync(await keep(trial, {})).size;
  const path = await keep(trial, { 'okapi reason': 'Stop for the zebra. '.repeat(1000) });
  expect(statSync(path).size).toBe(empty);
  expect(readFileSync(trial.file).equals(before)).toBe(true);
  const files = [workspace, trial.folder]
    .flatMap((folder) => readdirSync(folder, { recursive: true, withFileTypes: true }))
    .filter((entry) => entry.isFile())
    .map(({ parentPath, name }) => join(parentPath, name));
  expect(files).toContain(path);
  for (const file of files)
    for (const word of ['zebra', 'okapi'])
      for (const encoding of ['utf8', 'utf16le']) expect(readFileSync(file).includes(word, 0, encoding)).toBe(false);
});

test('drafts come back to their writer alone, without a signing out and after a new passphrase', async () => {
  const [trial, other] = [await newTrial(), await newTrial()];
  const [member, auditor] = [await trial.enrol('member', 'board-member'), await trial.enrol('auditor', 'auditor')];
  const path = await keep(trial, { reason: 'Mine' });
  await keep(auditor, { note: 'Without a data key' });
  for (const stranger of [member, other, newDesk()]) expect(await read(stranger)).toEqual({});
  expect(await read(auditor)).toEqual({ note: 'Without a data key' });

  writeFileSync(await keep(member, {}), readFileSync(path));
  expect(await read(member)).toEqual({});

  const changed = 'five other unrelated long words';
  await trial.call('changePassphrase', { passphrase, newPassphrase: changed });
  const later = newDesk();
  await later.call('signIn', { file: trial.file, user: 'statistician', passphrase: changed });
  expect(await read(later)).toEqual({ reason: 'Mine' });
});

test("drafts outlast a change of keys, and a revoked user's open session reads nobody else's", async () => {
  const trial = await newTrial();
  const [member, leaver] = [await trial.enrol('member', 'board-member'), await trial.enrol('leaver', 'statistician')];
  const own = await keep(leaver, {});
  await keep(member, { before: 'Earlier' });
  await trial.call('revoke', { user: 'leaver', passphrase });
  writeFileSync(own, readFileSync(await keep(member, { after: 'Later' })));
  expect(await read(await signedIn(trial.file, 'member'))).toEqual({ before: 'Earlier', after: 'Later' });
  expect(await read(leaver)).toEqual({});
});

test('a draft that arrives after its writer has signed out is refused, and written nowhere', async () => {
  const { call } = await newTrial();
  const { owner } = await call('readDrafts', {});
  await call('signOut', {});
  await expect(call('keepDrafts', { owner, changes: [['reason', 'Late']] })).rejects.toEqual(
    failsAs('refused', /no longer signed in/),
  );
  expect(readdirSync(workspace)).not.toContain('.drafts');
});

test('any changes from two windows leave what a map would hold', async () => {
  const trial = await newTrial();
  const windows = [trial, await signedIn(trial.file)];
  const expected = new Map();
  const change = fc.tuple(fc.nat(1), fc.constantFrom('a', 'b', '__proto__'), fc.option(fc.string({ unit: 'binary' })));
  for (const [window, name, text] of fc.sample(change, { seed: 1, numRuns: 30 })) {
    await keep(windows[window], { [name]: text });
    if (text === null) expected.delete(name);
    else expected.set(name, text);
    expect(new Map((await windows[1 - window].call('readDrafts', {})).drafts)).toEqual(expected);
  }
});

test.each([
  ['empty', () => ''],
  ['cut short', (bytes) => bytes.subarray(0, 100)],
  ['altered', (bytes) => bytes.with(20, bytes[20] ^ 1)],
])('a file of drafts that is %s is set aside and said, and the trial opens', async (_, damage) => {
  const trial = await newTrial();
  const path = await keep(trial, { reason: 'Lost' });
  writeFileSync(path, damage(readFileSync(path)));
  const later = await signedIn(trial.file);
  expect(await later.call('readDrafts', {})).toMatchObject({ drafts: [], problem: expect.stringMatching(/damaged/) });
  await keep(later, { reason: 'New' });
  expect(await read(later)).toEqual({ reason: 'New' });
});

test('a folder that cannot be written is named', async () => {
  const [trial, folder] = [await newTrial(), join(workspace, '.drafts')];
  writeFileSync(folder, '');
  await expect(keep(trial, { reason: 'Text' })).rejects.toThrow(/Cannot create .*\.drafts/);
  // Permissions do not bind the superuser, or a folder on Windows.
  if (!process.getuid?.()) return;
  rmSync(folder);
  mkdirSync(folder, { mode: 0o500 });
  onTestFinished(() => chmodSync(folder, 0o700));
  await expect(keep(trial, { reason: 'Text' })).rejects.toThrow(/Cannot write .*permission is denied/);
});

test('text that an earlier release kept in the trial file becomes a draft, once', async () => {
  const trial = await newTrial();
  await trial.call('keepUnsaved', { texts: { 'look 1 reason': 'From before' } });
  expect(await read(trial)).toEqual({ 'look 1 reason': '"From before"' });
  await keep(trial, { 'look 1 reason': null });
  expect(await read(trial)).toEqual({});
});
