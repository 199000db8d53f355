// Stated boundaries, own looks, the graph, the guideline and resizing, on simulated data. Each value is derived beside it.
import { describe, expect, test } from 'vitest';
import { hybridAnalysis } from '../../../src/core/look/tests/hybrid-model.ts';
import { normalDeviate, normalTail } from '../../../src/core/numerics/distributions.ts';
import { admissionFaults } from '../../../src/core/plan/admission.ts';
import { computeBounds, parseDesign } from '../../../src/core/plan/design-file.ts';
import { ruleWithoutRoom } from '../../../src/core/plan/extra-looks.ts';
import { planWarnings } from '../../../src/core/plan/warnings.ts';
import { testSentence } from '../../../src/core/present/meeting/test-sentences.ts';
import { hasCrossing } from '../../../src/core/rules/sequence.ts';
import { expectNear } from '../../support/expect.js';
import { ENDPOINTS, parsed, runLooks, smallPlan, subjectsTable } from '../../support/plans.js';
import { seeded } from '../../support/random.js';
import { day } from '../../support/tables.js';

/** `death` has a hazard ratio of 0.7, `strong` of 0.3 and `idle` of 1. */
const TABLES = (() => {
  const random = seeded(18);
  const draw = (ratio, treated) => Math.ceil((300 * random.exponential()) / (treated ? ratio : 1));
  const rows = Array.from({ length: 400 }, (_, index) => {
    const treated = index % 2;
    return ['CT'[treated], draw(0.7, treated), 1, { strong: draw(0.3, treated), idle: draw(1, treated) }];
  });
  return [subjectsTable(rows)];
})();
const endpoints = Object.fromEntries(
  ['death', 'strong', 'idle'].map((id) => [id, { ...ENDPOINTS.death, time: id === 'death' ? 'time' : id }]),
);
const CUTOFFS = [day(120), day(280), day(600)];

const byEvents = (planned) => ({ sides: 1, rule: { family: 'pocock' }, spendingTime: { scale: 'events', planned } });
const testOn = (endpoint, boundary, rest) => ({
  id: endpoint,
  endpoint,
  statistic: { kind: 'rank' },
  boundary,
  ...rest,
});
const planOf = (tests, rest) => smallPlan({ plannedLooks: 3, endpoints, tests, ...rest });
const looksOf = async (plan, cutoffs = CUTOFFS) => runLooks(plan, TABLES, cutoffs);
const firstTest = async (...given) => (await looksOf(...given)).map(({ tests }) => tests[0]);
const typed = (scale, ...values) => ({ family: 'typed', scale, values });
const design = { effect: -0.35, power: 0.88, information: [27, 54, 81] };

describe('stated boundaries', () => {
  const stated = (boundary, rest) => planOf([testOn('death', { alpha: 0.025, sides: 1, ...boundary }, rest)]);

  test('null is no boundary, for harm and futility too, whatever stood before', async () => {
    const looks = await firstTest(
      stated({
        rule: typed('z', 3, null, 'rest'),
        harm: { alpha: 0.05, rule: typed('p', 0.01, null, null) },
        futility: { rule: typed('p', 0.5, null, null) },
      }),
    );
    expect(looks[0]).toMatchObject({
      boundary: 3,
      futilityBoundary: expect.closeTo(0),
      harmBoundary: -normalDeviate(0.01),
    });
    expect(looks[1]).toMatchObject({ boundary: null, futilityBoundary: null, harmBoundary: null });
    expectNear(
      looks.map(({ alphaSpent }) => alphaSpent),
      [normalTail(3), normalTail(3), 0.025],
    );
  });

  test('a two-sided p is halved, an effect is held against the margin, and harm against control', async () => {
    const [twoSided] = await firstTest(stated({ alpha: 0.05, sides: 2, rule: typed('p', 0.002, 0.01, 'rest') }));
    expectNear(twoSided.boundary, 3.090232, 1e-6);
    const boundary = {
      rule: typed('effect', -0.5, null, 'rest'),
      harm: { alpha: 0.05, rule: typed('effect', 0.4, null, null) },
    };
    const [look] = await firstTest(stated(boundary, { design, statistic: { kind: 'cox-wald', margin: 0.2 } }));
    expectNear([look.boundary, look.harmBoundary], [0.7 / look.standardError, -0.4 / look.standardError]);
  });

  test('an early end takes the last value and loses the level; there is no extra look', async () => {
    const plan = stated({ rule: typed('z', 3, 3, 2) });
    const [, last] = await firstTest(plan, [CUTOFFS[0], { cutoff: CUTOFFS[1], final: true }]);
    expect(last).toMatchObject({ boundary: 2, level: { held: false, asLocked: { boundary: 3 } } });
    expect(ruleWithoutRoom(parsed(plan), 3)).toBe('death');
  });

  test('values that overspend bar the lock, and those that do so by rounding are warned of', () => {
    const keysOf = (problems) => problems.map(({ key }) => key);
    const [grave, slight] = [typed('p', 0.025, 0.025, 0.025), typed('z', null, null, 1.959)].map((rule) =>
      parsed(stated({ rule })),
    );
    expect(keysOf(admissionFaults(grave))).toEqual(['tests[0].boundary.rule.values']);
    expect([keysOf(admissionFaults(slight)), keysOf(planWarnings(slight))]).toEqual([
      [],
      ['tests[0].boundary.rule.values'],
    ]);
  });

  test.each([
    [{ rule: typed('z', 3, 2) }, /rule\.values: needs one value/],
    [{ rule: typed('z', 'rest', 3, 2) }, /rule\.values\[0\]/],
    [{ rule: typed('z', -3, 3, 2) }, /values\[0\]: must be positive/],
    [{ rule: typed('effect', 0.6, null, 'rest') }, /values\[0\]: must favour the treatment/],
    [{ rule: typed('z', 3, 3, 2), harm: { alpha: 0.05, rule: typed('z', 3, null, null) } }, /harm\.rule\.values\[0\]/],
    [{ rule: typed('z', 3, 3, 2), futility: { rule: typed('z', 0, 0, 0) } }, /futility\.rule\.values\[2\]/],
    [{ alpha: undefined, rule: typed('z', 3, 3, 2) }, /boundary\.alpha: is required/],
  ])('%j is refused', (boundary, message) => expect(() => parsed(stated(boundary, { design }))).toThrow(message));
});

