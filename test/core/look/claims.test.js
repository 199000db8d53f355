// No result claims more than its numbers bear.
import { describe, expect, test } from 'vitest';
import { fisherTail, scoreAgainstMargin } from '../../../src/core/models/binomial.ts';
import { normalTail } from '../../../src/core/numerics/distributions.ts';
import { computeBounds, parseDesign } from '../../../src/core/plan/design-file.ts';
import { testBlocks } from '../../../src/core/present/meeting/tests.ts';
import { boundsBlocks } from '../../../src/core/present/plan/bounds.ts';
import { hasCrossing } from '../../../src/core/rules/sequence.ts';
import { expectNear } from '../../support/expect.js';
import { parsed, runLooks, smallPlan, subjectsTable } from '../../support/plans.js';
import { afterWave, binary, bySubjects, meansOf, spread, wavesPlan, wavesTable, withZ } from '../../support/waves.js';

const HARM = { alpha: 0.025, rule: { family: 'pocock' } };

/** One look after each wave. `said` is all that the report holds on a test at the last. */
async function trial(plannedLooks, tests, columns, better) {
  const plan = wavesPlan(plannedLooks, tests, better);
  const cutoffs = Object.values(columns)[0].map((_, wave) => afterWave(wave + 1));
  const results = await runLooks(plan, [wavesTable(columns)], cutoffs);
  const said = (index = 0) => JSON.stringify(testBlocks(parsed(plan), parsed(plan).tests[index], results, true));
  return { results, now: results.at(-1).tests, said };
}

describe('with a margin', () => {
  const withMargin = (boundary) => meansOf('y', boundary, { statistic: { kind: 'means', visit: 0, margin: -0.3 } });
  const worseBy = (difference) => ({ y: [[spread(200, -difference), spread(200, 0)]] });

  test('harm is judged against control', async () => {
    const { now, said } = await trial(2, [withMargin(bySubjects(800, { harm: HARM }))], worseBy(0.39));
    // −0.39 / √(2 / 199), against Φ⁻¹(0.025 ln(1 + (e − 1) / 2)).
    expectNear([now[0].zAgainstControl, now[0].harmBoundary], [-0.39 / Math.sqrt(2 / 199), -2.156999], 1e-6);
    expect(now[0].harmCrossed).toBe(true);
    expect(said()).toContain('Against C itself, without the margin, z = −3.890: the harm boundary (−2.157) is crossed');
  });

  test('a positive z is not said to favour the treatment', async () => {
    const { now, said } = await trial(2, [withMargin(bySubjects(800))], worseBy(0.2));
    expect(now[0].z).toBeGreaterThan(0);
    expect(said()).toContain('better than the margin');
    expect(said()).not.toContain('favours T');
  });

  test('means of 0 and 1 come with the score test', async () => {
    const means = meansOf('y', bySubjects(400), { statistic: { kind: 'means', visit: 0, margin: 0.03 } });
    const { now, said } = await trial(2, [means], { y: [[binary(100, 0), binary(100, 1)]] }, 'lower');
    expect(now[0].crossed).toBe(true);
    expect(said()).toContain('z for the same margin is 2.031, which does not cross');
    // R: optimize() on the binomial likelihood with the difference held at 0.03.
    expectNear(scoreAgainstMargin([0, 1], [100, 100], 0.03), -2.03077, 1e-5);
  });
});

describe('a gate', () => {
  const follower = (id, after) => meansOf(id, bySubjects(400), { after });
  const counts = ({ tests }) => tests.map((own) => own.counts);

  test('is not opened by harm', async () => {
    const primary = meansOf('a', bySubjects(400, { alpha: 0.05, sides: 2 }));
    const { now } = await trial(2, [primary, follower('b', 'a')], { a: [withZ(-3.6)], b: [withZ(4)] });
    expect(now.map(({ crossed, counts }) => [crossed, counts])).toEqual([
      [true, true],
      [true, false],
    ]);
  });

  test.each([
    [[3, 3], false],
    [[3, 0.3], true],
  ])('is opened by a chi-square only if some treatment is better (hazards %j)', async (hazards, opens) => {
    const rows = ['C', 'T', 'U'].flatMap((arm, index) =>
      Array.from({ length: 40 }, (_, place) => [arm, -Math.log((place + 0.5) / 40) / [1, ...hazards][index], 1]),
    );
    const boundary = { alpha: 0.05, sides: 2, rule: { family: 'per-look', values: [0.05] } };
    const common = { endpoint: 'death', statistic: { kind: 'rank' }, boundary };
    const tests = [
      { ...common, id: 'all', treatments: ['T', 'U'] },
      { ...common, id: 'one', treatment: 'U', after: 'all' },
    ];
    const [result] = await runLooks(smallPlan({ arms: { control: 'C', treatments: ['T', 'U'] }, tests }), [
      subjectsTable(rows),
    ]);
    expect([result.tests[0].crossed, result.tests[1].counts]).toEqual([true, opens]);
  });

  test('shuts again, all down the order, when the crossing that opened it is retrieved', async () => {
    const tests = [
      meansOf('a', bySubjects(400, { afterOverrule: 'retrieve' })),
      follower('b', 'a'),
      follower('c', 'b'),
    ];
    const { results } = await trial(2, tests, {
      a: [withZ(3.2), withZ(-2)],
      b: [withZ(4), withZ(0)],
      c: [withZ(0), withZ(5)],
    });
    expect(results.map(counts)).toEqual([
      [true, true, true],
      [true, false, false],
    ]);
  });

  test('gives no credit for a crossing made before it opened', async () => {
    const { now, said } = await trial(2, [meansOf('a', bySubjects(400)), follower('b', 'a')], {
      a: [withZ(1), withZ(3)],
      b: [withZ(3.2), withZ(-1.5)],
    });
    expect(now[1]).toMatchObject({ counts: true, crossed: false, inference: { look: 2 } });
    expect(now[1].inference.pValue).toBeGreaterThanOrEqual(normalTail(now[1].z));
    expect(said(1)).toContain('before “a” had opened its gate');
    expect(said(1)).not.toContain('went on past');
  });

  test('does not hide a crossing towards harm', async () => {
    const second = meansOf('b', bySubjects(400, { alpha: 0.05, sides: 2 }), { after: 'a' });
    const { results } = await trial(2, [meansOf('a', bySubjects(400)), second], { a: [withZ(0)], b: [withZ(-4)] });
    expect(hasCrossing(results[0])).toBe(true);
  });
});

