// ANCOVA, the mixed model for repeated measures, and the marginal tests.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { compareArms } from '../../../src/core/look/tests/compare.ts';
import { omissionsOf } from '../../../src/core/look/tests/omissions.ts';
import { expectFinite, expectNear } from '../../support/expect.js';
import { measuredTrial } from '../../support/measured.js';
import { parsed, smallPlan } from '../../support/plans.js';
import { seeded } from '../../support/random.js';
import { day } from '../../support/tables.js';

/** Forty subjects by a formula that R repeats. `change` gives the value to use, or null for none. */
const forty = (change = (value) => value) =>
  Array.from({ length: 40 }, (_, i) => ({
    arm: 'CT'[i % 2],
    age: 50 + ((i * 7) % 13),
    values: [0, 1, 2, 3].map((v) =>
      change(3 * Math.sin(1.7 * i) + 2 * Math.sin(0.37 * i * i + 1.3 * v * i + v) - 0.3 * v * (i % 2), v, i),
    ),
  }));
const without = (isMissing) => forty((value, v, i) => (v > 0 && isMissing(v, i) ? null : value));
const byArm = (treated, control) => [
  ...treated.map((values) => ({ arm: 'T', values })),
  ...control.map((values) => ({ arm: 'C', values })),
];

function compare(subjects, statistic) {
  const { plan, snapshot } = measuredTrial(subjects, statistic);
  return compareArms(plan, plan.tests[0], snapshot);
}
const figuresOf = ({ z, estimate, standardError }) => [z, estimate, standardError];

const ADJUSTED = { visit: 2, baselineVisit: 0, covariates: ['age'] };
const ANCOVA = { kind: 'ancova', ...ADJUSTED };
const MMRM = { kind: 'mmrm', visits: [1, 2, 3], ...ADJUSTED };
const MEANS = { kind: 'marginal-means', visits: [1, 2] };
const RANKS = { kind: 'marginal-ranks', visits: [1, 2] };
const ALL = [ANCOVA, MMRM, MEANS, RANKS];

describe('ANCOVA', () => {
  test("agrees with R's lm, confint and predict", () => {
    const fit = compare(forty(), ANCOVA);
    expectNear(figuresOf(fit), [1.239470987, -0.7425152311, 0.5885042983]);
    expectNear(fit.interval(1.959963984540054), [-1.936057268, 0.4510268059]);
    expectNear(
      fit.picture.arms.map(({ value, interval }) => [value, ...interval]),
      [
        [-0.77184067121, -1.6037748032, 0.06009346078],
        [-0.02932544016, -0.8612595722, 0.80260869184],
      ],
    );
  });

  test('has no z without residuals to estimate the variance from', () => {
    const exact = forty((_, v, i) => (1 + v) * Math.sin(i) + v * (i % 2));
    expect(compare(exact, ANCOVA).reason).toMatch(/explains them exactly/);
    expect(compare(forty().slice(0, 4), ANCOVA).reason).toMatch(/too few subjects/);
  });
});

