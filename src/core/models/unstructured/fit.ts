// The mixed model for repeated measures by REML: Fisher's scoring while far from the maximum, and then Newton's method.
import { dot } from '../../numerics/arrays.ts';
import { invertInPlace, product } from '../../numerics/sweep.ts';
import { type Block, derivativesAt, type Fit, fitAt, SINGULAR } from './likelihood.ts';
import { cellOf, type Measurements, type Pattern, patternsOf } from './patterns.ts';

const MOST_STEPS = 100;
const MOST_HALVINGS = 30;
/** Each bounds twice the fall in deviance that a step promises. */
const [NEAR, CONVERGED] = [1, 1e-11];
/** Residual squares below this share of the total are rounding. */
const EXPLAINED = 1e-11;

export interface Estimate {
  estimate: number;
  standardError: number;
  /** Satterthwaite's, from the observed information. */
  degrees: number;
}

export interface UnstructuredFit {
  /** At covariates of zero. Undefined for an arm with fewer than two values at the visit. */
  mean(visit: number, arm: number): Estimate | undefined;
  /** Treatment less control, at a visit where both have means. */
  contrast(visit: number): Estimate;
}

export type Failure = 'no residual' | 'confounded' | 'no maximum';

/** Two visits that no subject has together have no parameter: their covariance is not in the likelihood. */
function blocksOf(patterns: Pattern[], visits: number) {
  const numbers = new Map<number, number>();
  const numberOf = (a: number, b: number) => {
    const pair = Math.min(a, b) * visits + Math.max(a, b);
    if (!numbers.has(pair)) numbers.set(pair, numbers.size);
    return numbers.get(pair) ?? 0;
  };
  const blocksFor = (own: number[]) => Int32Array.from(own.flatMap((a) => own.map((b) => numberOf(a, b))));
  const blocks = patterns.map((pattern) => ({ pattern, parameters: blocksFor(pattern.visits) }));
  const seen = [...new Set(patterns.flatMap((pattern) => pattern.visits))];
  const isWhole = numbers.size === (seen.length * (seen.length + 1)) / 2;
  const identity = Float64Array.from(numbers.keys(), (pair) => Number(pair % (visits + 1) === 0));
  return { blocks, identity, whole: isWhole ? blocksFor(seen) : undefined };
}

/** Each visit's mean squared residual, with no correlation. Undefined if a visit has none. */
function startingValues(blocks: Block[], { theta: identity, beta }: Fit): Float64Array | undefined {
  const [left, total, counts] = [0, 1, 2].map(() => new Float64Array(identity.length));
  for (const { pattern, parameters } of blocks) {
    const { rr } = pattern.residuals(beta);
    parameters.forEach((parameter, place) => {
      left[parameter] += rr[place];
      total[parameter] += pattern.yy[place];
      counts[parameter] += pattern.count;
    });
  }
  const varies = identity.every((isVariance, j) => !isVariance || (total[j] > 0 && left[j] > EXPLAINED * total[j]));
  return varies ? identity.map((isVariance, j) => (isVariance * left[j]) / counts[j]) : undefined;
}

function stepBy(curvature: Float64Array, gradient: Float64Array) {
  if (invertInPlace(curvature, gradient.length, SINGULAR).skipped.length > 0) return undefined;
  const step = product(curvature, gradient, gradient.length);
  return { step, promise: dot(step, gradient), inverse: curvature };
}

function descend(blocks: Block[], from: Fit, step: Float64Array): Fit | undefined {
  const rounding = 1e-10 * (1 + Math.abs(from.deviance));
  for (let halvings = 0; halvings < MOST_HALVINGS; halvings++) {
    const next = fitAt(
      blocks,
      from.theta.map((value, j) => value - step[j] / 2 ** halvings),
    );
    if (next?.skipped.length === from.skipped.length && next.deviance <= from.deviance + rounding) return next;
  }
  return undefined;
}

function maximise(blocks: Block[], start: Float64Array) {
  for (let steps = 0, fit = fitAt(blocks, start); fit && steps < MOST_STEPS; steps++) {
    const { gradient, expected, observed, slopes } = derivativesAt(blocks, fit);
    const scoring = stepBy(expected, gradient);
    if (!scoring) return undefined;
    const newton = scoring.promise < NEAR ? stepBy(observed, gradient) : undefined;
    if (newton && newton.promise < CONVERGED) return { ...fit, slopes, inverse: newton.inverse };
    if (!newton && scoring.promise < CONVERGED) return undefined;
    fit = descend(blocks, fit, (newton && newton.promise < 2 * NEAR ? newton : scoring).step);
  }
  return undefined;
}

/** The covariates must be independent of each other and of the arm, and some visit must have two values in one arm. */
export function fitUnstructured(measurements: Measurements): UnstructuredFit | Failure {
  const { patterns, sizes, means, scale } = patternsOf(measurements);
  const { blocks, identity, whole } = blocksOf(patterns, measurements.values.length);
  const ordinary = fitAt(blocks, identity);
  if (ordinary?.skipped.some((column) => column >= sizes.length)) return 'confounded';
  const start = ordinary && startingValues(blocks, ordinary);
  if (!start) return 'no residual';
  const best = maximise(blocks, start);
  if (!best) return 'no maximum';
  const { theta, beta, phi, slopes, inverse } = best;
  // Where nobody has every visit, each pattern's part can be a covariance though the whole is not.
  const covariance = whole && Float64Array.from(whole, (parameter) => theta[parameter]);
  if (covariance && invertInPlace(covariance, Math.sqrt(covariance.length), SINGULAR).skipped.length > 0)
    return 'no maximum';

  function combination(cells: [cell: number, weight: number][]): Estimate {
    const weights = new Float64Array(beta.length);
    for (const [cell, weight] of cells) weights[cell] = weight;
    const along = product(phi, weights, beta.length);
    const variance = dot(weights, along);
    const gradient = Float64Array.from(slopes, (slope) => dot(along, product(slope, along, beta.length)));
    return {
      estimate: cells.reduce((total, [cell, weight]) => total + weight * means[cell], 0) + scale * dot(weights, beta),
      standardError: scale * Math.sqrt(variance),
      // 2 v² / var(v), where θ has twice the inverse of the deviance's curvature as its covariance.
      degrees: variance ** 2 / dot(gradient, product(inverse, gradient, theta.length)),
    };
  }
  return {
    mean: (visit, arm) => (sizes[cellOf(visit, arm)] < 2 ? undefined : combination([[cellOf(visit, arm), 1]])),
    contrast: (visit) =>
      combination([
        [cellOf(visit, 1), 1],
        [cellOf(visit, 0), -1],
      ]),
  };
}
