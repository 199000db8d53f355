import { describe, expect, test } from 'vitest';
import { analyseLook } from '../../../src/core/look/analyse.ts';
import { crossingCounts } from '../../../src/core/look/tests/gates.ts';
import { normalTail } from '../../../src/core/numerics/distributions.ts';
import { Random } from '../../../src/core/numerics/random.ts';
import { PlanBoard } from '../../../src/core/simulation/plan-board.ts';
import { planOf } from '../../../src/core/simulation/scenario.ts';
import { checkScenario } from '../../../src/core/simulation/scenario-problems.ts';
import { simulate } from '../../../src/core/simulation/simulate.ts';
import { TrialSimulator } from '../../../src/core/simulation/trials.ts';
import { trueNulls } from '../../../src/core/simulation/truth.ts';
import { inline, kernel } from '../../support/compute.js';
import { scenarioWith } from '../../support/simulated.js';
import { byEvents, ratio, RESIZE, resizedEvents, resizedSubjects, threeEndpoints } from '../../support/whole-plans.js';

const parsed = (keys) => scenarioWith(keys, {});
const typed = (scale, ...values) => ({ family: 'typed', scale, values });
const rank = { kind: 'rank' };

function followed(scenario, trial) {
  const simulator = new TrialSimulator(scenario);
  const times = simulator.draw(new Random(scenario.seed, trial));
  const first = simulator.snapshotAt(times[0]);
  return { simulator, times, first, meetings: new PlanBoard(scenario, simulator.plan).meetings(simulator, times) };
}

describe('the simulated board', () => {
  /** Wide levels and middling effects, so that every decision is often taken and often near. */
  function randomPlans(random) {
    const pick = (...options) => options[Math.floor(random.uniform() * options.length)];
    const base = threeEndpoints([0, 1, 2].map(() => pick(0.6, 0.75, 0.75, 1, 1.3)));
    const [pfs, relapse] = base.tests;
    const design = { effect: -0.4, power: 0.8, information: [20, 32, 45] };
    const guards = () =>
      pick(
        {},
        { harm: { alpha: 0.1, rule: { family: 'pocock' } } },
        { futility: { beta: 0.2, rule: { family: 'obrien-fleming' } } },
        { futility: { rule: typed('effect', 0.05, -0.05, null) } },
      );
    const stopWhen = pick(undefined, { all: ['os', 'pfs'] }, { all: ['os', 'relapse'] }, { any: ['os', 'relapse'] });
    const resize = { ...RESIZE, zone: [0.1, 0.95] };
    const graph = {
      ...base,
      design,
      boundary: byEvents(180, guards()),
      tests: [pfs, { ...relapse, looks: pick(undefined, [2, 3], [1, 3]) }],
      graph: { ...base.graph, alpha: 0.1, lookBack: pick(true, false) },
      stopWhen,
    };
    const order = {
      ...base,
      design,
      boundary: pick(
        byEvents(180, { alpha: 0.1, afterOverrule: pick('keep', 'retrieve'), ...guards() }),
        byEvents(180, { alpha: 0.1, sides: 2 }),
        { alpha: 0.1, sides: 1, rule: typed('effect', -0.5, -0.35, 'rest') },
      ),
      tests: [
        { ...pfs, after: 'os', boundary: byEvents(200, { alpha: 0.1 }) },
        { ...relapse, after: pick('os', 'pfs'), boundary: { alpha: 0.1, sides: 1, rule: typed('z', 2, null, 'rest') } },
      ],
      graph: undefined,
      stopWhen,
    };
    const recurrent = { statistic: { kind: 'negative-binomial' }, subjects: 120 };
    return [
      graph,
      graph,
      order,
      resizedEvents({ hazardRatio: ratio(0.75), resize, ...pick({}, {}, recurrent) }),
      resizedSubjects(0.28, { resize }),
    ];
  }

  test("decides as a real look does, on the same drawn trial's data", async () => {
    const happened = new Set();
    for (let trial = 0; trial < 100; trial++) {
      const scenario = parsed(randomPlans(new Random(18, trial))[trial % 5]);
      const { simulator, meetings, first } = followed(scenario, trial);
      const [{ plan }, earlier, rejected] = [simulator, [], {}];
      expect(simulator.snapshotAt(meetings[0].time)).toEqual(first);
      for (const [index, meeting] of meetings.entries()) {
        const snapshot = simulator.snapshotAt(meeting.time);
        const final = index + 1 === plan.plannedLooks;
        const result = await analyseLook({ plan, snapshot, final, declarations: [], earlier }, inline);
        earlier.push({ snapshot, result });
        for (const own of result.tests)
          rejected[own.id] ??= 'rejected' in own ? own.rejectedAt : crossingCounts(own) ? own.look : null;
        expect(meeting.tests, `trial ${trial}`).toEqual(
          result.tests.map(({ id, look, z, alpha, crossed, harmCrossed, futilityCrossed, counts }, place) => ({
            ...{ id, look, crossed, harmCrossed, futilityCrossed, counts },
            z: expect.closeTo(z, 9),
            alpha: expect.closeTo(alpha ?? plan.tests[place].boundary.alpha, 12),
            rejectedAt: rejected[id],
          })),
        );
        expect(meeting.met).toBe(result.guideline?.met);
        const { resize } = result.tests[0];
        if (!meeting.stop)
          expect(meeting.resize).toEqual(
            resize && { ...resize, conditionalPower: expect.closeTo(resize.conditionalPower, 9) },
          );
        happened
          .add(meeting.stop)
          .add(meeting.resize?.zone)
          .add(meeting.met && 'met');
        if (result.tests.some((own) => own.rejectedBy < own.rejectedAt)) happened.add('looked back');
        if (result.tests.some((own) => own.crossed && !own.counts)) happened.add('gated');
      }
    }
    expect([...happened]).toEqual(
      expect.arrayContaining(['efficacy', 'harm', 'futility', 'end', 'met', 'promising', 'looked back', 'gated']),
    );
  }, 60_000);

  test('of one test stops where the board of one test does, also by a boundary on the effect', async () => {
    const keys = resizedEvents({
      resize: undefined,
      hazardRatio: ratio(0.6),
      design: { effect: -0.5, power: 0.8, information: [20, 40] },
      boundary: { alpha: 0.025, sides: 1, rule: typed('effect', -0.6, 'rest') },
    });
    const [alone, whole] = [{}, { stopWhen: { any: ['test'] } }].map(
      (more) => new TrialSimulator(parsed({ ...keys, ...more })),
    );
    for (let trial = 0; trial < 150; trial++) {
      const ending = alone.run(trial, kernel);
      expect(whole.run(trial, kernel)).toMatchObject(ending);
    }
    const quick = await simulate(parsed({ ...keys, trials: 150 }), inline);
    const general = await simulate(parsed({ ...keys, trials: 150, stopWhen: { any: ['test'] } }), inline);
    expect(quick.characteristics.looks).toEqual(general.characteristics.looks);
  });

  test('without a guideline goes on until every hypothesis is rejected', () => {
    const scenario = parsed(threeEndpoints([0.6, 0.5, 0.6]));
    const left = (meeting) => meeting.tests.filter(({ rejectedAt }) => rejectedAt === null).length;
    const meetings = Array.from({ length: 30 }, (_, trial) => followed(scenario, trial).meetings).flat();
    for (const meeting of meetings) expect(meeting.stop === 'efficacy').toBe(left(meeting) === 0);
    expect(meetings.some((meeting) => !meeting.stop && left(meeting) < 3)).toBe(true);
  });
});

