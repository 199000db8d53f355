// The restricted likelihood of a linear model with an unstructured covariance Σ, and its derivatives in Σ's own entries
// (Jennrich and Schluchter, 1986). W is the inverse of a pattern's part of Σ, Φ = (Σ X′WX)⁻¹, and E(j) = ∂Σ/∂θ(j).
import { dot } from '../../numerics/arrays.ts';
import { invertInPlace, product } from '../../numerics/sweep.ts';
import type { Pattern } from './patterns.ts';

/** A matrix is singular once a column has less than this share of its diagonal left. */
export const SINGULAR = 1e-9;

/** A pattern, and which parameter each entry of its covariance is. */
export interface Block {
  pattern: Pattern;
  parameters: Int32Array;
}

/** Generalised least squares at these parameters, with −2 log likelihood. Undefined unless each covariance is positive definite. */
export function fitAt(blocks: Block[], theta: Float64Array) {
  const { coefficients } = blocks[0].pattern;
  const [phi, score] = [new Float64Array(coefficients ** 2), new Float64Array(coefficients)];
  const weights: Float64Array[] = [];
  let deviance = 0;
  for (const { pattern, parameters } of blocks) {
    const w = new Float64Array(parameters.length);
    for (let place = 0; place < w.length; place++) w[place] = theta[parameters[place]];
    const { logDeterminant, skipped } = invertInPlace(w, pattern.visits.length, SINGULAR);
    if (skipped.length > 0) return undefined;
    deviance += pattern.count * logDeterminant + dot(w, pattern.yy);
    pattern.addCrossProducts(w, phi);
    pattern.addScore(w, pattern.yu, score);
    weights.push(w);
  }
  const { logDeterminant, skipped } = invertInPlace(phi, coefficients, SINGULAR);
  const beta = product(phi, score, coefficients);
  return { theta, weights, phi, beta, skipped, deviance: deviance + logDeterminant - dot(beta, score) };
}

export type Fit = NonNullable<ReturnType<typeof fitAt>>;

/** Adds tr(M E(j) W E(k)) at each j and k. */
function addTraces(
  { pattern, parameters }: Block,
  m: Float64Array,
  w: Float64Array,
  total: Float64Array,
  count: number,
) {
  const size = pattern.visits.length;
  for (let a = 0; a < size; a++) {
    for (let b = 0; b < size; b++) {
      const row = parameters[a * size + b] * count;
      for (let c = 0; c < size; c++)
        for (let d = 0; d < size; d++) total[row + parameters[c * size + d]] += m[a * size + d] * w[b * size + c];
    }
  }
}

/** The deviance's gradient, its observed and expected second derivatives, and `slopes`: each Σ X′W E(j) WX. */
export function derivativesAt(blocks: Block[], { theta, weights, phi, beta }: Fit) {
  const [count, coefficients] = [theta.length, beta.length];
  const gradient = new Float64Array(count);
  const [expected, observed] = [new Float64Array(count ** 2), new Float64Array(count ** 2)];
  const slopes = Array.from(theta, () => new Float64Array(coefficients ** 2));
  const scores = Array.from(theta, () => new Float64Array(coefficients));
  blocks.forEach((block, index) => {
    const [{ pattern, parameters }, w] = [block, weights[index]];
    const size = pattern.visits.length;
    const { ru, rr } = pattern.residuals(beta);
    const [residual, fitted] = [rr, pattern.fittedCovariance(phi)].map((m) => product(w, product(m, w, size), size));
    const m = new Float64Array(w.length);
    for (let place = 0; place < w.length; place++) {
      gradient[parameters[place]] += pattern.count * w[place] - residual[place] - fitted[place];
      m[place] = pattern.count * w[place] - 2 * fitted[place];
    }
    addTraces(block, m, w, expected, count);
    addTraces(block, residual, w, observed, count);
    for (let a = 0; a < size; a++) {
      for (let b = 0; b <= a; b++) {
        for (let c = 0; c < size; c++)
          for (let d = 0; d < size; d++)
            m[c * size + d] = w[a * size + c] * w[b * size + d] + (a === b ? 0 : w[b * size + c] * w[a * size + d]);
        pattern.addCrossProducts(m, slopes[parameters[a * size + b]]);
        pattern.addScore(m, ru, scores[parameters[a * size + b]]);
      }
    }
  });
  // With P the projection of the restricted likelihood, expected = tr(P E P E) and observed = 2 y′P E P E Py − expected.
  for (let j = 0; j < count; j++) {
    const sandwich = product(phi, product(slopes[j], phi, coefficients), coefficients);
    const shift = product(phi, scores[j], coefficients);
    for (let k = 0; k <= j; k++) {
      const [place, mirror] = [j * count + k, k * count + j];
      expected[place] = expected[mirror] = expected[place] + dot(sandwich, slopes[k]);
      observed[place] = observed[mirror] = 2 * (observed[place] - dot(shift, scores[k])) - expected[place];
    }
  }
  return { gradient, expected, observed, slopes };
}
