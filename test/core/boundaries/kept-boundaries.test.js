// Efficacy, harm and futility each keep their boundary, and assume the end that the trial will reach.
import { describe, expect, test } from 'vitest';
import { judgeAll } from '../../../src/core/boundaries/monitor.ts';
import { independentIncrements } from '../../../src/core/boundaries/recursion.ts';
import { chiSquareLaw, correlatedLaw } from '../../../src/core/boundaries/simulated-laws.ts';
import { stopOf, Stopping } from '../../../src/core/boundaries/stopping.ts';
import { normalTail } from '../../../src/core/numerics/distributions.ts';
import { computeBounds, parseDesign } from '../../../src/core/plan/design-file.ts';
import { expectNear } from '../../support/expect.js';
import { runLooks, smallPlan, subjectsTable } from '../../support/plans.js';
import { seeded } from '../../support/random.js';
import { day, tableOf } from '../../support/tables.js';
import { afterWave, binary, bySubjects, meansOf, spread, wavesPlan, wavesTable, withZ } from '../../support/waves.js';

const OBF = { alpha: 0.025, sides: 1, rule: { family: 'obrien-fleming' } };
const HARM = { alpha: 0.025, rule: { family: 'pocock' } };
const bounds = (design) => computeBounds(parseDesign(JSON.stringify({ ...OBF, ...design }), 'design.json'));
const firstTests = async (...run) => (await runLooks(...run)).map(({ tests }) => tests[0]);

describe('when information falls', () => {
  test('36 deaths against 6 cross the harm boundary', async () => {
    const waves = [
      [1, 1],
      [18, 2],
      [17, 3],
    ].map((deaths) => deaths.map((count) => binary(200, count)));
    const deaths = meansOf('y', bySubjects(1200, { harm: HARM }), { statistic: { kind: 'proportions', visit: 0 } });
    const looks = await firstTests(
      wavesPlan(3, [deaths], 'lower'),
      [wavesTable({ y: waves })],
      [1, 2, 3].map(afterWave),
    );
    // rpact, asP and asOF at three equal looks.
    expectNear(
      looks.map(({ harmBoundary }) => harmBoundary),
      [-2.279428, -2.294911, -2.29594],
      1e-6,
    );
    expectNear(
      looks.map(({ boundary }) => boundary),
      [3.710303, 2.511427, 1.993047],
      1e-6,
    );
    expect(looks.map(({ harmCrossed, correlatedBy }) => [harmCrossed, correlatedBy])).toEqual([
      [false, 'information'],
      [true, 'size'],
      [true, 'size'],
    ]);
    expect(looks[2].inference.look).toBe(3);
  });

  const FALLING = { information: [10, 11, 9], spendingTime: [1 / 3, 2 / 3, 1] };

  test('earlier boundaries stand, and the new one brings the level to alpha under the new correlations', () => {
    // R: uniroot on mvtnorm::pmvnorm, with the correlations of 10 and 11 for look 2, and of 1, 2 and 3 for look 3.
    expectNear(bounds({ ...FALLING, size: [1, 2, 3] }).boundaries, [3.710303, 2.509309, 1.993372], 1e-6);
  });

  test('a design without sizes says what it lacks, and keeps its harm boundary', () => {
    const [, , last] = bounds({ ...FALLING, harm: HARM }).looks;
    expect(last).toMatchObject({ boundary: null, reason: expect.stringContaining('"size"') });
    expect(last.harmBoundary).toBeLessThan(0);
  });

  const stepsOf = (informations, sizes) =>
    informations.map((information, index) => ({
      look: index + 1,
      final: index === informations.length - 1,
      information,
      size: sizes[index],
      spendingTime: (index + 1) / informations.length,
      z: null,
    }));
  const boundariesOf = (law, steps, boundary = OBF) =>
    judgeAll({ boundary: { ...boundary, afterOverrule: 'keep' }, plannedLooks: steps.length, law }, [], steps).map(
      (look) => look.boundary,
    );
  const [EQUAL, EQUAL_OBF] = [
    [1, 2, 3],
    [3.710303, 2.511427, 1.993047],
  ];

  test('the size of slopes is the spread of their visits', async () => {
    const random = seeded(3);
    const subjects = subjectsTable(Array.from({ length: 20 }, (_, index) => [index % 2 ? 'T' : 'C', 1, 0]));
    const visits = subjects.rows.flatMap(([id]) =>
      [0, 10, 20].map((visit) => ({ id, visit, value: random.normal(), date: day(visit) })),
    );
    const slopes = { id: 'slopes', endpoint: 'marker', statistic: { kind: 'slopes' }, boundary: bySubjects(99) };
    const plan = smallPlan({ plannedLooks: 2, tests: [slopes] }, ['marker']);
    const looks = await firstTests(plan, [subjects, tableOf('markers', visits)], [day(10), day(20)]);
    // Ten an arm, with Σ (t − t̄)² of 50 and then 200.
    expectNear(
      looks.map(({ size }) => size),
      [250, 1000],
    );
  });

  test('spending by information keeps the last efficacy boundary, and still ends at alpha', () => {
    const { looks } = bounds({ information: [6, 4, 10], size: [1, 2, 3] });
    expect(looks[1].boundary).toBe(looks[0].boundary);
    expect(looks[1].alphaSpent).toBeGreaterThan(looks[0].alphaSpent);
    expect(looks[2].alphaSpent).toBe(0.025);
  });

  test('looks that correlate by influence need no growth', () => {
    const law = correlatedLaw((a, b) => Math.sqrt(Math.min(a, b) / Math.max(a, b)));
    expectNear(boundariesOf(law, stepsOf([9, 8, 7], [5, 5, 5])), EQUAL_OBF, 1e-3);
  });

  test('a chi-square then has the boundaries of information in proportion to the events', () => {
    const lawOf = (informations) =>
      chiSquareLaw((look) => [
        [2 * informations[look - 1], -informations[look - 1]],
        [-informations[look - 1], 2 * informations[look - 1]],
      ]);
    const [fallen, grown] = [
      [9, 8, 7],
      [1, 2, 3],
    ].map((own) => boundariesOf(lawOf(own), stepsOf(own, EQUAL), { ...OBF, alpha: 0.05, sides: 2 }));
    expectNear(fallen, grown, 2e-3);
  });

  test("a simulated board's short cuts decide as the boundaries do", () => {
    const random = seeded(13);
    const rules = { boundary: { ...OBF, afterOverrule: 'keep' }, plannedLooks: 4, law: independentIncrements };
    for (let trial = 0; trial < 150; trial++) {
      const informations = [1, 2, 3, 4].map((look) => look * Math.exp(0.6 * random.normal()));
      const steps = stepsOf(informations, [1, 2, 3, 4]).map((step) => ({
        ...step,
        z: 2 + 0.3 * random.normal(),
      }));
      const stopping = new Stopping(rules);
      const stops = judgeAll(rules, [], steps).map(stopOf);
      const taken = steps.slice(0, stops.findIndex(Boolean) + 1);
      expect(taken.map((step) => stopping.at(step))).toEqual(stops.slice(0, taken.length));
    }
  });
});

