// A test's `where`. By derivation, a population gives what the same subjects give as a trial of their own.
import { expect, test } from 'vitest';
import { guardedCheck } from '../../../src/core/look/check/guarded-check.ts';
import { planWarnings } from '../../../src/core/plan/warnings.ts';
import { comparisonName } from '../../../src/core/present/common/names.ts';
import { changesSince } from '../../../src/core/transfer/changes.ts';
import { parsed, runLooks, smallPlan, snapshotOf, subjectsTable } from '../../support/plans.js';
import { day } from '../../support/tables.js';

const boundary = {
  alpha: 0.025,
  sides: 1,
  rule: { family: 'pocock' },
  spendingTime: { scale: 'events', planned: 40 },
};
const planWith = (where) =>
  smallPlan({
    plannedLooks: 2,
    tests: [{ id: 'test', endpoint: 'death', where, statistic: { kind: 'rank' }, boundary }],
  });
const rowsWith = (marker) =>
  Array.from({ length: 60 }, (_, index) => [
    'TC'[index % 2],
    1 + ((index * 17) % 61),
    Number(index % 7 > 0),
    { marker: marker(index) },
  ]);
const ROWS = rowsWith((index) => ['Positive', 'POSITIVE', 'Negative'][index % 3]);
const PLAN = planWith({ marker: ['positive'] });
const checked = (rows) =>
  guardedCheck(
    { plan: parsed(PLAN), look: 1, cutoff: day(99), today: day(99), mustBeFinal: false },
    { tables: [subjectsTable(rows)], findings: [] },
  ).check;

test('a population is analysed, counted and spent by as if it were the whole trial', async () => {
  const looks = [day(30), day(99)];
  const own = await runLooks(PLAN, [subjectsTable(ROWS)], looks);
  const alone = await runLooks(planWith(), [subjectsTable(ROWS.filter((row) => row[3].marker !== 'Negative'))], looks);
  expect(own.map(({ tests }) => tests)).toEqual(alone.map(({ tests }) => tests));
  expect(own[1].tests[0]).toMatchObject({ subjects: 40, randomised: 40 });
  expect(comparisonName(parsed(PLAN), parsed(PLAN).tests[0])).toBe('death: T against C, where marker is positive');
});

test('a missing value, or a word that may be a spelling, is told of', () => {
  const { findings } = checked(rowsWith((index) => ['Positive', 'Negative', 'Positive', 'Positve', ''][index % 5]));
  expect(findings.map(({ message }) => message)).toEqual(
    expect.arrayContaining([
      expect.stringMatching(/"marker" is missing, so its population leaves out 12 subjects/),
      expect.stringMatching(/tests\[0\].where leaves out "Positve"/),
    ]),
  );
});

test('a subject who moves in or out is a change', () => {
  const plan = parsed(PLAN);
  const moved = ROWS.with(0, [...ROWS[0].slice(0, 3), { marker: 'Negative' }]);
  const [before, after] = [ROWS, moved].map((rows) => snapshotOf(plan, [subjectsTable(rows)]));
  expect(changesSince(plan, before, after)).toEqual([
    expect.objectContaining({ level: 'change', message: expect.stringMatching(/its population.*S0/) }),
  ]);
});

test('it cannot be one arm, by name or by a column that follows it; and an outcome is warned of', () => {
  expect(() => parsed(planWith({ ARM: ['T'] }))).toThrow(/tests\[0\].where.ARM/);
  expect(checked(rowsWith((index) => ['Positive', 'Negative'][index % 2])).endpoints).toEqual([]);
  expect(planWarnings(parsed(planWith({ event: [1] })))).toContainEqual(
    expect.objectContaining({ key: 'tests[0].where.event' }),
  );
});
