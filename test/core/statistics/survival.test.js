// cox-wald, survival-at, restricted-mean, cumulative-incidence and fine-gray.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { compareArms } from '../../../src/core/look/tests/compare.ts';
import { TIED_ROWS, withCompeting } from '../../support/competing.js';
import { expectNear } from '../../support/expect.js';
import { ENDPOINTS, parsed, smallPlan, snapshotOf, subjectsTable } from '../../support/plans.js';

const boundary = { alpha: 0.025, sides: 1, rule: { family: 'per-look', values: [0.025] } };
const planWith = (statistic, endpoints = withCompeting()) =>
  parsed(smallPlan({ endpoints, tests: [{ id: 'test', endpoint: 'death', statistic, boundary }] }));

function compare(statistic, rows = TIED_ROWS, endpoints = undefined) {
  const plan = planWith(statistic, endpoints);
  return compareArms(plan, plan.tests[0], snapshotOf(plan, [subjectsTable(rows)]));
}

const figures = ({ estimate, standardError }) => [estimate, standardError];
const recoded = (change) => TIED_ROWS.map(([arm, time, event, { age }]) => change({ arm, time, event, age }));

// R's survival (coxph, survfit) and cmprsk (crr, on time + 1) on TIED_ROWS. The last entry is the sign of benefit.
const FROM_R = [
  [{ kind: 'cox-wald', covariates: ['age'], ties: 'efron' }, 0.03372198288, 0.49772178581, -1],
  [{ kind: 'cox-wald', covariates: ['age'], ties: 'efron', variance: 'robust' }, 0.03372198288, 0.42033163743, -1],
  [{ kind: 'survival-at', time: 8 }, 0.0738743895, 0.1943942644, 1],
  [{ kind: 'restricted-mean', time: 7.5 }, 0.6766955701, 0.7410687559, 1],
  [
    { kind: 'cumulative-incidence', time: 8 },
    0.3011282051 - 0.3864583333,
    Math.hypot(0.11468508082, 0.11612522815),
    -1,
  ],
  [{ kind: 'fine-gray' }, -0.09477322076, 0.43509580833, -1],
  [{ kind: 'fine-gray', covariates: ['age'] }, -0.06558155255, 0.44066655783, -1],
];

test.each(FROM_R)(
  "%j gives R's figures on tied times, and z is positive for benefit",
  (statistic, estimate, se, sign) => {
    const later = compare({ ...statistic, margin: 0.1 });
    expectNear(
      [...figures(later), later.z, later.information],
      [estimate, se, (sign * (estimate - 0.1)) / se, 1 / se ** 2],
      1e-6,
    );
    expect([later.subjects, later.events]).toEqual([40, TIED_ROWS.filter(([, , event]) => event === 1).length]);
    expectNear(compare(statistic, TIED_ROWS, withCompeting({ better: 'sooner' })).z, (-sign * estimate) / se, 1e-6);
  },
);

describe('derivations', () => {
  const armOf = (arm, codes) =>
    fc
      .array(fc.tuple(fc.constant(arm), fc.nat(6), fc.constantFrom(...codes)), { minLength: 2, maxLength: 20 })
      .map((rows) => [...rows, [arm, 1, 1], [arm, 3, 1], [arm, 9, 1]]);
  const trials = (codes) => fc.tuple(armOf('T', codes), armOf('C', codes));
  const holds = (codes, check) => fc.assert(fc.property(trials(codes), check), { numRuns: 30 });

  /** The difference of the arms' means, each with variance Σ (x − mean)² / n². */
  function plainDifference(arms, valueOf) {
    const [[a, va], [b, vb]] = arms.map((rows) => {
      const values = rows.map(valueOf);
      const mean = values.reduce((total, value) => total + value) / rows.length;
      return [mean, values.reduce((total, value) => total + (value - mean) ** 2, 0) / rows.length ** 2];
    });
    return [a - b, Math.sqrt(va + vb)];
  }

  test.each([
    ['survival-at', [1], ([, time]) => Number(time > 5)],
    ['restricted-mean', [1], ([, time]) => Math.min(time, 5)],
    ['cumulative-incidence', [1, 2], ([, time, event]) => Number(time <= 5 && event === 1)],
  ])('without censoring, %s compares plain means', (kind, codes, valueOf) => {
    holds(codes, (arms) =>
      expectNear(figures(compare({ kind, time: 5 }, arms.flat())), plainDifference(arms, valueOf)),
    );
  });

  test('where no competing event has happened, incidence is 1 − survival and Fine-Gray is robust Cox', () => {
    holds([0, 1], (arms) => {
      const [on, time] = [(statistic) => figures(compare(statistic, arms.flat())), 5];
      const [estimate, se] = on({ kind: 'survival-at', time });
      expectNear(on({ kind: 'cumulative-incidence', time }), [-estimate, se]);
      expectNear(on({ kind: 'fine-gray' }), on({ kind: 'cox-wald', variance: 'robust' }));
    });
  });

  test('without censoring, Fine-Gray is robust Cox with competing events at risk for ever (their section 3.1)', () => {
    holds([1, 2], (arms) => {
      const kept = arms.flat().map(([arm, time, event]) => (event === 2 ? [arm, 99, 0] : [arm, time, event]));
      expectNear(
        figures(compare({ kind: 'fine-gray' }, arms.flat())),
        figures(compare({ kind: 'cox-wald', variance: 'robust' }, kept)),
      );
    });
  });

  test("a linear relative risk of two arms is exp(β) − 1, with the delta method's standard error and a caution", () => {
    const [beta, se] = figures(compare({ kind: 'cox-wald' }));
    const linear = compare({ kind: 'cox-wald', relativeRisk: 'linear' });
    expectNear(figures(linear), [Math.expm1(beta), Math.exp(beta) * se], 1e-6);
    expect(linear.cautions.join()).toMatch(/skewed/);
  });
});