describe('MMRM', () => {
  // nlme::gls with corSymm and varIdent, a mean for each visit and arm seen, and centred covariates.
  test.each([
    ['missed visits', (v, i) => (i + v) % 5 === 0, [-0.5423524, 0.6277622, -0.6881729, -0.1458205]],
    [
      'a visit that one arm alone has reached',
      (v, i) => (i + v) % 5 === 0 || (v === 3 && i % 2 === 0),
      [-0.441935, 0.6257996, -0.6188415, -0.1769065],
    ],
    [
      'two visits never seen together',
      (v, i) => v === (i < 20 ? 3 : 2),
      [-1.1016446, 0.7771751, -0.8877208, 0.2139238],
    ],
  ])('agrees with gls on %s', (_, isMissing, expected) => {
    const { estimate, standardError, picture } = compare(without(isMissing), MMRM);
    expectNear([estimate, standardError, ...picture.arms.map((arm) => arm[1].value)], expected, 1e-5);
  });

  test('is the pooled t-test, degrees of freedom included, on complete data without covariates', () => {
    const property = fc.property(fc.nat(), fc.integer({ min: 8, max: 30 }), (seed, length) => {
      const random = seeded(seed);
      const subjects = Array.from({ length }, (_, i) => {
        const level = 3 * random.normal();
        return { arm: 'CT'[i % 2], values: [1, 2, 30].map((scale) => scale * (level + random.normal())) };
      });
      const mixed = compare(subjects, { kind: 'mmrm', visit: 1, visits: [0, 1, 2], margin: 3 });
      expectNear(figuresOf(mixed), figuresOf(compare(subjects, { kind: 'ancova', visit: 1, margin: 3 })), 1e-5);
    });
    fc.assert(property, { numRuns: 30 });
  });

  // A value that has a mean to itself is fitted exactly, and so tells of nothing else.
  test.each([0, 1, 2])('is unchanged by a later visit that %d have reached, at most one an arm', (reached) => {
    const subjects = without((v, i) => v === 3 && i >= reached);
    const fit = compare(subjects, MMRM);
    expectNear(figuresOf(fit), figuresOf(compare(subjects, { ...MMRM, visits: [1, 2] })));
    expect(fit.notes.join()).toMatch(/Not in the model.*visit 3/);
    expect(fit.picture.arms.map((arm) => arm[2])).toEqual([null, null]);
  });

  test('has no z where the likelihood has no maximum', () => {
    // Four values at visit 3 are fitted exactly by two means and the two earlier visits.
    const thin = without((v, i) => v === 3 && i >= 4);
    expect(compare(thin, { kind: 'mmrm', visit: 2, visits: [1, 2, 3] }).reason).toMatch(/does not converge/);
    const copied = forty().map((own) => ({ ...own, values: own.values.with(3, own.values[2]) }));
    expect(compare(copied, MMRM).reason).toMatch(/does not converge/);
    expect(
      compare(
        forty((value, v) => (v === 3 ? 0.1 : value)),
        { ...MMRM, covariates: [] },
      ).reason,
    ).toMatch(/do not vary/);
  });

  test('has no z where the covariances of pairs of visits cannot belong together', () => {
    // Each subject has two visits: 1 follows 0 and 2 follows 1, yet 2 opposes 0.
    const subjects = forty((_, v, i) => {
      const value = (i % 3 === 1 && v === 2 ? -1 : 1) * Math.sin(i) + 0.2 * Math.sin(i * i + 2 * v);
      return v === i % 3 ? null : value;
    });
    expect(compare(subjects, { kind: 'mmrm', visit: 2, visits: [0, 1, 2] }).reason).toMatch(/does not converge/);
  });
});

describe('the marginal tests', () => {
  const subjects = byArm(
    [
      [null, 1, 2],
      [null, 3, 6],
      [null, 5, null],
    ],
    [
      [null, 0, 1],
      [null, 3, null],
      [null, null, 3],
    ],
  );

  test('of means, by hand', () => {
    // The differences are 1.5 and 2. Subjects' terms are half of −2/3 − 1, 1, 2/3; 3/4 + 1/2, −3/4, −1/2.
    const fit = compare(subjects, MEANS);
    expectNear([fit.estimate, ...fit.influence.values()], [1.75, -5 / 6, 1 / 2, 1 / 3, 5 / 8, -3 / 8, -1 / 4]);
    expectNear(1 / fit.information, 38 / 36 + 38 / 64);
    expectNear(
      fit.picture.arms.map((arm) => arm.map(({ value }) => value)),
      [
        [3, 4],
        [1.5, 2],
      ],
    );
    expect(fit.cautions.join()).toMatch(/only 2 measurements at visit 1/);
  });

  test('of ranks, by hand', () => {
    // The treated are higher in 3/4 of the pairs at both visits. Terms are half of −1/12 − 1/8, 1/8, 1/12; 1/4, −1/8, −1/8.
    const fit = compare(subjects, RANKS);
    expectNear([fit.estimate, ...fit.influence.values()], [0.25, -5 / 48, 1 / 16, 1 / 24, 1 / 8, -1 / 16, -1 / 16]);
  });

  test('have no z without a variance', () => {
    expect(
      compare(
        forty((value, _, i) => value + 100 * (i % 2)),
        RANKS,
      ).reason,
    ).toMatch(/do not overlap/);
    expect(
      compare(
        forty((_, v, i) => (v === 1 ? Math.sin(i) : 0.3 - Math.sin(i))),
        MEANS,
      ).reason,
    ).toMatch(/do not vary/);
  });
});

