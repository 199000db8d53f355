import { describe, expect, test } from 'vitest';
import { componentsOf } from '../../../src/core/plan/components.ts';
import { bandSentence } from '../../../src/core/present/meeting/band-sentences.ts';
import { expectFinite, expectNear } from '../../support/expect.js';
import { CGD_CUTOFFS, cgdPlan, cgdTables, parsed, runLooks, smallPlan, subjectsTable } from '../../support/plans.js';
import { day, tableOf } from '../../support/tables.js';

const band = (values, keys) => ({
  id: 'band',
  alpha: 0.05,
  rule: { family: 'per-look', values },
  replicates: 100_000,
  seed: 1,
  ...keys,
});

/** Within four of its own Monte Carlo errors, which must be under 0.02. */
function expectCriticalValue({ criticalValue, monteCarloError }, exact) {
  expect(monteCarloError).toBeLessThan(0.02);
  expect(Math.abs(criticalValue - exact)).toBeLessThan(4 * monteCarloError);
}

/**
 * Markers whose five visits are exactly uncorrelated (Walsh functions of the subject's number), in two waves
 * of 32 subjects an arm. The supremum is then that of independent normals, and critical values have closed forms.
 */
function orthogonalTrial(shift = () => 0, arms = ['C', 'T']) {
  const subjects = arms.flatMap((arm) =>
    Array.from({ length: 64 }, (_, index) => ({ id: `${arm}${index}`, arm, entry: day(index < 32 ? 0 : 50), index })),
  );
  const markers = subjects.flatMap(({ id, arm, index }) =>
    [1, 2, 3, 4, 5].map((visit) => ({
      id,
      visit,
      date: day(index < 32 ? 5 : 55),
      value: ((index >> (visit - 1)) & 1) * 2 - 1 + (arm === 'T' ? shift(visit) : 0),
    })),
  );
  return [tableOf('subjects', subjects), tableOf('markers', markers)];
}

async function onMarkers(spec, { shift, looks = [day(100)], arms } = {}) {
  const keys = { plannedLooks: spec.domains.length, bands: [{ endpoint: 'marker', limits: 'linear', ...spec }] };
  const plan = smallPlan(arms ? { ...keys, arms: { control: 'C', treatments: arms.slice(1) } } : keys, ['marker']);
  const results = (await runLooks(plan, orthogonalTrial(shift, arms), looks)).map(({ bands }) => bands[0]);
  const [component] = componentsOf(parsed(plan), parsed(plan).bands[0]);
  return Object.assign(results, {
    sentence: bandSentence(parsed(plan), component, results.at(-1).components[0]),
  });
}

const ALL = { from: 1, to: 5 };
const TWO_LOOKS = [day(10), day(100)];

