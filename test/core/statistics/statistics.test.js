// Awkward data, the order of tests, and false-positive rates. Agreement with R is in reference.test.js.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { STATISTICS } from '../../../src/core/statistics/index.ts';
import { compareArms } from '../../../src/core/look/tests/compare.ts';
import { normalTail } from '../../../src/core/numerics/distributions.ts';
import { totalAlpha } from '../../../src/core/plan/statistics.ts';
import { testBlocks } from '../../../src/core/present/meeting/tests.ts';
import { gehanEstimate } from '../../../src/core/statistics/accelerated-life.ts';
import { expectFinite, expectNear } from '../../support/expect.js';
import {
  CGD_CUTOFFS,
  cgdPlan,
  cgdTables,
  parsed,
  runLooks,
  smallPlan,
  snapshotOf,
  subjectsTable,
} from '../../support/plans.js';
import { seeded } from '../../support/random.js';
import { day, tableOf } from '../../support/tables.js';

const ONE_LOOK = { alpha: 0.05, sides: 2, rule: { family: 'per-look', values: [0.05] } };
const testOf = (statistic, endpoint = 'death') => ({ id: 'test', endpoint, statistic, boundary: ONE_LOOK });
const cox = (keys) => ({ kind: 'cox-score', ...keys });
const resultOf = async (statistic, rows) =>
  (await runLooks(smallPlan({ tests: [testOf(statistic)] }), [subjectsTable(rows)]))[0].tests[0];

/** Twenty subjects with distinct times, alternating arms. */
const twenty = (event = () => 1, columns = () => ({})) =>
  Array.from({ length: 20 }, (_, index) => ['TC'[index % 2], index + 1, event(index), columns(index)]);

describe('awkward survival data', () => {
  test.each([{ kind: 'rank' }, cox(), { kind: 'accelerated-life' }])(
    'no events: $kind says so and spends nothing',
    async (statistic) => {
      expect(
        await resultOf(
          statistic,
          twenty(() => 0),
        ),
      ).toMatchObject({ z: null, boundary: null, alphaSpent: 0, notes: [expect.stringContaining('no events')] });
    },
  );

  test('no events in one arm: the score test and its interval survive an infinite estimate', async () => {
    const result = await resultOf(
      cox(),
      twenty((index) => index % 2),
    );
    expectNear(
      result.z,
      (
        await resultOf(
          { kind: 'rank' },
          twenty((index) => index % 2),
        )
      ).z,
    );
    expect(result).toMatchObject({
      estimate: null,
      repeatedInterval: [null, null],
      crossed: true,
      notes: [expect.stringContaining('infinite'), expect.stringContaining('rests on 10 events')],
    });
    expect(result.scoreInterval[0]).toBeNull();
    expectNear(
      (
        await resultOf(
          cox({ margin: result.scoreInterval[1] }),
          twenty((index) => index % 2),
        )
      ).z,
      1.959964,
      1e-6,
    );
  });

  test('all times tied at zero: the logrank test is the Mantel-Haenszel test', async () => {
    const rows = twenty((index) => Number(index % 2 ? index < 16 : index < 4)).map(([arm, , event]) => [arm, 0, event]);
    // 2 of 10 against 8 of 10: (5 − 2) / √(10⁴ / (20² × 19)).
    expectNear((await resultOf({ kind: 'rank' }, rows)).z, 3 / Math.sqrt(1e4 / (400 * 19)));
    expect(
      (
        await resultOf(
          { kind: 'rank' },
          rows.map(([arm]) => [arm, 5, 1]),
        )
      ).z,
    ).toBeNull();
  });

  test('a constant or collinear covariate is left out and named', async () => {
    const rows = twenty(undefined, (index) => ({ age: (index * 7) % 11, one: 3, twice: 2 * ((index * 7) % 11) + 1 }));
    const result = await resultOf(cox({ covariates: ['one', 'age', 'twice'] }), rows);
    expectNear(result.z, (await resultOf(cox({ covariates: ['age'] }), rows)).z);
    expect(result.notes).toEqual([expect.stringMatching(/constant or a combination.*: one, twice/)]);
  });

  test('a covariate that is the arm leaves no test', async () => {
    const result = await resultOf(
      cox({ covariates: ['same'] }),
      twenty(undefined, (index) => ({ same: index % 2 })),
    );
    expect(result).toMatchObject({ z: null, notes: [expect.stringContaining('covariates explain the arms')] });
  });

  test('a missing covariate is counted, and gives the complete-case result', async () => {
    const rows = twenty(undefined, (index) => ({ age: index < 3 ? 'NA' : (index * 7) % 11 }));
    const result = await resultOf(cox({ covariates: ['age'] }), rows);
    expectNear(result.z, (await resultOf(cox({ covariates: ['age'] }), rows.slice(3))).z);
    expect(result).toMatchObject({ subjects: 17, notes: [expect.stringContaining('3 subjects')] });
  });

  test('a word in a column of numbers is an error, not a category', async () => {
    await expect(
      resultOf(
        cox({ covariates: ['age'] }),
        twenty(undefined, (index) => ({ age: index || '12 y' })),
      ),
    ).rejects.toThrow('12 y');
  });

  test('a level without events has an infinite coefficient, which is the same as leaving its subjects out', async () => {
    const rows = twenty(
      (index) => Number(index % 5 > 0),
      (index) => ({ site: index % 5 ? 'a' : 'b' }),
    );
    const [result, without] = [
      await resultOf(cox({ covariates: ['site'] }), rows),
      await resultOf(
        cox(),
        rows.filter((row) => row[2]),
      ),
    ];
    expectNear([result.z, result.estimate], [without.z, without.estimate], 1e-6);
    expect(result.notes).toEqual([expect.stringContaining('coefficient is infinite')]);
  });

  test.each([{ kind: 'rank' }, cox()])('a stratum with one arm adds nothing to $kind', async (statistic) => {
    const rows = twenty(undefined, (index) => ({ site: index < 8 && index % 2 ? 'alone' : 'mixed' }));
    expectNear(
      (await resultOf({ ...statistic, strata: ['site'] }, rows)).z,
      (
        await resultOf(
          statistic,
          rows.filter((row) => row[3].site === 'mixed'),
        )
      ).z,
    );
  });
});