describe('a resized trial', () => {
  const grownOf = (keys) =>
    Array.from({ length: 60 }, (_, trial) => followed(parsed(keys), trial)).filter(
      ({ meetings }) => meetings[0].resize,
    );

  test('waits for the new number of events', () => {
    const trials = grownOf(resizedEvents({ hazardRatio: ratio(0.72) }));
    for (const { meetings } of trials) expect(meetings[1].events).toBe(meetings[0].resize.planned);
    expect(Math.max(...trials.map(({ meetings }) => meetings[1].events))).toBe(240);
  });

  test('takes in the new number of subjects, and looks as long after accrual as planned', () => {
    const trials = grownOf(resizedSubjects(0.3));
    for (const { simulator, meetings } of trials) {
      const [{ resize }, { time }] = meetings;
      expect(simulator.enteredBy(Infinity)).toBe(resize.planned);
      expect(time).toBeCloseTo(resize.planned > 200 ? simulator.population.entry[resize.planned] + 1 : 21, 9);
      expect(simulator.observe(time).subjects).toBe(resize.planned);
    }
    expect(Math.max(...trials.map(({ meetings }) => meetings[0].resize.planned))).toBe(300);
  });

  test("has its zones' chances", async () => {
    const { plan, looks } = (await simulate(parsed(resizedEvents({ trials: 2000 })), inline)).characteristics;
    // At t = 1/2 the final boundary is 1.9686 (Lan and DeMets), and conditional power is Φ(2z − √2 b): 0.36 at z = 1.2128.
    const { unfavourable, promising, favourable } = plan.zones;
    expect(Math.abs(unfavourable.value - normalTail(-1.2128))).toBeLessThan(3 * unfavourable.error);
    expect(unfavourable.value + promising.value + favourable.value + looks[0].efficacy.value).toBeCloseTo(1, 12);
  });
});