describe('critical values with a closed form (R: qnorm, pnorm, uniroot)', () => {
  // qnorm(-expm1(log1p(-share) / 5) / 2, lower = FALSE)
  test.each([
    [0.05, 2.568763, 'simulation'],
    [1e-3, 3.718915, 'simulation'],
    [1e-6, 5.199338, 'importance-sampling'],
    [1e-56, 15.972081, 'importance-sampling'],
  ])('five independent visits at a share of %s', async (share, exact, method) => {
    const [first] = await onMarkers(band([share, 0], { domains: [ALL, ALL] }));
    expect(first.method).toBe(method);
    expectCriticalValue(first, exact);
  });

  test('replicates are a floor, and more are added until the error is small', async () => {
    const [first] = await onMarkers(band([0.005, 0], { domains: [ALL, ALL], replicates: 1000 }));
    expect(first.replicates).toBeGreaterThan(20_000);
    expectCriticalValue(first, 3.289963);
  });

  test('a subject keeps one multiplier, so one visit over two looks has the group sequential boundary', async () => {
    const at = { at: [1] };
    // Pocock (1977), table 1: 2.178 at both of two equal looks, of which the first spends 0.0294.
    const results = await onMarkers(band([0.0294, 0.0206], { domains: [at, at], replicates: 1_000_000 }), {
      looks: TWO_LOOKS,
    });
    expectNear(
      results.map(({ criticalValue }) => criticalValue),
      [2.178, 2.178],
      0.004,
    );
  });

  test('importance sampling allows for earlier looks too', async () => {
    const at = { at: [1] };
    const [, second] = await onMarkers(band([1e-5, 1e-5, 0], { domains: [at, at, at] }), { looks: TWO_LOOKS });
    // 2 ∫ φ(x) Φ(x − c√2) dx = 1e-5, over the x that stayed inside at look 1.
    expect(second.method).toBe('importance-sampling');
    expectCriticalValue(second, 4.404942);
  });

  test('unchanged data and a tiny share leave the critical value where it was', async () => {
    const at = { at: [1] };
    // The same process twice: only replicates just inside the first critical value can exceed the second.
    const [first, second] = await onMarkers(band([0.01, 1e-7, 0], { domains: [at, at, at] }), {
      looks: [day(100), day(101)],
    });
    expectNear(second.criticalValue, first.criticalValue, 1e-3);
  });

  test('a weight widens its part of the band and narrows the rest', async () => {
    const weight = [
      { from: 0, value: 2 },
      { from: 2, value: 1 },
    ];
    const [result] = await onMarkers(band([0.05], { domains: [{ at: [1, 2] }], weight }));
    // (2Φ(2c) − 1)(2Φ(c) − 1) = 0.95.
    expectCriticalValue(result, 1.96068);
    const [wide, narrow] = result.components[0].curve.map(({ lower, upper }) => upper - lower);
    expectNear(wide / narrow, 2);
  });

  test('choosing the largest of five raises the next critical value', async () => {
    const domains = [ALL, { rule: 'largest-standardised', among: [1, 2, 3, 4, 5] }];
    const [, second] = await onMarkers(band([0, 0.05], { domains }), {
      shift: (visit) => (visit === 4 ? 0.3 : 0),
      looks: TWO_LOOKS,
    });
    expect(second.components[0]).toMatchObject({ domain: { at: [4] }, selection: { chosen: 4 } });
    // ∫ 5 (2Φ(x) − 1)⁴ 2φ(x) P(|x + Z| / √2 > c) dx = 0.05 over x > 0.
    expectCriticalValue(second, 2.455426);
  });

  test('a joint band takes one supremum over its arms, and a dropped arm leaves it', async () => {
    const components = ['T', 'U'].map((treatment) => ({ id: treatment, treatment }));
    const spec = band([0.05, 0], { domains: [{ at: [1] }, { at: [2] }], components, mayDeclare: { drop: true } });
    const [first] = await onMarkers(spec, { arms: ['C', 'T', 'U'] });
    // Dunnett (1964): two treatments against one control, two-sided 5%, infinite degrees of freedom.
    expectCriticalValue(first, 2.212);
    const looks = [day(10), { cutoff: day(100), declarations: [{ band: 'band', drop: ['U'] }] }];
    const [, second] = await onMarkers(
      { ...spec, rule: { family: 'per-look', values: [0.02, 0.03] } },
      { arms: ['C', 'T', 'U'], looks },
    );
    expect(second.components[1]).toMatchObject({ dropped: true, domain: null, curve: [] });
    // Visit 2 is independent of look 1: qnorm(1 − 0.03 / 0.98 / 2).
    expectCriticalValue(second, 2.162077);
  });

  test('a declared domain and share replace the planned ones, and the rest carries forward', async () => {
    const looks = [{ cutoff: day(10), declarations: [{ band: 'band', domain: { at: [3] }, alpha: 0.01 }] }, day(100)];
    const [first, second] = await onMarkers(band([0.03, 0.02], { domains: [ALL, { at: [1] }] }), { looks });
    expect([first.alphaSpent, second.alphaSpent, first.components[0].domain]).toEqual([0.01, 0.05, { at: [3] }]);
    expectCriticalValue(first, 2.575829);
    expectCriticalValue(second, 2.049594);
  });
});

describe('the test derived from a band', () => {
  // Values are ±1, so with 64 an arm the standard error is √(2 / 63).
  const standardError = Math.sqrt(2 / 63);

  test.each([
    [1.5, 0.511827, false],
    [3, 0.013426, true],
    [6, 9.865876e-9, true],
  ])('a largest z of %s gives p = 1 − (2Φ(z) − 1)⁵', async (z, p, rejected) => {
    const [result] = await onMarkers(band([0.05], { domains: [ALL] }), {
      shift: (visit) => (visit === 2 ? -z * standardError : 0),
    });
    expectNear(result.test.statistic, z);
    expectNear(result.test.pValue / p, 1, 0.11);
    expect([result.test.rejected, result.components[0].excludesZero]).toEqual([rejected, rejected]);
  });

  test('says where the band excludes zero, and whom that favours', async () => {
    const { sentence } = await onMarkers(band([0.05], { domains: [ALL] }), {
      shift: (visit) => [0, -1, -1, 0, 0, 1][visit],
    });
    expect(sentence).toBe(
      'The band lies above zero at 5 days, in favour of C, and below zero at 1 and 2 days, in favour of T.',
    );
  });

  test('can be against a margin', async () => {
    const [result] = await onMarkers(band([0.05], { domains: [ALL], margin: 0.75 }));
    expectNear(result.test.statistic, 0.75 / standardError);
    expect(result.components[0]).toMatchObject({ excludesZero: false, stretches: [{ from: 1, to: 5, side: 'below' }] });
  });
});

