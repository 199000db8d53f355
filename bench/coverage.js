// node bench/coverage.js [--write] [--keep FILE]: how often the bands cover the true curve in simulated trials.
// It takes over an hour on two cores. With --keep, finished work is saved to the file and not repeated.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { Piscina } from 'piscina';
import { markdownTable, publish } from './support/report.js';
import { SCENARIOS } from './support/scenarios.js';

const TRIALS = 2000;
const RERUN_TRIALS = 20_000;
const CHUNK = 250;
const SIZES = [100, 300, 1000];
const MAIN = ['arm', 'difference', 'adaptive'];
const SPECIAL = ['survival, no effect, 2:1 allocation', 'survival found at visits, no effect'];

/** Bands of one row are computed on the same simulated trials. */
const DEFAULTS = Object.keys(SCENARIOS).flatMap((scenario) =>
  (SPECIAL.includes(scenario) ? [100] : SIZES).map((perArm) => ({ scenario, perArm, bands: MAIN })),
);
const OPTIONS = [
  ['survival, no effect', ['arm, linear limits', 'difference, gamma limits', 'weighted']],
  ['survival, no effect', ['joint']],
  ['survival, crossing hazards', ['difference, gamma limits']],
  ['survival, no effect, 2:1 allocation', ['difference, gamma limits']],
  ['overdispersed counts, waning effect', ['arm, linear limits', 'difference, gamma limits']],
  ['normal marker, no effect', ['arm, linear limits', 'difference, linear limits']],
  ['normal marker, no effect', ['joint']],
].map(([scenario, bands]) => ({ scenario, perArm: 100, bands }));

const pool = new Piscina({
  filename: new URL('support/coverage-trials.js', import.meta.url).href,
  name: 'runTrials',
  maxThreads: availableParallelism(),
});
const keep = process.argv.includes('--keep') ? process.argv[process.argv.indexOf('--keep') + 1] : undefined;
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
      runChunk({ ...row, first: first + chunk * CHUNK, trials: CHUNK }),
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

const misses = ({ coverage, falsePositive = 0.05 }) => coverage < 0.94 || falsePositive < 0.04 || falsePositive > 0.06;

/** A cell that misses is run again on fresh trials, and the rerun stands whichever way it falls. */
async function rerunMisses(row, cells) {
  const bands = cells.filter(misses).map(({ band }) => band);
  const again = bands.length > 0 ? await simulate({ ...row, bands }, TRIALS, RERUN_TRIALS) : [];
  return cells.map((cell) => again.find(({ band }) => band === cell.band) ?? cell);
}

function cellText(cell) {
  const percent = (share) => (100 * share).toFixed(1);
  const figure = percent(cell.coverage) + (cell.falsePositive === undefined ? '' : ` (${percent(cell.falsePositive)})`);
  const caution = cell.coverage < 0.94 ? `, cautioned in ${(100 * cell.cautioned).toFixed(0)}%` : '';
  return `${misses(cell) ? `**${figure}**` : figure}${cell.trials === RERUN_TRIALS ? ' †' : ''}${caution}`;
}

const bySize = DEFAULTS.toSorted((a, b) => a.perArm - b.perArm);
const [firstRuns, options] = await Promise.all(
  [bySize, OPTIONS].map((rows) => Promise.all(rows.map((row) => simulate(row, 0, TRIALS)))),
);
const cells = await Promise.all(bySize.map((row, index) => rerunMisses(row, firstRuns[index])));
const defaults = DEFAULTS.map((row) => [row.scenario, row.perArm, ...cells[bySize.indexOf(row)].map(cellText)]);
publish(
  'measurements.md',
  'coverage',
  markdownTable(
    ['Simulated scenario', 'Subjects an arm', 'One arm', 'Difference', 'Difference, adaptive domain'],
    defaults,
  ),
);
const chosen = OPTIONS.flatMap((row, index) => options[index].map((cell) => [row.scenario, cell.band, cellText(cell)]));
publish('measurements.md', 'coverage-options', markdownTable(['Simulated scenario', 'Band', 'Coverage'], chosen));
await pool.destroy();
