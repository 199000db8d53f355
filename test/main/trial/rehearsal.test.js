// Rehearsals, checks without the list, and derived data, on the simulated example with its arms moved to a separate list.
import crypto from 'node:crypto';
import { readFileSync } from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import Papa from 'papaparse';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { failsAs, lookNumber, newTrial, passphrase, simulatedFiles, simulatedPlan } from '../../support/desk.js';
import { pdfInfo, pdfText } from '../../support/pdf.js';

// Test files share their modules, so vi.mock would miss those that another has loaded.
const [lot, { randomInt }] = [{ seed: undefined }, crypto];
function drawWith(own) {
  crypto.randomInt = own;
  syncBuiltinESMExports();
}
beforeAll(() => drawWith((...limits) => lot.seed ?? randomInt(...limits)));
afterAll(() => drawWith(randomInt));

const CUTOFFS = ['2024-05-31', '2025-01-31'];
const ARMS = ['Placebo', 'Low dose', 'High dose'];
const parse = (bytes) => Papa.parse(Buffer.from(bytes).toString(), { header: true, skipEmptyLines: true }).data;
const asFile = (file, rows) => ({ file, bytes: Buffer.from(Papa.unparse(rows)) });
const [SUBJECTS, ...OTHERS] = simulatedFiles();
const ROWS = parse(SUBJECTS.bytes);

function plan() {
  const own = { ...simulatedPlan(), bands: [], tables: { list: { file: 'list_*' } } };
  own.subjects.join = ['list'];
  own.tests[0].subgroups.push('group');
  return own;
}

/** `group` is a copy of the arm that the plan does not know as one. */
function transfer(armOf = ({ arm }) => arm, rows = ROWS) {
  const clinical = rows.map((row, index) => ({ ...row, received: armOf(row, index), group: armOf(row, index) }));
  for (const row of clinical) delete row.arm;
  const list = rows.map((row, index) => ({ id: row.id, arm: armOf(row, index) }));
  return { blinded: [asFile('subjects.csv', clinical), ...OTHERS], list: asFile('list_2023.csv', list) };
}

const { blinded, list } = transfer();

describe('no real arm reaches a rehearsal, or the open report of a check', () => {
  async function shown(armOf) {
    const { call, decide } = await newTrial({ plan: plan(), now: () => new Date('2026-01-01') });
    const own = transfer(armOf);
    const files = [...own.blinded, own.list];
    await call('look', { cutoff: CUTOFFS[0], final: false, files, passphrase });
    await decide(1, 'continue', `A reason that tells of ${armOf(ROWS[0], 0)}`);
    const { result, sections } = await call('rehearse', { cutoff: CUTOFFS[1], files });
    const { file } = await call('checkReport', { cutoff: CUTOFFS[1], files, passphrase });
    // The files' hashes, and the trail's, differ.
    return { result, sections: sections.slice(0, -1), open: pdfText(file).replace(/Head of the trail.*/, '') };
  }

  test('both are the same whoever is in which arm, even after a real look', async () => {
    lot.seed = 20_240_531;
    const real = await shown(({ arm }) => arm);
    expect(real.result.look).toBe(2);
    expect(real.open).toMatch(/Made from a check of the data, before look 2.*First hospital admission/);
    // The arms follow the outcome here, so that any trace of them would show.
    expect(await shown(({ admitted }, index) => ARMS[admitted === '1' ? 0 : 1 + (index % 2)])).toEqual(real);
    lot.seed = undefined;
  });
});