test('after a reversal there is no stagewise estimate, and the report says why', async () => {
  const { now, said } = await trial(4, [meansOf('y', bySubjects(600, { alpha: 0.05, sides: 2 }))], {
    y: [withZ(4), withZ(-5), withZ(-5)],
  });
  expect(now[0]).toMatchObject({ crossed: true, inference: null });
  expect(said()).toContain('went on past the crossing at look 1, and look 3 points the other way');
});

describe('the repeated interval', () => {
  const design = { effect: 0.2647, power: 0.9, information: [50, 100, 150] };
  const multipleOf = ({ repeatedInterval: [lower, upper], standardError }) => (upper - lower) / 2 / standardError;

  test('is not narrowed by binding futility, and explains a crossing that it does not show', async () => {
    const futility = { beta: 0.1, rule: { family: 'pocock' }, binding: true };
    const { now, said } = await trial(3, [meansOf('y', bySubjects(600, { futility }), { design })], {
      y: [withZ(1.5), withZ(1.2), withZ(0.65)],
    });
    // rpact, asOF at three equal looks.
    expectNear(multipleOf(now[0]), 1.993047, 1e-3);
    expect([now[0].crossed, now[0].repeatedInterval[0] < 0]).toEqual([true, true]);
    expect(said()).toContain('neither futility nor retrieval has lowered');
    expect(said()).toContain('no repeated p-value, because futility binds');
  });

  test('is not narrowed by retrieval', async () => {
    const { now } = await trial(3, [meansOf('y', bySubjects(600, { afterOverrule: 'retrieve' }))], {
      y: [withZ(2), withZ(2), withZ(2)],
    });
    expectNear([now[0].boundary, multipleOf(now[0])], [1.959964, 1.993047], 1e-4);
  });

  test.each([
    ['proportions', 1],
    ['mann-whitney', 0.5],
    ['means', 1],
  ])('of %s stays within the possible range', async (kind, most) => {
    const { now } = await trial(3, [meansOf('y', bySubjects(60), { statistic: { kind, visit: 0 } })], {
      y: [[binary(10, 9), binary(10, 0)]],
    });
    expect([now[0].repeatedInterval[1], now[0].naiveInterval[1], now[0].inference.interval[1]]).toEqual([
      most,
      most,
      most,
    ]);
  });
});

test("a crossing on three events comes with Fisher's p", async () => {
  const deaths = meansOf('y', bySubjects(600), { statistic: { kind: 'proportions', visit: 0 } });
  const { now, said } = await trial(2, [deaths], { y: [[binary(225, 0), binary(75, 3)]] }, 'lower');
  expect(now[0].crossed).toBe(true);
  expect(said()).toContain('rests on 3 events');
  expect(said()).toContain("Fisher's exact one-sided p is 0.015, short of the boundary's 0.0015");
  // All three among the 75: 75 × 74 × 73 / (300 × 299 × 298). The same if nearly everyone has the event.
  const exact = (75 * 74 * 73) / (300 * 299 * 298);
  expectNear([fisherTail([0, 3], [225, 75]), fisherTail([225, 72], [225, 75])], [exact, exact]);
});

test('a linear relative risk at the end of its range has no Wald interval', async () => {
  const rows = Array.from({ length: 60 }, (_, index) => [
    index % 2 ? 'T' : 'C',
    1 + index,
    Number([0, 10, 20].includes(index)),
  ]);
  const boundary = { alpha: 0.05, sides: 2, rule: { family: 'per-look', values: [0.05] } };
  const tests = [{ id: 'os', endpoint: 'death', statistic: { kind: 'cox-score', relativeRisk: 'linear' }, boundary }];
  const [{ repeatedInterval, scoreInterval, absent }] = (await runLooks(smallPlan({ tests }), [subjectsTable(rows)]))[0]
    .tests;
  expect([repeatedInterval, absent.repeatedInterval]).toEqual([
    [null, null],
    expect.stringContaining('no standard error'),
  ]);
  expect(scoreInterval[1]).toBeGreaterThan(0);
});

test('bounds says why there is no repeated p-value', () => {
  const rule = { family: 'haybittle-peto' };
  const design = parseDesign(JSON.stringify({ alpha: 0.025, sides: 1, rule, information: [1, 2], z: [1] }), 'd.json');
  expect(JSON.stringify(boundsBlocks(design, computeBounds(design)))).toContain(
    'none, because the rule fixes its values',
  );
});
