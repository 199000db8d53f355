import { describe, expect, test } from 'vitest';
import { contrastOf } from '../../../src/core/look/bands/prepare.ts';
import { limitsFor } from '../../../src/core/bands/limits.ts';
import { describeEndpoints } from '../../../src/core/look/summaries/endpoints.ts';
import { componentsOf } from '../../../src/core/plan/components.ts';
import { bandSentence } from '../../../src/core/present/meeting/band-sentences.ts';
import { simulate } from '../../../src/core/simulation/simulate.ts';
import { proposeMapping } from '../../../src/core/transfer/propose/mapping.ts';
import { catalogueOf } from '../../../src/core/plan/catalogue.ts';
import { catalogue } from '../../../src/renderer/editor/catalogue.ts';
import { setAt } from '../../../src/renderer/editor/fields.ts';
import { inline } from '../../support/compute.js';
import { expectNear } from '../../support/expect.js';
import { parsed, runLooks, smallPlan, snapshotOf, subjectsTable } from '../../support/plans.js';
import { scenarioWith } from '../../support/simulated.js';
import { day, tableOf } from '../../support/tables.js';

const planWith = (keys) =>
  smallPlan(
    {
      bands: [
        {
          id: 'band',
          alpha: 0.05,
          rule: { family: 'per-look', values: [0.05] },
          domains: [{ at: [5] }],
          replicates: 1000,
          seed: 1,
          ...keys,
        },
      ],
    },
    [keys.endpoint],
  );

const deaths = (arm, events, subjects) =>
  Array.from({ length: subjects }, (_, index) => (index < events ? [arm, 1, 1] : [arm, 9, 0]));

/** Twenty subjects an arm, all followed throughout; the first few have these numbers of attacks. */
function attacks(treated, controls) {
  const rows = (counts, first) =>
    counts.flatMap((count, index) =>
      Array.from({ length: count }, (_, nth) => ({ id: `S${first + index}`, time: (nth + 1) / 2 })),
    );
  return [
    subjectsTable([...deaths('T', 0, 20), ...deaths('C', 0, 20)]),
    tableOf('attacks', [...rows(treated, 0), ...rows(controls, 20)]),
  ];
}

describe('mid-gamma limits at the deviate 1.959964', () => {
  function limitsOf(keys, tables, time = 5) {
    const plan = parsed(planWith({ limits: 'mid-gamma', ...keys }));
    const contrast = contrastOf(componentsOf(plan, plan.bands[0])[0], snapshotOf(plan, tables));
    return limitsFor('mid-gamma', contrast.shape)(contrast.at(time), 1.959964);
  }

  // R: an arm's limits are exp(-qgamma(c(0.975, 0.025), d + 0.5) / n), the upper 1 if d is 0; joined by squaring and adding.
  test.each([
    [0, [0.0241179377, 0.173229125]],
    [2, [0.00615605922, 0.16049267525]],
  ])("on survival, with %i deaths of 150 against 4 of 50, join Jeffreys's limits for each arm", (events, expected) => {
    const tables = [subjectsTable([...deaths('T', events, 150), ...deaths('C', 4, 50)])];
    expectNear(limitsOf({ endpoint: 'death' }, tables, 1), expected, 1e-6);
  });

  // R: the formulas of docs/bands.md by qgamma, at the tail pnorm(qt(0.025, 19)). The dispersions are 4.1 and 0.75.
  test("on counts allow for clustering and for the variance's own error", () => {
    const tables = attacks([6, 3, 1], [1, 1, 1, 1, 1]);
    expectNear(limitsOf({ endpoint: 'attacks', arm: 'T' }, tables), [0.0695793336, 2.1836985423], 1e-6);
    expectNear(limitsOf({ endpoint: 'attacks' }, tables), [-0.233417554, 1.787542738], 1e-6);
  });

  test.each([{ endpoint: 'marker' }, { endpoint: 'death', arm: 'T' }])('are refused for %o', (keys) => {
    expect(() => parsed(planWith({ limits: 'mid-gamma', ...keys }))).toThrow('bands[0].limits');
  });
});

describe('a limit outside the possible range', () => {
  const bandOf = async (keys, tables) => (await runLooks(planWith({ limits: 'linear', ...keys }), tables))[0].bands[0];

  test('is cut off, and the statistic is still estimate / standard error', async () => {
    const tables = [subjectsTable([...deaths('T', 1, 20), ...deaths('C', 19, 20)])];
    const { components, test: own } = await bandOf({ endpoint: 'death', domains: [{ at: [1] }] }, tables);
    expect(components[0].curve[0].upper).toBe(1);
    // Without censoring, Greenwood's variance is the binomial one.
    expectNear(own.statistic, 0.9 / Math.sqrt((2 * 0.05 * 0.95) / 20));
  });

  test('does not turn a contained margin into an excluded one', async () => {
    const keys = { endpoint: 'attacks', arm: 'T', margin: -0.01 };
    const { components, test: own } = await bandOf(keys, attacks([1], [1]));
    expect([components[0].curve[0].lower, own.rejected]).toEqual([0, false]);
    const plan = parsed(planWith(keys));
    expect(bandSentence(plan, componentsOf(plan, plan.bands[0])[0], components[0])).toContain('cut off at zero');
  });

  test.each([
    ['T', 'C', 'upper', 1],
    ['C', 'T', 'lower', -1],
  ])('is cut off in a difference of risks, with most deaths in %s', (worse, better, limit, end) => {
    // All are at risk on day 10, when 19 of 20 die against 1 of 20: 0.9 + 1.96 × 0.069 is over 1.
    const rows = [...deaths(worse, 19, 20), ...deaths(better, 1, 20)].map(([arm, , event]) => [arm, 10, event]);
    const plan = parsed(smallPlan());
    const [{ risks }] = describeEndpoints({ plan, snapshot: snapshotOf(plan, [subjectsTable(rows)]) });
    expectNear(risks.differences[0].estimate, 0.9 * end);
    expect(risks.differences[0][limit]).toBe(end);
  });
});