const ENDPOINT_OF = { 'time-to-event': 'death', recurrent: 'attacks', repeated: 'marker' };
const EVERY_TEST = STATISTICS.flatMap(({ kind, endpoints: [endpoint], examples }) =>
  examples.map((keys, index) => ({ ...testOf({ kind, ...keys }, ENDPOINT_OF[endpoint.kind]), id: `${kind} ${index}` })),
);

function tablesOf(subjects) {
  const rowsOf = (f) => subjects.flatMap((subject, index) => f(subject).map((row) => ({ id: `S${index}`, ...row })));
  return [
    subjectsTable(subjects.map(({ arm, time, event, age, site }) => [arm, time, Number(event), { age, site }])),
    tableOf(
      'attacks',
      rowsOf(({ attacks, time }) => attacks.filter((own) => own <= time).map((own) => ({ time: own }))),
      ['id', 'time'],
    ),
    tableOf(
      'markers',
      rowsOf(({ values }) => values.map((value, visit) => ({ visit, value, date: day(visit) }))),
      ['id', 'visit', 'value', 'date'],
    ),
  ];
}

test('tiny data give every statistic a figure or a reason, and swapping the arms only turns its sign', async () => {
  const subject = fc.record({
    arm: fc.constantFrom('C', 'T'),
    time: fc.nat(4),
    event: fc.boolean(),
    age: fc.nat(3),
    site: fc.constantFrom('a', 'b', ''),
    attacks: fc.array(fc.nat(4), { maxLength: 3 }),
    values: fc.array(fc.nat(1), { maxLength: 3 }),
  });
  const plan = smallPlan({ tests: EVERY_TEST }, ['death', 'attacks', 'marker']);
  const property = fc.asyncProperty(
    fc.array(subject, { minLength: 1, maxLength: 14, size: 'max' }),
    async (subjects) => {
      const [result] = await runLooks(plan, tablesOf(subjects));
      const [swapped] = await runLooks({ ...plan, arms: { control: 'T', treatments: ['C'] } }, tablesOf(subjects));
      expectFinite(result);
      result.tests.forEach(({ z, notes }, index) => {
        if (z === null) expect(notes.length).toBeGreaterThan(0);
        else if (EVERY_TEST[index].statistic.relativeRisk !== 'linear') expectNear(swapped.tests[index].z, -z, 1e-4);
        expect(JSON.stringify(testBlocks(parsed(plan), parsed(plan).tests[index], [result], true))).not.toMatch(
          /NaN|undefined|Infinity/,
        );
      });
    },
  );
  await fc.assert(property);
});

test('under no effect, every z has mean 0 and variance 1, so each test has its level', () => {
  const plan = parsed(smallPlan({ tests: EVERY_TEST }, ['death', 'attacks', 'marker']));
  const [random, trials] = [seeded(11), 400];
  const draws = Array.from({ length: trials }, () => {
    const subjects = Array.from({ length: 120 }, (_, index) => {
      const [age, frailty, level] = [random.uniform(), random.gamma(1), random.normal()];
      const [death, censoring] = [random.exponential() / (1 + age), 2 * random.exponential()];
      const values = [Number(level + random.normal() > 0), level + random.normal(), 2 * level + random.normal()];
      const attacks = [1, 2, 3].map(() => random.exponential() / frailty);
      return {
        arm: 'CT'[index % 2],
        time: Math.min(death, censoring),
        event: death < censoring,
        age,
        site: 'ab'[(index >> 1) % 2],
        attacks,
        values,
      };
    });
    const snapshot = snapshotOf(plan, tablesOf(subjects));
    return plan.tests.map((own) => compareArms(plan, own, snapshot, { skipEstimate: true }).z);
  });
  plan.tests.forEach((_, index) => {
    const mean = (f) => draws.reduce((total, z) => total + f(z[index]), 0) / trials;
    // Each bound is four standard errors.
    expectNear(
      mean((z) => z),
      0,
      4 / Math.sqrt(trials),
    );
    expectNear(
      mean((z) => z * z),
      1,
      4 * Math.sqrt(2 / trials),
    );
    expectNear(
      mean((z) => Number(Math.abs(z) > 1.959964)),
      0.05,
      4 * Math.sqrt(0.0475 / trials),
    );
  });
});

