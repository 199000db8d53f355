import fc from 'fast-check';
import { expect, test } from 'vitest';
import { coefficientsAt } from '../../../src/core/bands/circuit.ts';
import { buildProcess } from '../../../src/core/bands/process.ts';
import { contrastOf } from '../../../src/core/look/bands/prepare.ts';
import { normalTail } from '../../../src/core/numerics/distributions.ts';
import { componentsOf } from '../../../src/core/plan/components.ts';
import { bandBlocks } from '../../../src/core/present/meeting/bands.ts';
import { TIED_ROWS, withCompeting } from '../../support/competing.js';
import { expectFinite, expectNear } from '../../support/expect.js';
import { ENDPOINTS, parsed, runLooks, smallPlan, snapshotOf, subjectsTable } from '../../support/plans.js';

const BAND = {
  id: 'band',
  endpoint: 'death',
  estimator: 'aalen-johansen',
  alpha: 0.05,
  rule: { family: 'per-look', values: [0.05] },
  domains: [{ from: 0, to: 10 }],
  minAtRisk: 2,
  replicates: 1000,
  seed: 1,
};
const planWith = (keys, endpoints = withCompeting()) => smallPlan({ endpoints, bands: [{ ...BAND, ...keys }] });

async function bandOn(rows, keys, endpoints) {
  const json = planWith(keys, endpoints);
  const [plan, results] = [parsed(json), await runLooks(json, [subjectsTable(rows)])];
  const [{ criticalValue, components }] = results[0].bands;
  return { ...components[0], criticalValue, report: JSON.stringify(bandBlocks(plan, plan.bands[0], results, true)) };
}

test("the curves and their standard errors are those of R's survfit", async () => {
  // summary(survfit(Surv(time, factor(cause)) ~ arm), times = c(0, 4, 8))
  const control = [
    [0.05, 0.04873397172],
    [0.2743055556, 0.10480448698],
    [0.3864583333, 0.11468508082],
  ];
  const treated = [
    [0.05, 0.04873397172],
    [0.1607692308, 0.08533310901],
    [0.3011282051, 0.11612522815],
  ];
  const curveOf = async (keys) =>
    (await bandOn(TIED_ROWS, { domains: [{ at: [0, 4, 8] }], ...keys })).curve.map((own) => [
      own.estimate,
      own.standardError,
    ]);
  expectNear(await curveOf({ arm: 'C' }), control);
  expectNear(
    await curveOf({}),
    treated.map(([share, se], at) => [share - control[at][0], Math.hypot(se, control[at][1])]),
  );
});

const total = (values) => values.reduce((a, b) => a + b, 0);
const dot = (a, b) => total(Array.from(a, (value, index) => value * b[index]));

/** Lin's (1997) terms at time s, subject by subject. */
function termsOf(rows, s) {
  const atRisk = (u) => rows.filter(([, time]) => time >= u).length;
  const hazard = (u, codes) => rows.filter(([, time, event]) => time === u && codes.includes(event)).length / atRisk(u);
  const before = (u) => (u === 0 ? 1 : before(u - 1) * (1 - hazard(u - 1, [1, 2])));
  const incidence = (u) => (u < 0 ? 0 : incidence(u - 1) + before(u) * hazard(u, [1]));
  return rows.map(([, u, event]) =>
    event === 0 || u > s ? 0 : ((event === 1 ? before(u) : 0) - (incidence(s) - incidence(u))) / atRisk(u),
  );
}

test("the process has the covariance of Lin's terms", () => {
  const armOf = (arm) =>
    fc
      .array(fc.tuple(fc.constant(arm), fc.nat(5), fc.nat(2)), { maxLength: 40, size: 'max' })
      .map((rows) => [...rows, [arm, 0, 1], [arm, 6, 0]]);
  const plan = parsed(planWith({}));
  const property = fc.property(armOf('T'), armOf('C'), fc.nat(2), fc.nat(3), (treated, control, s, gap) => {
    const times = [s, s + gap];
    const [a, b] = times.map((time) => [...termsOf(treated, time), ...termsOf(control, time)]);
    const contrast = contrastOf(
      componentsOf(plan, plan.bands[0])[0],
      snapshotOf(plan, [subjectsTable([...treated, ...control])]),
    );
    const { circuit, current } = buildProcess(
      [],
      [],
      times.map((time) => ({ contrast, points: [contrast.at(time)] })),
    );
    const [first, second] = Array.from(current.peakSteps, (step) => coefficientsAt(circuit, step));
    const correlation = dot(a, b) / Math.sqrt(dot(a, a) * dot(b, b));
    // The circuit's coefficients are single precision.
    expectNear([dot(first, first), dot(second, second), dot(first, second)], [1, 1, correlation], 1e-5);
  });
  fc.assert(property, { numRuns: 40 });
});

const times = (count, row) => Array(count).fill(row);

test('before any event, the upper limit counts those who had a competing one as still at risk', async () => {
  const rows = [...times(10, ['T', 1, 2]), ...times(10, ['T', 5, 1]), ...times(10, ['T', 9, 0]), ['C', 9, 0]];
  const { curve, criticalValue } = await bandOn(rows, { arm: 'T', domains: [{ at: [3, 5] }] });
  // One event of size 1/30 has an exponential law, whose upper quantile is −log(tail) / 30.
  expectNear([curve[0].lower, curve[0].upper], [0, 1 - normalTail(criticalValue) ** (1 / 30)]);
});

test.each([{ arm: 'T' }, {}, { limits: 'gamma' }, { limits: 'linear' }])(
  'with %j, limits hold the estimate and stay in range as the incidence reaches 1',
  async (keys) => {
    const rows = [
      ...times(3, ['T', 2, 1]),
      ...times(4, ['T', 5, 1]),
      ['C', 1, 2],
      ['C', 2, 1],
      ...times(3, ['C', 5, 2]),
    ];
    const { curve } = await bandOn(rows, keys);
    expectFinite(curve);
    expectNear(curve.at(-1).estimate, keys.arm ? 1 : 0.8);
    for (const { lower, estimate, upper } of curve.filter(({ time }) => time >= 2)) {
      const order = [keys.arm ? 0 : -1, lower, estimate, upper, 1];
      expect(order).toEqual(order.toSorted((a, b) => a - b));
      expect(upper - lower).toBeGreaterThan(0.1);
    }
  },
);

test('the report names the curve, and a lower incidence favours the treatment unless the event is wanted', async () => {
  const arm = (name, events) => [
    ...times(events, [name, 2, 1]),
    ...times(10, [name, 1, 2]),
    ...times(70 - events, [name, 10, 0]),
  ];
  const rows = [...arm('T', 5), ...arm('C', 50)];
  const { report } = await bandOn(rows, {});
  expect(report).toMatch(
    /cumulative incidence: T minus C.*below zero from 2 to 10 days, in favour of T.*Difference in incidence/,
  );
  expect((await bandOn(rows, {}, withCompeting({ better: 'sooner' }))).report).toMatch(/below zero.*in favour of C/);
  expect((await bandOn(rows, { arm: 'T' })).report).toMatch(
    /the cumulative incidence in T lies between.*"Cumulative incidence"/,
  );
});

test('the plan needs competing events, and its default limits are the recommended ones', () => {
  expect(() => parsed(planWith({}, { death: ENDPOINTS.death }))).toThrow(/estimator.*lists its competing events/);
  const limitsOf = (plan) => componentsOf(plan, plan.bands[0])[0].limits;
  expect([{}, { arm: 'T' }].map((keys) => limitsOf(parsed(planWith(keys))))).toEqual(['mid-gamma', 'gamma']);
});
