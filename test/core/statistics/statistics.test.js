// Awkward survival data, and the order of tests. Agreement with R is in reference.test.js.
import { describe, expect, test } from 'vitest';
import { normalTail } from '../../../src/core/numerics/distributions.ts';
import { totalAlpha } from '../../../src/core/plan/statistics.ts';
import { gehanEstimate } from '../../../src/core/statistics/accelerated-life.ts';
import { expectNear } from '../../support/expect.js';
import { CGD_CUTOFFS, cgdPlan, cgdTables, parsed, runLooks, smallPlan, subjectsTable } from '../../support/plans.js';
import { seeded } from '../../support/random.js';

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

test('a narrow crossing has a caution where the arms are unequal, and only there', async () => {
  async function cautionsOf(treatedInSix, clearance) {
    const rows = Array.from({ length: 180 }, (_, index) => {
      const treated = index % 6 < treatedInSix;
      return [treated ? 'T' : 'C', index + (treated ? 40.5 : 1), 1];
    });
    const { z } = await resultOf({ kind: 'rank' }, rows);
    const boundary = { alpha: 0.025, sides: 1, rule: { family: 'typed', scale: 'z', values: [z - clearance] } };
    const plan = smallPlan({ tests: [{ ...testOf({ kind: 'rank' }), boundary }] });
    return (await runLooks(plan, [subjectsTable(rows)]))[0].tests[0].cautions.filter((own) => /unequal/.test(own));
  }
  expect(
    [await cautionsOf(4, 0.1), await cautionsOf(4, 0.3), await cautionsOf(3, 0.1)].map(({ length }) => length),
  ).toEqual([1, 0, 0]);
});