describe('a look with nothing to spend', () => {
  const FOR_FUTILITY = { rule: { family: 'per-look', values: [0, 0.025] }, information: [20, 40], z: [-1] };

  test('has its futility boundary', () => {
    const byBeta = bounds({ ...FOR_FUTILITY, futility: { beta: 0.1, rule: { family: 'obrien-fleming' } } });
    const rule = { family: 'conditional-power', threshold: 0.2 };
    const byPower = bounds({ ...FOR_FUTILITY, effect: 0.5, futility: { rule } });
    // rpact, asUser with bsOF; and (1.959964 √40 − 0.5 × 20 + Φ⁻¹(0.2) √20) / √20.
    expectNear([byBeta.futilityBoundaries[0], byPower.futilityBoundaries[0]], [0.263226, -0.305882], 1e-5);
    expect([byBeta, byPower].map(({ looks }) => looks[0].futilityCrossed)).toEqual([true, true]);
  });

  test('keeps its harm and futility boundaries when the data are the same, and changes no later one', () => {
    const both = { harm: HARM, futility: { beta: 0.1, rule: { family: 'pocock' } }, effect: 1 };
    const { looks } = bounds({ ...both, information: [4, 4, 8, 12] });
    expect(looks[1]).toMatchObject({
      boundary: null,
      harmBoundary: looks[0].harmBoundary,
      futilityBoundary: looks[0].futilityBoundary,
      harmAlphaSpent: looks[0].harmAlphaSpent,
    });
    // rpact, asP at three equal looks.
    expectNear([looks[2].harmBoundary, looks[3].harmBoundary], [-2.294911, -2.29594], 1e-6);
  });

  test('a final look on the same data is a single test at alpha', () => {
    expectNear(bounds({ information: [4, 4], spendingTime: [0.5, 1] }).boundaries[1], 1.959964, 1e-6);
  });

  test('a closed test is still watched for harm, and says what that costs', async () => {
    const plan = wavesPlan(3, [meansOf('y', bySubjects(200, { harm: HARM }))]);
    const [, later] = await firstTests(plan, [wavesTable({ y: [withZ(0), withZ(-6)] })], [1, 2].map(afterWave));
    expect(later).toMatchObject({ boundary: null, harmCrossed: true, level: { held: true } });
    expectNear(later.harmBoundary, -1.959964, 1e-6);
    expect(later.notes.join()).toContain('The harm boundary is kept');
  });
});

