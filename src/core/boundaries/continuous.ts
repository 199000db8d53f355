// A constant boundary b on z, watched without pause from t₀ (Gu and Ying, 1995, section 3).
// In u = log(t / t₀), z is a stationary Ornstein-Uhlenbeck process. The chance of starting inside and reaching b by u has
// the Laplace transform sides × φ(b) ψ′(b) / (2s² ψ(b)), where ψ″ − xψ′ = 2sψ, and ψ is even or, for one side, bounded below.
import { indices, sum } from '../numerics/arrays.ts';
import { normalDeviate, normalTail } from '../numerics/distributions.ts';
import { findRootFrom } from '../numerics/roots.ts';

const factorial = (n: number): number => (n > 1 ? n * factorial(n - 1) : 1);

/** Stehfest's (1970) fourteen weights, which invert so smooth a transform to about five digits. */
const HALF = 7;
const WEIGHTS = indices(2 * HALF).map((index) => {
  const k = index + 1;
  const terms = indices(Math.min(k, HALF) + 1)
    .filter((j) => 2 * j >= k)
    .map(
      (j) =>
        (j ** HALF * factorial(2 * j)) /
        [HALF - j, j, j - 1, k - j, 2 * j - k].reduce((product, n) => product * factorial(n), 1),
    );
  return (-1) ** (k + HALF) * sum(terms);
});

/** Γ(s + ½) / Γ(s) to the last digit, which the weights need and a difference of logarithms would lose. */
function halfStepOfGamma(s: number): number {
  let [x, factor] = [s, 1];
  for (; x < 30; x++) factor *= x / (x + 0.5);
  const w = 1 / (x * x);
  return factor * Math.sqrt(x) * Math.exp((-1 / 8 + w * (1 / 192 + w * (-1 / 640 + (w * 17) / 14336))) / x);
}

/** ψ′(b) / ψ(b), from the power series of ψ, whose terms are all positive. */
function logSlope(b: number, s: number, sides: number): number {
  let even = 1;
  let odd = sides === 2 ? 0 : b * Math.SQRT2 * halfStepOfGamma(s);
  let value = 0;
  let slope = 0;
  for (let n = 0; n < 4 || even + odd > 1e-18 * value; n += 2) {
    value += even + odd;
    slope += n * even + (n + 1) * odd;
    even *= (b * b * (2 * s + n)) / ((n + 1) * (n + 2));
    odd *= (b * b * (2 * s + n + 1)) / ((n + 2) * (n + 3));
    if (value > 2 ** 600) [even, odd, value, slope] = [even, odd, value, slope].map((own) => own / 2 ** 600);
  }
  return slope / (b * value);
}

/** Below this u the series is long, and three terms in √u are as good. */
const BRIEF = 1e-4;

/** The chance that z has been beyond b at some time up to `ratio` × t₀. */
export function chanceBeyond(b: number, ratio: number, sides: number): number {
  const u = Math.log(ratio);
  const step = Math.LN2 / u;
  const later =
    u < BRIEF
      ? Math.sqrt((2 * u) / Math.PI) * (1 + (u * (b * b - 2)) / 24) + (b * u) / 4
      : sum(WEIGHTS.map((weight, k) => (weight * logSlope(b, (k + 1) * step, sides)) / (2 * (k + 1) ** 2 * step)));
  return sides * (normalTail(b) + (later * Math.exp((-b * b) / 2)) / Math.sqrt(2 * Math.PI));
}

const solved = new Map<string, number>();
/** A repeated p-value tries many levels, each once. */
const MOST_KEPT = 500;

/** The b that is reached between `from` and 1 with the chance alpha. */
export function constantBoundary(alpha: number, from: number, sides: number): number {
  const key = `${alpha} ${from} ${sides}`;
  const known = solved.get(key);
  if (known !== undefined) return known;
  const single = normalDeviate(alpha / sides);
  const room = (b: number) => Math.log(alpha / Math.max(Number.MIN_VALUE, chanceBeyond(b, 1 / from, sides)));
  const boundary = findRootFrom(room, single, 0.5, 10, 1e-8) ?? single;
  if (solved.size >= MOST_KEPT) solved.clear();
  solved.set(key, boundary);
  return boundary;
}
