import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compareArms } from '../../../src/core/look/tests/compare.ts';
import { normalTail } from '../../../src/core/numerics/distributions.ts';
import { Ordering } from '../../../src/core/numerics/ordering.ts';
import { Random } from '../../../src/core/numerics/random.ts';
import { expectedAt } from '../../../src/core/simulation/analytic.ts';
import { simulate } from '../../../src/core/simulation/simulate.ts';
import { analyticSize } from '../../../src/core/simulation/sizing.ts';
import { TrialSimulator } from '../../../src/core/simulation/trials.ts';
import { withWorkers } from '../../../src/main/compute/pool.ts';
import { inline } from '../../support/compute.js';
import { guYing, scenarioWith } from '../../support/simulated.js';

const ONE_LOOK = { alpha: 0.025, sides: 1, rule: { family: 'per-look', values: [0.025] } };
const MEASURED = { hazard: undefined, hazardRatio: undefined, looks: { times: [40] }, boundary: ONE_LOOK };
const run = (changes) => simulate(scenarioWith(changes), inline);
/** Four standard errors, with the source's own where it is simulated too. */
const expectNear = ({ value, error }, expected, sourceError = 0) =>
  expect(Math.abs(value - expected)).toBeLessThan(4 * Math.hypot(error, sourceError));

test("power, stopping, events and duration are rpact's", async () => {
  // bench/r/simulation.R, from 10,000 trials.
  const { rejection, looks, events, duration } = (await run({ trials: 5000 })).characteristics;
  expectNear(rejection, 0.8856, 0.0032);
  [0.0932, 0.334, 0.2976, 0.1607].forEach((chance, index) => expectNear(looks[index + 1].efficacy, chance, 0.0047));
  expectNear(events, 375.44, 1);
  expectNear(duration, 22.411, 0.04);
});

test("adjusting for a strong covariate gains the power of Gu and Ying's Table 2", async () => {
  for (const [adjusted, power] of [
    [true, 0.795],
    [false, 0.668],
  ])
    expectNear(
      (await simulate(guYing({ beta: 2, gamma: 1, correlation: 0, adjusted, trials: 1000 }), inline)).characteristics
        .rejection,
      power,
      0.003,
    );
});

test('the quick rank test is the one of a real look', () => {
  const statistic = fc.record({
    rho: fc.constantFrom(0, 1),
    gamma: fc.constantFrom(0, 0.5),
    variance: fc.constantFrom('hypergeometric', 'pooled', 'by-arm', 'average'),
  });
  fc.assert(
    fc.property(
      statistic,
      fc.nat(),
      fc.constantFrom(0, 0.02),
      fc.constantFrom('lower', 'higher'),
      (options, seed, dropout, better) => {
        const simulator = new TrialSimulator(
          scenarioWith({
            subjects: 120,
            allocation: 2,
            dropout,
            better,
            looks: { events: [15, 40, 60] },
            statistic: { kind: 'rank', ...options },
          }),
        );
        simulator.draw(new Random(seed, 0));
        simulator.draw(new Random(seed, 1)).forEach((time, look) => {
          const real = compareArms(simulator.plan, simulator.plan.tests[0], simulator.snapshotAt(time));
          expect(simulator.observe(time)).toEqual({
            subjects: real.subjects,
            events: [15, 40, 60][look],
            z: expect.closeTo(real.z, 9),
            information: expect.closeTo(real.information, 9),
          });
        });
      },
    ),
  );
});

test('ordering agrees with a plain sort, ties and infinities included', () => {
  const value = fc.oneof(fc.double({ min: 1e-9, max: 1e9, noNaN: true }), fc.constantFrom(1, 2, Infinity));
  fc.assert(
    fc.property(fc.array(value, { minLength: 1, maxLength: 300, size: 'max' }), (list) => {
      const [values, ordering, sorted] = [
        Float64Array.from(list),
        new Ordering(300),
        [...Float64Array.from(list).sort()],
      ];
      expect(Array.from(ordering.sort(values, list.length), (place) => list[place])).toEqual(sorted);
      expect(
        ordering.select(
          values,
          list.length,
          list.map((_, index) => index + 1),
        ),
      ).toEqual(sorted);
    }),
  );
});