describe("a test's own looks", () => {
  const own = (looks, planned = 330) => planOf([testOn('death', { alpha: 0.025, ...byEvents(planned) }, { looks })]);
  const verdicts = (looks) =>
    looks.map(({ boundary, alphaSpent, inference }) => [boundary, alphaSpent, inference.pValue]);

  test('are those of a trial that had no others', async () => {
    const [first, skipped, last] = await firstTest(own([1, 3]));
    expect(skipped).toMatchObject({ boundary: null, crossed: false, z: expect.any(Number) });
    expect(verdicts([first, last])).toEqual(
      verdicts(await firstTest({ ...own(), plannedLooks: 2 }, [CUTOFFS[0], CUTOFFS[2]])),
    );
  });

  test('an extra look is none of them, and the final one is the last', async () => {
    const cutoffs = [...CUTOFFS.slice(0, 2), { cutoff: day(400), final: false }, { cutoff: CUTOFFS[2], final: true }];
    const [extra, planned] = [await firstTest(own([2, 3]), cutoffs), await firstTest(own([2, 3]))];
    expect(extra.map(({ boundary }) => boundary)).toEqual([null, planned[1].boundary, null, planned[2].boundary]);
  });

  test('its last spends the rest; taken far short of the plan, it loses the level for good', async () => {
    const [short, full] = [await firstTest(own([1, 2])), await firstTest(own([1, 2], 220))];
    expect(short.map(({ level }) => level.held)).toEqual([true, false, false]);
    expect(full.map(({ level }) => level.held)).toEqual([true, true, true]);
    expect(full.map(({ alphaSpent }) => alphaSpent).slice(1)).toEqual([0.025, 0.025]);
  });

  test("a borrowed clock is the other test's", async () => {
    const borrower = testOn('idle', { alpha: 0.025, ...byEvents(1), spendingTime: { scale: 'test', test: 'death' } });
    const [{ tests }] = await looksOf(planOf([own().tests[0], borrower]));
    expectNear(tests[1].alphaSpent, 0.025 * Math.log1p(((Math.E - 1) * tests[0].events) / 330));
    expect(() => parsed(planOf([borrower]))).toThrow(/spendingTime\.test/);
  });
});

