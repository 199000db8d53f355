// What a board reads of a test, on awkward data. Figures are by hand unless R is named.
import { describe, expect, test } from 'vitest';
import { chartConfiguration } from '../../../src/core/present/charts/configuration.ts';
import { endpointBlocks } from '../../../src/core/present/meeting/endpoints.ts';
import { testBlocks } from '../../../src/core/present/meeting/tests.ts';
import { simulationBlocks } from '../../../src/core/present/plan/simulation.ts';
import { parseScenario } from '../../../src/core/simulation/scenario-problems.ts';
import { simulate } from '../../../src/core/simulation/simulate.ts';
import { withCompeting } from '../../support/competing.js';
import { inline } from '../../support/compute.js';
import { ENDPOINTS, parsed, runLooks, smallPlan, subjectsTable } from '../../support/plans.js';
import { day } from '../../support/tables.js';

const boundary = { alpha: 0.025, sides: 1, rule: { family: 'per-look', values: [0.025] } };
const many = (count, ...row) => Array.from({ length: count }, () => row);

async function shown(statistic, rows, keys = {}, planKeys = {}) {
  const json = smallPlan({ tests: [{ id: 'test', endpoint: 'death', statistic, boundary, ...keys }], ...planKeys });
  const [plan, results] = [parsed(json), await runLooks(json, [subjectsTable(rows)])];
  const blocks = testBlocks(plan, plan.tests[0], results, true);
  const charts = blocks.flatMap((block) => block.charts ?? []);
  return {
    heading: blocks[0].text,
    sentence: blocks[1].text,
    all: blocks.map((block) => block.text ?? block.caption).join('\n'),
    charts,
    chart: (title) => charts.find((own) => own.title.startsWith(title)),
    rows: (caption) => blocks.find((block) => block.rows && block.caption.startsWith(caption)).rows,
    curves: endpointBlocks(plan, results[0].endpoints[0])[0],
  };
}

describe('curves compared at a time', () => {
  const ROWS = [['T', 2, 1], ...many(3, 'T', 6, 0), ...many(2, 'C', 1, 1), ...many(2, 'C', 4, 0)];

  test('a restricted mean has its time, its unit and the areas, not the heights', async () => {
    const { heading, sentence, all } = await shown({ kind: 'restricted-mean', time: 4 }, ROWS);
    expect(heading).toBe('Death up to 4 days: T against C');
    // 2 + 2 × ¾, and 1 + 3 × ½.
    expect(sentence).toContain('is 1.00 days (repeated');
    expect(all).toContain('T 3.500 days (3 followed that long), C 2.500 days (2 followed that long)');
  });

  test('the caption names an arm that nobody has been followed in so long', async () => {
    const { heading, all } = await shown({ kind: 'survival-at', time: 5 }, ROWS);
    expect(heading).toContain('Death at 5 days');
    expect(all).toContain('to which nobody on C has been followed');
  });

  test('a crossing rests on the events by that time alone', async () => {
    const rows = [...many(6, 'C', 1, 1), ...many(24, 'C', 9, 1), ...many(30, 'T', 9, 1)];
    expect((await shown({ kind: 'survival-at', time: 5 }, rows)).sentence).toContain('rests on 6 events');
  });

  test('later events neither promise information nor part two looks', async () => {
    const spendingTime = { scale: 'events', planned: 200 };
    const own = {
      id: 'test',
      endpoint: 'death',
      statistic: { kind: 'survival-at', time: 20 },
      boundary: { ...boundary, rule: { family: 'pocock' }, spendingTime },
      design: { effect: 0.17, power: 0.9, information: [130, 260, 400] },
    };
    const json = smallPlan({ plannedLooks: 3, tests: [own] });
    const rows = Array.from({ length: 200 }, (_, index) => ['TC'[index % 2], 1 + (index % 97), 1]);
    const results = await runLooks(json, [subjectsTable(rows)], [day(25), day(60), day(100)]);
    const [first, , last] = results.map(({ tests }) => tests[0]);
    expect(first.horizon).toEqual({ basis: 'design', information: 400 });
    // One z seen three times is one test, whose boundary ends at the normal quantile of alpha.
    expect(last.z).toBe(first.z);
    expect(last.boundary).toBeCloseTo(1.95996, 4);
    const plan = parsed(json);
    const blocks = testBlocks(plan, plan.tests[0], results.slice(0, 1), false);
    expect(blocks.find(({ tone }) => tone === 'alert').text).toContain('z will stay as it is');
    const late = subjectsTable([...rows, ['T', 50, 0, { entry: day(6) }]]);
    expect((await runLooks(json, [late], [day(25)]))[0].tests[0].settled).toBeUndefined();
  });

  test('rare events are drawn apart, and common ones from 0', async () => {
    const rare = await shown({ kind: 'survival-at', time: 5 }, [
      ...ROWS,
      ...many(96, 'T', 9, 0),
      ...many(96, 'C', 9, 0),
    ]);
    // The lower curve falls by 0.02.
    expect(rare.chart('Proportion').y.min).toBeCloseTo(97);
    expect(rare.curves.charts[0].y.min).toBeCloseTo(0.97);
    expect(rare.curves.caption).toContain('does not start at 0');
    const common = await shown({ kind: 'survival-at', time: 3 }, ROWS);
    expect([common.chart('Proportion').y.min, common.curves.charts[0].y.min]).toEqual([0, 0]);
    expect(common.all + common.curves.caption).not.toContain('does not start');
  });

  test('an arm keeps its colour, and a long axis label takes two lines', async () => {
    const arms = { control: 'C', treatments: ['U', 'T'] };
    const own = await shown({ kind: 'survival-at', time: 3 }, [...ROWS, ['U', 1, 0]], { treatment: 'T' }, { arms });
    const styles = ({ series }) => Object.fromEntries(series.map(({ label, style }) => [label, style]));
    expect(styles(own.curves.charts[0])).toMatchObject(styles(own.chart('Proportion')));
    expect(chartConfiguration(own.chart('Estimates'), 10).options.scales.y.title.text).toHaveLength(2);
  });
});