test("Gehan's estimate recovers exact effects of several covariates, and the time ratio that of the treatment", async () => {
  const random = seeded(5);
  const columns = [0, 1, 2].map(() => Array.from({ length: 40 }, () => random.normal()));
  const logTimes = columns[0].map((first, row) => 0.7 * first - 1.2 * columns[1][row]);
  expectNear(
    gehanEstimate(
      logTimes,
      logTimes.map(() => true),
      columns,
    ),
    [0.7, -1.2, 0],
    1e-6,
  );
  const doubled = twenty().map(([arm], index) => [arm, (1 + (index >> 1)) * (arm === 'T' ? 2 : 1), 1]);
  expectNear((await resultOf({ kind: 'accelerated-life' }, doubled)).estimate, Math.LN2, 1e-5);
});

describe('on the CGD data', () => {
  const [logrank] = cgdPlan().tests;
  const looksWith = (...tests) => runLooks({ ...cgdPlan(), bands: [], tests }, cgdTables(), CGD_CUTOFFS);

  test('a later test in a fixed order counts only once the earlier has crossed, and shares its alpha', async () => {
    const second = {
      id: 'rates',
      endpoint: 'infections',
      after: 'logrank',
      statistic: { kind: 'rates' },
      boundary: { ...ONE_LOOK, rule: { family: 'per-look', values: [0.04, 0.005, 0.005] } },
    };
    const results = await looksWith(logrank, second);
    expect(results.map(({ tests }) => [tests[1].crossed, tests[1].counts])).toEqual([
      [true, false],
      [true, true],
      [true, true],
    ]);
    const tests = parsed({ ...cgdPlan(), tests: [logrank, second, { ...second, id: 'free', after: undefined }] }).tests;
    expect([totalAlpha(tests.slice(0, 2)), totalAlpha(tests)]).toEqual([0.05, 0.1]);
  });

  test('an overruled crossing is kept or retrieved as the plan says', async () => {
    const [kept, retrieved] = (
      await looksWith(logrank, {
        ...logrank,
        id: 'other',
        boundary: { ...logrank.boundary, afterOverrule: 'retrieve' },
      })
    )[2].tests;
    expect([kept.inference.look, retrieved.inference.look]).toEqual([2, 3]);
    // With every earlier boundary at infinity the final look is a fixed-sample test; z is R's.
    expectNear([retrieved.boundary, retrieved.inference.pValue], [1.959964, 0.000610885], 1e-6);
  });

  test('at a first look the stagewise figures are the naive ones', async () => {
    const [{ inference, estimate, naiveInterval, nominalPValue }] = (await looksWith(logrank))[0].tests;
    expectNear(
      [inference.estimate, ...inference.interval, inference.pValue],
      [estimate, ...naiveInterval, nominalPValue],
    );
  });

  test('an early extra look leaves every planned look still to come', async () => {
    const boundary = { ...logrank.boundary, spendingTime: { scale: 'events', planned: 90 } };
    const [{ projected }] = (
      await looksWith({ ...logrank, boundary, design: { effect: -0.9, power: 0.85, information: [9, 12, 15] } })
    )[0].tests;
    expect(projected.map(({ spendingTime }) => spendingTime)).toEqual([9 / 15, 12 / 15, 1]);
  });

  test('conditional power needs a design, whose effect is on the log scale, and is given after a crossing too', async () => {
    const design = { effect: Math.log(0.4), power: 0.85, information: [4, 7, 11] };
    await expect(looksWith({ ...logrank, design: { ...design, effect: 0.4 } })).rejects.toThrow(
      'logarithm of the hazard ratio',
    );
    const [plain, { z, information, events, sensitivity, projected, conditionalPower }] = (
      await looksWith(logrank, { ...logrank, id: 'designed', design })
    )[1].tests;
    expect(plain.conditionalPower).toBeNull();
    // One look is left, at the planned events: Φ((z√I + θ(J − I) − b√J) / √(J − I)), with θ = −log 0.4.
    const end = (information * logrank.boundary.spendingTime.planned) / events;
    const deviate =
      (z * Math.sqrt(information) -
        design.effect * sensitivity * (end - information) -
        projected[0].boundary * Math.sqrt(end)) /
      Math.sqrt(end - information);
    expectNear(conditionalPower.design, normalTail(-deviate));
  });
});