describe('a rehearsal', () => {
  async function rehearsed(own, rows) {
    const { call } = await newTrial({ plan: own, locked: false });
    lot.seed = 20_250_131;
    const files = [asFile('subjects.csv', rows), ...OTHERS];
    return (await call('rehearse', { cutoff: CUTOFFS[1], files }).finally(() => (lot.seed = undefined))).result;
  }
  const plain = () => ({ ...simulatedPlan(), bands: [] });

  test("is the same whoever is in which arm, with CDISC's codes for it or a recoded copy", async () => {
    const own = plain();
    own.tables = { subjects: { recode: { dosed: { Placebo: 'no', 'Low dose': 'yes', 'High dose': 'yes' } } } };
    own.tests[0].subgroups = ['TRT01PN', 'ARMCD', 'dosed'];
    own.subjects.where = { TRT01PN: [0, 1, 2] };
    const coded = (arm, row) => ({ ...row, USUBJID: row.id, TRT01PN: ARMS.indexOf(arm), ARMCD: arm[0], dosed: arm });
    const real = await rehearsed(
      own,
      ROWS.map((row) => coded(row.arm, row)),
    );
    // Two of three equal arms of 540.
    expect(real.tests[0].subjects).toBe(360);
    expect(
      await rehearsed(
        own,
        ROWS.map((row, index) => coded(ARMS[index % 3], row)),
      ),
    ).toEqual(real);
  });

  test.each([
    ['a filter', 'Screen failure', ROWS[0].randomised, (own) => (own.subjects.where = { arm: ARMS })],
    [
      'a recode',
      'Screen failure',
      ROWS[0].randomised,
      (own) => (own.tables = { subjects: { recode: { arm: { 'Screen failure': null } } } }),
    ],
    ['a recode of their code', '9', '', (own) => (own.tables = { subjects: { recode: { arm: { 9: null } } } })],
  ])('leaves out the screen failures that %s leaves out', async (_, arm, randomised, mend) => {
    const own = plain();
    mend(own);
    expect(await rehearsed(own, [...ROWS, { id: 'S1', arm, randomised }])).toEqual(await rehearsed(plain(), ROWS));
  });
});

test('a rehearsal needs no lock and no list, draws its arms afresh, and stores nothing', async () => {
  const { call, actions } = await newTrial({ plan: plan(), locked: false });
  await expect(call('rehearsalReport', { passphrase })).rejects.toEqual(failsAs('refused', /Rehearse first/));
  const request = { cutoff: CUTOFFS[1], files: blinded };
  const [first, second] = [await call('rehearse', request), await call('rehearse', request)];
  expect(first).toMatchObject({ rehearsal: true, title: expect.stringMatching(/^REHEARSAL/) });
  expect(first.result.tests[0].z).not.toBe(second.result.tests[0].z);
  // 540 subjects in three equal arms.
  expect(first.result.safety.arms.map(({ subjects }) => subjects)).toEqual([180, 180, 180]);
  await expect(call('rehearse', { ...request, seed: 1 })).rejects.toEqual(failsAs('input', /seed/));

  const { file } = await call('rehearsalReport', { passphrase });
  const pages = Number(/Pages: +(\d+)/.exec(pdfInfo(file))[1]);
  expect(pdfText(file).match(/REHEARSAL: the arms are dummies/g)).toHaveLength(pages);
  expect(await actions()).toEqual(['trial-created', 'rehearsal-run', 'rehearsal-run', 'rehearsal-exported']);
  expect((await call('status', {})).meetings).toEqual([]);
  await call('verify', {});
});

