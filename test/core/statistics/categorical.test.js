// Binary, ordinal and count outcomes: published figures, R's, and awkward data.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { compareArms } from '../../../src/core/look/tests/compare.ts';
import { LOG_RISK_RATIO, RISK_DIFFERENCE, riskInterval, riskScore } from '../../../src/core/models/binomial.ts';
import { expectFinite, expectNear } from '../../support/expect.js';
import { ENDPOINTS, parsed, runLooks, smallPlan, snapshotOf, subjectsTable } from '../../support/plans.js';
import { tableOf } from '../../support/tables.js';

const Z = 1.959963984540054;
const outcome = (value, levels) => ({ kind: 'outcome', table: 'subjects', value, levels, window: 1, better: 'higher' });
const ENDPOINT_OF = {
  'proportional-odds': outcome('g', [0, 1, 2, 3, 4]),
  'negative-binomial': ENDPOINTS.attacks,
  rates: ENDPOINTS.attacks,
};
const boundary = { alpha: 0.05, sides: 2, rule: { family: 'per-look', values: [0.05] } };
const planOf = (statistic, own = ENDPOINT_OF[statistic.kind] ?? outcome('y', [0, 1])) =>
  smallPlan({ endpoints: { own }, tests: [{ id: 'test', endpoint: 'own', statistic, boundary }] });

/** Rows have the arm t, a binary y, a grade g, and n events in the follow-up f. */
const tablesOf = (rows) => [
  subjectsTable(rows.map(({ t, f = 10, ...rest }) => ['CT'[t], f, 0, rest])),
  tableOf(
    'attacks',
    rows.flatMap(({ n = 0 }, index) => Array.from({ length: n }, (_, at) => ({ id: `S${index}`, time: at + 1 }))),
    ['id', 'time'],
  ),
];
const resultOf = async (statistic, rows) => (await runLooks(planOf(statistic), tablesOf(rows)))[0].tests[0];
const arm = (t, ones, size, rest) =>
  Array.from({ length: size }, (_, index) => ({ t, y: Number(index < ones), ...rest }));
const table = (x1, n1, x0, n0, rest) => [...arm(1, x1, n1, rest), ...arm(0, x0, n0, rest)];

const ROWS = Array.from({ length: 60 }, (_, i) => ({
  t: i % 2,
  age: (i * 7) % 13,
  site: 'abc'[i % 3],
  y: Number((i * i + 3 * i) % 7 < 3 + (i % 2)),
  g: (((i * i) % 11) + (i % 2)) % 4,
  n: i % 5 > 0 ? ((i * i) % 11) % 7 : 0,
  f: 10 + (i % 4),
}));

