// Everything is in tails: early spending can be 1e-56, which 1 − Φ would lose.
import betaincinv from '@stdlib/math-base-special-betaincinv';
import erfc from '@stdlib/math-base-special-erfc';
import erfcinv from '@stdlib/math-base-special-erfcinv';
import gammainc from '@stdlib/math-base-special-gammainc';
import gammaincinv from '@stdlib/math-base-special-gammaincinv';

/** Probabilities below this are treated as zero; their quantile, 37, is near the end of double precision. */
export const SMALLEST_PROBABILITY = 1e-300;

/** P(Z > z). */
export const normalTail = (z: number) => erfc(z / Math.SQRT2) / 2;

/** The z with P(Z > z) = tail. */
export const normalDeviate = (tail: number) => Math.SQRT2 * erfcinv(2 * tail);

/** The t with P(T > t) = tail, for tail ≤ 1/2. */
export function studentDeviate(tail: number, degrees: number): number {
  const x = betaincinv(2 * tail, degrees / 2, 0.5);
  return Math.sqrt((degrees * (1 - x)) / x);
}

export interface Moments {
  mean: number;
  variance: number;
}

export type Tail = 'lower' | 'upper';

export function gammaQuantile(probability: number, { mean, variance }: Moments, tail: Tail): number {
  return (gammaincinv(probability, (mean * mean) / variance, tail === 'upper') * variance) / mean;
}

export const chiSquareTail = (x: number, degrees: number) =>
  x === Infinity ? 0 : gammainc(x / 2, degrees / 2, true, true);

export const chiSquareQuantile = (tail: number, degrees: number) => 2 * gammaincinv(tail, degrees / 2, true);
