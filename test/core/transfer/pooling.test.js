import fc from 'fast-check';
import { expect, test } from 'vitest';
import { withoutArms } from '../../../src/core/endpoints/snapshot.ts';
import { guardedCheck } from '../../../src/core/look/check/guarded-check.ts';
import { pooledSummary } from '../../../src/core/look/summaries/pooled.ts';
import { ENDPOINTS, parsed, smallPlan, subjectsTable } from '../../support/plans.js';
import { day, tableOf } from '../../support/tables.js';

const SUBJECTS = smallPlan().subjects;

/** Twenty subjects an arm, whose first five have an event; `kit` stands for the arm and `site` does not. */
const rowsOf = (arms = ['C', 'T']) =>
  arms.flatMap((arm, kit) =>
    Array.from({ length: 20 }, (_, index) => [
      arm,
      10 + index,
      Number(index < 5),
      { kit, site: index % 2, n: kit && index },
    ]),
  );
const attacksOf = (rows, serious = () => 'Y') =>
  tableOf(
    'attacks',
    rows.map(([arm, , , { kit }], index) => ({
      id: `S${index}`,
      time: 1,
      arm,
      kit,
      serious: serious(index),
      date: day(1),
    })),
  );
const check = (plan, ...tables) =>
  guardedCheck(
    { plan: parsed(plan), look: 1, cutoff: day(100), today: day(200), mustBeFinal: false },
    { tables, findings: [] },
  );
const eventsOf = ({ check: { endpoints } }) => Object.fromEntries(endpoints.map(({ id, events }) => [id, events]));
const messagesOf = (findings) => findings.map(({ message }) => message).join('\n');
const filtered = (where) => smallPlan({ subjects: { ...SUBJECTS, where } });

test.each([
  ['a filter on the arm', filtered({ arm: ['T'] }), rowsOf()],
  ['a filter on a proxy', filtered({ kit: [1] }), rowsOf()],
  ['a filter that spares two of an arm', filtered({ n: [0, 1] }), rowsOf()],
  ["an endpoint's filter", smallPlan({ endpoints: { death: { ...ENDPOINTS.death, where: { kit: [0] } } } }), rowsOf()],
  ['a file of one arm', smallPlan(), rowsOf(['T'])],
  ['a file of two arms in three', smallPlan({ arms: { control: 'C', treatments: ['T', 'U'] } }), rowsOf()],
  ['narrowing the arms', filtered({ arm: ['C', 'T'] }), rowsOf(['C', 'T', 'U'])],
])('%s shows no count of outcomes, and still allows the look', (_, plan, rows) => {
  const found = check({ ...plan, openReport: { pooledCounts: true } }, subjectsTable(rows));
  expect(eventsOf(found)).toEqual({});
  expect(messagesOf(found.check.findings)).toMatch(/would not be pooled/);
  expect(messagesOf(found.check.findings)).not.toMatch(/an event/);
  expect(messagesOf(found.findings)).toMatch(/"1" as an event/);
  const open = pooledSummary(
    parsed({ ...plan, openReport: { pooledCounts: true } }),
    withoutArms(found.snapshot),
    found.findings,
  );
  expect(open.events).toEqual([{ endpoint: 'death', events: null }]);
});

test("errors do not count one arm's events either", () => {
  const unknownArm = check(smallPlan({ arms: { control: 'C', treatments: ['X'] } }), subjectsTable(rowsOf()));
  expect(messagesOf(unknownArm.check.findings)).not.toMatch(/an event/);
  const event = { column: 'event', values: [2], censored: [0] };
  const plan = { ...filtered({ arm: ['T'] }), endpoints: { death: { ...ENDPOINTS.death, event } } };
  expect(check(plan, subjectsTable(rowsOf())).check.findings.filter(({ level }) => level === 'error')).toHaveLength(1);
});

test.each([
  ['every randomised arm', filtered({ arm: ['C', 'T'] }), rowsOf(['C', 'T', 'Screen Failure']), 10],
  ['one site', filtered({ site: [0] }), rowsOf(), 6],
  ['one subject an arm', smallPlan(), [rowsOf()[0], rowsOf()[39]], 1],
])('%s is pooled', (_, plan, rows, death) => {
  expect(eventsOf(check(plan, subjectsTable(rows)))).toEqual({ death });
});

const withAttacks = (where) =>
  smallPlan({ endpoints: { death: ENDPOINTS.death, attacks: { ...ENDPOINTS.attacks, where } } });

test.each([{ arm: ['T'] }, { kit: [1] }])(
  'a table of events filtered by %j is withheld, and the rest is not',
  (where) => {
    const tables = [subjectsTable(rowsOf()), attacksOf(rowsOf())];
    const safety = { table: 'attacks', where, date: 'date', term: 'serious' };
    for (const found of [check(withAttacks(where), ...tables), check(smallPlan({ safety }), ...tables)]) {
      expect(eventsOf(found)).toEqual({ death: 10 });
      expect(messagesOf(found.check.findings)).not.toMatch(/leaves out/);
    }
  },
);

test('whether counts are shown does not tell that every event is in one arm', () => {
  const property = fc.property(fc.uniqueArray(fc.nat(19), { maxLength: 19 }), (serious) => {
    const attacks = attacksOf(rowsOf(), (index) => (serious.includes(index) ? 'Y' : 'N'));
    const found = check(withAttacks({ serious: ['Y'] }), subjectsTable(rowsOf()), attacks);
    expect(eventsOf(found)).toEqual({ death: 10, attacks: serious.length });
  });
  fc.assert(property, { seed: 1, numRuns: 30 });
});

test.each([
  [0.1, 1, true],
  [0.1, 2, false],
  [undefined, 1, false],
])('means with a margin of %s on values of 0 and %s: warned is %s', (margin, top, warned) => {
  const boundary = { alpha: 0.025, sides: 1, rule: { family: 'per-look', values: [0.025] } };
  const tests = [{ id: 'main', endpoint: 'marker', statistic: { kind: 'means', visit: 1, margin }, boundary }];
  const markers = rowsOf().map(([, , event], index) => ({
    id: `S${index}`,
    visit: 1,
    value: top * event,
    date: day(1),
  }));
  const found = check(smallPlan({ tests }, ['marker']), subjectsTable(rowsOf()), tableOf('markers', markers));
  expect(/every value is 0 or 1/.test(messagesOf(found.check.findings))).toBe(warned);
});

test.each(['', 'None'])('adverse events are not counted where %j is all that the control arm received', (none) => {
  const rows = rowsOf().map(([arm, time, event]) => [arm, time, event, { got: arm === 'T' ? 'T' : none }]);
  const safety = {
    table: 'attacks',
    arm: 'got',
    date: 'date',
    term: 'arm',
    serious: { column: 'serious', values: ['Y'] },
  };
  const shown = check(smallPlan({ safety }), subjectsTable(rows), attacksOf(rows)).check;
  expect(shown.codes.map(({ key }) => key)).toEqual(['endpoints.death.event']);
  expect(messagesOf(shown.findings)).toMatch(/since safety.arm has few or none of an arm/);
  expect(messagesOf(shown.findings)).not.toMatch(/20/);
});
