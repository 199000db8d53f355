import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { expect, test } from 'vitest';
import { dsmb } from '../../support/command.js';
import { newTrial, scratchFolder } from '../../support/desk.js';
import { expectNear } from '../../support/expect.js';
import { signatureVerdicts } from '../../support/pdf.js';
import { CGD_CUTOFFS, cgdPath, cgdPlan } from '../../support/plans.js';

const DATA = [cgdPath('subjects.csv'), cgdPath('infections.csv')];

function recordsIn(file) {
  const database = new Database(file, { readonly: true });
  const rows = database.prepare('SELECT * FROM records').all();
  database.close();
  return rows;
}

test('the demo crosses at the look of 15 July 1989, and leaves a trial and signed reports that verify', () => {
  const { trial, reports, looks } = dsmb('demo', '--out', scratchFolder(), '--json').json();
  const logrank = looks.map(({ tests }) => tests[0]);
  // R's survdiff and an independent integration (reference case "cgd").
  expectNear(
    logrank.map(({ z }) => z),
    [2.510891073, 2.94085873, 3.426734724],
  );
  expectNear(
    logrank.map(({ boundary }) => boundary),
    [3.356869356, 2.682387315, 1.97829445],
    1e-7,
  );
  expect(logrank.map(({ crossed }) => crossed)).toEqual([false, true, true]);
  expect(reports.flatMap((report) => signatureVerdicts(report))).toEqual(Array(3).fill('Signature is Valid.'));
  expect(dsmb('show', trial, '--look', '2', '--json').json()).toEqual(looks[1]);
  expect(dsmb('verify', trial, '--recompute', '--against', reports[2]).status).toBe(0);
});

test('one thread and two give the same digits, by plain and by importance sampling', async () => {
  const plan = cgdPlan();
  plan.bands[2].rule.values[0] = 1e-6;
  const outputs = [];
  for (const threads of ['1', '2']) {
    const { file } = await newTrial({ plan });
    outputs.push(dsmb('look', file, '--cutoff', CGD_CUTOFFS[2], '--threads', threads, '--json', ...DATA).json());
  }
  expect(outputs[0].bands.map(({ method }) => method)).toEqual(['simulation', 'simulation', 'importance-sampling']);
  expect(outputs[1]).toEqual(outputs[0]);
});

test('a malformed plan is bad input and leaves no file; an existing file is never overwritten', () => {
  const folder = scratchFolder();
  const [plan, trial] = [join(folder, 'plan.json'), join(folder, 'trial.dsmb')];
  writeFileSync(plan, JSON.stringify({ ...cgdPlan(), plannedLooks: 'three' }));
  expect(dsmb('init', trial, '--plan', plan)).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining('plannedLooks: must be'),
  });
  expect(readdirSync(folder)).toEqual(['plan.json']);
  expect(dsmb('init', trial, '--plan', cgdPath('plan.json')).status).toBe(0);
  const bytes = readFileSync(trial);
  expect(dsmb('init', trial, '--plan', cgdPath('plan.json'))).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('already exists'),
  });
  expect(readFileSync(trial).equals(bytes)).toBe(true);
});

test.each([
  [
    'a missing column',
    '"infected"',
    '"ill"',
    'bad.csv: The column "infected" (plan key endpoints.first-infection.event.column) is missing',
  ],
  ['an unknown arm', '"Placebo"', '"Sugar"', 'bad.csv, row 3, column "arm": "Sugar" is not an arm'],
  ['a duplicate id', '\n3,', '\n2,', 'bad.csv, row 4, column "id": Duplicate id: subject "2" is also in row 3'],
])('%s is bad input, and changes no record', async (_, from, to, message) => {
  const { file, folder } = await newTrial();
  writeFileSync(join(folder, 'bad.csv'), readFileSync(DATA[0], 'utf8').replace(from, to));
  const before = recordsIn(file);
  const args = [file, '--cutoff', CGD_CUTOFFS[0], '--json', `subjects=${join(folder, 'bad.csv')}`, DATA[1]];
  expect(dsmb('look', ...args)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining(message) });
  expect(dsmb('check', ...args).status).toBe(2);
  expect(recordsIn(file)).toEqual(before);
});

test('each kind of failure has its exit code', async () => {
  const { file, folder } = await newTrial();
  const before = recordsIn(file);
  const wrong = dsmb('look', file, '--cutoff', CGD_CUTOFFS[0], ...DATA, { DSMB_PASSPHRASE: 'not the passphrase' });
  expect(wrong).toMatchObject({ status: 3, stdout: '', stderr: expect.stringContaining('passphrase is wrong') });
  expect(recordsIn(file)).toEqual(before);
  expect(dsmb('audit', file, '--json').json().at(-2)).toMatchObject({ action: 'sign-in-failed', signature: null });
  expect(dsmb('report', file, '--look', '1', '--out', join(folder, 'r.pdf')).status).toBe(3);
  expect(existsSync(join(folder, 'r.pdf'))).toBe(false);
  for (const args of [['look', file], ['frobnicate'], ['show', DATA[0]], ['show', join(folder, 'none.dsmb')]])
    expect(dsmb(...args).status).toBe(2);
  new Database(file).exec("UPDATE records SET clear = replace(clear, '0.05', '0.25') WHERE kind = 'plan'").close();
  expect(dsmb('verify', file)).toMatchObject({
    status: 4,
    stderr: expect.stringContaining('record 2, written by entry 1'),
  });
  expect(dsmb('look', file, '--cutoff', CGD_CUTOFFS[0], ...DATA).status).toBe(4);
});

test.runIf(process.platform === 'linux')('without a display, open says so', () => {
  expect(dsmb('open', { DISPLAY: '', WAYLAND_DISPLAY: '' })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('no display'),
  });
});
