// node bench/level.js [--write] [--seconds N] [NAME...]: each statistic's false-positive rate over three looks.
// A cell runs 10,000 trials, or as many whole thousands as fit in N seconds of processor time. Names limit it to some rows.
import { parseArgs } from 'node:util';
import { parseScenario } from '../src/core/simulation/scenario-problems.ts';
import { STATISTICS } from '../src/core/statistics/index.ts';
import { inline } from '../test/support/compute.js';
import { WORLDS } from './support/level-worlds.js';
import { markdownTable, publish, publishedRows } from './support/report.js';

const { values, positionals: names } = parseArgs({
  allowPositionals: true,
  options: { write: { type: 'boolean' }, seconds: { type: 'string', default: 'Infinity' } },
});
const [TRIALS, RUN] = [10_000, 1000];
const CELLS = [200, 1000].flatMap((subjects) => [1, 2].map((allocation) => ({ subjects, allocation })));
const boundary = { alpha: 0.025, sides: 1, rule: { family: 'per-look', values: [0.002, 0.008, 0.015] } };

const untried = STATISTICS.filter(({ kind }) => !WORLDS.some(([, statistic]) => statistic.kind === kind));
if (untried.length > 0) throw new Error(`level-worlds.js has no world for ${untried.map(({ kind }) => kind)}.`);

async function cell(keys) {
  const scenario = parseScenario(
    JSON.stringify({ accrual: [{ duration: 12, weight: 1 }], boundary, trials: TRIALS, ...keys }),
    'the scenario',
  );
  const start = process.cpuUsage();
  let [trials, rejected] = [0, 0];
  const hasTime = () => (process.cpuUsage(start).user / 1e6) * (1 + RUN / trials) < Number(values.seconds);
  while (trials === 0 || (trials < TRIALS && hasTime())) {
    const tally = await inline('simulateTrials', { scenario, first: trials, trials: RUN });
    for (const look of [1, 2, 3]) rejected += tally[`efficacy ${look}`] ?? 0;
    trials += RUN;
  }
  const share = (100 * rejected) / trials;
  const text = share < 2 || share > 3 ? `**${share.toFixed(2)}**` : share.toFixed(2);
  return trials < TRIALS ? `${text} (${trials / 1000})` : text;
}

const known = new Map(publishedRows('measurements.md', 'level').map((row) => [`${row[0]} ${row[1]}`, row]));
const rows = [];
for (const [place, [name, statistic, world, margin]] of WORLDS.entries())
  for (const atMargin of margin === undefined ? [false] : [false, true]) {
    const row = [name, atMargin ? 'at a margin' : 'none'];
    if (names.length > 0 && !names.includes(name)) {
      rows.push(known.get(row.join(' ')));
      continue;
    }
    for (const [index, size] of CELLS.entries()) {
      const planned = statistic.kind === 'case-split' && { allocation: size.allocation };
      const keys = { ...statistic, ...planned, ...(atMargin && { margin }) };
      row.push(await cell({ ...world(atMargin), ...size, statistic: keys, seed: 100 * place + 10 * atMargin + index }));
    }
    console.error(row.join(' | '));
    rows.push(row);
  }
const header = ['Statistic', 'Effect', ...CELLS.map(({ subjects, allocation }) => `${subjects}, ${allocation}:1`)];
publish('measurements.md', 'level', markdownTable(header, rows.filter(Boolean)));