describe('limits', () => {
  test("Student's limits use Welch's degrees of freedom", async () => {
    const [result] = await onMarkers(
      band([0.05], { domains: [{ at: [1] }], limits: undefined, replicates: 2_000_000 }),
    );
    const [{ upper, standardError }] = result.components[0].curve;
    // R: qt(0.975, 126).
    expectNear(upper / standardError, 1.978971, 0.003);
  });

  const tenEvents = [
    subjectsTable(Array.from({ length: 200 }, (_, index) => ['TC'[index % 2], index < 20 ? 1 : 9, Number(index < 20)])),
  ];
  const oneArm = async (keys) =>
    (
      await runLooks(
        smallPlan({ bands: [band([0.05], { endpoint: 'death', arm: 'T', replicates: 2_000_000, ...keys })] }),
        tenEvents,
      )
    )[0].bands[0];

  test('gamma limits at one time are the exact Poisson limits, and hold before the first event', async () => {
    const [before, after] = (await oneArm({ domains: [{ at: [0, 1] }] })).components[0].curve;
    // R: poisson.test(0) and poisson.test(10), over 100 at risk.
    expectNear(
      [before.lower, before.upper, after.lower, after.upper],
      [3.688879, 0, 18.390356, 4.795389].map((count) => Math.exp(-count / 100)),
      3e-4,
    );
  });

  test('the second estimator is exp(−Nelson-Aalen), and linear limits on one arm carry a caution', async () => {
    const result = await oneArm({
      domains: [{ at: [1] }],
      estimator: 'nelson-aalen',
      limits: 'linear',
      replicates: 1000,
    });
    expectNear(result.components[0].curve[0].estimate, Math.exp(-10 / 100));
    expect(result.components[0].caution).toContain('cover well under their level');
  });

  test('gamma limits widen as soon as many subjects leave', async () => {
    const rows = Array.from({ length: 200 }, (_, index) => [
      'T',
      index < 2 ? 10 : index < 188 ? 100 : 400,
      Number(index < 2),
    ]);
    const plan = smallPlan({ bands: [band([0.05], { endpoint: 'death', arm: 'T', domains: [{ from: 0, to: 300 }] })] });
    const { curve } = (await runLooks(plan, [subjectsTable(rows)]))[0].bands[0].components[0];
    const lowerAt = (time) => curve.findLast((point) => point.time <= time).lower;
    expect(lowerAt(101)).toBe(lowerAt(300));
    expect(lowerAt(101)).toBeLessThan(lowerAt(100) - 0.2);
  });

  test('visits skewed in opposite ways each get their correction, and a visit without variance is named', async () => {
    const subjects = subjectsTable(Array.from({ length: 100 }, () => ['T', 9, 0]));
    const values = (index) => [Number(index === 0), Number(index > 0), 1];
    const rows = subjects.rows.flatMap(([id], index) =>
      values(index).map((value, visit) => ({ id, visit, value, date: day(1) })),
    );
    const plan = smallPlan(
      { bands: [band([0.05], { endpoint: 'marker', arm: 'T', margin: 0.5, domains: [{ from: 0, to: 2 }] })] },
      ['marker'],
    );
    const [result] = (await runLooks(plan, [subjects, tableOf('markers', rows)]))[0].bands[0].components;
    // One in a hundred has mean 0.01, standard error 0.01 and skewness 0.98 / √0.0099; the next visit is its mirror.
    const t = (0.01 - result.curve[0].lower) / 0.01;
    expectNear(result.curve[0].upper, 0.01 + 0.01 * (t + ((0.98 / Math.sqrt(0.0099)) * (2 * t * t + 1)) / 60));
    expectNear(result.curve[0].upper, 1 - result.curve[1].lower);
    expect(result.caution).toContain('skewed');
    expect(bandSentence(parsed(plan), componentsOf(parsed(plan), parsed(plan).bands[0])[0], result)).toContain(
      'It says nothing at 2 days',
    );
  });

  test('gamma limits hold their own estimate when events are heavily tied', async () => {
    const rows = Array.from({ length: 2000 }, (_, index) => ['T', index < 800 ? 1 : 9, Number(index < 800)]);
    const plan = smallPlan({
      bands: [band([0.05], { endpoint: 'death', arm: 'T', domains: [{ at: [1] }], replicates: 1000 })],
    });
    const [{ lower, upper }] = (await runLooks(plan, [subjectsTable(rows)]))[0].bands[0].components[0].curve;
    // R: binom.test(1200, 2000).
    expectNear([lower, upper], [0.5781459, 0.6215604], 0.002);
  });
});

