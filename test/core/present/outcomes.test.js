// What a report says of awkward outcomes. Each expected figure is a count of the rows made here.
import { expect, test } from 'vitest';
import { guardedCheck } from '../../../src/core/look/check/guarded-check.ts';
import { otherScaleCharts } from '../../../src/core/present/charts/boundary-charts.ts';
import { pictureBlocks } from '../../../src/core/present/meeting/pictures.ts';
import { subgroupBlocks } from '../../../src/core/present/meeting/subgroups.ts';
import { testSentence } from '../../../src/core/present/meeting/test-sentences.ts';
import { ENDPOINTS, parsed, runLooks, smallPlan, subjectsTable } from '../../support/plans.js';
import { day, tableOf } from '../../support/tables.js';

const BLEED = { kind: 'outcome', table: 'subjects', value: 'y', levels: ['no', 'yes'], window: 1, better: 'lower' };
const boundary = { alpha: 0.05, sides: 2, rule: { family: 'per-look', values: [0.05] } };
const planOf = (statistic, own = BLEED, keys = {}) =>
  smallPlan({ endpoints: { own }, tests: [{ id: 'test', endpoint: 'own', statistic, boundary, ...keys }] });

const many = (count, arm, y, rest) => Array(count).fill([arm, 100, 0, { y, site: 'a', seen: y && day(5), ...rest }]);
const split = (treated, control) => [
  ...many(treated, 'T', 'yes'),
  ...many(60 - treated, 'T', 'no'),
  ...many(control, 'C', 'yes'),
  ...many(40 - control, 'C', 'no'),
];
const tablesOf = (rows) => [
  subjectsTable(rows),
  tableOf(
    'attacks',
    rows.flatMap(([, , , { y }], index) => (y === 'yes' ? { id: `S${index}`, time: 1 } : [])),
  ),
];

async function shown(json, rows) {
  const [plan, [{ tests }]] = [parsed(json), await runLooks(json, tablesOf(rows))];
  return { plan, own: plan.tests[0], result: tests[0], sentence: testSentence(plan, plan.tests[0], tests) };
}

const checked = (json, rows) =>
  guardedCheck(
    { plan: parsed(json), look: 1, cutoff: day(200), today: day(200), mustBeFinal: false },
    { tables: [subjectsTable(rows)], findings: [] },
  ).check.endpoints[0];

test.each([
  ['logistic', BLEED, 'Events: 30 of 60 on T and 0 of 40 on C.'],
  ['proportional-odds', BLEED, 'separate the outcomes'],
  ['negative-binomial', ENDPOINTS.attacks, 'Events: 30 in 16.4 years on T and 0 in 11.0 years on C.'],
])('%s does not pass off every event in one arm as nothing to see', async (kind, endpoint, words) => {
  const { sentence } = await shown(planOf({ kind }, endpoint), split(30, 0));
  expect(sentence).toContain(words);
  expect(sentence).toContain('can show neither benefit nor harm');
});

test.each([
  ['logistic', BLEED, [30, 1], 'An arm has only 1 event.'],
  ['logistic', BLEED, [58, 20], 'An arm has only 2 subjects without the event.'],
  ['negative-binomial', ENDPOINTS.attacks, [30, 1], 'An arm has only 1 subject with an event.'],
])("%s cautions that a thin cell shrinks Wald's z", async (kind, endpoint, events, words) => {
  expect((await shown(planOf({ kind }, endpoint), split(...events))).sentence).toContain(words);
  expect((await shown(planOf({ kind }, endpoint), split(30, 5))).sentence).not.toContain('An arm has only');
});

test('a risk ratio of 0 gives its one limit, and is not drawn as another', async () => {
  const json = planOf({ kind: 'risk-ratio' }, BLEED, { subgroups: ['site'] });
  const { plan, own, result, sentence } = await shown(json, split(0, 12));
  expect(sentence).toMatch(/0 of 60 on T and 12 of 40 on C\. The repeated interval of the risk ratio is 0 to 0\.\d+\./);
  expect(otherScaleCharts(plan, own, [result], []).map(({ title }) => title)).toEqual([
    'On the scale of the nominal p-value',
  ]);
  const [{ x, series, whiskers }] = subgroupBlocks(plan, own, result)[0].charts;
  expect(series[0].points).toEqual([]);
  expect(whiskers.map(({ from }) => from.x)).toEqual([x.min, x.min]);
});

test.each([
  ['lower', 'Lower is better.'],
  ['higher', 'Higher is better.'],
])('a picture says that %s is better', async (better, words) => {
  for (const kind of ['risk-difference', 'proportional-odds']) {
    const { plan, own, result } = await shown(planOf({ kind }, { ...BLEED, better }), split(20, 10));
    expect(JSON.stringify(pictureBlocks(plan, own, result))).toContain(words);
  }
});

test('a test says how many of the subjects that it uses have no value', async () => {
  const rows = [
    ...split(20, 10),
    ...many(7, 'T', ''),
    ...many(2, 'C', ''),
    ...many(3, 'C', '', { site: 'b' }),
    ...many(1, 'T', '', { age: '' }),
  ].map(([arm, time, event, rest], index) => [arm, time, event, { age: index % 7, ...rest }]);
  const json = planOf(
    { kind: 'logistic', covariates: ['age'] },
    { ...BLEED, missingAs: 'yes' },
    { where: { site: ['a'] } },
  );
  const { sentence } = await shown(json, rows);
  expect(sentence).toContain('It uses 109 of the 110 randomised subjects in its population');
  expect(sentence).toContain('It counts 9 subjects with no value as "yes" (C 2, T 7).');
});

test('an outcome that goes by its date is not called complete, nor its gaps not yet due', async () => {
  const json = planOf({ kind: 'risk-difference' }, { ...BLEED, window: undefined, date: 'seen' });
  const rows = [...split(20, 10), ...many(25, 'T', '')];
  expect((await shown(json, rows)).sentence).toContain('25 with no value dated by the cut-off (C 0, T 25)');
  expect(checked(json, rows)).toMatchObject({ expected: 0, current: 0 });
});

test("the check counts a binary outcome's events where a test spends by them", () => {
  const byEvents = { ...boundary, rule: { family: 'pocock' }, spendingTime: { scale: 'events', planned: 60 } };
  const json = planOf({ kind: 'risk-ratio' }, BLEED, { boundary: byEvents });
  expect(checked(json, split(20, 10))).toMatchObject({ events: 30, plannedEvents: 60, reached: 0.5 });
});

test('futility that has met the efficacy boundary is not left to speak for itself', async () => {
  const rule = { family: 'obrien-fleming' };
  const json = planOf({ kind: 'risk-difference' }, BLEED, {
    boundary: {
      alpha: 0.025,
      sides: 1,
      rule,
      spendingTime: { scale: 'subjects', planned: 300 },
      futility: { beta: 0.1, rule, binding: false },
    },
    design: { effect: -0.2, power: 0.9, information: [90, 180, 270] },
  });
  // One event in 100 gives information of 24 / (0.01 × 0.99) × 0.99 = 2,400, where the design has 90.
  const rare = await shown({ ...json, plannedLooks: 3 }, split(0, 1));
  expect(rare.result.information).toBeCloseTo(2400, 6);
  expect(rare.sentence).toContain('The futility boundary has met the efficacy boundary');
  const { result, sentence } = await shown({ ...json, plannedLooks: 3 }, split(40, 16));
  expect(result.futilityCrossed).toBe(true);
  expect(sentence).not.toContain('met the efficacy boundary');
});
