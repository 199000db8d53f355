// The kernel's trials against those of the general simulator, and its rank test against a real look's.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compareArms } from '../../../src/core/look/tests/compare.ts';
import { plainRulesOf } from '../../../src/core/plan/test-rules.ts';
import { Random } from '../../../src/core/numerics/random.ts';
import { plainOf, rankOf } from '../../../src/core/simulation/drawn.ts';
import { PlainTrial, simulatePlainTrials } from '../../../src/core/simulation/plain-trial.ts';
import { MOST_SUBJECTS, planOf } from '../../../src/core/simulation/scenario.ts';
import { simulateTrials, TrialSimulator } from '../../../src/core/simulation/trials.ts';
import { kernel } from '../../support/compute.js';
import { FIVE_LOOKS, scenarioWith } from '../../support/simulated.js';

const steps = (key, ...pairs) => pairs.map(([from, value]) => ({ from, [key]: value }));
const accrual = (...pairs) => pairs.map(([duration, weight]) => ({ duration, weight }));

function expectSameTrial(scenario, trial, observeInFull) {
  const [plain, general] = [new PlainTrial(plainOf(scenario), kernel), new TrialSimulator(scenario)];
  // The trial before must leave nothing behind.
  plain.draw(trial + 1);
  const [times, expected] = [plain.draw(trial), general.draw(new Random(scenario.seed, trial))];
  expect(times.map((time, look) => time / expected[look])).toEqual(expected.map(() => expect.closeTo(1, 11)));
  times.forEach((time, look) => {
    const { subjects, events, z, information } = observeInFull(general, expected[look]);
    expect(plain.observe(time)).toEqual({
      subjects,
      events,
      z: z === null ? null : expect.closeTo(z, 8),
      information: expect.closeTo(information, 7),
    });
  });
}

const asRealLook = (general, time) => compareArms(general.plan, general.plan.tests[0], general.snapshotAt(time));

test("a trial in the kernel is the general simulator's, and its test a real look's", () => {
  const world = fc.record({
    subjects: fc.integer({ min: 4, max: 300 }),
    seed: fc.maxSafeNat(),
    allocation: fc.constantFrom(1, 2, 0.01),
    better: fc.constantFrom('lower', 'higher'),
    // Bursts, pauses and steep hazards crowd the buckets by which entries and exits are ordered.
    accrual: fc.constantFrom(
      accrual([24, 1]),
      accrual([1e-6, 1]),
      accrual([3, 0], [0.01, 5000], [4, 0], [9, 1], [2, 0]),
    ),
    hazard: fc.constantFrom(
      steps('rate', [0, 0.06]),
      steps('rate', [0, 0], [2, 0.3], [4, 0], [6, 0.05]),
      steps('rate', [0, 0.01], [5, 1e4]),
      steps('rate', [0, 0.2], [5, 0]),
    ),
    hazardRatio: fc.constantFrom(steps('value', [0, 0.75]), steps('value', [0, 2], [3, 0.4])),
    dropout: fc.constantFrom(0, 0.02),
    crossover: fc.constantFrom(undefined, { toTreatment: 0.2 }, { toTreatment: 0.05, toControl: 0.3 }),
    statistic: fc.oneof(
      fc.record({ kind: fc.constant('cox-score'), ties: fc.constantFrom('breslow', 'efron') }),
      fc.record({
        kind: fc.constant('rank'),
        rho: fc.constantFrom(0, 1),
        gamma: fc.constantFrom(0, 0.5),
        variance: fc.constantFrom('hypergeometric', 'pooled', 'by-arm', 'average'),
      }),
    ),
  });
  // Set after the scenario is checked, so that events can run out.
  const looks = fc.constantFrom({ events: [1, 15, 60, 250] }, { times: [0.001, 3.005, 10, 60] });
  fc.assert(
    fc.property(world, looks, fc.nat(9_999_999), (changes, own, trial) =>
      expectSameTrial({ ...scenarioWith({ ...changes, looks: { times: [1] } }), looks: own }, trial, asRealLook),
    ),
    { numRuns: 400 },
  );
});

test('a trial without any event has one look, at its last entry', () => {
  const scenario = { ...scenarioWith({ subjects: 5, looks: { times: [1] }, dropout: 1e6 }), looks: { events: [2] } };
  expect(new PlainTrial(plainOf(scenario), kernel).draw(0)).toHaveLength(1);
  expectSameTrial(scenario, 0, asRealLook);
});

test('the largest trial fits, with every random number a subject can have', () => {
  const changes = { dropout: 0.01, crossover: { toControl: 0.01 }, looks: { events: [500, 150_000] } };
  expectSameTrial(scenarioWith({ ...changes, subjects: MOST_SUBJECTS }), 0, (general, time) => general.observe(time));
});

const DESIGN = { information: [25, 50, 75, 100, 125], effect: Math.log(0.75), power: 0.8 };

test.each([
  ['spending by events', {}],
  ['a harm boundary', { harm: { alpha: 0.2, rule: { family: 'pocock' } } }],
  ['binding futility', { futility: { beta: 0.2, rule: { family: 'pocock' }, binding: true } }],
  [
    'spending by the calendar',
    { sides: 2, spendingTime: { scale: 'calendar', start: '2020-01-01', end: '2022-06-01' } },
  ],
])('trials end alike in both simulators, under %s', (_, changes) => {
  const scenario = scenarioWith({ design: DESIGN, boundary: { ...FIVE_LOOKS.boundary, ...changes } });
  const run = { scenario, first: 50, trials: 150 };
  const expected = Object.entries(simulateTrials(run, kernel)).map(([name, sum]) => [name, expect.closeTo(sum, 7)]);
  const plan = planOf(scenario);
  const rules = plainRulesOf(plan, plan.tests[0], 1);
  expect(simulatePlainTrials({ ...run, scenario: plainOf(scenario), rules }, kernel)).toEqual(
    Object.fromEntries(expected),
  );
});

test.each([
  [{ variance: 'robust' }],
  [{ margin: 0.2 }],
  [{ relativeRisk: 'linear' }],
  [{ kind: 'rank', weight: { modest: 6 } }],
])('a test that is more than its rank sums is left to its own code: %j', (keys) => {
  expect(rankOf(scenarioWith({ statistic: { kind: 'cox-score', ...keys } }))).toBeUndefined();
});

test.each(['rank', 'cox-score'])("a boundary on the effect is held to a real look's standard error: %s", (kind) => {
  const futility = { rule: { family: 'typed', scale: 'effect', values: [-0.9, null] } };
  const scenario = scenarioWith({
    subjects: 40,
    hazardRatio: [{ from: 0, value: 0.4 }],
    looks: { events: [12, 30] },
    statistic: { kind },
    boundary: { ...FIVE_LOOKS.boundary, futility },
  });
  expect(plainOf(scenario)).toBeUndefined();
  const general = new TrialSimulator(scenario);
  let misled = 0;
  for (let trial = 0; trial < 150; trial++) {
    const { z, information, standardError } = asRealLook(general, general.draw(new Random(scenario.seed, trial))[0]);
    const byInformation = 0.9 * Math.sqrt(information);
    const futile = z <= (standardError === null ? byInformation : 0.9 / standardError);
    expect(general.run(trial, kernel).stop === 'futility').toBe(futile);
    misled += Number(futile !== z <= byInformation);
  }
  expect(misled).toBeGreaterThan(0);
});
