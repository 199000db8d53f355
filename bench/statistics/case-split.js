// The case split, with its exact interval, beside R on a simulated trial.
import { compareArms } from '../../src/core/look/tests/compare.ts';
import { intervalAround } from '../../src/core/look/tests/intervals.ts';
import { indices } from '../../src/core/numerics/arrays.ts';
import { parsed, smallPlan } from '../../test/support/plans.js';
import { seeded } from '../../test/support/random.js';
import { cpuSeconds, runROn } from '../support/timing.js';

/** One call is too brief for the clock. */
const CALLS = 200;

export default async function rows() {
  const [random, subject] = [seeded(1), indices(10_000)];
  const arm = subject.map((own) => own % 2);
  const drawn = arm.map((treated) => Math.ceil(10_000 * (1 + treated) * random.exponential()));
  const [time, event] = [drawn.map((own) => Math.min(own, 365)), drawn.map((own) => own <= 365)];
  const snapshot = {
    ids: subject.map(String),
    arm,
    endpoints: { death: { kind: 'time-to-event', subject, time, event } },
  };
  const boundary = { alpha: 0.025, sides: 1, rule: { family: 'per-look', values: [0.025] } };
  const plan = parsed(
    smallPlan({ tests: [{ id: 'test', endpoint: 'death', statistic: { kind: 'case-split' }, boundary }] }),
  );
  const analyse = () => {
    const comparison = compareArms(plan, plan.tests[0], snapshot);
    return [comparison.estimate, ...intervalAround(plan.tests[0], comparison)];
  };
  const { seconds, value } = cpuSeconds(() => indices(CALLS).map(analyse)[0], 3);
  const r = runROn('case-split.R', { treated: arm, time, event });
  const gap = Math.max(...value.map((own, index) => Math.abs(own - r.figures[index])));
  return [{ name: 'Case split', seconds: seconds / CALLS, other: 'stats::poisson.test', otherSeconds: r.seconds, gap }];
}
