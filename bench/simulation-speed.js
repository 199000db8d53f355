// node bench/simulation-speed.js [--write]: design simulation against rpact, and the hybrid interval at BHAT's size.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { hybridInterval } from '../src/core/inference/hybrid.ts';
import { simulate } from '../src/core/simulation/simulate.ts';
import { withWorkers } from '../src/main/compute/pool.ts';
import { resource } from '../src/main/resources.ts';
import { FIVE_LOOKS, scenarioWith, stoppedTrial } from '../test/support/simulated.js';
import { hardware, markdownTable, publish, runR, timed } from './support/report.js';

const run = (trials) => withWorkers({}, (compute) => simulate(scenarioWith({ trials }), compute));
const ours = await timed(() => run(10_000), 5);
const megabytes = () => Math.round(process.resourceUsage().maxRSS / 1024);
const few = megabytes();
await run(300_000);
const many = megabytes();

const folder = mkdtempSync(join(tmpdir(), 'dsmb-bench-'));
writeFileSync(join(folder, 'scenario.json'), JSON.stringify(FIVE_LOOKS));
const command = await timed(
  () =>
    execFileSync(process.execPath, [resource('bin', 'dsmb.js'), 'simulate', join(folder, 'scenario.json'), '--json']),
  5,
);
rmSync(folder, { recursive: true });
const rpact = runR('simulation.R');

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
const times = (own) => `${(rpact.seconds / own.seconds).toFixed(1)} times faster`;
const limits = ({ interval }) => interval.map((end) => Math.exp(end).toFixed(3)).join(' to ');
const rows = [
  ['10,000 trials of 1,000 subjects at five looks, by rpact', seconds(rpact), `power ${rpact.power.toFixed(3)}`],
  [
    'The same here, starting the threads included',
    seconds(ours),
    `power ${ours.value.rejection.toFixed(3)}; ${times(ours)}`,
  ],
  ['The same as a whole `dsmb simulate` command', seconds(command), times(command)],
  [
    `Hybrid interval in both forms: 3,837 subjects, ${trial.data.event.filter(Boolean).length} events, look 6 of 7, 10,000 replicates`,
    seconds(hybrid),
    `direct ${limits(hybrid.value.direct)}; importance ${limits(hybrid.value.importance)}`,
  ],
];
publish(
  'measurements.md',
  'simulation-speed',
  `${markdownTable(['Simulated work', 'Time', 'Result'], rows)}\n\nPeak memory was ${few} MB after 10,000 trials and ${many} MB after 300,000. Measured on ${hardware()}.`,
);
