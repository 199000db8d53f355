// Every statistic's examples, on tiny data and under no effect.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compareArms } from '../../../src/core/look/tests/compare.ts';
import { testBlocks } from '../../../src/core/present/meeting/tests.ts';
import { STATISTICS, traitsOf } from '../../../src/core/statistics/index.ts';
import { expectFinite, expectNear } from '../../support/expect.js';
import { ENDPOINTS, parsed, runLooks, smallPlan, snapshotOf, subjectsTable } from '../../support/plans.js';
import { seeded } from '../../support/random.js';
import { day, tableOf } from '../../support/tables.js';

const ONE_LOOK = { alpha: 0.025, sides: 1, rule: { family: 'per-look', values: [0.025] } };
const testOf = (statistic, endpoint) => ({ id: 'test', endpoint, statistic, boundary: ONE_LOOK });

/** Examples may name these: `death` has competing events, and `grade` is an outcome of three levels. */
const endpoints = {
  ...ENDPOINTS,
  death: { ...ENDPOINTS.death, event: { column: 'event', values: [1], competing: [2] } },
  grade: { kind: 'outcome', table: 'subjects', value: 'grade', levels: [0, 1, 2], window: 1, better: 'lower' },
};

const ENDPOINT_OF = { 'time-to-event': 'death', recurrent: 'attacks', repeated: 'marker', outcome: 'grade' };
const EVERY_TEST = STATISTICS.flatMap(({ kind, endpoints: [endpoint], examples }) =>
  examples.map((keys, index) => ({ ...testOf({ kind, ...keys }, ENDPOINT_OF[endpoint.kind]), id: `${kind} ${index}` })),
);

function tablesOf(subjects) {
  const rowsOf = (f) => subjects.flatMap((subject, index) => f(subject).map((row) => ({ id: `S${index}`, ...row })));
  return [
    subjectsTable(subjects.map(({ arm, time, event, age, site, grade }) => [arm, time, event, { age, site, grade }])),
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
    event: fc.constantFrom(0, 1, 1, 2),
    grade: fc.nat(2),
    age: fc.nat(3),
    site: fc.constantFrom('a', 'b', ''),
    attacks: fc.array(fc.nat(4), { maxLength: 3 }),
    values: fc.array(fc.nat(1), { maxLength: 3 }),
  });
  const plan = smallPlan({ tests: EVERY_TEST, endpoints });
  const property = fc.asyncProperty(
    fc.array(subject, { minLength: 1, maxLength: 14, size: 'max' }),
    async (subjects) => {
      const [result] = await runLooks(plan, tablesOf(subjects));
      const [swapped] = await runLooks({ ...plan, arms: { control: 'T', treatments: ['C'] } }, tablesOf(subjects));
      expectFinite(result);
      result.tests.forEach(({ z, notes }, index) => {
        if (z === null) expect(notes.length).toBeGreaterThan(0);
        // An exact tail holds the observed outcome on either side.
        else if (result.tests[index].cases) expect(swapped.tests[index].z + z).toBeLessThan(0);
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
  const plan = parsed(smallPlan({ tests: EVERY_TEST, endpoints }));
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
        event: death < censoring ? 1 + Number(random.uniform() < 0.25) : 0,
        grade: Math.floor(3 * random.uniform()),
        age,
        site: 'ab'[(index >> 1) % 2],
        attacks,
        values,
      };
    });
    const snapshot = snapshotOf(plan, tablesOf(subjects));
    return plan.tests.map((own) => compareArms(plan, own, snapshot, { skipEstimate: true }).z);
  });
  plan.tests.forEach(({ statistic }, index) => {
    // Its z is not normal, and its level is tested by enumeration.
    if (traitsOf(statistic).split) return;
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