test.each([
  ['cox-wald', 'T', 'C', 'treatment'],
  ['fine-gray', 'C', 'T', 'control'],
])('%s says which arm has every event', async (kind, struck, spared, name) => {
  const rows = [...many(12, struck, 1, 1), ...many(5, struck, 9, 0), ...many(17, spared, 9, 0)];
  const { sentence } = await shown({ kind }, rows, {}, { endpoints: withCompeting() });
  expect(sentence).toContain(`All 12 events are on ${name}`);
});

test('a win ratio is headed by all its endpoints, and tells of competing events and of who won every pair', async () => {
  const endpoints = { ...withCompeting(), again: { ...ENDPOINTS.death, label: 'Admission' } };
  const rows = [...many(2, 'T', 1, 1), ['T', 2, 2], ...many(3, 'C', 9, 0)];
  const { heading, all } = await shown({ kind: 'win-ratio', then: ['again'] }, rows, {}, { endpoints });
  expect(heading).toContain('Death, then Admission: T against C');
  expect(all).toContain('The control has won every pair');
  expect(all).toContain('is no loss; 1 subject had one');
});

test("subgroups divide the test's own population", async () => {
  const rows = Array.from({ length: 80 }, (_, age) => ['TC'[age % 2], 1 + (age % 7), 1, { age, old: age >= 60 }]);
  const own = await shown({ kind: 'cox-wald' }, rows, { where: { old: ['true'] }, subgroups: ['age', 'old'] });
  expect(own.rows('Planned subgroups').map((row) => row.slice(0, 2))).toEqual([
    ['All in this test', '20'],
    ['age: ≤ 69.5', '10'],
    ['age: > 69.5', '10'],
    ['old: true', '20'],
  ]);
});

describe('a case split', () => {
  const [SITE, STATISTIC] = [{ site: 'a' }, { kind: 'case-split', allocation: 3 }];
  const ROWS = [...many(30, 'T', 9, 0, SITE), ...many(5, 'C', 9, 0, SITE), ...many(5, 'C', 9, 1, SITE)];

  test('with no case on treatment has an efficacy of 100%, and its one limit is drawn', async () => {
    const { rows, chart, sentence } = await shown(STATISTIC, ROWS, { subgroups: ['site'] });
    expect(sentence).toContain('0 are on T, which is allocated 3 to 1;');
    // The upper limit of the odds is 0.025^(−1/5) − 1, and the ratio's is a third of it.
    const figures = ['100.0%', '63.6% to 100.0%', '0', '0 to 0.364'];
    expect(rows('After stopping').at(-1).slice(1, 5)).toEqual(figures);
    expect(rows('Planned subgroups')[1].slice(3)).toEqual(figures);
    const [forest, looks] = [chart('Planned subgroups'), chart('Estimates')];
    expect(forest.whiskers[1]).toMatchObject({ from: { x: forest.x.min }, to: { x: expect.closeTo(0.3638, 3) } });
    expect(looks.whiskers[0].from.y).toBe(looks.y.min);
    // From z it would be drawn at a ratio of 0.04.
    expect(chart('On the scale of the effect')).toBeUndefined();
  });

  test('under a posterior rule gives the posterior chance', async () => {
    const rule = { family: 'posterior', prior: [1, 1], thresholds: [0.99] };
    const { sentence } = await shown(STATISTIC, ROWS, { boundary: { ...boundary, rule } });
    // Under beta(1, 6), P(p < ¾) = 1 − ¼⁶.
    expect(sentence).toContain('The posterior chance that T is better than C is 0.9998.');
  });

  test.each([
    [1, /takes 3 to 1.*too often/],
    [3, /^$/],
  ])('simulated at an allocation of %d', async (allocation, warning) => {
    const scenario = {
      subjects: 50,
      allocation,
      accrual: [{ duration: 1, weight: 1 }],
      hazard: [{ from: 0, rate: 0.1 }],
      looks: { events: [10] },
      statistic: STATISTIC,
      boundary,
      trials: 100,
      seed: 1,
    };
    const blocks = simulationBlocks(await simulate(parseScenario(JSON.stringify(scenario), 'scenario.json'), inline));
    expect(blocks.flatMap((block) => (block.tone === 'alert' ? block.text : [])).join()).toMatch(warning);
  });
});
