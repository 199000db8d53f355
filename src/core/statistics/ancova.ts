// Analysis of covariance: least squares on the arm, the covariates and the baseline value.
import { kindOf } from '../endpoints/index.ts';
import { dot } from '../numerics/arrays.ts';
import { type Comparison, type StatisticInput, unavailable } from './comparison.ts';
import { defineStatistic, difference } from './definition.ts';
import {
  adjustedData,
  adjustmentWords,
  baselineProblems,
  baselineVisit,
  differenceAfterBaseline,
  fromStudent,
  NO_RESIDUAL,
  withBaseline,
} from './shared/adjusted-means.ts';
import { categoricalProblems, COVARIATE_KEYS, margin, visit } from './shared/keys.ts';
import { levelOfMean } from './shared/levels-of-means.ts';
import { AT_ONE_VISIT, type Measured, visitProblems } from './shared/two-samples.ts';

type Keys = Parameters<typeof adjustmentWords>[0] & { visit?: number };

/** Residual squares below this share of the total are rounding. */
const EXPLAINED = 1e-18;

/** Takes away the mean, and returns it. About the first value, so that equal values leave exactly zero. */
function centre(column: Float64Array): number {
  const first = column[0];
  let total = 0;
  for (let row = 0; row < column.length; row++) total += column[row] -= first;
  for (let row = 0; row < column.length; row++) column[row] -= total / column.length;
  return first + total / column.length;
}

/** Takes from a column its fit on others that are orthogonal to each other. */
function removeFit(column: Float64Array, others: Float64Array[]): void {
  for (const other of others) {
    const slope = dot(column, other) / dot(other, other);
    for (let row = 0; row < column.length; row++) column[row] -= slope * other[row];
  }
}

function compute(input: StatisticInput<Keys, Measured>): Comparison {
  const { values, design, counts } = adjustedData(input, [input.statistic.visit]);
  const { subjects, arms } = counts;
  if (Math.min(...arms) < 2) return unavailable(counts, 'An arm has fewer than two measurements.');
  if (design.reason) return unavailable(counts, design.reason);
  const degrees = subjects - 2 - design.covariates.length;
  if (degrees < 1) return unavailable(counts, 'There are too few subjects for so many covariates.');

  // The arm's coefficient is the slope of what the covariates leave of the values on what they leave of the arm.
  const [residuals, arm] = [values[0], design.arm.slice()];
  const [mean, share] = [centre(residuals), centre(arm)];
  const total = dot(residuals, residuals);
  removeFit(arm, design.covariates);
  removeFit(residuals, design.covariates);
  const spread = dot(arm, arm);
  const estimate = dot(residuals, arm) / spread;
  removeFit(residuals, [arm]);
  const variance = dot(residuals, residuals) / degrees;
  if (total < Infinity && variance * degrees <= EXPLAINED * total) return unavailable(counts, NO_RESIDUAL);

  const fit = { estimate, standardError: Math.sqrt(variance / spread), degrees };
  const comparison = fromStudent(counts, fit, input.statistic.margin);
  if (input.skipEstimate || comparison.z === null) return comparison;
  const adjustedMean = (offset: number, size: number) =>
    levelOfMean(mean + offset * estimate, Math.sqrt(variance * (1 / subjects + offset ** 2 / spread)), degrees, size);
  return {
    ...comparison,
    picture: {
      type: 'levels',
      label: design.covariates.length > 0 ? 'Adjusted mean' : 'Mean',
      arms: [adjustedMean(1 - share, arms[0]), adjustedMean(-share, arms[1])],
    },
  };
}

export const ancova = defineStatistic({
  ...AT_ONE_VISIT,
  kind: 'ancova',
  name: 'analysis of covariance',
  keys: { visit, baselineVisit, ...COVARIATE_KEYS, margin },
  measure: () => difference('adjusted difference in means'),
  traits: (keys) => ({
    bySize: true,
    onDrawnScale: true,
    ...(keys.visit !== undefined && withBaseline(keys, [keys.visit])),
  }),
  words: (keys) => [...AT_ONE_VISIT.words(keys), adjustmentWords(keys)],
  *problems(keys, endpoint) {
    yield* visitProblems(keys, endpoint);
    yield* categoricalProblems(keys);
    if (!kindOf(endpoint).values) yield* baselineProblems(keys, keys.visit ?? Infinity);
    else if (keys.baselineVisit !== undefined)
      yield { key: 'baselineVisit', message: 'is not for an outcome; list its baseline column under "covariates"' };
    if ('levels' in endpoint && endpoint.levels)
      yield { key: 'kind', message: 'needs a measured outcome, and this endpoint has "levels"' };
  },
  compute,
  differenceAtMargin: differenceAfterBaseline,
  examples: [{ visit: 1, baselineVisit: 0, covariates: ['age', 'site'] }],
});
