import type { Matrix } from 'ml-matrix';
import { chiSquareTail, normalDeviate, SMALLEST_PROBABILITY } from '../../numerics/distributions.ts';
import { invertPositive } from '../../numerics/matrices.ts';
import { type Comparison, type Counts, NO_CONTRAST, unavailable } from '../comparison.ts';

/**
 * From a score vector and its covariance. Several parameters give a chi-square, with the z of the same
 * two-sided p-value; the information is then the matrix's mean diagonal.
 */
export function fromScore(counts: Counts, score: Matrix, covariance: Matrix, information = covariance): Comparison {
  const inverse = invertPositive(covariance);
  if (!inverse) return unavailable(counts, NO_CONTRAST);
  const common = {
    ...counts,
    information: information.trace() / score.rows,
    estimate: null,
    standardError: null,
    sensitivity: 1,
  };
  if (score.rows === 1) return { ...common, z: score.get(0, 0) / Math.sqrt(covariance.get(0, 0)) };
  const statistic = score.transpose().mmul(inverse).mmul(score).get(0, 0);
  const z = Math.abs(normalDeviate(Math.max(chiSquareTail(statistic, score.rows), SMALLEST_PROBABILITY) / 2));
  // Of the one-step estimates, V⁻¹U.
  const signs = inverse.mmul(score).to1DArray().map(Math.sign);
  return { ...common, z, chiSquare: { statistic, information: information.to2DArray(), signs } };
}