describe('new plans get the recommended limits', () => {
  catalogue.value = catalogueOf();
  const draftWith = (...bands) => smallPlan({ bands }, ['death', 'attacks', 'marker']);

  test("the editor's follow the endpoint, the arm and a hazard ratio", () => {
    const draft = draftWith();
    const after = (path, value) => (setAt(draft, ['bands', ...path], value), draft.bands[0].limits);
    expect(after([], [{ endpoint: 'death' }])).toBe('mid-gamma');
    expect(after([0, 'hazardRatio', 'intervals'], [0, 90])).toBe('linear');
    expect(after([0, 'hazardRatio', 'intervals'], undefined)).toBe('mid-gamma');
    expect(after([0, 'arm'], 'T')).toBe('gamma');
    expect(after([0, 'endpoint'], 'attacks')).toBe('mid-gamma');
    expect(after([0, 'endpoint'], 'marker')).toBe('student');
  });

  test("an author's own choice stays while it is allowed, and an old band is left alone", () => {
    const draft = draftWith({ endpoint: 'attacks', limits: 'gamma' }, { endpoint: 'death' });
    setAt(draft, ['bands', 0, 'endpoint'], 'death');
    setAt(draft, ['bands', 1, 'seed'], 2);
    expect(draft.bands.map(({ limits }) => limits)).toEqual(['gamma', undefined]);
    setAt(draft, ['bands', 0, 'endpoint'], 'marker');
    expect(draft.bands[0].limits).toBe('student');
  });

  test("a joint band's curve has limits of its own only where the band's do not suit it", () => {
    const draft = draftWith({ endpoint: 'death', limits: 'mid-gamma' });
    setAt(draft, ['bands', 0, 'components'], [{ id: 'a' }, { id: 'b', endpoint: 'marker' }]);
    expect(draft.bands[0].components.map(({ limits }) => limits)).toEqual([undefined, 'student']);
    setAt(draft, ['bands', 0, 'endpoint'], 'marker');
    expect(draft.bands[0]).toEqual({
      endpoint: 'marker',
      limits: 'student',
      components: [{ id: 'a' }, { id: 'b', endpoint: 'marker' }],
    });
  });

  test('a proposal names them for its kinds of endpoint', () => {
    const columns = ['AVAL', 'CNSR'].map((name) => ({ name, values: [] }));
    expect(proposeMapping([{ name: 'adtte', rows: 0, columns }]).notes).toContain(
      'Give a band on a time-to-event endpoint "limits": "mid-gamma", or "gamma" if it is for one arm.',
    );
  });
});

test('in a simulated design at 3:1 with no effect, mid-gamma limits reject less often than linear ones', async () => {
  const rule = { family: 'per-look', values: [0.05] };
  const scenario = scenarioWith({
    subjects: 120,
    allocation: 3,
    hazardRatio: [{ from: 0, value: 1 }],
    looks: { times: [30] },
    boundary: { alpha: 0.05, sides: 2, rule },
    bands: ['linear', 'mid-gamma'].map((limits) => ({
      id: limits,
      limits,
      alpha: 0.05,
      rule,
      domains: [{ from: 0, to: 6 }],
    })),
    trials: 300,
  });
  const [linear, mid] = (await simulate(scenario, inline)).characteristics.bands.map(({ rejection }) => rejection);
  // The planned level is 0.05; three standard errors of 300 trials at that level are 0.038.
  expect(mid.value).toBeLessThan(0.088);
  expect(linear.value).toBeGreaterThan(0.088);
});

// One value in ten is 1, so γ = 0.8 / 0.3. With 60 and 20 values the difference has skewness −0.35; with equal arms, 0.
test.each([
  [60, 20, expect.stringContaining('skewed and the arms differ in size')],
  [20, 20, null],
])('the caution on a difference of skewed means, with %i against %i subjects', async (treated, controls, caution) => {
  const subjects = subjectsTable([...deaths('T', 0, treated), ...deaths('C', 0, controls)]);
  const rows = subjects.rows.map(([id], index) => ({ id, visit: 5, value: Number(index % 10 === 0), date: day(5) }));
  const [{ bands }] = await runLooks(planWith({ endpoint: 'marker' }), [subjects, tableOf('markers', rows)]);
  expect(bands[0].components[0].caution).toEqual(caution);
});
