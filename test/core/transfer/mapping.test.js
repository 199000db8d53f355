// Recoding, joins and labels. Each expected value follows from the rows that its test writes.
import { describe, expect, test } from 'vitest';
import { guardedCheck } from '../../../src/core/look/check/guarded-check.ts';
import { planWarnings } from '../../../src/core/plan/warnings.ts';
import { changesSince } from '../../../src/core/transfer/changes.ts';
import { cutData } from '../../../src/core/transfer/cut.ts';
import { newTrial, passphrase } from '../../support/desk.js';
import { ENDPOINTS, parsed, smallPlan, snapshotOf } from '../../support/plans.js';
import { day, tableOf } from '../../support/tables.js';
import { csvOf } from '../../support/waves.js';

const LIST = { id: 'number', recode: { trt: { A: 'C', B: 'T' } } };
const planWith = (tables = {}, keys = {}) =>
  smallPlan({
    subjects: { table: 'subjects', id: 'id', arm: 'trt', entry: 'entry', join: ['list'] },
    tables: { list: LIST, ...tables },
    ...keys,
  });
const subjects = (count = 4, more = () => ({})) =>
  tableOf(
    'subjects',
    Array.from({ length: count }, (_, i) => ({
      id: `S${i}`,
      entry: day(i),
      time: 5 + i,
      event: i % 3 ? 1 : 0,
      ...more(i),
    })),
  );
const list = (codes) => tableOf('list', [...codes].map((trt, i) => ({ number: `S${i}`, trt })).reverse());
const errorsOf = (plan, ...tables) =>
  cutData(parsed(plan), tables, day(100)).findings.filter(({ level }) => level === 'error');

describe('a joined randomisation list', () => {
  test('gives the arms whatever its order, and may hold unused numbers', () =>
    expect(snapshotOf(parsed(planWith()), [subjects(), list('ABbaAB')]).arm).toEqual([0, 1, 1, 0]));

  test('a subject whom it lacks is an error at their own row, once they have entered', () => {
    expect(errorsOf(planWith(), subjects(), list('ABB'))).toMatchObject([
      { file: 'subjects.csv', row: 5, message: expect.stringMatching(/"S3" has no row in list.csv/) },
    ]);
    expect(snapshotOf(parsed(planWith()), [subjects(), list('ABB')], day(2)).ids).toEqual(['S0', 'S1', 'S2']);
  });

  test('a bad code is an error at its row in the list', () =>
    expect(errorsOf(planWith(), subjects(), list('AXBA'))).toMatchObject([
      { file: 'list.csv', row: 4, column: 'trt', message: expect.stringContaining('recode') },
    ]));

  test('an id twice, or the arm in both tables, is never settled by guess', () => {
    const twice = list('ABBA');
    twice.rows[0][0] = 'S0';
    expect(errorsOf(planWith(), subjects(), twice)[0]).toMatchObject({
      file: 'list.csv',
      row: 5,
      message: expect.stringMatching(/^Duplicate id/),
    });
    expect(
      errorsOf(
        planWith(),
        subjects(4, () => ({ trt: 'C' })),
        list('ABBA'),
      )[0].message,
    ).toMatch(/in both subjects.csv and list.csv/);
  });

  test.each([
    ['ABBAAB', []],
    ['BBBAAB', [/^Arm changed since.*S0/]],
    ['ABBABB', [/^Arm changed on the randomisation list.*S4/]],
    ['ABBAAA', [/^Arm changed on the randomisation list.*S5/]],
  ])('after ABBAAB, the list %s needs a reason: %s', (codes, expected) => {
    const plan = parsed(planWith());
    const changes = changesSince(
      plan,
      snapshotOf(plan, [subjects(), list('ABBAAB')], day(3)),
      snapshotOf(plan, [subjects(5), list(codes)]),
    );
    expect(changes.map(({ level, message }) => [level, message])).toEqual(
      expected.map((own) => ['change', expect.stringMatching(own)]),
    );
  });
});