describe('the randomisation list', () => {
  const messages = ({ findings }, level) => findings.filter((own) => own.level === level).map(({ message }) => message);

  test('is not needed by the check, but is by the first look', async () => {
    const { call } = await newTrial({ plan: plan() });
    const request = { cutoff: CUTOFFS[0], files: blinded };
    const { check } = await call('check', request);
    const { check: whole } = await call('check', { ...request, files: [...blinded, list] });
    expect(check.endpoints).toEqual(whole.endpoints);
    expect(check.endpoints).toHaveLength(4);
    expect(messages(check, 'warning')).toContainEqual(expect.stringMatching(/The look will need it/));
    await expect(call('look', { ...request, final: false, passphrase })).rejects.toEqual(
      failsAs('input', /tables\.list\.file/),
    );
  });

  test('is kept for later looks, which recompute, through a change of keys', async () => {
    const [kept, given] = [await newTrial({ plan: plan() }), await newTrial({ plan: plan() })];
    async function secondLook({ call, decide }, files) {
      await call('look', { cutoff: CUTOFFS[0], final: false, files: [...blinded, list], passphrase });
      await decide(1);
      await call('replaceKeys', { passphrase });
      return call('look', { cutoff: CUTOFFS[1], final: false, files, passphrase });
    }
    const view = await secondLook(kept, blinded);
    expect(view.result).toEqual((await secondLook(given, [...blinded, list])).result);
    expect(JSON.stringify(view.sections)).toMatch(/list_2023.csv, kept from an earlier meeting/);
    expect((await kept.call('verify', { recompute: true })).checks.join()).toMatch(/Look 2 recomputes/);
  });

  test('that is kept and lacks later subjects stops the look, and not the check', async () => {
    const { call, decide } = await newTrial({ plan: plan() });
    const early = transfer(
      undefined,
      ROWS.filter(({ randomised }) => randomised <= CUTOFFS[0]),
    );
    await call('look', { cutoff: CUTOFFS[0], final: false, files: [...blinded, early.list], passphrase });
    await decide(1);
    const { check } = await call('check', { cutoff: CUTOFFS[1], files: blinded });
    expect([check.subjects, messages(check, 'change')]).toEqual([540, []]);
    expect(messages(check, 'warning')).toContainEqual(expect.stringMatching(/may need a current one/));
    await expect(call('look', { cutoff: CUTOFFS[1], final: false, files: blinded, passphrase })).rejects.toEqual(
      failsAs('input', /has no row in list_2023.csv/),
    );
  });

  test('is the file that is kept, though another has its name', async () => {
    const { call, decide } = await newTrial({ plan: plan() });
    const [subjects, own] = [
      { ...blinded[0], table: 'subjects' },
      { ...list, table: 'list' },
    ].map((file) => ({ ...file, file: 'export.csv' }));
    const files = [subjects, ...OTHERS];
    await call('look', { cutoff: CUTOFFS[0], final: false, files: [...files, own], passphrase });
    await decide(1);
    const { result } = await call('look', { cutoff: CUTOFFS[1], final: false, files, passphrase });
    expect(result.look).toBe(2);
  });

  test('when absent, is named as the place of a missing stratum', async () => {
    const own = plan();
    own.tests[0].statistic.strata = ['block'];
    const { call } = await newTrial({ plan: own, locked: false });
    const [request, advice] = [{ cutoff: CUTOFFS[0], files: blinded }, /"block".*If it is in "list", add/];
    expect(messages((await call('check', request)).check, 'error')).toEqual([expect.stringMatching(advice)]);
    await expect(call('rehearse', request)).rejects.toEqual(failsAs('input', advice));
  });

  // The subjects named would be those whose real arm is not their dummy.
  test.each([
    ['a copy of the arm', undefined],
    ['a filter on it', { group: ['Placebo', 'High dose'] }],
  ])('when absent, does not let %s seem changed since the last look', async (_, where) => {
    const own = plan();
    own.endpoints.admission.where = where;
    own.tests = own.tests.slice(0, 1);
    const { call, decide } = await newTrial({ plan: own });
    const early = transfer(
      undefined,
      ROWS.filter(({ randomised }) => randomised <= CUTOFFS[0]),
    );
    await call('look', { cutoff: CUTOFFS[0], final: false, files: [...blinded, early.list], passphrase });
    await decide(1);
    const { check } = await call('check', { cutoff: CUTOFFS[1], files: blinded });
    expect([check.subjects, messages(check, 'change')]).toEqual([540, []]);
    expect(messages(check, 'warning').join()).not.toMatch(/changed/);
  });

  test('when absent, does not let a filter count one arm', async () => {
    const own = plan();
    own.endpoints.admission.where = { group: ['High dose'] };
    const { call } = await newTrial({ plan: own, locked: false });
    const request = { cutoff: CUTOFFS[0], files: blinded };
    expect((await call('check', request)).check.endpoints.map(({ id }) => id)).not.toContain('admission');
    expect(pdfText((await call('checkReport', { ...request, passphrase })).file)).toMatch(/Withheld/);
  });
});

test('derived data are those of the look, for the statistician alone, and the trail calls them unblinded', async () => {
  const { call, enrol } = await newTrial({ plan: plan() });
  const request = { meeting: lookNumber(1) };
  await expect(call('exportDerived', request)).rejects.toEqual(failsAs('refused', /no look 1/));
  const { result } = await call('look', { cutoff: CUTOFFS[0], final: false, files: [...blinded, list], passphrase });
  const rows = parse(readFileSync((await call('exportDerived', request)).file));
  const events = rows.filter((row) => row.arm !== 'Low dose' && row['admission: event'] === '1');
  expect(events).toHaveLength(result.tests[0].events);
  // Subject 0001 is the file's first, admitted on day 119.
  expect(rows[0]).toMatchObject({ 'admission: time in days': '119', 'admission: source': 'subjects.csv, row 2' });
  expect(JSON.stringify((await call('audit', {})).table)).toMatch(/Unblinded data of each subject exported/);
  const member = await enrol('member', 'board-member');
  await expect(member.call('exportDerived', request)).rejects.toEqual(failsAs('refused', /role/));
});
