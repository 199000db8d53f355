// Lin (1992): the logrank test on log times, less covariate effects that are fitted under the null,
// by Gehan's rank estimator or by Buckley and James's M-estimator (Lai and Su, 2008, section 2.3).
import * as z from 'zod';
import { counted } from '../data/findings.ts';
import { timeToEvent } from '../endpoints/time-to-event/index.ts';
import type { TimeToEventData } from '../endpoints/time-to-event/keys.ts';
import { survivalRows } from '../endpoints/time-to-event/survival-rows.ts';
import { key } from '../keys/key.ts';
import { buckleyJames } from '../models/buckley-james.ts';
import { regressorsOf } from '../models/regressors.ts';
import { indices, sum } from '../numerics/arrays.ts';
import { normalDeviate } from '../numerics/distributions.ts';
import { minimiseConvex } from '../numerics/minimise.ts';
import { type Comparison, NO_EVENTS, type StatisticInput, unavailable } from './comparison.ts';
import { defineStatistic, ratio } from './definition.ts';
import { rankTest } from './rank.ts';
import { adjustedFor, categoricalProblems, COVARIATE_KEYS, type SharedKeys } from './shared/keys.ts';

const MOST_REGRESSORS = 12;
/** Stands for log 0: before every other time, whatever the covariates. */
const LOG_OF_ZERO = -1e4;
/** In log time for a standard deviation of a covariate, or for the treatment. */
const LARGEST_EFFECT = 30;
const LOGRANK = { rho: 0, gamma: 0, variance: 'hypergeometric' } as const;

const fit = key(z.enum(['gehan', 'buckley-james']).optional(), {
  label: 'Fit of the covariates',
  help: "Gehan's rank estimator, or Buckley and James's least squares for censored times",
  absent: 'gehan',
  names: { gehan: 'Gehan', 'buckley-james': 'Buckley-James' },
});

type Own = Pick<SharedKeys, 'covariates' | 'categorical'> & { fit?: z.output<typeof fit> };

function standardised(values: number[]): number[] | undefined {
  const mean = sum(values) / values.length;
  const spread = Math.sqrt(sum(values.map((value) => (value - mean) ** 2)) / values.length);
  return values.some((value) => value !== values[0]) ? values.map((value) => (value - mean) / spread) : undefined;
}

const residualsOf = (logTimes: number[], columns: number[][], beta: number[]) =>
  logTimes.map((logTime, row) => columns.reduce((rest, column, j) => rest - beta[j] * column[row], logTime));

/** Minimises Σ δ_i (e_j − e_i)⁺ over pairs, which is convex (Jin, Lin, Wei and Ying, 2003). */
export function gehanEstimate(logTimes: number[], event: boolean[], columns: number[][]): number[] {
  const order = indices(logTimes.length);
  const subgradient = (beta: number[]) => {
    const residuals = residualsOf(logTimes, columns, beta);
    order.sort((a, b) => residuals[b] - residuals[a] || Number(event[a]) - Number(event[b]) || a - b);
    return columns.map((column) => {
      let [later, total] = [0, 0];
      order.forEach((row, count) => {
        if (event[row]) total += count * column[row] - later;
        later += column[row];
      });
      return total;
    });
  };
  return columns.length === 0 ? [] : minimiseConvex(subgradient, columns.length, LARGEST_EFFECT, 1e-9);
}

/** A time of zero has no logarithm to take the square of. */
function leastSquaresEstimate(logTimes: number[], event: boolean[], columns: number[][]) {
  const positive = <Value>(values: Value[]) => values.filter((_, row) => logTimes[row] !== LOG_OF_ZERO);
  return buckleyJames(positive(logTimes), positive(event), columns.map(positive));
}

