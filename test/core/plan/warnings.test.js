import fc from 'fast-check';
import { expect, test } from 'vitest';
import { admissionFaults } from '../../../src/core/plan/admission.ts';
import { planWarnings } from '../../../src/core/plan/warnings.ts';
import { previewPlan } from '../../../src/core/present/plan/preview.ts';
import { failsAs, newTrial, simulatedPlan } from '../../support/desk.js';
import { parsed, smallPlan } from '../../support/plans.js';

const BETA_SPENDING = { beta: 0.1, rule: { family: 'pocock' } };
const BY_POWER = { rule: { family: 'conditional-power', threshold: 0.2 } };
const EVENTS = { scale: 'events', planned: 300 };
const MEANS = { endpoint: 'marker', statistic: { kind: 'means', visit: 1 } };
const SUBJECTS = { scale: 'subjects', planned: 400 };
const KEY = 'tests[0].design.information';

// Schoenfeld: ((1.960 + 1.282) / 0.37)² = 76.8, and 300 events at 1:1 bring 300 / 4 = 75.
const designed = (information, { effect = -0.37, spendingTime = EVENTS, futility, ...keys } = {}) =>
  smallPlan(
    {
      plannedLooks: 3,
      tests: [
        {
          id: 'main',
          endpoint: 'death',
          statistic: { kind: 'rank' },
          boundary: { alpha: 0.025, sides: 1, rule: { family: 'obrien-fleming' }, spendingTime, futility },
          design: { effect, power: 0.9, information },
          ...keys,
        },
      ],
    },
    ['death', 'marker'],
  );
const warningsOf = (plan) => planWarnings(parsed(plan));
const faultsOf = (plan, inForce) => admissionFaults(parsed(plan), inForce && parsed(inForce));
const FRACTIONS = [0.33, 0.67, 1];

test.each([
  [FRACTIONS, /about 75 at 1:1.*needs about 76\.8.*like fractions.*about 24\.8, 50\.3, 75/],
  [[33, 67, 100], /like percentages.*about 24\.8, 50\.3, 75/],
  [[100, 200, 300], /like numbers of events.*about 25, 50, 75/],
])('information typed as %j is warned of, with the right figures', (information, message) => {
  expect(warningsOf(designed(information))).toEqual([{ key: KEY, message: expect.stringMatching(message) }]);
  expect(faultsOf(designed(information))).toEqual([]);
});

test('information of the size that the power needs draws nothing, even where it is exactly 1', () => {
  const quiet = (last, inflation) => {
    const effect = -3.2415 * Math.sqrt(inflation / last);
    const plan = designed([last / 3, last / 2, last], {
      ...MEANS,
      effect,
      spendingTime: SUBJECTS,
      futility: BETA_SPENDING,
    });
    expect([...warningsOf(plan), ...faultsOf(plan)]).toEqual([]);
  };
  const between = (min, max) => fc.double({ min, max, noNaN: true });
  fc.assert(fc.property(fc.oneof(fc.constantFrom(1, 100), between(1e-3, 1e3)), between(1, 1.25), quiet), { seed: 1 });
  expect(warningsOf(designed([25, 50, 75]))).toEqual([]);
  expect(warningsOf({ ...simulatedPlan(), bands: [] })).toEqual([]);
});

test.each([
  ['beta spending', { futility: BETA_SPENDING }, true],
  ['conditional power by events', { futility: BY_POWER }, false],
  [
    'conditional power by information',
    { futility: BY_POWER, spendingTime: { scale: 'information', planned: 75 } },
    true,
  ],
  ['conditional power of a weighted test', { futility: BY_POWER, statistic: { kind: 'rank', rho: 1 } }, true],
  ['weights that may make it 1', { futility: BETA_SPENDING, statistic: { kind: 'rank', gamma: 1 } }, false],
  ['means that need far less', { ...MEANS, effect: -18, spendingTime: SUBJECTS, futility: BETA_SPENDING }, true],
])('fractions with %s', (_, keys, refused) => {
  const plan = designed(FRACTIONS, keys);
  expect(warningsOf(plan)).toHaveLength(1);
  expect(faultsOf(plan)).toHaveLength(Number(refused));
  expect(previewPlan(plan)).toMatchObject({
    faults: { length: Number(refused) },
    warnings: { length: Number(!refused) },
  });
});

test('fractions that spoil futility cannot be brought in, but a trial under way may keep its own', async () => {
  const plan = designed(FRACTIONS, { futility: BETA_SPENDING });
  await expect(newTrial({ plan })).rejects.toEqual(failsAs('input', /tests\[0\]\.design\.information: ends at 1/));
  expect(faultsOf(plan, plan)).toEqual([]);
  expect(faultsOf(plan, designed([25, 50, 75], { futility: BETA_SPENDING }))).toHaveLength(1);
});

test('a curve without limits is warned of only where its default is not the recommended kind', () => {
  const band = { id: 'b', alpha: 0.05, rule: { family: 'per-look', values: [0.05] }, replicates: 1000, seed: 1 };
  const components = [
    { id: 'difference', endpoint: 'death' },
    { id: 'chosen', endpoint: 'death', limits: 'linear' },
    { id: 'one arm', endpoint: 'death', arm: 'C' },
    { id: 'ratio', endpoint: 'death', hazardRatio: { intervals: [0] } },
    { id: 'means', endpoint: 'marker' },
  ];
  expect(
    warningsOf(smallPlan({ bands: [{ ...band, domains: [{ at: [1] }], components }] }, ['death', 'marker'])),
  ).toEqual([
    { key: 'bands[0].components[0].limits', message: expect.stringMatching(/means "linear".*"limits": "mid-gamma"/) },
  ]);
});