describe('recoding', () => {
  const read = (recode, cells, dialect) => {
    const plan = parsed(planWith({ subjects: { recode: { x: recode } } }, { baseline: ['x'] }));
    return snapshotOf(plan, [{ ...subjects(4, (i) => ({ x: cells[i] })), dialect }, list('ABBA')]).columns.x;
  };

  test.each([
    [{ NA: 'North America', UNK: '' }, ['NA', 'unk', 'EU', ''], ['North America', null, 'EU', null]],
    [{ 1: 'Male', 2: 'Female' }, ['1', '2.0', '01', '3'], ['Male', 'Female', 'Male', 3]],
    [{ a: 'b', b: 'a' }, ['a', 'b', 'A', 'constructor'], ['b', 'a', 'b', 'constructor']],
    [{ m: 'minor', M: 'major' }, ['m', 'M', 'm', 'M'], ['minor', 'major', 'minor', 'major']],
    [{ gone: null }, ['a', 'gone', 'b', 'c'], ['a', 'b', 'c']],
  ])('%j reads %j as %j', (recode, cells, expected) => expect(read(recode, cells)).toEqual(expected));

  test('a number suits a column with decimal commas', () =>
    expect(read({ '<1': 0.5 }, ['1,25', '<1', '2', '3,5'], 'semicolons')).toEqual([1.25, 0.5, 2, 3.5]));

  test('a column that the table lacks, or a table that the plan does not read, is told with its key', () => {
    expect(errorsOf(planWith({ subjects: { recode: { y: {} } } }), subjects(), list('ABBA'))[0].message).toContain(
      'tables.subjects.recode',
    );
    expect(planWarnings(parsed(planWith({ subjetcs: {} }))).map(({ key }) => key)).toEqual(['tables.subjetcs']);
  });

  test("leaving out one arm's events does not show the other's count", () => {
    const plan = parsed(
      planWith({ attacks: { recode: { kit: { 0: null } } } }, { endpoints: { attacks: ENDPOINTS.attacks } }),
    );
    const attacks = tableOf(
      'attacks',
      Array.from({ length: 20 }, (_, i) => ({ id: `S${i}`, time: 1, kit: i % 2 })),
    );
    const { check } = guardedCheck(
      { plan, look: 1, cutoff: day(100), today: day(100) },
      { tables: [subjects(20), list('AB'.repeat(10)), attacks], findings: [] },
    );
    expect(check.endpoints).toEqual([]);
    expect(JSON.stringify(check.findings)).not.toMatch(/10 rows/);
  });
});

test("reports use the arms' and columns' labels, results their names, and a coded report neither", async () => {
  const boundary = { alpha: 0.05, sides: 2, rule: { family: 'per-look', values: [0.05] } };
  const { call } = await newTrial({
    plan: planWith(
      { subjects: { labels: { age: 'Age, years' } } },
      {
        arms: { control: 'C', treatments: ['T'], labels: { C: 'Usual care', T: 'Tablet' } },
        baseline: ['age'],
        tests: [{ id: 'os', endpoint: 'death', statistic: { kind: 'rank' }, subgroups: ['age'], boundary }],
      },
    ),
  });
  const files = [subjects(20, (i) => ({ age: 50 + i })), list('AB'.repeat(10))].map(csvOf);
  const { meeting, result, sections } = await call('look', { cutoff: day(100), files, final: true, passphrase });
  expect(result.conduct.arms.map(({ arm }) => arm)).toEqual(['C', 'T']);
  expect(JSON.stringify(sections)).toMatch(/Tablet against Usual care[^]*Age, years: mean/);
  expect(JSON.stringify(sections)).not.toMatch(/"age:|"[CT]"/);
  expect(JSON.stringify((await call('show', { meeting, coded: true })).sections)).not.toMatch(/Tablet|Usual care/);
});

test.each([
  [{ 999: 1 }, true],
  [{ 24: 99 }, false],
])('after a look, the recoding %j of later times leaves the level held: %s', async (time, held) => {
  const boundary = {
    alpha: 0.05,
    sides: 2,
    rule: { family: 'pocock' },
    spendingTime: { scale: 'events', planned: 99 },
  };
  const keys = { plannedLooks: 3, tests: [{ id: 'os', endpoint: 'death', statistic: { kind: 'rank' }, boundary }] };
  const { call } = await newTrial({ plan: planWith({}, keys) });
  const request = (cutoff) => ({
    cutoff: day(cutoff),
    files: [subjects(20), list('AB'.repeat(10))].map(csvOf),
    final: false,
    passphrase,
  });
  const { meeting } = await call('look', request(25));
  await call('decide', { meeting, recommend: 'continue', reason: 'As planned', passphrase });
  const plan = {
    file: 'plan.json',
    bytes: Buffer.from(JSON.stringify(planWith({ subjects: { recode: { time } } }, keys))),
  };
  await call('amend', { plan, reason: 'A new export', passphrase });
  expect((await call('look', request(60))).result.tests[0].level.held).toBe(held);
});
