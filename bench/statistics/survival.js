// The Wald tests and the comparisons of curves beside R, on 10,000 simulated subjects whose times are whole days.
import { compareArms } from '../../src/core/look/tests/compare.ts';
import { withCompeting } from '../../test/support/competing.js';
import { parsed, smallPlan, snapshotOf, subjectsTable } from '../../test/support/plans.js';
import { seeded } from '../../test/support/random.js';
import { cpuSeconds, runROn } from '../support/timing.js';

const boundary = { alpha: 0.025, sides: 1, rule: { family: 'per-look', values: [0.025] } };
const covariates = ['age', 'score', 'male'];

const TIMED = [
  ['Cox Wald test, three covariates', 'survival::coxph', { kind: 'cox-wald', covariates, ties: 'efron' }],
  ['Survival at a time', 'survival::survfit', { kind: 'survival-at', time: 730 }],
  ['Restricted mean', 'survival::survfit', { kind: 'restricted-mean', time: 730 }],
  ['Cumulative incidence', 'survival::survfit', { kind: 'cumulative-incidence', time: 730 }],
  ['Fine-Gray, three covariates', 'cmprsk::crr', { kind: 'fine-gray', covariates }],
];

export default async function rows() {
  const random = seeded(1);
  const subjects = Array.from({ length: 10_000 }, (_, index) => {
    const [treated, age, score, male] = [index % 2, 60 + 10 * random.normal(), random.normal(), (index >> 1) % 2];
    const risk = Math.exp(-0.2 * treated + 0.03 * (age - 60) + 0.3 * score);
    const exits = [1500 * random.uniform(), (2000 * random.exponential()) / risk, 4000 * random.exponential()];
    const first = Math.min(...exits);
    return { treated, time: Math.ceil(first), cause: exits.indexOf(first), age, score, male };
  });
  const columns = Object.keys(subjects[0]).map((name) => [name, subjects.map((own) => own[name])]);
  const inR = runROn('survival.R', Object.fromEntries(columns));
  const tests = TIMED.map(([, , statistic]) => ({ id: statistic.kind, endpoint: 'death', statistic, boundary }));
  const plan = parsed(smallPlan({ endpoints: withCompeting(), tests }));
  const table = subjectsTable(subjects.map(({ treated, time, cause, ...rest }) => ['CT'[treated], time, cause, rest]));
  const snapshot = snapshotOf(plan, [table]);
  return TIMED.map(([name, other, { kind }], index) => {
    const { seconds, value } = cpuSeconds(() => compareArms(plan, plan.tests[index], snapshot));
    const { estimate, standardError, seconds: otherSeconds } = inR[kind];
    const gaps = [value.estimate - estimate, value.estimate / value.standardError - estimate / standardError];
    return { name, seconds, other, otherSeconds, gap: Math.max(...gaps.map(Math.abs)) };
  });
}