describe('a graph', () => {
  const edge = (from, to, weight = 1) => ({ from, to, weight });
  const graph = {
    alpha: 0.025,
    weights: { strong: 1, death: 0, idle: 0 },
    edges: [edge('strong', 'death'), edge('death', 'idle')],
  };
  const tests = ['idle', 'death', 'strong'].map((id) => testOn(id, byEvents(id === 'strong' ? 260 : 330)));

  test('passes a whole level on, which then gives the boundaries of a test that had it from the start', async () => {
    const looks = await looksOf(planOf(tests, { graph }));
    const alone = await firstTest(planOf([testOn('death', { alpha: 0.025, ...byEvents(330) })]));
    expect(looks.map((look) => look.tests[2].rejectedAt)).toEqual([1, 1, 1]);
    expect(looks.map((look) => look.tests[1].boundary)).toEqual(alone.map(({ boundary }) => boundary));
    for (const { rejected, adjustedPValue } of looks.flatMap((look) => look.tests))
      expect(adjustedPValue <= 0.025).toBe(rejected);
  });

  test('at level 0 a test keeps its harm and futility boundaries', async () => {
    const boundary = {
      ...byEvents(330),
      harm: { alpha: 0.05, rule: { family: 'pocock' } },
      futility: { beta: 0.2, rule: { family: 'pocock' } },
    };
    const plan = planOf([testOn('death', boundary, { design }), tests[0]], {
      graph: { alpha: 0.025, weights: { idle: 1, death: 0 }, edges: [edge('idle', 'death')] },
    });
    const [waiting] = await firstTest(plan);
    expect(waiting).toMatchObject({ alpha: 0, boundary: null, conditionalPower: null, level: { held: true } });
    expect([waiting.harmBoundary, waiting.futilityBoundary].every(Number.isFinite)).toBe(true);
  });

  test("one test's doubt is that of all", async () => {
    const early = tests.with(2, { ...tests[2], looks: [1, 2] });
    const [, { tests: results }] = await looksOf(planOf(early, { graph }));
    expect(results.map(({ level }) => level.held)).toEqual([false, false, false]);
    expect(results[0].level).toMatchObject({ reasons: [expect.stringMatching(/shares its alpha with strong/)] });
  });

  test.each([
    [{ weights: { strong: 0.7, death: 0.7, idle: 0 } }, /graph\.weights: add up to 1.4/],
    [{ edges: [edge('strong', 'nowhere')] }, /graph\.edges\[0\]\.to/],
    [{ edges: [edge('strong', 'death'), edge('strong', 'idle')] }, /from "strong" add up to 2/],
    [{ edges: [edge('idle', 'idle')] }, /to itself/],
    [{ weights: { strong: 1, death: 0 }, edges: [] }, /tests\[0\]\.boundary\.alpha: is required/],
  ])('with %j is refused', (keys, message) =>
    expect(() => parsed(planOf(tests, { graph: { ...graph, ...keys } }))).toThrow(message),
  );

  test.each([
    [{ alpha: 0.01 }, 'alpha'],
    [{ sides: 2 }, 'sides'],
    [{ rule: { family: 'haybittle-peto' } }, 'rule.family'],
    [{ afterOverrule: 'retrieve' }, 'afterOverrule'],
  ])('takes no test with %j', (keys, key) => {
    const changed = tests.with(0, { ...tests[0], boundary: { ...tests[0].boundary, ...keys } });
    expect(() => parsed(planOf(changed, { graph }))).toThrow(`tests[0].boundary.${key}`);
  });
});

test('under a guideline, one crossing of two calls for no reason', async () => {
  const tests = ['strong', 'idle'].map((id) => testOn(id, { alpha: 0.025, ...byEvents(330) }));
  const [[all], [any]] = await Promise.all(
    ['all', 'any'].map((key) =>
      looksOf(planOf(tests, { stopWhen: { [key]: ['strong', 'idle'] } }), CUTOFFS.slice(0, 1)),
    ),
  );
  expect(all.tests.map(({ crossed }) => crossed)).toEqual([true, false]);
  expect([all, any].map((look) => [look.guideline.met, hasCrossing(look)])).toEqual([
    [false, false],
    [true, true],
  ]);
  const apart = tests.map((own, index) => ({ ...own, looks: [index + 1] }));
  expect(() => parsed(planOf(apart, { stopWhen: { all: ['strong', 'idle'] } }))).toThrow(/share no look/);
});

