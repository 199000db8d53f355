// node bench/hybrid-coverage.js [--write]: how often the hybrid interval of a stratified, adjusted test misses the truth.
import { hybridReplicates } from '../src/core/inference/hybrid-replicates.ts';
import { indices } from '../src/core/numerics/arrays.ts';
import { scenarioWith, stoppedTrial } from '../test/support/simulated.js';
import { markdownTable, publish } from './support/report.js';

const [TRIALS, RATIO] = [1500, 0.6];
/**
 * The interval covers the truth when p(truth) lies between 0.025 and 0.975, so no other ratio need be tried. If the
 * replicates have the real trial's law, it is the highest of all 40 with a chance of exactly 0.025, and so the lowest.
 */
const REPLICATES = 39;

const scenario = scenarioWith({
  subjects: 200,
  unit: 'days',
  accrual: [{ duration: 700, weight: 1 }],
  hazard: [{ from: 0, rate: 0.0008 }],
  hazardRatio: [{ from: 0, value: RATIO }],
  dropout: 0.0002,
  covariates: [
    { name: 'age', distribution: 'normal', effect: 0.7 },
    { name: 'sex', distribution: 'binary', effect: 0.5 },
    { name: 'stage', distribution: 'binary', effect: 1 },
    { name: 'region', distribution: 'binary', effect: -0.5 },
  ],
  looks: { times: [600, 900, 1200] },
  statistic: { kind: 'cox-score', covariates: ['age', 'sex'], strata: ['stage', 'region'] },
  boundary: { alpha: 0.05, sides: 2, rule: { family: 'classical-pocock' } },
});

const truth = Math.log(RATIO);
const trials = indices(TRIALS).map((trial) => {
  const { model, estimate, standardError } = stoppedTrial(scenario, trial);
  const { above } = hybridReplicates({ model, grid: [truth], seed: 2 + trial, first: 0, replicates: REPLICATES });
  return { above: above[0], z: (estimate - truth) / standardError };
});
const percent = (missed) => `${((100 * trials.filter(missed).length) / TRIALS).toFixed(1)}%`;
const table = markdownTable(
  ['Interval', 'Wholly below the truth', 'Wholly above'],
  [
    ['Hybrid, direct', percent(({ above }) => above === REPLICATES), percent(({ above }) => above === 0)],
    ['Naive', percent(({ z }) => z < -1.96), percent(({ z }) => z > 1.96)],
  ],
);
const error = (100 * Math.sqrt((0.025 * 0.975) / TRIALS)).toFixed(1);
publish(
  'simulation.md',
  'hybrid-coverage',
  `${table}\n\nFrom ${TRIALS.toLocaleString('en')} trials, so each figure has a standard error of about ${error} points.`,
);
