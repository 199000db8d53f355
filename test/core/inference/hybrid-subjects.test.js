// Hybrid resampling with strata, covariates and weights, on simulated data.
import { expect, test } from 'vitest';
import { hybridReplicates } from '../../../src/core/inference/hybrid-replicates.ts';
import { Replicate } from '../../../src/core/inference/hybrid-subjects.ts';
import { hybridInterval } from '../../../src/core/inference/hybrid.ts';
import { compareArms } from '../../../src/core/look/tests/compare.ts';
import { hybridAnalysis, hybridModel } from '../../../src/core/look/tests/hybrid-model.ts';
import { sum } from '../../../src/core/numerics/arrays.ts';
import { Random } from '../../../src/core/numerics/random.ts';
import { inline } from '../../support/compute.js';
import { expectNear } from '../../support/expect.js';
import { parsed, smallPlan, snapshotOf, subjectsTable } from '../../support/plans.js';
import { seeded } from '../../support/random.js';
import { day } from '../../support/tables.js';

const boundary = { alpha: 0.025, sides: 1, rule: { family: 'per-look', values: [0.025] } };
const planWith = (statistic, keys) =>
  parsed(smallPlan({ tests: [{ id: 'test', endpoint: 'death', statistic, boundary, ...keys }] }));

const END = 400;
const random = seeded(5);
/** Site "d" has no events, and the first subject has no site. */
const SUBJECTS = Array.from({ length: 300 }, (_, index) => {
  const [age, site, entry] = [random.normal(), index % 50 === 7 ? 3 : index % 3, Math.floor(300 * random.uniform())];
  const time = Math.ceil((300 * random.exponential()) / Math.exp(age + site / 2 - 0.4 * (index % 2)));
  const end = Math.min(END - entry, Math.ceil(1000 * random.exponential()));
  const columns = { age, site: index > 0 ? 'abcd'[site] : '', entry: day(entry) };
  return ['CT'[index % 2], Math.min(time, end), Number(time <= end && site < 3), columns];
});

function stopped(statistic) {
  const plan = planWith(statistic);
  const snapshot = snapshotOf(plan, [subjectsTable(SUBJECTS)], day(END));
  const result = compareArms(plan, plan.tests[0], snapshot);
  const model = hybridModel(plan, plan.tests[0], [{ ...result, final: true, cutoff: day(END) }], snapshot);
  const { subject, time, event } = snapshot.endpoints.death;
  const rows = subject.flatMap((own, row) =>
    snapshot.columns.site?.[own] === null ? [] : { subject: own, time: time[row], event: event[row] },
  );
  return { plan, snapshot, result, model, rows };
}

const ADJUSTED = { kind: 'cox-score', strata: ['site'], covariates: ['age'] };

test("the fitted world expects each stratum's real events, and solves Cox's equations", () => {
  // Breslow's martingale residuals sum to 0 in a stratum, and at the estimate they are orthogonal to each regressor.
  const { model, rows } = stopped(ADJUSTED);
  const { strata, times, hazard, risk, arm, estimate, x } = model;
  const residuals = rows.map(({ time, event }, row) => {
    const [from, to] = strata.starts.subarray(strata.of[row]);
    const last = times.findLastIndex((own, at) => at >= from && at < to && own <= time);
    return event - risk[row] * Math.exp(estimate * arm[row]) * (hazard[last] ?? 0);
  });
  const along = (weight) => sum(residuals.map((own, row) => own * weight(row)));
  for (const stratum of [0, 1, 2, 3])
    expectNear(
      along((row) => strata.of[row] === stratum),
      0,
    );
  for (const column of [0, 1])
    expectNear(
      along((row) => x[2 * row + column]),
      0,
      1e-4,
    );
});