describe('Miettinen and Nurminen', () => {
  test.each([
    [56, 70, 48, 80, 0.0528, 0.3382],
    [9, 10, 3, 10, 0.17, 0.8406],
    [5, 56, 0, 29, -0.0326, 0.1933],
    [0, 10, 0, 20, -0.1658, 0.2844],
    [10, 10, 0, 20, 0.7156, 1],
  ])("%i of %i against %i of %i has Newcombe's (1998) interval", async (x1, n1, x0, n0, ...expected) => {
    const { repeatedInterval } = await resultOf({ kind: 'risk-difference', margin: -0.1 }, table(x1, n1, x0, n0));
    expectNear(repeatedInterval, expected, 5e-5);
  });

  test.each(['risk-difference', 'risk-ratio'])("with no margin, %s is Mantel and Haenszel's test", async (kind) => {
    const rows = [
      ...table(4, 10, 1, 10, { site: 'a' }),
      ...table(3, 5, 5, 15, { site: 'b' }),
      ...arm(1, 2, 3, { site: 'c' }),
    ];
    const result = await resultOf({ kind, strata: ['site'] }, rows);
    // Observed less expected, over the root of the hypergeometric variances. Site c has one arm.
    expectNear(result.z, (4 - 2.5 + 3 - 2) / Math.sqrt((10 * 10 * 5 * 15 + 5 * 15 * 8 * 12) / (400 * 19)));
    expect(result.subjects).toBe(43);
    expect(result.notes.join()).toContain('only one arm has no weight: 3 subjects');
  });

  test('a ratio with no events in an arm has a z, a picture and one limit', async () => {
    const result = await resultOf({ kind: 'risk-ratio' }, table(0, 50, 8, 50));
    expectFinite(result);
    expect([result.estimate, result.repeatedInterval[0]]).toEqual([null, null]);
    expectNear(result.z, -4 / Math.sqrt((50 * 50 * 8 * 92) / (100 * 100 * 99)));
    const atLimit = await resultOf({ kind: 'risk-ratio', margin: result.repeatedInterval[1] }, table(0, 50, 8, 50));
    expectNear(atLimit.z, -Z);
    // Wilson's upper limit for none of n is z² / (n + z²).
    expect(result.picture.arms[0].basis).toBe('0 of 50');
    expectNear(result.picture.arms[0].interval, [0, Z ** 2 / (50 + Z ** 2)]);
  });

  test.each([
    ['risk-difference', 0, 'no events yet'],
    ['risk-ratio', 0, 'no events yet'],
    ['risk-ratio', 10, 'Every subject has the event'],
    ['logistic', 10, 'Every subject has the event'],
  ])('%s with %i of 10 in each arm gives a reason', async (kind, ones, reason) => {
    const { z, notes } = await resultOf({ kind }, table(ones, 10, ones, 10));
    expect([z, notes.join()]).toEqual([null, expect.stringContaining(reason)]);
  });

  const group = fc
    .integer({ min: 1, max: 3000 })
    .chain((size) => fc.tuple(fc.oneof(fc.nat(size), fc.constantFrom(0, size)), fc.constant(size)));
  const twoByTwo = fc.tuple(group, group).map(([[x1, n1], [x0, n0]]) => ({ ones: [x1, x0], sizes: [n1, n0] }));

  test('no risks with the same effect are likelier than those used', () => {
    const property = fc.property(twoByTwo, fc.integer({ min: -99, max: 99 }), (own, percent) => {
      const term = (count, chance) => (count === 0 ? 0 : count * Math.log(chance));
      const likelihood = (risks) =>
        risks.reduce(
          (total, risk, at) => total + term(own.ones[at], risk) + term(own.sizes[at] - own.ones[at], 1 - risk),
          0,
        );
      for (const scale of [RISK_DIFFERENCE, LOG_RISK_RATIO]) {
        const { factor, shift } = scale.hypothesis(percent / 100);
        const best = scale.likeliest(own, percent / 100);
        expectNear(best[0], factor * best[1] + shift);
        for (const control of [best[1] - 1e-4, best[1] + 1e-4]) {
          const risks = [factor * control + shift, control];
          if (risks.every((risk) => risk > 0 && risk < 1)) expect(likelihood(risks)).toBeLessThan(likelihood(best));
        }
      }
    });
    fc.assert(property);
  });

  test('z is at the boundary at each limit, in any strata', () => {
    const property = fc.property(
      fc.array(twoByTwo, { minLength: 1, maxLength: 3 }),
      fc.constantFrom(0.5, Z, 8),
      (tables, multiple) => {
        const withEvents = [0, 1].map((at) => tables.some(({ ones }) => ones[at] > 0));
        for (const scale of withEvents.includes(true) ? [RISK_DIFFERENCE, LOG_RISK_RATIO] : [RISK_DIFFERENCE]) {
          riskInterval(scale, tables, multiple).forEach((limit, end) => {
            expect(limit === null).toBe(scale === LOG_RISK_RATIO && !withEvents[end]);
            if (limit !== null && Math.abs(limit) !== 1)
              expectNear(riskScore(scale, tables, limit).z, end ? -multiple : multiple, 1e-4);
          });
        }
      },
    );
    fc.assert(property);
  });
});

// The estimate and standard error of R's glm, MASS::polr and MASS::glm.nb on ROWS, and on ROWS without site c.
describe.each([
  ['logistic', [0.4114773899, 0.5499158779], [0.4259521597, 0.6708207677]],
  ['proportional-odds', [1.0632949004, 0.5202514985], [1.2425051744, 0.6429011767]],
  ['negative-binomial', [-0.005668549708, 0.234112055621], [-0.08848624682, 0.25267767934]],
])('%s', (kind, whole, withoutC) => {
  const statistic = { kind, covariates: ['age', 'site'] };
  const fitOf = ({ estimate, standardError }) => [estimate, standardError];
  const changed = (change) => ROWS.map((row) => ({ ...row, ...change(row) }));
  const LOWEST = { y: 0, g: 0, n: 0 };

  test.each([1, 1e-30, 1e12])('agrees with R, with a covariate on the scale %d', async (scale) => {
    const result = await resultOf(
      statistic,
      changed(({ age }) => ({ age: (1000 + age) * scale })),
    );
    expectNear(fitOf(result), whole, 1e-6);
  });

  test('drops constant and collinear covariates, and says so', async () => {
    const rows = changed(({ age }) => ({ twice: 2 * age + 1, same: 7 }));
    const result = await resultOf({ kind, covariates: ['same', 'age', 'site', 'twice'] }, rows);
    expectNear(fitOf(result), whole, 1e-6);
    expect(result.notes.join()).toContain('other covariates: same, twice.');
  });

  test('leaves out and counts subjects with a missing covariate', async () => {
    const result = await resultOf(
      statistic,
      changed(({ site }) => site === 'c' && { age: '' }),
    );
    expectNear(fitOf(result), withoutC, 1e-6);
    expect(result).toMatchObject({ subjects: 40, leftOut: [{ cause: 'incomplete', subjects: 20 }] });
  });

  test('a level with only the lowest outcome tells nothing of the arms', async () => {
    const result = await resultOf(
      statistic,
      changed(({ site }) => site === 'c' && LOWEST),
    );
    expectNear(fitOf(result), withoutC, 1e-6);
    expect(result.notes.join()).toContain('coefficient is infinite');
  });

  test.each([
    ['an arm has only the lowest outcome', ({ t }) => t === 1 && LOWEST, 'no finite estimate'],
    ['a covariate is the arm', ({ t }) => ({ age: t }), 'covariates explain the arms'],
    [
      'the one site with both arms separates them',
      ({ t, site }) => (site === 'a' ? t === 1 && LOWEST : { site: 'bc'[t] }),
      'no finite estimate',
    ],
  ])('gives a reason when %s', async (_, change, reason) => {
    const { z, repeatedInterval, notes } = await resultOf(statistic, changed(change));
    expect([z, repeatedInterval, notes.join()]).toEqual([null, [null, null], expect.stringContaining(reason)]);
  });

  test('cautions where few subjects inform each coefficient', async () => {
    expect((await resultOf(statistic, ROWS.slice(0, 30))).cautions.join()).toContain('for 4 coefficients');
    expect((await resultOf({ kind }, ROWS)).cautions.join()).not.toContain('coefficient');
  });

  test('counts subjects and events when all are in one arm', () => {
    const plan = parsed(planOf(statistic));
    const snapshot = snapshotOf(plan, tablesOf(ROWS));
    const [split, pooled] = [snapshot.arm, snapshot.arm.map(() => 0)].map((arm) =>
      compareArms(plan, plan.tests[0], { ...snapshot, arm }),
    );
    expect([pooled.z, pooled.subjects, pooled.events]).toEqual([null, 60, split.events]);
  });
});

