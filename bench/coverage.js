// node bench/coverage.js [--defaults | --incidence] [--write] [--keep FILE] [--threads N]: how often bands cover the true curve
// in simulated trials, with the recommended limits or, which takes over an hour on two cores, the default ones.
// With --incidence, bands for cumulative incidence. With --keep, finished work is saved to the file and not repeated.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { Piscina } from 'piscina';
import { markdownTable, publish } from './support/report.js';
import { SCENARIOS } from './support/scenarios.js';

const TRIALS = 2000;
const CHUNK = 250;
const MAIN = ['arm', 'difference', 'adaptive'];

/** Sizes are of the control arm. Bands of one row are computed on the same simulated trials. */
const rowsOf = (sizesOf, estimator) =>
  Object.keys(SCENARIOS)
    .filter((scenario) => SCENARIOS[scenario].estimator === estimator)
    .flatMap((scenario) => sizesOf(scenario).map((perArm) => ({ scenario, perArm, bands: MAIN })));

const RECOMMENDED = {
  table: 'coverage',
  rerunTrials: 10_000,
  misses: ({ coverage }) => coverage < 0.94 || coverage > 0.97,
  rows: rowsOf((scenario) => {
    if (scenario.includes('3:1')) return [60];
    if (scenario.includes('2:1')) return [100];
    // A marker's recommended limits are its default ones, whose table has the larger trials.
    return /marker|Poisson/.test(scenario) ? [50] : [50, 100];
  }),
  options: [
    ['survival, no effect, 3:1 allocation', 60, ['difference, linear limits', 'difference, gamma limits']],
    ['overdispersed counts, waning effect', 50, ['arm, gamma limits']],
    ['survival, no effect', 100, ['weighted']],
    ['survival, no effect', 100, ['joint']],
  ].map(([scenario, perArm, bands]) => ({ scenario, perArm, bands })),
};

const DEFAULTS = {
  table: 'default-coverage',
  task: { defaults: true },
  rerunTrials: 20_000,
  misses: ({ coverage, falsePositive = 0.05 }) => coverage < 0.94 || falsePositive < 0.04 || falsePositive > 0.06,
  rows: rowsOf((scenario) => {
    if (/3:1|Poisson/.test(scenario)) return [];
    return /2:1|at visits/.test(scenario) ? [100] : [100, 300, 1000];
  }),
  options: [
    ['survival, no effect', ['arm, linear limits', 'difference, gamma limits', 'weighted']],
    ['survival, no effect', ['joint']],
    ['survival, crossing hazards', ['difference, gamma limits']],
    ['survival, no effect, 2:1 allocation', ['difference, gamma limits']],
    ['overdispersed counts, waning effect', ['arm, linear limits', 'difference, gamma limits']],
    ['normal marker, no effect', ['arm, linear limits', 'difference, linear limits']],
    ['normal marker, no effect', ['joint']],
  ].map(([scenario, bands]) => ({ scenario, perArm: 100, bands })),
};

const INCIDENCE = {
  ...RECOMMENDED,
  table: 'incidence-coverage',
  rows: rowsOf(() => [100], 'aalen-johansen'),
  options: [],
};

const study = process.argv.includes('--defaults')
  ? DEFAULTS
  : process.argv.includes('--incidence')
    ? INCIDENCE
    : RECOMMENDED;
const { misses, rerunTrials } = study;
const option = (name) => (process.argv.includes(name) ? process.argv[process.argv.indexOf(name) + 1] : undefined);
const pool = new Piscina({
  filename: new URL('support/coverage-trials.js', import.meta.url).href,
  name: 'runTrials',
  minThreads: 1,
  maxThreads: Number(option('--threads') ?? availableParallelism()),
});
const keep = option('--keep');
const kept = keep && existsSync(keep) ? JSON.parse(readFileSync(keep, 'utf8')) : {};

async function runChunk(task) {
  const key = JSON.stringify(task);
  kept[key] ??= await pool.run(task);
  if (keep) writeFileSync(keep, JSON.stringify(kept));
  return kept[key];
}

/** One cell a band, from trials that start at number `first`. */
async function simulate(row, first, trials) {
  const chunks = await Promise.all(
    Array.from({ length: trials / CHUNK }, (_, chunk) =>
      runChunk({ ...row, first: first + chunk * CHUNK, trials: CHUNK, ...study.task }),
    ),
  );
  const share = (index, key) => chunks.reduce((total, tallies) => total + tallies[index][key], 0) / trials;
  return row.bands.map((band, index) => ({
    band,
    trials,
    coverage: share(index, 'covered'),
    falsePositive: SCENARIOS[row.scenario].noEffect && !band.startsWith('arm') ? share(index, 'rejected') : undefined,
    cautioned: share(index, 'cautioned'),
  }));
}

/** A cell that misses is run again on fresh trials, and the rerun stands whichever way it falls. */
async function rerunMisses(row, cells) {
  const bands = cells.filter(misses).map(({ band }) => band);
  const again = bands.length > 0 ? await simulate({ ...row, bands }, TRIALS, rerunTrials) : [];
  return cells.map((cell) => again.find(({ band }) => band === cell.band) ?? cell);
}

function cellText(cell) {
  const percent = (share) => (100 * share).toFixed(1);
  const figure = percent(cell.coverage) + (cell.falsePositive === undefined ? '' : ` (${percent(cell.falsePositive)})`);
  const caution = cell.coverage < 0.94 ? `, cautioned in ${(100 * cell.cautioned).toFixed(0)}%` : '';
  return `${misses(cell) ? `**${figure}**` : figure}${cell.trials === rerunTrials ? ' †' : ''}${caution}`;
}

async function measure(rows, work) {
  const cells = new Map();
  // The small trials come first: they are quick, and the likeliest to miss.
  for (const row of rows.toSorted((a, b) => a.perArm - b.perArm)) {
    cells.set(row, await work(row, await simulate(row, 0, TRIALS)));
    console.error(row.scenario, row.perArm, cells.get(row).map(cellText).join(' | '));
  }
  return cells;
}

const cells = await measure([...study.rows, ...study.options], (row, first) =>
  study.rows.includes(row) ? rerunMisses(row, first) : first,
);
publish(
  'measurements.md',
  study.table,
  markdownTable(
    ['Simulated scenario', 'Controls', 'One arm', 'Difference', 'Difference, adaptive domain'],
    study.rows.map((row) => [row.scenario, row.perArm, ...cells.get(row).map(cellText)]),
  ),
);
if (study.options.length > 0)
  publish(
    'measurements.md',
    `${study.table}-options`,
    markdownTable(
      ['Simulated scenario', 'Controls', 'Band', 'Coverage'],
      study.options.flatMap((row) =>
        cells.get(row).map((cell) => [row.scenario, row.perArm, cell.band, cellText(cell)]),
      ),
    ),
  );
await pool.destroy();