test.each([
  { kind: 'rank', strata: ['site'] },
  { kind: 'rank', strata: ['site'], rho: 1, variance: 'by-arm' },
  { kind: 'rank', strata: ['site'], weight: { modest: 60 } },
  ADJUSTED,
  { ...ADJUSTED, ties: 'efron', variance: 'robust', margin: 0.2 },
  { kind: 'cox-score', covariates: ['age', 'site'] },
  { ...ADJUSTED, kind: 'cox-wald', ties: 'efron', margin: -0.1 },
  { ...ADJUSTED, kind: 'cox-wald', variance: 'robust' },
])('a replicate has the z that %j gives on its subjects written out', (statistic) => {
  const { plan, snapshot, model, rows } = stopped(statistic);
  const { strata, times, hazard, lost, tied, risk, arm, looks } = model;
  const [beta, draws] = [-0.7, new Random(1, 0)];
  const exits = rows.map((_, row) => {
    const [borne, loss] = [draws.exponential() / risk[row] / Math.exp(beta * arm[row]), draws.uniform()];
    const first = strata.starts[strata.of[row]];
    let time = 0;
    for (let at = first; at < first + looks[0].reach[row] && lost[at] < loss; at++) {
      time = times[at];
      if (borne <= hazard[at]) return { time: time - (tied[at] ? 0 : (1 - borne / hazard[at]) / 2), event: true };
    }
    return { time, event: false };
  });
  const death = {
    subject: rows.map(({ subject }) => subject),
    time: exits.map(({ time }) => time),
    event: exits.map(({ event }) => event),
  };
  const expected = compareArms(plan, plan.tests[0], { ...snapshot, endpoints: { death } });
  const replicate = new Replicate(model);
  replicate.draw(new Random(1, 0));
  replicate.place(beta);
  const { z, information, events } = replicate.statisticAt(0);
  expectNear([-z, information, events], [expected.z, expected.information, expected.events], 1e-5);
});

test('after a single look, an adjusted test has about the Wald interval', async () => {
  const { model, result } = stopped(ADJUSTED);
  const { direct, importance } = await hybridInterval(model, result.standardError, inline, { replicates: 1000 });
  // A 2.5% quantile of 1,000 has a Monte Carlo error of 0.085 standard errors; this is four of those.
  for (const { estimate, interval } of [direct, importance])
    [interval[0], estimate, interval[1]].forEach((own, place) =>
      expect(Math.abs((own - result.estimate) / result.standardError - 1.96 * (place - 1))).toBeLessThan(0.34),
    );
});

test("a replicate with no treated event is below the real trial, though Wald's test cannot be made", () => {
  const { model } = stopped({ ...ADJUSTED, kind: 'cox-wald' });
  expect([...hybridReplicates({ model, grid: [-20], seed: 1, first: 0, replicates: 10 }).above]).toEqual([0]);
});

test('without strata, a weight by time reaches the replicates', () => {
  // Doubling a weight halves S / V in the real trial and the replicates alike.
  const run = (statistic) =>
    hybridReplicates({ model: stopped(statistic).model, grid: [-0.5, -0.2], seed: 1, first: 0, replicates: 50 }).above;
  expect(run({ kind: 'rank', weight: { byTime: [{ from: 0, value: 2 }] } })).toEqual(run({ kind: 'rank' }));
});

test.each([
  [{ kind: 'win-ratio' }, {}, /estimates the win ratio$/],
  [{ kind: 'accelerated-life' }, {}, /estimates the time ratio$/],
  [{ kind: 'cox-score', relativeRisk: 'linear' }, {}, /estimates the excess relative risk$/],
  [{ kind: 'cox-wald', relativeRisk: 'linear' }, {}, /estimates the excess relative risk$/],
  [
    { kind: 'cox-score', timeDependent: { table: 't', start: 'a', stop: 'b', covariates: ['c'] } },
    {},
    /time-dependent/,
  ],
  [{ kind: 'rank' }, { scores: { C: 0, T: 2 } }, /one treatment with control/],
])('%j %j is told why it has none', (statistic, keys, reason) =>
  expect(hybridAnalysis(planWith(statistic, keys).tests[0])).toMatch(reason),
);