/** Where a step function that falls with the effect passes a value. */
function crossingOf(zAt: (effect: number) => number, value: number): number | null {
  let [low, high] = [-LARGEST_EFFECT, LARGEST_EFFECT];
  if (!(zAt(low) > value && zAt(high) < value)) return null;
  while (high - low > 1e-7) {
    if (zAt((low + high) / 2) > value) low = (low + high) / 2;
    else high = (low + high) / 2;
  }
  return (low + high) / 2;
}

function compute(input: StatisticInput<Own, TimeToEventData>): Comparison {
  const { statistic, snapshot, codeOf } = input;
  const rows = survivalRows(input, [], statistic.covariates);
  if (rows.counts.events === 0) return unavailable(rows.counts, NO_EVENTS);
  const regressors = statistic.covariates.flatMap((name) =>
    regressorsOf(name, snapshot.columns[name], rows.subject, statistic.categorical),
  );
  if (regressors.length > MOST_REGRESSORS) {
    return unavailable(
      rows.counts,
      `The covariates need ${regressors.length} coefficients, and at most ${MOST_REGRESSORS} are fitted.`,
    );
  }
  const columns = regressors
    .map(({ at }) => standardised(rows.subject.map(at)))
    .filter((column) => column !== undefined);
  const logTimes = rows.time.map((time) => (time > 0 ? Math.log(time) : LOG_OF_ZERO));
  const bySquares = statistic.fit === 'buckley-james';
  const beta = (bySquares ? leastSquaresEstimate : gehanEstimate)(logTimes, rows.event, columns);
  if (!beta) return unavailable(rows.counts, 'The Buckley-James fit of the covariates does not settle.');
  const atZero = bySquares && columns.length > 0 ? rows.time.filter((time, row) => time === 0 && rows.event[row]) : [];
  if (atZero.length > 0)
    rows.counts.notes.push(
      `The test counts ${counted(atZero.length, 'event')} at time 0, which the fit of the covariates cannot use.`,
    );
  const residuals = residualsOf(logTimes, columns, beta);
  // The minimum lies where some residuals tie, so they are rounded well above its precision.
  const testAt = (effect: number) => {
    const time = residuals.map((residual, row) =>
      Math.round(1e6 * (residual - effect * (codeOf(rows.subject[row])?.[0] ?? 0))),
    );
    return rankTest(input, { ...rows, time }, LOGRANK);
  };
  const test = testAt(0);
  if (test.z === null) return test;
  // Fewer events than expected mean longer times.
  const comparison = { ...test, z: -test.z };
  if (input.skipEstimate) return comparison;
  const zAt = (effect: number) => -(testAt(effect).z ?? 0);
  const invert = (boundary: number): [number | null, number | null] => [
    crossingOf(zAt, boundary),
    crossingOf(zAt, -boundary),
  ];
  const [estimate, [lower, upper]] = [crossingOf(zAt, 0), invert(normalDeviate(0.025))];
  const standardError =
    lower !== null && upper !== null && upper > lower ? (upper - lower) / (2 * normalDeviate(0.025)) : null;
  const notes = standardError === null ? ['There are too few events for the time ratio to have a standard error.'] : [];
  const sensitivity = standardError === null ? 1 : 1 / (standardError * Math.sqrt(test.information));
  return { ...comparison, estimate, standardError, sensitivity, invert, notes: [...test.notes, ...notes] };
}

export const acceleratedLife = defineStatistic({
  kind: 'accelerated-life',
  name: 'accelerated-life rank test',
  endpoints: [timeToEvent],
  keys: { ...COVARIATE_KEYS, fit },
  measure: () => ratio('time ratio'),
  traits: () => ({
    hasEvents: true,
    ofTimes: true,
    driftIsEstimated: true,
    perEvent: 'a quarter',
    cannotEndAtOne: true,
  }),
  words: (statistic) => [adjustedFor(statistic), statistic.fit === 'buckley-james' && 'Buckley-James fit'],
  problems: categoricalProblems,
  compute,
  examples: [{ covariates: ['age'] }, { covariates: ['age', 'site'], fit: 'buckley-james' }],
});
