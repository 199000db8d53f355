// node bench/papers.js [gu-ying] [tails] [hybrid] [--write]: the papers' simulations, ours beside theirs.
import { readFileSync } from 'node:fs';
import { hybridInterval } from '../src/core/inference/hybrid.ts';
import { bootstrapTail, contributions } from '../src/core/inference/tilted-bootstrap.ts';
import { quantityOf } from '../src/core/look/summaries/conduct.ts';
import { indices, sum } from '../src/core/numerics/arrays.ts';
import { normalDeviate } from '../src/core/numerics/distributions.ts';
import { simulate } from '../src/core/simulation/simulate.ts';
import { withWorkers } from '../src/main/compute/pool.ts';
import { seeded } from '../test/support/random.js';
import { exampleTwo, guYing, stoppedTrial } from '../test/support/simulated.js';
import { markdownTable, publish } from './support/report.js';

const published = JSON.parse(readFileSync(new URL('support/papers.json', import.meta.url), 'utf8'));
const beside = (ours, theirs, decimals = 3) => `${ours.toFixed(decimals)} (${theirs.toFixed(decimals)})`;

async function tableTwo(compute) {
  const rows = [];
  let furthest = 0;
  for (const [beta, gamma, ...theirs] of published.guYing) {
    const cells = [];
    for (const [column, value] of theirs.entries()) {
      const correlation = [0, 0.3, 0.5][column >> 1];
      const trials = correlation === 0 ? 10_000 : 1000;
      const { rejection } = await simulate(
        guYing({ beta, gamma, correlation, adjusted: column % 2 === 0, trials }),
        compute,
      );
      if (correlation === 0) furthest = Math.max(furthest, Math.abs(rejection - value));
      cells.push(beside(rejection, value));
    }
    rows.push([beta, gamma, ...cells]);
  }
  const header = [
    'β',
    'γ',
    ...[0, 0.3, 0.5].flatMap((correlation) => [`Adjusted, ${correlation}`, `Unadjusted, ${correlation}`]),
  ];
  return `${markdownTable(header, rows)}\n\nAt correlation 0 the largest difference is ${furthest.toFixed(3)}.`;
}

function tableOne() {
  const random = seeded(1);
  const [fixed, resampled] = [30, 25].map((size) => indices(size).map(() => (3 / Math.LN2) * random.exponential()));
  const parts = contributions({ fixed, resampled });
  const spread = Math.sqrt(sum(parts.map((part) => (part - sum(parts) / 25) ** 2)));
  const rows = published.tails.map(([chance, ...theirs]) => {
    const threshold = sum(parts) - normalDeviate(chance) * spread;
    const runs = indices(400).map((seed) => bootstrapTail({ fixed, resampled, threshold, replicates: 500, seed }));
    const cells = ['direct', 'importance'].map((form, index) => {
      const { mean, deviation } = quantityOf(runs.map((run) => run[form].value));
      return `${mean.toFixed(4)} ± ${deviation.toFixed(4)} (${theirs[2 * index].toFixed(4)} ± ${theirs[2 * index + 1].toFixed(4)})`;
    });
    return [chance, ...cells];
  });
  return markdownTable(['Normal approximation', 'Direct resampling', 'Importance resampling'], rows);
}

async function hybridMisses(compute) {
  const [TRIALS, AT_ONCE] = [2000, 20];
  const rows = [];
  for (const [name, ratio, ...theirs] of published.hybrid) {
    const [scenario, truth, found] = [exampleTwo(ratio), Math.log(ratio), []];
    for (let first = 0; first < TRIALS; first += AT_ONCE) {
      const intervals = indices(AT_ONCE).map((offset) => {
        const { model, standardError } = stoppedTrial(scenario, first + offset);
        return hybridInterval(model, standardError, compute, { level: 0.9, replicates: 500, seed: 2 + first + offset });
      });
      found.push(...(await Promise.all(intervals)));
    }
    const misses = (form) => [
      (100 * found.filter((own) => (own[form].interval[0] ?? -Infinity) > truth).length) / TRIALS,
      (100 * found.filter((own) => (own[form].interval[1] ?? Infinity) < truth).length) / TRIALS,
    ];
    rows.push([
      name,
      ...[misses('direct'), misses('importance'), theirs].map((pair) => pair.map((own) => own.toFixed(2)).join(' / ')),
    ]);
  }
  return markdownTable(['Hazard ratio', 'Direct', 'Importance', 'Lai and Su'], rows);
}

const PARTS = { 'gu-ying': tableTwo, tails: tableOne, hybrid: hybridMisses };
const asked = Object.keys(PARTS).filter((name) => process.argv.includes(name));
for (const name of asked.length > 0 ? asked : Object.keys(PARTS))
  publish('measurements.md', name, await withWorkers({}, async (compute) => PARTS[name](compute)));