describe('resizing', () => {
  const resize = { look: 1, zone: [0, 1], power: 0.9999, atMost: 1.5 };
  const boundary = { alpha: 0.025, ...byEvents(220), rule: { family: 'power', theta: 6 } };
  const plan = planOf([testOn('death', boundary, { resize, design: { ...design, information: [27, 55] } })], {
    plannedLooks: 2,
  });

  test('the final boundary and the level do not turn on the size, and z, its interval and its p-value agree', async () => {
    for (const cutoff of [day(130), day(280), day(900)]) {
      const [first, last] = await firstTest(plan, [CUTOFFS[0], cutoff]);
      expect(last).toMatchObject({ boundary: first.projected[0].boundary, level: { held: true } });
      const [plain] = await firstTest({ ...plan, tests: [testOn('death', boundary)] }, [cutoff]);
      const [t, gained] = [first.spendingTime, Math.sqrt(plain.information - first.information)];
      const second = (plain.z * Math.sqrt(plain.information) - first.z * Math.sqrt(first.information)) / gained;
      expectNear(last.z, Math.sqrt(t) * first.z + Math.sqrt(1 - t) * second);
      expect([last.repeatedInterval[1] < 0, last.inference.interval[1] < 0, last.inference.pValue < 0.025]).toEqual(
        Array(3).fill(last.crossed),
      );
    }
  });

  test('the total stops at the cap, and conditional power and the projected date go by it', async () => {
    const [{ tests, projection }] = await looksOf(plan, CUTOFFS.slice(0, 1));
    const [{ z, events, spendingTime: t, projected, conditionalPower, resize: found }] = tests;
    expect([found.planned, projection.final.events]).toEqual([330, 330]);
    const hurdle = (projected[0].boundary - z * Math.sqrt(t)) / Math.sqrt(1 - t);
    expectNear(conditionalPower.trend, normalTail(hurdle - z * Math.sqrt((330 - events) / events)));
    expectNear(conditionalPower.null, normalTail(hurdle));
  });

  test('needs two looks, and allows no extra one', () => {
    expect(() => parsed({ ...plan, plannedLooks: 3 })).toThrow(/resize: is for a test with two planned looks/);
    expect(ruleWithoutRoom(parsed(plan), 2)).toBe('death');
  });
});