describe('the horizon', () => {
  const futility = { rule: { family: 'conditional-power', threshold: 0.2 } };
  const design = { effect: 0.325, power: 0.9, information: [50, 100] };
  const table = wavesTable({ y: [[spread(100, 0, 1.4), spread(100, 0, 1.4)]] });

  test("is the planned subjects, not the design's information", async () => {
    const plan = wavesPlan(2, [meansOf('y', bySubjects(400, { futility }), { design })]);
    const [{ information, conditionalPower, futilityCrossed, horizon }] = await firstTests(
      plan,
      [table],
      [afterWave(1)],
    );
    // Φ((θ I − b √2I) / √I), with rpact's asOF final boundary of 1.968596: about 0.13.
    const deviate = (0.325 * information - 1.968596 * Math.sqrt(2 * information)) / Math.sqrt(information);
    expectNear([conditionalPower.design, horizon.information], [normalTail(-deviate), 2 * information], 1e-6);
    expect(futilityCrossed).toBe(true);
  });

  const CALENDAR = { scale: 'calendar', start: day(0), end: day(200) };

  test.each([
    ['the planned information', { scale: 'information', planned: 300 }, undefined, () => 300],
    // A quarter of the calendar has gone.
    ["the calendar's end", CALENDAR, undefined, (information) => 4 * information],
    // By day 50 the design foresees a third of its first look's 50, which is a sixth of the whole.
    ["the calendar's end, as the design's dates shape it", CALENDAR, { dates: [day(150), day(200)] }, (own) => 6 * own],
  ])('is %s where the plan spends by that', async (_, spendingTime, schedule, end) => {
    const plan = { ...wavesPlan(2, [meansOf('y', bySubjects(0, { spendingTime }), { design })]), schedule };
    const [{ horizon, information }] = await firstTests(plan, [table], [afterWave(1)]);
    expectNear(horizon.information, end(information));
  });

  test("outlasts a design's information that is passed early, so futility by power stays", async () => {
    const boundary = { ...OBF, rule: { family: 'per-look', values: [0.005, 0.02] }, futility };
    const small = { ...design, effect: 0.8, information: [8, 16] };
    const [look] = await firstTests(wavesPlan(2, [meansOf('y', boundary, { design: small })]), [table], [afterWave(1)]);
    expect(look.horizon).toEqual({ basis: 'looks', information: 2 * look.information });
    expect(look.futilityBoundary).not.toBeNull();
  });

  test.each([undefined, { effect: -0.37, power: 0.9, information: [25, 50, 75] }])(
    'after an extra early look, the next is the first planned one, in the events that the test counts (design %j)',
    async (own) => {
      const rows = Array.from({ length: 800 }, (_, index) => [
        index % 2 ? 'T' : 'C',
        index < 60 ? 1 + index : 100,
        Number(index < 60),
        { site: index % 3 ? 'A' : '' },
      ]);
      const boundary = { ...OBF, spendingTime: { scale: 'events', planned: 300 } };
      const logrank = {
        id: 'os',
        endpoint: 'death',
        statistic: { kind: 'rank', strata: ['site'] },
        boundary,
        design: own,
      };
      const [{ tests, projection }] = await runLooks(
        smallPlan({ plannedLooks: 3, tests: [logrank] }),
        [subjectsTable(rows)],
        [day(100)],
      );
      expect([tests[0].events, projection.next.events]).toEqual([40, 100]);
      expectNear(
        tests[0].projected.map(({ spendingTime }) => 300 * spendingTime),
        [100, 200, 300],
      );
      // The test counts 2 in 3 events, so 90 more are wanted of 740 who wait, at a rate of 60 in 75,830 days.
      expect(projection.next.date).toBe(day(100 + Math.ceil((-75_830 / 60) * Math.log(1 - 90 / 740))));
    },
  );
});