test('an ordinal scale is drawn with the level that nobody has', async () => {
  const rows = [0, 0, 1, 4, 1, 4, 4, 0].map((g, index) => ({ t: Number(index < 4), g }));
  expect((await resultOf({ kind: 'proportional-odds' }, rows)).picture).toEqual({
    type: 'stacked',
    levels: ['0', '1', '2', '3', '4'],
    arms: [
      [2, 1, 0, 0, 1],
      [1, 1, 0, 0, 2],
    ],
  });
});

test("counts that vary less than Poisson's get Poisson's fit, without those who have no follow-up", async () => {
  const rows = [...arm(1, 0, 20, { n: 2 }), ...arm(0, 0, 20, { n: 3 }), { t: 0, f: 0 }];
  const result = await resultOf({ kind: 'negative-binomial', margin: 0.1 }, rows);
  // Poisson's log rate ratio has the variance 1 / 40 + 1 / 60.
  expectNear(result.z, (0.1 - Math.log(40 / 60)) / Math.sqrt(1 / 40 + 1 / 60));
  expect(result.notes.join()).toContain("the model is Poisson's");
  expect(result).toMatchObject({ subjects: 40, events: 100, leftOut: [{ cause: 'no-follow-up', subjects: 1 }] });
  expectNear(
    result.picture.arms.map(({ value }) => value),
    [0.2 * 365.25, 0.3 * 365.25],
  );
});

describe('rates', () => {
  test('a subject with no stratum is left out, with their events', async () => {
    const rows = ROWS.map((row) => (row.site === 'c' ? { ...row, site: '' } : row));
    const statistic = { kind: 'rates', strata: ['site'] };
    const [result, { z, events }] = [
      await resultOf(statistic, rows),
      await resultOf(
        statistic,
        rows.filter(({ site }) => site),
      ),
    ];
    expectNear(result.z, z, 1e-12);
    expect(result).toMatchObject({ events, subjects: 40, leftOut: [{ cause: 'incomplete', subjects: 20 }] });
  });

  test('z is 0 where the margin is the estimate', async () => {
    const { estimate } = await resultOf({ kind: 'rates', strata: ['site'] }, ROWS);
    expectNear((await resultOf({ kind: 'rates', strata: ['site'], margin: estimate }, ROWS)).z, 0, 1e-6);
  });

  test('a plan without strata or a margin gains no key, so it still matches a stored simulation', () => {
    expect(parsed(planOf({ kind: 'rates' })).tests[0].statistic).toStrictEqual({ kind: 'rates' });
  });
});

test.each([
  [{ kind: 'risk-difference', margin: 10 }, undefined, 'statistic.margin'],
  [{ kind: 'risk-ratio', margin: 125 }, undefined, 'statistic.margin'],
  [{ kind: 'risk-ratio' }, outcome('g', [0, 1, 2]), 'more than two levels'],
  [{ kind: 'logistic' }, outcome('g', [0, 1, 2]), 'more than two levels'],
  [{ kind: 'proportional-odds' }, outcome('g'), 'without "levels"'],
])('%j is refused where it does not fit', (statistic, endpoint, message) => {
  expect(() => parsed(planOf(statistic, endpoint))).toThrow(message);
});
