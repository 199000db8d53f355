// node bench/simulation-speed.js [--write]: design simulation against rpact, and the hybrid interval at BHAT's size.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { hybridInterval } from '../src/core/inference/hybrid.ts';
import { simulate } from '../src/core/simulation/simulate.ts';
import { withWorkers } from '../src/main/compute/pool.ts';
import { resource } from '../src/main/resources.ts';
import { FIVE_LOOKS, scenarioWith, stoppedTrial } from '../test/support/simulated.js';
import { hardware, markdownTable, publish, runR, timed } from './support/report.js';

const ROUNDS = 5;
const REPORT_MEMORY = 'data:text/javascript,process.on("exit", () => console.error(process.resourceUsage().maxRSS))';

const folder = mkdtempSync(join(tmpdir(), 'dsmb-bench-'));

/** Gives what it wrote to standard error. */
function runCommand(trials, ...nodeOptions) {
  const file = join(folder, 'scenario.json');
  writeFileSync(file, JSON.stringify({ ...FIVE_LOOKS, trials }));
  const command = [...nodeOptions, resource('bin', 'dsmb.js'), 'simulate', file, '--json'];
  const { status, stderr } = spawnSync(process.execPath, command, { encoding: 'utf8' });
  if (status !== 0) throw new Error(stderr);
  return stderr;
}

// This builds the product if need be.
runCommand(10);
// The two take turns, so that a busy minute on the machine slows both. Every round starts new threads.
const rounds = [];
for (let round = 0; round < ROUNDS; round++) {
  const script = await timed(() => runR('simulation.R'), 1);
  const ours = await timed(() => withWorkers({ steady: true }, (compute) => simulate(scenarioWith({}), compute)), 1);
  rounds.push({ rpact: script.value, script, ours, command: await timed(() => runCommand(FIVE_LOOKS.trials), 1) });
}
const [rpact, script, ours, command] = ['rpact', 'script', 'ours', 'command'].map(
  (name) => rounds.map((round) => round[name]).sort((a, b) => a.seconds - b.seconds)[ROUNDS >> 1],
);
const ratios = rounds.map((round) => round.rpact.seconds / round.ours.seconds);
const memory = [10_000, 100_000, 1_000_000, 10_000_000].map((trials) => {
  const kilobytes = Number(runCommand(trials, '--import', REPORT_MEMORY).trim().split('\n').at(-1));
  return `${Math.round(kilobytes / 1024)} MB for ${trials.toLocaleString('en-US')}`;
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
const hybrid = await timed(() =>
  withWorkers({}, (compute) => hybridInterval(trial.model, trial.standardError, compute)),
);

const seconds = ({ seconds: own }) => `${own.toFixed(2)} s`;
const times = (theirs, own) => `${(theirs.seconds / own.seconds).toFixed(1)} times as fast`;
const limits = ({ interval }) => interval.map((end) => Math.exp(end).toFixed(3)).join(' to ');
const rows = [
  [
    "10,000 trials of 1,000 subjects at five looks: rpact's `getSimulationSurvival`",
    seconds(rpact),
    `power ${rpact.power.toFixed(3)}`,
  ],
  [
    'The same here, starting the threads included',
    seconds(ours),
    `power ${ours.value.rejection.toFixed(3)}; ${times(rpact, ours)} (${Math.min(...ratios).toFixed(1)} to ${Math.max(...ratios).toFixed(1)} in ${ROUNDS} rounds)`,
  ],
  ['The whole R script', seconds(script), ''],
  [
    'The whole `dsmb simulate` command',
    seconds(command),
    `${times(script, command)} as the script; ${times(rpact, command)} as the function alone`,
  ],
  [
    `Hybrid interval in both forms: 3,837 subjects, ${trial.data.event.filter(Boolean).length} events, look 6 of 7, 10,000 replicates`,
    seconds(hybrid),
    `direct ${limits(hybrid.value.direct)}; importance ${limits(hybrid.value.importance)}`,
  ],
];
publish(
  'measurements.md',
  'simulation-speed',
  `${markdownTable(['Simulated work', 'Time', 'Result'], rows)}\n\nThe command's peak memory was ${memory.join(', ')} trials. Measured on ${hardware()}.`,
);