describe.each(ALL)('$kind', (statistic) => {
  test('waits until both arms have reached its visit', () => {
    for (const isMissing of [(v) => v >= 2, (v, i) => v >= 2 && i % 2 === 0])
      expect(compare(without(isMissing), statistic)).toMatchObject({
        z: null,
        reason: expect.stringMatching(/fewer than two/),
      });
  });

  test('gives the same z in any units, and no figure that has overflowed', () => {
    const zIn = (unit, origin = 0) =>
      compare(
        forty((value) => origin + unit * value),
        statistic,
      ).z;
    for (const z of [zIn(1e-100), zIn(1e100), zIn(1, 1e7)]) expectNear(z, zIn(1), 1e-6);
    for (const unit of [1e-200, 1e200])
      expectFinite(
        compare(
          forty((value) => unit * value),
          statistic,
        ),
      );
  });

  test('has the margin at the end of the interval for its own z', () => {
    const { z, estimate, standardError, interval } = compare(forty(), { ...statistic, margin: 0.2 });
    expectNear(interval?.(z)[1] ?? estimate + z * standardError, 0.2);
  });
});

describe('those left out', () => {
  test('add up, with those analysed, to those randomised', () => {
    const subject = fc.record({
      arm: fc.constantFrom('C', 'T'),
      age: fc.option(fc.nat(5)),
      values: fc.array(fc.option(fc.nat(9), { freq: 2 }), { maxLength: 4 }),
    });
    const property = fc.property(fc.array(subject, { minLength: 1, maxLength: 30, size: 'max' }), (subjects) => {
      const { plan, snapshot } = measuredTrial(subjects, ...ALL);
      for (const own of plan.tests) {
        const { randomised, leftOut } = omissionsOf(plan, own, snapshot);
        const comparison = compareArms(plan, own, snapshot);
        expect(leftOut.reduce((left, { subjects }) => left - subjects, randomised)).toBe(comparison.subjects);
        expectFinite(comparison);
      }
    });
    fc.assert(property);
  });

  test('each have their cause', () => {
    const subjects = [
      ...forty(),
      { arm: 'T', age: 50, values: [null, 1, 2] },
      { arm: 'T', age: null, values: [1, 1, 2] },
      { arm: 'C', age: 50, values: [1] },
      { arm: 'C', age: 50, values: [1, 1] },
      { arm: 'C', age: 50, values: [], entry: day(10_000) },
    ];
    const { plan, snapshot } = measuredTrial(subjects, ANCOVA, MMRM, MEANS);
    const causes = plan.tests.map((own) =>
      Object.fromEntries(omissionsOf(plan, own, snapshot).leftOut.map(({ cause, subjects }) => [cause, subjects])),
    );
    expect(causes).toEqual([
      { incomplete: 1, 'no-baseline': 1, missed: 2, 'not-due': 1 },
      { incomplete: 1, 'no-baseline': 1, missed: 1, 'not-due': 1 },
      { missed: 1, 'not-due': 1 },
    ]);
  });
});

describe('a plan is refused', () => {
  test.each([
    [{ ...MMRM, visit: 4 }, /statistic\.visit.*must be one of/],
    [{ ...MMRM, baselineVisit: 1 }, /statistic\.baselineVisit.*must come before/],
    [{ ...ANCOVA, baselineVisit: 2 }, /statistic\.baselineVisit.*must come before/],
    [{ ...MEANS, visits: [2, 1] }, /statistic\.visits.*must increase/],
    [{ ...RANKS, margin: 0.5 }, /statistic\.margin/],
  ])('for %j', (statistic, message) => expect(() => measuredTrial(forty(), statistic)).toThrow(message));

  test.each([
    [{ baselineVisit: 0 }, {}, /statistic\.baselineVisit.*not for an outcome/],
    [{}, { levels: [0, 1] }, /needs a measured outcome/],
  ])('for ANCOVA with %j on an outcome with %j', (keys, own, message) => {
    const endpoints = {
      marker: { kind: 'outcome', table: 'subjects', value: 'age', window: 1, better: 'lower', ...own },
    };
    const tests = [{ ...measuredTrial(forty(), ANCOVA).plan.tests[0], statistic: { kind: 'ancova', ...keys } }];
    expect(() => parsed(smallPlan({ endpoints, tests }))).toThrow(message);
  });
});