describe('a band that can say nothing', () => {
  const rows = (count, event) => Array.from({ length: count }, (_, index) => ['TC'[index % 2], 20 + index, event]);

  test.each([
    ['no events', rows(60, 0), { from: 0, to: 30 }, 'no events'],
    ['too few at risk', rows(12, 1), { from: 0, to: 30 }, 'does each arm have 10 subjects at risk'],
    ['an empty domain', rows(60, 1), { at: [500] }, 'Nowhere in its domain'],
    ['an empty arm', rows(60, 1).filter(([arm]) => arm === 'C'), { from: 0, to: 30 }, 'Nowhere in its domain'],
  ])('with %s says so, spends nothing and does not fail the look', async (_, subjects, domain, why) => {
    const [result] = await runLooks(smallPlan({ bands: [band([0.05], { endpoint: 'death', domains: [domain] })] }), [
      subjectsTable(subjects),
    ]);
    expectFinite(result);
    expect(result.bands[0]).toMatchObject({ criticalValue: null, alphaSpent: 0, test: null });
    expect(result.bands[0].notes.join(' ')).toContain(why);
  });

  test('leaves its share to the next look', async () => {
    const spec = band([0.01, 0.01, 0.03], { endpoint: 'death', domains: [{ at: [5] }, { at: [25] }, { at: [25] }] });
    const results = await runLooks(
      smallPlan({ plannedLooks: 3, bands: [spec] }),
      [subjectsTable(rows(60, 1))],
      [day(10), day(30)],
    );
    expect(results.map(({ bands }) => bands[0].alphaSpent)).toEqual([0, 0.02]);
    // qnorm(0.99).
    expectCriticalValue(results[1].bands[0], 2.326348);
  });
});

test('the CGD bands agree with an independent R program (reference case "cgd")', async () => {
  const results = await runLooks(cgdPlan(), cgdTables(), CGD_CUTOFFS);
  const expected = [
    [
      [3.466, 0.04],
      [3.418, 0.042],
      [3.277, 0.046],
    ],
    [
      [3.1, 0.022],
      [3.058, 0.022],
      [2.917, 0.025],
    ],
    [
      [2.862, 0.02],
      [2.825, 0.02],
      [2.098, 0.023],
    ],
  ];
  results.forEach(({ bands }, look) =>
    bands.forEach(({ criticalValue }, index) =>
      expectNear(criticalValue - expected[look][index][0], 0, expected[look][index][1]),
    ),
  );
  const [difference, placebo, counts] = results[2].bands.map(({ components }) =>
    components[0].curve.findLast(({ time }) => time <= 304),
  );
  expectNear([difference.estimate, difference.standardError], [0.3069285483, 0.09794426669]);
  expectNear([placebo.lower, placebo.upper], [0.2324, 0.6951], 0.0032);
  expectNear([counts.estimate, counts.standardError], [-0.6134913526, 0.1833567151]);
  // Before the first event a difference has no variance, so the band says nothing.
  expect(results[0].bands[0].components[0].curve[0]).toEqual({
    time: 0,
    estimate: 0,
    standardError: 0,
    lower: null,
    upper: null,
  });
});

test("one small arm's mean count carries a caution only when a few subjects have the events", async () => {
  const subjects = subjectsTable(Array.from({ length: 60 }, () => ['T', 100, 0]));
  const plan = smallPlan(
    { bands: [band([0.05], { endpoint: 'attacks', arm: 'T', replicates: 1000, domains: [{ from: 0, to: 90 }] })] },
    ['attacks'],
  );
  async function cautionWith(sufferers) {
    const attacks = Array.from({ length: 40 }, (_, index) => ({ id: `S${index % sufferers}`, time: index + 1 }));
    return (await runLooks(plan, [subjects, tableOf('attacks', attacks)]))[0].bands[0].components[0].caution;
  }
  // Variance over mean is 1 − 40/60 with one event each, and 4 (1 − 10/60) with four each.
  expect(await cautionWith(40)).toBeNull();
  expect(await cautionWith(10)).toContain('A few subjects');
});
