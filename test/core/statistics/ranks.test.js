// Weights for the rank test, and the Buckley-James fit. reference/ranks.R holds their figures from R.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compareArms } from '../../../src/core/look/tests/compare.ts';
import { buckleyJames, limitOf } from '../../../src/core/models/buckley-james.ts';
import { weigherOf } from '../../../src/core/models/rank-weights.ts';
import { Random } from '../../../src/core/numerics/random.ts';
import { plainOf } from '../../../src/core/simulation/drawn.ts';
import { TrialSimulator } from '../../../src/core/simulation/trials.ts';
import { expectNear } from '../../support/expect.js';
import { parsed, smallPlan, snapshotOf, subjectsTable } from '../../support/plans.js';
import { scenarioWith } from '../../support/simulated.js';

const boundary = { alpha: 0.05, sides: 2, rule: { family: 'per-look', values: [0.05] } };
const planWith = (statistic, arms) =>
  parsed(
    smallPlan({
      arms: { control: 'C', treatments: arms ? ['T', 'U'] : ['T'] },
      tests: [{ id: 'test', endpoint: 'death', statistic, boundary, ...arms }],
    }),
  );
function compare(statistic, rows, arms) {
  const plan = planWith(statistic, arms);
  return compareArms(plan, plan.tests[0], snapshotOf(plan, [subjectsTable(rows)]));
}
const steps = (...pairs) => ({ byTime: pairs.map(([from, value]) => ({ from, value })) });

test('the weights, by hand', () => {
  const weights = (weight) => {
    const weigh = weigherOf({ rho: 0, gamma: 0, weight });
    return [weigh(1, 1, 0.8), weigh(2, 0.8, 0.2), weigh(3, 0.2, 0.1), weigh(4, 0.1, 0)];
  };
  // At the median, ψ is the mean of a half-normal.
  expectNear(weights({ score: 'normal' })[1], Math.sqrt(2 / Math.PI));
  expectNear(weights({ modest: 2 }), [1, 1.25, 5, 5]);
  expectNear(weights({ modest: 0 }), [1, 1, 1, 1]);
  expectNear(weights(steps([0, 0], [2, 3], [3.5, 1])), [0, 3, 3, 1]);
});

test.each([[{ treatment: 'U' }], [{ scores: { C: 0, T: 1, U: 3 } }], [{ treatments: ['T', 'U'] }]])(
  'for %j, a weight of 2 until a time is the logrank test censored there, with half its drift',
  (arms) => {
    const exits = fc.array(fc.tuple(fc.nat(9), fc.nat(1)), { minLength: 30, maxLength: 40 });
    const property = fc.property(exits, (own) => {
      const rows = own.map(([time, event], i) => ['CTU'[i % 3], time, event]);
      const cut = rows.map(([arm, time, event]) => [arm, time, time < 6 ? event : 0]);
      const plain = compare({ kind: 'rank' }, cut, arms);
      fc.pre(plain.z !== null);
      const { z, information, sensitivity } = compare({ kind: 'rank', weight: steps([0, 2], [6, 0]) }, rows, arms);
      expectNear([z, information, sensitivity], [plain.z, 4 * plain.information, plain.sensitivity / 2], 1e-6);
    });
    fc.assert(property, { numRuns: 15 });
  },
);

test('a weight that no event has reached gives a reason', () => {
  const rows = [1, 2, 3, 4].map((time) => ['CT'[time % 2], time, 1]);
  expect(compare({ kind: 'rank', weight: steps([0, 0], [5, 1]) }, rows).reason).toMatch(/at a time with weight/);
});

test.each([
  [{ weight: {} }, /weight: needs exactly one/],
  [{ weight: { score: 'normal', modest: 0 } }, /weight: needs exactly one/],
  [{ weight: { modest: 1 }, rho: 1 }, /weight: takes the place/],
  [{ weight: steps([1, 1]) }, /byTime: must start from 0/],
  [{ weight: steps([0, 1], [0, 2]) }, /byTime: must start from 0/],
  [{ weight: steps([0, 0]) }, /byTime: needs a value/],
])('the plan refuses %j', (keys, message) => expect(() => planWith({ kind: 'rank', ...keys })).toThrow(message));

test('a simulated trial keeps its weight', () => {
  const scenario = scenarioWith({ statistic: { kind: 'rank', weight: steps([0, 3]) } });
  const [weighted, plain] = [scenario, scenarioWith({})].map((own) => {
    const simulator = new TrialSimulator(own);
    return simulator.observe(simulator.draw(new Random(1, 0))[0]);
  });
  expect(plainOf(scenario)).toBeUndefined();
  expectNear([weighted.z, weighted.information], [plain.z, 9 * plain.information]);
});

test('without censoring Buckley-James is least squares, and a repeated column gets no slope', () => {
  // Σ (x − 2.5) y / Σ (x − 2.5)² = 7 / 5.
  const x = [1, 2, 3, 4];
  expectNear(buckleyJames([1, 3, 2, 6], [true, true, true, true], [x, x]), [1.4, 0]);
});

test('steps that cycle or wander give their mean, and steps that drift give nothing', () => {
  // x / 2 ± 1 ends by alternating between 2/3 and −2/3.
  expectNear(
    limitOf(([x]) => [x / 2 + (x < 0.1 ? 1 : -1)], [5]),
    [0],
  );
  // An irrational rotation never returns, and is spread evenly.
  expectNear(
    limitOf(([x]) => [(x + Math.SQRT2) % 1], [0]),
    [0.5],
    0.02,
  );
  expect(limitOf(([x]) => [x + 0.001], [0])).toBeUndefined();
});

test('an event at time 0 is tested, and is kept from the Buckley-James fit', () => {
  // Among the others the times do not depend on age, so the fit is 0 and the test is the logrank.
  const rows = [
    ['C', 0, 1, { age: 9 }],
    ...[1, 2, 3, 4].flatMap((time) => [1, 2].map((age) => ['CT'[time >> 1 ? 1 : 0], time, 1, { age }])),
  ];
  const { z, notes } = compare({ kind: 'accelerated-life', covariates: ['age'], fit: 'buckley-james' }, rows);
  expectNear(z, compare({ kind: 'rank' }, rows).z);
  expect(notes.join()).toMatch(/1 event at time 0/);
});