test('piecewise accrual and hazards, a delayed effect, dropout and unequal arms follow large-sample theory', async () => {
  const scenario = scenarioWith({
    subjects: 600,
    allocation: 2,
    dropout: 0.01,
    accrual: [
      { duration: 6, weight: 1 },
      { duration: 12, weight: 3 },
    ],
    hazard: [
      { from: 0, rate: 0.06 },
      { from: 9, rate: 0.03 },
    ],
    hazardRatio: [
      { from: 0, value: 1 },
      { from: 3, value: 0.7 },
    ],
    looks: { times: [30] },
    boundary: ONE_LOOK,
    trials: 3000,
  });
  const { events, z } = expectedAt(scenario, 30);
  const found = (await simulate(scenario, inline)).characteristics;
  expectNear(found.events, events);
  expectNear(found.rejection, normalTail(1.96 - z));
});

test('crossover gives the events of a three-state model', async () => {
  // Control: P(no event by t) = e^−(a+c)t + c (e^−bt − e^−(a+c)t) / (a + c − b), for hazards a and b and crossover rate c.
  const [a, b, c, t] = [0.1, 0.02, 0.15, 10];
  const control = Math.exp(-(a + c) * t) + (c * (Math.exp(-b * t) - Math.exp(-(a + c) * t))) / (a + c - b);
  const { characteristics } = await run({
    accrual: [{ duration: 1e-6, weight: 1 }],
    hazard: [{ from: 0, rate: a }],
    hazardRatio: [{ from: 0, value: b / a }],
    crossover: { toTreatment: c },
    looks: { times: [t] },
    boundary: ONE_LOOK,
    trials: 400,
  });
  expectNear(characteristics.events, 1000 - 500 * (control + Math.exp(-b * t)));
});

test('a repeated measure has the power of the two-sample formula, and its band at one visit the same', async () => {
  const band = { id: 'one visit', alpha: 0.05, rule: { family: 'per-look', values: [0.05] }, domains: [{ at: [6] }] };
  const { characteristics, underNull } = await run({
    subjects: 200,
    hazard: undefined,
    hazardRatio: undefined,
    measurements: {
      visits: [3, 6],
      deviation: 2,
      difference: [
        { from: 0, value: 0 },
        { from: 4, value: -0.7 },
      ],
    },
    statistic: { kind: 'means', visit: 6 },
    looks: { times: [40] },
    boundary: ONE_LOOK,
    bands: [band],
    falsePositives: true,
    trials: 400,
  });
  const power = normalTail(1.96 - 0.7 / (2 * Math.sqrt(4 / 200)));
  for (const found of [characteristics.rejection, characteristics.bands[0].rejection]) expectNear(found, power);
  expectNear(underNull.bands[0].rejection, 0.05, 0.005);
});

test('overdispersed counts keep their mean, and the robust test its level', async () => {
  const counts = {
    subjects: 100,
    accrual: [{ duration: 10, weight: 1 }],
    hazard: [{ from: 0, rate: 0.2 }],
    hazardRatio: undefined,
    frailty: 1,
    statistic: { kind: 'rates' },
    boundary: ONE_LOOK,
  };
  const { events, rejection } = (await run({ ...counts, looks: { times: [15] }, trials: 600 })).characteristics;
  // Mean follow-up is 10.
  expectNear(events, 100 * 10 * 0.2);
  expectNear(rejection, 0.025, 0.003);
  expect((await run({ ...counts, looks: { events: [150] }, trials: 20 })).expectedEvents).toBe(150);
});

test("the search starts from Schoenfeld's events, and ends near rpact's", async () => {
  const scenario = scenarioWith({ solve: { power: 0.8, for: 'events' }, trials: 4000 });
  // 4 (1.96 + 0.8416)² / ln² 0.75 = 379.4. For the five looks, rpact's getSampleSizeSurvival gives 388.7.
  expect(Math.abs(analyticSize(scenario, scenario.solve) / 379.4 - 1)).toBeLessThan(0.015);
  const { sizing, scenario: sized } = await simulate(scenario, inline);
  // Power changes by 0.001 an event, so its error of 0.0063, and a stop within one more, allow 30 events.
  expect(Math.abs(sizing.size - 388.7)).toBeLessThan(30);
  expect([sized.looks.events.at(-1), sized.boundary.spendingTime.planned]).toEqual([sizing.size, sizing.size]);
});

