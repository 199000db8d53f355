// Everything is in tails: early spending can be 1e-56, which 1 − Φ would lose.
import betainc from '@stdlib/math-base-special-betainc';
import betaincinv from '@stdlib/math-base-special-betaincinv';
import erfc from '@stdlib/math-base-special-erfc';
import erfcinv from '@stdlib/math-base-special-erfcinv';
import gammainc from '@stdlib/math-base-special-gammainc';
import gammaincinv from '@stdlib/math-base-special-gammaincinv';
import gammaln from '@stdlib/math-base-special-gammaln';
import { findRootFrom } from './roots.ts';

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

/** log P(T > t) for a large t, from the hypergeometric series of the incomplete beta function (DLMF 8.17.8). */
function logStudentTail(t: number, degrees: number): number {
  const [a, ratio] = [degrees / 2, t / Math.sqrt(degrees)];
  const logX = ratio > 1e100 ? -2 * Math.log(ratio) : -Math.log1p(ratio ** 2);
  const x = Math.exp(logX);
  let series = 0;
  for (let n = 0, term = 1; term > 1e-17 * series; term *= (x * (a + 0.5 + n)) / (a + 1 + n), n++) series += term;
  const logBeta = gammaln(a) + gammaln(0.5) - gammaln(a + 0.5);
  return a * logX + Math.log(-Math.expm1(logX)) / 2 + Math.log(series / degrees) - logBeta;
}

/** The z with log P(Z > z) = logTail, from the expansion of Mills's ratio. For z above 30. */
function farNormalDeviate(logTail: number): number {
  let z = Math.sqrt(-2 * logTail);
  for (let step = 0; step < 6; step++) {
    const mills = (1 - z ** -2 + 3 * z ** -4 - 15 * z ** -6) / z;
    z = Math.sqrt(2 * (Math.log(mills / Math.sqrt(2 * Math.PI)) - logTail));
  }
  return z;
}

/** The normal deviate with the tail of Student's t, even where that tail is too small to hold. */
export function normalOfStudent(t: number, degrees: number): number {
  const square = t * t;
  const tail =
    square < Math.min(1, degrees)
      ? (1 - betainc(square / (degrees + square), 0.5, degrees / 2)) / 2
      : betainc(degrees / (degrees + square), degrees / 2, 0.5) / 2;
  if (tail > 1e-250) return Math.sign(t) * normalDeviate(tail);
  const logTail = logStudentTail(Math.abs(t), degrees);
  return Math.sign(t) * (logTail > -500 ? normalDeviate(Math.exp(logTail)) : farNormalDeviate(logTail));
}

/** The inverse of `normalOfStudent`; infinite beyond about 1e260. */
export function studentOfNormal(z: number, degrees: number): number {
  if (z === 0 || !Number.isFinite(z)) return z;
  const gap = (logT: number) => normalOfStudent(Math.exp(logT), degrees) - Math.abs(z);
  return Math.sign(z) * Math.exp(findRootFrom(gap, Math.log(Math.abs(z)), 0.1, 600, 1e-12) ?? Infinity);
}

export interface Moments {
  mean: number;
  variance: number;
}

export type Tail = 'lower' | 'upper';

export function gammaQuantile(probability: number, { mean, variance }: Moments, tail: Tail): number {
  return (gammaincinv(probability, (mean * mean) / variance, tail === 'upper') * variance) / mean;
}

export const betaTail = (x: number, a: number, b: number, tail: Tail) => betainc(x, a, b, true, tail === 'upper');

export const betaQuantile = (probability: number, a: number, b: number) => betaincinv(probability, a, b);

export const chiSquareTail = (x: number, degrees: number) =>
  x === Infinity ? 0 : gammainc(x / 2, degrees / 2, true, true);

export const chiSquareQuantile = (tail: number, degrees: number) => 2 * gammaincinv(tail, degrees / 2, true);
