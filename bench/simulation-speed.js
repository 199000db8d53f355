// node bench/simulation-speed.js [--write | --tenth]: design simulation against rpact, and the hybrid interval at BHAT's size.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { hybridInterval } from '../src/core/inference/hybrid.ts';
import { withWorkers } from '../src/main/compute/pool.ts';
import { resource } from '../src/main/resources.ts';
import { FIVE_LOOKS, scenarioWith, stoppedTrial } from '../test/support/simulated.js';
import { hardware, markdownTable, publish, runR, timed } from './support/report.js';

const SCALE = process.argv.includes('--tenth') ? 0.1 : 1;
if (SCALE < 1 && process.argv.includes('--write')) throw new Error('Only a run at full size is published.');
const TRIALS = 50_000 * SCALE;
const REPORT_MEMORY = 'data:text/javascript,process.on("exit", () => console.error(process.resourceUsage().maxRSS))';

const LOGRANK = {
  ...FIVE_LOOKS,
  subjects: 800,
  looks: { events: [100, 200, 300, 400] },
  boundary: { ...FIVE_LOOKS.boundary, spendingTime: { scale: 'events', planned: 400 } },
  trials: TRIALS,
};
const FUTILITY = {
  ...LOGRANK,
  boundary: { ...LOGRANK.boundary, futility: { beta: 0.2, rule: { family: 'obrien-fleming' }, binding: false } },
  design: { information: [25, 50, 75, 100], effect: Math.log(0.75), power: 0.8 },
};

const folder = mkdtempSync(join(tmpdir(), 'dsmb-bench-'));

function runCommand(scenario, ...nodeOptions) {
  const file = join(folder, 'scenario.json');
  writeFileSync(file, JSON.stringify(scenario));
  const command = [...nodeOptions, resource('bin', 'dsmb.js'), 'simulate', file, '--json'];
  const { status, stdout, stderr } = spawnSync(process.execPath, command, { encoding: 'utf8' });
  if (status !== 0) throw new Error(stderr);
  return { power: JSON.parse(stdout).rejection, stderr };
}

async function compared(name, scenario, rpact, goal) {
  const { seconds, value } = await timed(() => runCommand(scenario));
  return [
    name,
    `${seconds.toFixed(2)} s`,
    `${rpact.seconds.toFixed(1)} s`,
    `${(rpact.seconds / seconds).toFixed(1)} ×`,
    `${goal} ×`,
    `${value.power.toFixed(3)}; ${rpact.power.toFixed(3)}`,
  ];
}

// This builds the product if need be.
runCommand({ ...LOGRANK, trials: 10 });
// rpact has no Cox test, and without covariates or ties its logrank test is the same one.
const plain = runR('simulation.R', TRIALS);
const rows = [
  await compared('Logrank test', LOGRANK, plain, 10),
  await compared('Cox score test without covariates', { ...LOGRANK, statistic: { kind: 'cox-score' } }, plain, 3),
  await compared('Logrank test with beta-spending futility', FUTILITY, runR('simulation.R', TRIALS, 'futility'), 10),
];
const count = (number) => number.toLocaleString('en-US');
const memory = [10_000, 100_000, 1_000_000].map((most) => {
  const trials = most * SCALE;
  const kilobytes = Number(
    runCommand({ ...LOGRANK, trials }, '--import', REPORT_MEMORY)
      .stderr.trim()
      .split('\n')
      .at(-1),
  );
  return `${Math.round(kilobytes / 1024)} MB for ${count(trials)}`;
});
rmSync(folder, { recursive: true });

// BHAT's size, months of its looks and mortality, with some loss to follow-up; the first trial that stops at look 6.
const bhat = scenarioWith({
  subjects: 3837,
  unit: 'days',
  accrual: [{ duration: 820, weight: 1 }],
  hazard: [{ from: 0, rate: 0.000135 }],
  dropout: 0.00002,
  looks: { times: [11, 16, 21, 28, 34, 40, 48].map((month) => Math.round(month * 30.4375)) },
  boundary: {
    alpha: 0.05,
    sides: 2,
    rule: { family: 'obrien-fleming' },
    spendingTime: { scale: 'events', planned: 450 },
  },
});
let trial = stoppedTrial(bhat, 0);
for (let number = 1; trial.look !== 6; number++) trial = stoppedTrial(bhat, number);
const hybrid = await timed(
  () => withWorkers({}, (compute) => hybridInterval(trial.model, trial.standardError, compute)),
  SCALE < 1 ? 1 : 3,
);

const limits = ({ interval }) => interval.map((end) => Math.exp(end).toFixed(3)).join(' to ');
publish(
  'measurements.md',
  'simulation-speed',
  [
    `${count(TRIALS)} trials of 800 subjects at four looks: the whole \`dsmb simulate\` command (the median of three runs), against rpact's \`getSimulationSurvival\` alone.`,
    markdownTable(['Design', 'DSMB Desk', 'rpact', 'Faster by', 'Goal', 'Power: here; rpact'], rows),
    `The command's peak memory was ${memory.join(', ')} trials.`,
    `The hybrid interval in both forms took ${hybrid.seconds.toFixed(2)} s for 3,837 subjects with ${trial.data.event.filter(Boolean).length} events, at look 6 of 7 with 10,000 replicates: direct ${limits(hybrid.value.direct)}; importance ${limits(hybrid.value.importance)}.`,
    `Measured on ${hardware()}.`,
  ].join('\n\n'),
);
