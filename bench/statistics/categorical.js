// Binary, ordinal and count outcomes beside R, on a simulated trial.
import { compareArms } from '../../src/core/look/tests/compare.ts';
import { ENDPOINTS, parsed, smallPlan, snapshotOf, subjectsTable } from '../../test/support/plans.js';
import { seeded } from '../../test/support/random.js';
import { tableOf } from '../../test/support/tables.js';
import { cpuSeconds, runROn } from '../support/timing.js';

const outcome = (value, levels) => ({ kind: 'outcome', table: 'subjects', value, levels, window: 1, better: 'higher' });
const endpoints = {
  binary: outcome('binary', [0, 1]),
  grade: outcome('grade', [0, 1, 2, 3, 4]),
  attacks: { ...ENDPOINTS.attacks, better: 'higher' },
};
const [strata, adjusted] = [['site'], { covariates: ['age', 'site'], categorical: ['site'] }];
const TESTS = [
  ['Risk difference, stratified', 'stats::mantelhaen.test', 'binary', { kind: 'risk-difference', strata }],
  ['Risk ratio, stratified', 'stats::mantelhaen.test', 'binary', { kind: 'risk-ratio', strata }],
  ['Logistic regression', 'stats::glm', 'binary', { kind: 'logistic', ...adjusted }],
  ['Proportional odds', 'MASS::polr', 'grade', { kind: 'proportional-odds', ...adjusted }],
  ['Negative binomial', 'MASS::glm.nb', 'attacks', { kind: 'negative-binomial', ...adjusted }],
  ['Rates, stratified', 'survival::coxph', 'attacks', { kind: 'rates', strata }],
];

export default async function rows() {
  const random = seeded(1);
  const subjects = Array.from({ length: 10_000 }, (_, index) => {
    const [treated, age, site] = [index % 2, Math.round(60 + 10 * random.normal()), Math.floor(4 * random.uniform())];
    const effect = 0.1 * treated + 0.03 * (age - 60) + 0.1 * site;
    const [latent, time] = [effect + random.normal(), 100 + Math.floor(600 * random.uniform())];
    const expected = (Math.exp(effect) * random.gamma(2) * time) / 400;
    let count = 0;
    for (let at = random.exponential(); at < expected; at += random.exponential()) count++;
    const grade = [-1, 0, 0.5, 1.5].filter((cut) => latent > cut).length;
    return { treated, age, site, time, count, grade, binary: Number(latent > 0.5) };
  });
  // Evenly spaced, so that R can make the same times from the counts.
  const attacks = subjects.flatMap(({ count, time }, index) =>
    Array.from({ length: count }, (_, at) => ({ id: `S${index}`, time: Math.ceil(((at + 1) * time) / (count + 1)) })),
  );
  const boundary = { alpha: 0.025, sides: 1, rule: { family: 'per-look', values: [0.025] } };
  const tests = TESTS.map(([, , endpoint, statistic]) => ({ id: statistic.kind, endpoint, statistic, boundary }));
  const plan = parsed(smallPlan({ endpoints, tests }));
  const table = subjectsTable(subjects.map(({ treated, time, ...rest }) => ['CT'[treated], time, 0, rest]));
  const snapshot = snapshotOf(plan, [table, tableOf('attacks', attacks)]);
  const columns = Object.keys(subjects[0]).map((name) => [name, subjects.map((own) => own[name])]);
  const r = runROn('categorical.R', Object.fromEntries(columns));
  // The tests share code, whose compiling would otherwise all be charged to the first.
  for (let run = 0; run < 5; run++) for (const own of plan.tests) compareArms(plan, own, snapshot);
  return TESTS.map(([name, other, , { kind }], index) => {
    const { seconds, value } = cpuSeconds(() => {
      const comparison = compareArms(plan, plan.tests[index], snapshot);
      return { ...comparison, limits: comparison.interval?.(1.96) };
    }, 9);
    const gaps = Object.entries(r[kind].figures).map(([key, figure]) => Math.abs(value[key] - figure));
    return { name, seconds, other, otherSeconds: r[kind].seconds, gap: Math.max(...gaps) };
  });
}
