// Normal scores and the Buckley-James adjustment beside R, on a simulated trial. R's survdiff has no normal scores,
// so it is timed with rho = 1, and the gap is that of Cox's estimate.
import { compareArms } from '../../src/core/look/tests/compare.ts';
import { parsed, smallPlan, snapshotOf, subjectsTable } from '../../test/support/plans.js';
import { seeded } from '../../test/support/random.js';
import { cpuSeconds, runROn } from '../support/timing.js';

export default async function rows() {
  const random = seeded(1);
  const subjects = Array.from({ length: 10_000 }, (_, index) => {
    const [treated, age, score] = [index % 2, Math.round(60 + 10 * random.normal()), Math.round(9 * random.uniform())];
    const time = Math.ceil(Math.exp(8 - 0.03 * age + 0.1 * score + 0.1 * treated + random.normal()));
    const censoring = Math.ceil(3000 * random.uniform());
    return { treated, age, score, time: Math.min(time, censoring), event: Number(time <= censoring) };
  });
  const boundary = { alpha: 0.025, sides: 1, rule: { family: 'per-look', values: [0.025] } };
  const tests = [
    { kind: 'rank', weight: { score: 'normal' } },
    { kind: 'accelerated-life', covariates: ['age', 'score'], fit: 'buckley-james' },
  ].map((statistic) => ({ id: statistic.kind, endpoint: 'death', statistic, boundary }));
  const plan = parsed(smallPlan({ tests }));
  const table = subjectsTable(subjects.map(({ treated, time, event, ...rest }) => ['CT'[treated], time, event, rest]));
  const snapshot = snapshotOf(plan, [table]);
  const rank = cpuSeconds(() => compareArms(plan, plan.tests[0], snapshot));
  const squares = cpuSeconds(() => compareArms(plan, plan.tests[1], snapshot, { skipEstimate: true }));
  const columns = Object.keys(subjects[0]).map((name) => [name, subjects.map((own) => own[name])]);
  const r = runROn('ranks.R', Object.fromEntries(columns));
  return [
    {
      name: 'Normal scores',
      seconds: rank.seconds,
      other: 'survival::survdiff and coxph',
      otherSeconds: r.rank,
      gap: Math.abs(rank.value.estimate - r.estimate),
    },
    {
      name: 'Accelerated life by Buckley-James, z alone',
      seconds: squares.seconds,
      other: 'survival::survfit and stats::lm.fit, iterated',
      otherSeconds: r.squares,
      gap: Math.abs(squares.value.z - r.z),
    },
  ];
}