describe('awkward cases', () => {
  const alone = (endpoint, boundary, rest) => testOn(endpoint, { alpha: 0.025, ...byEvents(330), ...boundary }, rest);
  const chain = (lookBack) => ({
    alpha: 0.025,
    lookBack,
    weights: { death: 1, strong: 0 },
    edges: [{ from: 'death', to: 'strong', weight: 1 }],
  });

  test("a borrowed clock that outlasts the test does not lengthen it: the end is the design's", async () => {
    const borrower = alone(
      'death',
      { spendingTime: { scale: 'test', test: 'idle' } },
      { looks: [1, 2], design: { ...design, information: [27, 54] } },
    );
    const [first] = await firstTest(planOf([borrower, alone('idle', byEvents(400))]), CUTOFFS.slice(0, 1));
    expect(first.horizon).toEqual({ basis: 'design', information: 54 });
    // Under the null, the score still to come is N(0, 54 − I).
    const needed = first.projected[0].boundary * Math.sqrt(54) - first.z * Math.sqrt(first.information);
    expectNear(first.conditionalPower.null, normalTail(needed / Math.sqrt(54 - first.information)));
  });

  test("with no clock or design, a test's own looks are projected at the trial's equal steps", async () => {
    const boundary = { rule: typed('z', null, 3, 'rest'), spendingTime: undefined };
    const [first, second] = await firstTest(planOf([alone('death', boundary, { looks: [2, 3] })]), CUTOFFS.slice(0, 2));
    expectNear(
      [first, second].flatMap(({ projected, information }) => projected.map((own) => own.information / information)),
      [2, 3, 1.5],
    );
    expect(first.absent.repeatedInterval).toMatch(/not made/);
  });

  test("a test's last look is not dated as the trial's", async () => {
    const tests = [alone('death', byEvents(220), { looks: [1, 2] }), alone('idle')];
    const [{ projection }] = await looksOf(planOf(tests), CUTOFFS.slice(0, 1));
    expect(projection).toMatchObject({ test: 'idle', final: { events: 330 } });
  });

  test("a crossing at a test's own last look is not overruled, so nothing is retrieved and its gate stays open", async () => {
    const keeper = alone('strong', { afterOverrule: 'retrieve' }, { looks: [1] });
    const [, { tests }] = await looksOf(planOf([keeper, alone('death', {}, { after: 'strong' })]), CUTOFFS.slice(0, 2));
    expect([tests[0].alphaSpent, tests[1].counts]).toEqual([0.025, true]);
    expect(tests[0].notes.join()).not.toMatch(/retrieved/);
  });

  test('without look-back, a level that comes after a test has closed is held against the look that closed it', async () => {
    const tests = [testOn('death', byEvents(330), { looks: [3] }), testOn('strong', byEvents(50))];
    const { tests: last } = (await looksOf(planOf(tests, { graph: chain(false) })))[2];
    expect(last.map(({ rejectedAt, rejectedBy }) => [rejectedAt, rejectedBy])).toEqual([
      [3, 3],
      [3, 1],
    ]);
  });

  test('without look-back, an earlier z that reaches the new boundary is not called a crossing that stands', async () => {
    const tests = [testOn('death', byEvents(330), { looks: [3] }), testOn('strong', byEvents(280))];
    const { rejectedBy, inference } = (await looksOf(planOf(tests, { graph: chain(false) })))[2].tests[1];
    expect([rejectedBy, inference.look]).toEqual([3, 1]);
    expect(inference.notes.join()).toMatch(/does not look back/);
    expect(inference.notes.join()).not.toMatch(/stands/);
  });

  test('the locked plan passes on no alpha that only an early end had freed', async () => {
    const slow = { ...byEvents(3000), rule: { family: 'obrien-fleming' } };
    const tests = [testOn('death', slow), testOn('strong', byEvents(280), { looks: [1] })];
    const ending = [CUTOFFS[0], { cutoff: CUTOFFS[2], final: true }];
    const [, last] = await looksOf(planOf(tests, { graph: chain(true) }), ending);
    expect(last.tests.map(({ rejected, level }) => [rejected, level.asLocked.rejected])).toEqual([
      [true, false],
      [true, false],
    ]);
  });

  const resize = { look: 1, zone: [0.36, 0.9], power: 0.9, atMost: 1.5 };

  test('a test beside one that is resized is warned of', () => {
    const plan = parsed(planOf([alone('death', {}, { resize }), alone('idle')], { plannedLooks: 2 }));
    expect(planWarnings(plan)).toEqual([{ key: 'tests[0].resize', message: expect.stringMatching(/"idle"/) }]);
  });

  test('the final summary of a resized test gives the total that was set', async () => {
    const widest = { ...resize, zone: [0, 1], power: 0.9999 };
    const boundary = { ...byEvents(220), rule: { family: 'power', theta: 6 } };
    const plan = planOf([alone('death', boundary, { resize: widest })], { plannedLooks: 2 });
    const looks = await firstTest(plan, [CUTOFFS[0], CUTOFFS[2]]);
    // The cap: 1.5 × 220.
    expect(testSentence(parsed(plan), parsed(plan).tests[0], looks)).toMatch(
      /promising zone, and set the total at 330 events/,
    );
  });

  test('hybrid resampling declines rules that it does not repeat', () => {
    const reasonFor = (plan) => hybridAnalysis(parsed(plan).tests[0]);
    expect(reasonFor(planOf([alone('death', {}, { resize })], { plannedLooks: 2 }))).toMatch(/resizing/);
    const tests = ['death', 'strong'].map((id) => testOn(id, byEvents(330)));
    expect(reasonFor(planOf(tests, { graph: chain(true) }))).toMatch(/graph/);
    expect(reasonFor(planOf([alone('death', {}, { looks: [2, 3] })]))).toMatch(/own looks/);
    const borrower = alone('death', { spendingTime: { scale: 'test', test: 'idle' } });
    expect(reasonFor(planOf([borrower, alone('idle')]))).toMatch(/borrowed/);
    const onEffect = alone('death', { rule: typed('effect', -0.7, null, 'rest') }, { design });
    expect(reasonFor(planOf([onEffect]))).toMatch(/on the effect/);
  });

  describe('in a design file', () => {
    const bounds = (keys) => {
      const file = { alpha: 0.025, sides: 1, rule: { family: 'pocock' }, resize, size: [100, 300], ...keys };
      return computeBounds(parseDesign(JSON.stringify({ information: [25, 75], ...file }), 'design.json'));
    };

    test('the final boundary is for the correlation √t, before any z too', () => {
      // rpact: getDesignGroupSequential(typeOfDesign = "asP", informationRates = c(0.5, 1))$criticalValues
      for (const z of [undefined, [1.5]])
        expectNear(bounds({ spendingTime: [0.5, 1], z }).boundaries, [2.156999, 2.200977], 1e-5);
    });

    test('at the planned size the weighted z is the ordinary one, and so is its inference, even if information falls', () => {
      const file = { information: [100, 25], size: [100, 200], spendingTime: [0.5, 1], z: [0, 1.3] };
      const [weighted, plain] = [resize, undefined].map((own) => bounds({ ...file, resize: own }).inference);
      expectNear([weighted.estimate, ...weighted.interval], [plain.estimate, ...plain.interval], 1e-6);
    });

    test('a second z is never passed over', () => {
      expect(() => bounds({ information: [25, 25], size: [100, 100], spendingTime: [0.5, 1], z: [1, 2] })).toThrow(
        /size: must grow/,
      );
    });
  });
});