describe('awkward data', () => {
  const noTreatedEvents = recoded(({ arm, time, event }) => [arm, time, arm === 'T' && event === 1 ? 0 : event]);

  test.each([{ kind: 'cox-wald' }, { kind: 'cox-wald', relativeRisk: 'linear' }, { kind: 'fine-gray' }])(
    '%j gives a reason and no interval where an arm has no events',
    (statistic) => {
      const reason = expect.stringMatching(/Wald's test cannot be made|does not converge/);
      expect(compare(statistic, noTreatedEvents)).toMatchObject({ z: null, estimate: null, reason });
    },
  );

  test('a level without events drops out of the risk sets, with a note', () => {
    const rows = recoded(({ arm, time, event, age }) => [
      arm,
      time,
      event,
      { site: event === 1 || age > 2 ? 'a' : 'b' },
    ]);
    const cox = compare({ kind: 'cox-wald', covariates: ['site'] }, rows);
    // R's coxph without that level, with Breslow's ties.
    expectNear(figures(cox), [-0.2552684717, 0.474556705], 1e-6);
    expect(cox.notes.join()).toMatch(/coefficient is infinite/);
    expect(compare({ kind: 'fine-gray', covariates: ['site'] }, rows).notes.join()).toMatch(/coefficient is infinite/);
  });

  test.each(['cox-wald', 'fine-gray'])('%s is unmoved by the scale of a covariate, or by a copy of it', (kind) => {
    const expected = figures(compare({ kind, covariates: ['age'] }));
    for (const scale of [1e-12, 1e12]) {
      const rows = recoded(({ arm, time, event, age }) => [arm, time, event, { age: (age + 1000) * scale, copy: age }]);
      const result = compare({ kind, covariates: ['age', 'copy'] }, rows);
      expectNear(figures(result), expected, 1e-6);
      expect(result.notes.join()).toMatch(/Not adjusted for.*copy/);
    }
    const rows = recoded(({ arm, time, event }) => [arm, time, event, { site: arm }]);
    expect(compare({ kind, covariates: ['site'] }, rows).reason).toMatch(/covariates explain the arms/);
  });

  test.each(['survival-at', 'restricted-mean', 'cumulative-incidence'])('%s waits for follow-up and events', (kind) => {
    const rows = [
      ['T', 2, 1],
      ['T', 5, 0],
      ['C', 3, 1],
      ['C', 9, 0],
    ];
    expect(compare({ kind, time: 5.01 }, rows)).toMatchObject({
      z: null,
      events: 2,
      reason: 'An arm has nobody followed to 5.01 days.',
    });
    expect(compare({ kind, time: 1 }, rows).reason).toMatch(/by 1 days to give a variance/);
    expect(compare({ kind, time: 5 }, rows).cautions).toEqual([
      expect.stringMatching(/1 event by 5 days.*1 subject followed/),
    ]);
    expect(compare({ kind, time: 5 }, Array(10).fill(rows).flat()).cautions).toEqual([]);
  });

  test.each(['survival-at', 'cumulative-incidence'])('%s has no variance once everyone has had the event', (kind) => {
    const rows = ['T', 'C'].flatMap((arm) => [1, 2, 2, 3, 4, 5, 7].map((time) => [arm, time, 1]));
    expect(compare({ kind, time: 7 }, rows).z).toBeNull();
  });
});

test('the pictures are the curves that were compared, to the end of follow-up', () => {
  const rows = [
    ['T', 1, 2],
    ['T', 2, 1],
    ['T', 6, 0],
    ['C', 3, 1],
    ['C', 5, 1],
  ];
  const curves = (statistic) =>
    compare(statistic, rows).picture.arms.map((points) => points.map(({ time, estimate }) => [time, estimate]));
  // By hand: the treated event is 1 of the 2 still at risk, and 1 of the 3 randomised.
  expectNear(curves({ kind: 'survival-at', time: 4 }), [
    [
      [0, 1],
      [2, 0.5],
      [6, 0.5],
    ],
    [
      [0, 1],
      [3, 0.5],
      [5, 0],
    ],
  ]);
  expectNear(curves({ kind: 'fine-gray' }), [
    [
      [0, 0],
      [2, 1 / 3],
      [6, 1 / 3],
    ],
    [
      [0, 0],
      [3, 0.5],
      [5, 1],
    ],
  ]);
  expect(compare({ kind: 'survival-at', time: 4 }, rows).notes.join()).toMatch(/Competing events count as censored/);
});

test.each([
  [{ kind: 'fine-gray' }, /statistic\.kind.*lists its competing events/],
  [{ kind: 'cumulative-incidence', time: 1 }, /statistic\.kind.*lists its competing events/],
  [{ kind: 'survival-at', time: 1, margin: -5 }, /statistic\.margin.*between −1 and 1/],
  [{ kind: 'restricted-mean', time: 30, margin: 30 }, /statistic\.margin.*between −30 and 30/],
  [{ kind: 'restricted-mean', time: 0 }, /statistic\.time/],
])('the plan refuses %j', (statistic, message) => {
  expect(() => planWith(statistic, { death: ENDPOINTS.death })).toThrow(message);
});
