// The win ratio beside R, and its time and memory as a simulated trial grows.
import { execFileSync } from 'node:child_process';
import { compareArms } from '../../src/core/look/tests/compare.ts';
import { indices } from '../../src/core/numerics/arrays.ts';
import { parsed, smallPlan } from '../../test/support/plans.js';
import { seeded } from '../../test/support/random.js';
import { cpuSeconds, runROn } from '../support/timing.js';

const timed = { kind: 'time-to-event', table: 'subjects', event: { column: 'event', values: [1] }, better: 'later' };
const endpoints = {
  death: { ...timed, time: 'time' },
  admission: { ...timed, time: 'admission' },
  score: { kind: 'outcome', table: 'subjects', value: 'score', window: 1, better: 'higher' },
};
const boundary = { alpha: 0.025, sides: 1, rule: { family: 'per-look', values: [0.025] } };

/** The snapshot is built directly, since reading tables would set the peak of memory. */
function trialOf(size, then) {
  const [random, subject] = [seeded(1), indices(size)];
  const censoring = subject.map(() => Math.ceil(1500 * random.uniform()));
  const times = (mean) => {
    const drawn = subject.map((own) => Math.ceil(mean * (1 + 0.1 * (own % 2)) * random.exponential()));
    const time = drawn.map((own, row) => Math.min(own, censoring[row]));
    return { kind: 'time-to-event', subject, time, event: drawn.map((own, row) => own === time[row]) };
  };
  const score = { kind: 'outcome', subject, value: subject.map(() => random.normal()) };
  const snapshot = {
    ids: subject.map(String),
    arm: subject.map((own) => own % 2),
    endpoints: { death: times(4000), admission: times(2000), score },
  };
  const tests = [{ id: 'test', endpoint: 'death', statistic: { kind: 'win-ratio', then }, boundary }];
  const plan = parsed(smallPlan({ endpoints, tests }));
  return { snapshot, compare: () => compareArms(plan, plan.tests[0], snapshot) };
}

/** In a process of its own. What the peak gains over the memory held beforehand is an upper limit on the statistic's. */
function growthAt(size) {
  const { seconds, megabytes } = JSON.parse(execFileSync(process.execPath, [import.meta.filename, String(size)]));
  const name = `Win ratio, three endpoints, ${size.toLocaleString('en')} subjects, peak memory up by ${megabytes.toFixed(0)} MB`;
  return { name, seconds, other: null, otherSeconds: null, gap: null };
}

export default async function rows() {
  const { snapshot, compare } = trialOf(10_000, []);
  const { seconds, value } = cpuSeconds(compare);
  const { time, event } = snapshot.endpoints.death;
  const r = runROn('win-ratio.R', { treated: snapshot.arm, time, event });
  const gap = Math.abs(value.estimate - r.estimate);
  return [
    { name: 'Win ratio, one endpoint', seconds, other: 'survival::concordance', otherSeconds: r.seconds, gap },
    ...[20_000, 80_000].map(growthAt),
  ];
}

if (import.meta.main) {
  const { compare } = trialOf(Number(process.argv[2]), ['admission', 'score']);
  const before = process.memoryUsage.rss();
  const { seconds } = cpuSeconds(compare, 1);
  console.log(JSON.stringify({ seconds, megabytes: (1024 * process.resourceUsage().maxRSS - before) / 1e6 }));
}
