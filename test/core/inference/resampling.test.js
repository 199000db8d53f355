import { expect, test } from 'vitest';
import { isoDate } from '../../../src/core/data/dates.ts';
import { hybridInterval } from '../../../src/core/inference/hybrid.ts';
import { bestTilt, bootstrapTail } from '../../../src/core/inference/tilted-bootstrap.ts';
import { projectLooks } from '../../../src/core/look/summaries/projection.ts';
import { indices } from '../../../src/core/numerics/arrays.ts';
import { computeBounds, parseDesign } from '../../../src/core/plan/design-file.ts';
import { OUTCOME, planOf } from '../../../src/core/simulation/scenario.ts';
import { inline } from '../../support/compute.js';
import { scenarioWith, stoppedTrial } from '../../support/simulated.js';

const inDays = (changes) =>
  scenarioWith({
    subjects: 1200,
    unit: 'days',
    accrual: [{ duration: 700, weight: 1 }],
    hazard: [{ from: 0, rate: 0.0006 }],
    hazardRatio: [{ from: 0, value: 0.8 }],
    dropout: 0.0002,
    ...changes,
  });

test('after a single look of a large trial, both forms give the Wald interval', async () => {
  const { model, estimate, standardError } = stoppedTrial(inDays({ looks: { times: [1000] } }), 0);
  const found = await hybridInterval(model, standardError, inline, { replicates: 4000 });
  // A 2.5% quantile of 4,000 has a Monte Carlo error of 0.042 standard errors.
  for (const { estimate: middle, interval } of [found.direct, found.importance])
    [interval[0], middle, interval[1]].forEach((own, place) =>
      expect(Math.abs((own - estimate) / standardError - 1.96 * (place - 1))).toBeLessThan(0.17),
    );
});

test('after an early stop with a small effect, it moves as the stagewise interval does', async () => {
  // With near-normal scores, order (13) is the stagewise order, whose interval comes from recursive integration.
  const boundary = { alpha: 0.05, sides: 2, rule: { family: 'classical-pocock' } };
  const scenario = inDays({ looks: { times: [700, 800, 900, 1000, 1100] }, boundary });
  const { model, estimate, standardError, looks } = indices(60)
    .map((trial) => stoppedTrial(scenario, trial))
    .find(({ look }) => look === 4);
  const information = [...looks.map((look) => look.information), 500];
  const { inference } = computeBounds(
    parseDesign(JSON.stringify({ ...boundary, information, z: looks.map(({ z }) => z) }), 'design'),
  );
  const { direct } = await hybridInterval(model, standardError, inline, { replicates: 4000 });
  expect((direct.estimate - estimate) / standardError).toBeGreaterThan(0.1);
  for (const [own, other] of [
    [direct.estimate, inference.estimate],
    [direct.interval[0], inference.interval[1]],
    [direct.interval[1], inference.interval[0]],
  ])
    expect(Math.abs(own + other) / standardError).toBeLessThan(0.17);
});

test('tilting finds a binomial tail with far less error than plain resampling', () => {
  // U* = 2 (20 − 2K) for K ~ Binomial(20, 1/2), and P(K ≥ 17) = 1351 / 2^20.
  const question = {
    fixed: [1, 1],
    resampled: indices(20).map((index) => 2 * (index % 2)),
    threshold: -28,
    replicates: 20_000,
    seed: 1,
  };
  const { direct, importance } = bootstrapTail(question);
  for (const { value, error } of [direct, importance]) expect(Math.abs(value - 1351 / 2 ** 20)).toBeLessThan(4 * error);
  expect(importance.error).toBeLessThan(direct.error / 8);
  // R: optimize(function(a) pnorm(-1.96 - a) * exp(a^2), c(0, 5), tol = 1e-9).
  expect(bestTilt(-1.96)).toBeCloseTo(2.179276, 5);
});

test('the next and final looks are projected where the pooled exponential curve reaches their events', () => {
  const plan = planOf(inDays({ looks: { times: [100, 200, 300, 400, 500] } }));
  const subject = indices(1000);
  const data = {
    kind: 'time-to-event',
    subject,
    time: subject.map((own) => (own < 100 ? 50 : 100)),
    event: subject.map((own) => own < 100),
  };
  const snapshot = { cutoff: isoDate(100), ids: subject, entry: subject.map(() => 0), endpoints: { [OUTCOME]: data } };
  const tests = [
    { id: plan.tests[0].id, events: 100, projected: [0.4, 0.6, 0.8, 1].map((spendingTime) => ({ spendingTime })) },
  ];
  const { next, final } = projectLooks(plan, tests, snapshot);
  // 900 wait at a rate of 100 in 95,000 days: 900 (1 − e^(−t / 950)) = the events still wanted.
  const due = (wanted) => isoDate(100 + Math.ceil(-950 * Math.log(1 - wanted / 900)));
  expect([next.date, final.date]).toEqual([due(100), due(400)]);
  expect([next.range[0], next.date, next.range[1]].toSorted()).toEqual([next.range[0], next.date, next.range[1]]);
  // Nobody enters during a planned pause, which here outlasts both looks.
  const accrual = [
    [0, 1000],
    [2000, 1000],
    [2100, 3000],
  ].map(([day, subjects]) => ({ date: isoDate(day), subjects }));
  expect(projectLooks({ ...plan, schedule: { accrual } }, tests, snapshot).final.date).toBe(due(400));
});