test('the analytic size is found under a waning effect, for an area and for proportions', () => {
  const sizeFor = (changes, sought = 'subjects') => analyticSize(scenarioWith(changes), { power: 0.8, for: sought });
  const factor = 4 * (1.959964 + 0.841621) ** 2;
  // Those events come before the effect turns, so Schoenfeld's formula nearly holds.
  const waning = sizeFor(
    {
      hazardRatio: [
        { from: 0, value: 0.6 },
        { from: 14, value: 5 },
      ],
    },
    'events',
  );
  expect(Math.abs(waning / (factor / Math.log(0.6) ** 2) - 1)).toBeLessThan(0.05);
  // Weights 1, 2, 1: an effect of 1, and a variance of 0.5 × 6 + 0.5 × 16.
  const measurements = {
    visits: [0, 2, 4],
    deviation: 1,
    difference: [
      { from: 0, value: 0 },
      { from: 1, value: -0.5 },
      { from: 3, value: 0 },
    ],
  };
  expect(sizeFor({ ...MEASURED, measurements, statistic: { kind: 'area-under-curve', visits: [0, 2, 4] } })).toBe(
    Math.ceil(factor * 11),
  );
  const [control, treated] = [0.5, normalTail(0.5)];
  const pooled = (control + treated) / 2;
  expect(
    sizeFor({
      ...MEASURED,
      measurements: { ...measurements, threshold: 0 },
      statistic: { kind: 'proportions', visit: 2 },
    }),
  ).toBe(Math.ceil((factor * pooled * (1 - pooled)) / (control - treated) ** 2));
});

test('the digits do not depend on the number of threads', async () => {
  const on = (threads) => withWorkers({ threads }, (compute) => simulate(scenarioWith({ trials: 600 }), compute));
  expect(await on(3)).toEqual(await on(1));
});

test.each([
  [{ subjects: 400 }, /looks.events: asks for 500 events from 400 subjects/],
  // 500 (0.05776 / 0.25776 + 0.04332 / 0.24332) = 201.06.
  [{ dropout: 0.2 }, /looks.events: .* only about 201 will ever be seen/],
  [{ hazard: [{ from: 0, rate: -1 }] }, /hazard\[0\].rate: must be at least 0/],
  [{ hazard: [{ from: 2, rate: 1 }] }, /hazard: must start from 0/],
  [{ statistic: { kind: 'cox-score', covariates: ['age'] } }, /covariates: must describe "age"/],
  [{ frailty: 1 }, /frailty: is only for/],
  [
    { statistic: { kind: 'rank', strata: ['w'] }, covariates: [{ name: 'w', distribution: 'normal', effect: 1 }] },
    /must be binary/,
  ],
  [
    {
      ...MEASURED,
      measurements: { visits: [6], deviation: 1, threshold: 0 },
      statistic: { kind: 'means', visit: 6, margin: 0.1 },
      falsePositives: true,
    },
    /falsePositives: cannot put/,
  ],
  [{ boundary: ONE_LOOK }, /boundary.rule.values: needs one value for each of the 5/],
  [{ hazardRatio: [{ from: 0, value: 1.1 }], solve: { power: 0.9, for: 'subjects' } }, /does not favour the treatment/],
  [{ hazardRatio: [{ from: 0, value: 0.9 }], solve: { power: 0.9, for: 'events' } }, /more than the 1000 events/],
])('an impossible scenario is refused before any trial is run: %j', async (changes, message) => {
  const never = () => expect.unreachable();
  await expect(async () => simulate(scenarioWith(changes), never)).rejects.toThrow(message);
});

test('bad input that is found on a thread is still bad input', async () => {
  const covariates = [{ name: 'w', distribution: 'binary', effect: 20 }];
  const scenario = scenarioWith({
    subjects: 20,
    statistic: { kind: 'rates' },
    covariates,
    looks: { times: [40] },
    boundary: ONE_LOOK,
    trials: 10,
  });
  await expect(withWorkers({ threads: 1 }, (compute) => simulate(scenario, compute))).rejects.toMatchObject({
    kind: 'input',
    message: expect.stringMatching(/^hazard: .* over 2000000 events/),
  });
});
