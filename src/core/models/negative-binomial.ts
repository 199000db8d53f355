// Counts with mean μ = exposure × exp(η) and variance μ + k μ² (Lawless, 1987). The dispersion k = 0 is Poisson's.
import { findRootFrom } from '../numerics/roots.ts';
import { addLinearTerms, type ArmEffect, emptyLikelihood, maximise, newtonStep, predict } from './arm-effect.ts';

/** A dispersion under this changes no figure. */
const NEGLIGIBLE = 1e-9;

/** (log(1 + x) − x / (1 + x)) / x², by its series where that would cancel. */
const curvature = (x: number) =>
  x < 1e-3 ? 1 / 2 - x * (2 / 3 - x * (3 / 4 - (x * 4) / 5)) : (Math.log1p(x) - x / (1 + x)) / (x * x);

const totalOf = (values: Float64Array) => values.reduce((total, value) => total + value, 0);

/** The arm is the last of the regressors. Its information is the expected one, with the dispersion held fixed. */
export function fitNegativeBinomial(
  counts: Float64Array,
  exposure: Float64Array,
  regressors: Float64Array[],
): (ArmEffect & { dispersion: number }) | undefined {
  const rows = counts.length;
  const columns = [new Float64Array(rows).fill(1), ...regressors];
  const [predictor, means, slopes, weights] = [0, 1, 2, 3].map(() => new Float64Array(rows));
  const [beta, rate] = [new Float64Array(columns.length), totalOf(counts) / totalOf(exposure)];
  /** How many subjects have more than j events, by which sums take the place of gamma functions. */
  const beyond: number[] = [];
  for (const count of counts) for (let j = 0; j < count; j++) beyond[j] = (beyond[j] ?? 0) + 1;

  function evaluate(k: number) {
    const likelihood = emptyLikelihood(columns.length);
    let value = 0;
    predict(predictor, columns, beta);
    for (let row = 0; row < rows; row++) {
      const count = counts[row];
      const mean = (means[row] = rate * exposure[row] * Math.exp(predictor[row]));
      const excess = 1 + k * mean;
      value += count * predictor[row] - (k === 0 ? mean : (count + 1 / k) * Math.log1p(k * mean));
      slopes[row] = (count - mean) / excess;
      weights[row] = (mean * (1 + k * count)) / (excess * excess);
    }
    addLinearTerms(likelihood, columns, slopes, weights);
    return { ...likelihood, value };
  }
  const fitAt = (k: number) => maximise(() => evaluate(k), beta);

  /** The log likelihood's slope in k, at the latest means. */
  function dispersionScore(k: number): number {
    let score = beyond.reduce((total, subjects, j) => total + (subjects * j) / (1 + k * j), 0);
    for (let row = 0; row < rows; row++) {
      const mean = means[row];
      score += mean * (mean * curvature(k * mean) - counts[row] / (1 + k * mean));
    }
    return score;
  }

  const poisson = fitAt(0);
  if (!poisson) return undefined;
  const byMoments = (2 * dispersionScore(0)) / means.reduce((total, mean) => total + mean * mean, 0);
  if (byMoments < NEGLIGIBLE) return { ...poisson, dispersion: 0 };
  const profile = (logK: number) => {
    if (!fitAt(Math.exp(logK))) throw new RangeError('No fit');
    return -dispersionScore(Math.exp(logK));
  };
  try {
    const root = findRootFrom(profile, Math.log(byMoments), 0.25, 25, 1e-8);
    const dispersion = Math.exp(root ?? NaN);
    const fit = root === undefined ? undefined : fitAt(dispersion);
    if (!fit) return undefined;
    const expected = emptyLikelihood(columns.length);
    addLinearTerms(
      expected,
      columns,
      slopes,
      means.map((mean) => mean / (1 + dispersion * mean)),
    );
    return { ...fit, information: newtonStep(expected).information, dispersion };
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}