describe('the figures of a whole plan', () => {
  test('count as errors only the true nulls, in the scenario and with no effect', async () => {
    const base = threeEndpoints([0.6, 0.6, 1], { falsePositives: true, stopWhen: { all: ['os'] }, trials: 400 });
    const found = await simulate(parsed({ ...base, graph: { ...base.graph, alpha: 0.2 } }), inline);
    const [{ plan, stops }, { plan: unaffected }] = [found.characteristics, found.underNull];
    expect(plan.hypotheses.map(({ nullIsTrue }) => nullIsTrue)).toEqual([false, false, true]);
    expect(plan.familyWiseError).toEqual(plan.hypotheses[2].rejection);
    expect(plan.familyWiseError.value).toBeGreaterThan(0);
    expect(plan.guidelineMet).toEqual(stops.efficacy);
    expect(found.rejection).toBe(plan.hypotheses[0].rejection.value);
    expect(unaffected.familyWiseError).toEqual(unaffected.anyRejected);
    expect(unaffected.familyWiseError.value).toBeLessThan(0.2 + 3 * unaffected.familyWiseError.error);
  });

  const steps = (...values) => values.map((value, from) => ({ from, value }));
  const measured = (statistic, ...values) =>
    resizedSubjects(0, {
      statistic,
      resize: undefined,
      measurements: { visits: [0, 1, 2], deviation: 1, difference: steps(...values) },
    });
  const timed = (statistic, values, more) =>
    resizedEvents({ statistic, hazardRatio: steps(...values), resize: undefined, ...more });
  const inferior = { kind: 'cox-score', margin: 0.2624 };
  const covariate = { name: 'age', distribution: 'normal', effect: 1 };
  // Each follows from the null hypothesis: no effect, or for one side none beyond the margin.
  test.each([
    ['no effect', timed(rank, [1]), true],
    ['benefit', timed(rank, [0.8]), false],
    ['delayed benefit', timed(rank, [1, 0.8]), false],
    ['harm, one-sided', timed(rank, [1.2]), true],
    ['harm, two-sided', timed(rank, [1.2], { boundary: byEvents(160, { alpha: 0.05, sides: 2 }) }), false],
    ['more events where they are good', timed(rank, [1.2], { better: 'higher' }), false],
    ['crossing hazards', timed(rank, [1.2, 0.8]), null],
    ['confounding', timed(rank, [1], { covariates: [{ ...covariate, correlation: 0.3 }] }), null],
    ['a ratio at the margin', timed(inferior, [1.3]), true],
    ['a ratio within the margin', timed(inferior, [1.2]), false],
    ['no effect against a margin', timed(inferior, [1], { covariates: [covariate] }), false],
    ['a margin and a covariate left out', timed(inferior, [1.3], { covariates: [covariate] }), null],
    ['an effect after the visit read', measured({ kind: 'means', visit: 1 }, 0, 0, 1), true],
    ['an effect at the visit read', measured({ kind: 'means', visit: 2 }, 0, 0, 1), false],
    ['parallel slopes', measured({ kind: 'slopes' }, 1, 1, 1), true],
  ])('tell whether the null is true under %s', (_, keys, expected) => {
    const scenario = parsed(keys);
    expect(trueNulls(scenario, planOf(scenario))).toEqual([expected]);
  });

  test('give no family-wise error where a null may or may not be true', async () => {
    const scenario = parsed(threeEndpoints([1, 1, 1], { hazardRatio: steps(1.2, 0.8), trials: 10 }));
    expect((await simulate(scenario, inline)).characteristics.plan.familyWiseError).toBeNull();
  });
});

describe('a scenario is refused by its own key', () => {
  const three = threeEndpoints([1, 1, 1]);
  const withTest = (more) => ({ ...three, tests: [{ ...three.tests[0], ...more }, three.tests[1]] });
  const second = { id: 'second', endpoint: 'outcome', statistic: rank, boundary: byEvents(160, { alpha: 0.01 }) };
  test.each([
    ['solve', { ...three, solve: { for: 'events', power: 0.8 } }],
    ['id', { ...three, id: '?' }],
    ['ownLooks', { ...three, ownLooks: [1, 4] }],
    ['tests[0].looks', withTest({ looks: [2, 1] })],
    ['tests[0].endpoint', withTest({ endpoint: 'nowhere' })],
    ['tests[0].statistic', withTest({ statistic: { kind: 'negative-binomial' } })],
    ['covariates', withTest({ statistic: { kind: 'cox-score', covariates: ['age'] } })],
    ['falsePositives', { ...withTest({ statistic: { kind: 'cox-score', margin: 0.2 } }), falsePositives: true }],
    ['graph.weights', { ...three, graph: { ...three.graph, weights: { os: 1, pfs: 1, relapse: 0 } } }],
    ['stopWhen.any', { ...three, stopWhen: { any: ['nothing'] } }],
    ['resize', resizedEvents({ looks: { times: [10, 20] } })],
    ['resize.atMost', resizedEvents({ subjects: 200 })],
    ['tests[0].resize', resizedEvents({ tests: [{ ...second, resize: RESIZE }] })],
    ['looks.times', resizedSubjects(0, { looks: { times: [5, 15] } })],
  ])('%s', (key, keys) => {
    expect(checkScenario(JSON.parse(JSON.stringify(keys))).map((problem) => problem.key)).toEqual([key]);
  });
});
