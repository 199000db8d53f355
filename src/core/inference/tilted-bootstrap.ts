// Importance resampling for a small tail of the Mann-Whitney statistic: Lai and Su (2008), Example 1.
// One sample is held fixed, so the result is not a p-value.
import * as z from 'zod';
import { parseJson } from '../keys/parse.ts';
import type { Problems } from '../keys/problems.ts';
import { countBelow, sum } from '../numerics/arrays.ts';
import { normalTail } from '../numerics/distributions.ts';
import { Random } from '../numerics/random.ts';
import { findRoot } from '../numerics/roots.ts';

const sample = z.array(z.number()).min(2).max(10_000);
const tailSchema = z.strictObject({
  fixed: sample,
  resampled: sample,
  threshold: z.number(),
  replicates: z.int().min(10).max(100_000),
  seed: z.int().min(0),
});

export type TailQuestion = z.output<typeof tailSchema>;

/** Each resampled value's part of U, the sum of sign(x − y) over all pairs. */
export const contributions = ({ fixed, resampled }: Pick<TailQuestion, 'fixed' | 'resampled'>) =>
  resampled.map((y) => sum(fixed.map((x) => Math.sign(x - y))));

function* tailProblems(question: TailQuestion): Problems {
  if (new Set(contributions(question)).size === 1)
    yield { key: 'resampled', message: 'gives the same U in every resample' };
}

export const parseTailQuestion = (text: string, file: string) =>
  parseJson(text, file, 'question', tailSchema, tailProblems);

/** The A that minimises Φ(x − A) exp(A²), for x ≤ 0. */
export const bestTilt = (x: number) =>
  findRoot((a) => 2 * a * normalTail(a - x) - Math.exp(-((x - a) ** 2) / 2) / Math.sqrt(2 * Math.PI), 0, 1 - x);

/** Beyond this the normal guide underflows, and a stronger tilt gains nothing. */
const FURTHEST = -15;

/** P(U* ≤ threshold), with its Monte Carlo standard error, from plain and from tilted resamples. */
export function bootstrapTail(question: TailQuestion) {
  const { threshold, replicates, seed } = question;
  const parts = contributions(question);
  const [n, total] = [parts.length, sum(parts)];
  const spread = Math.sqrt(sum(parts.map((part) => (part - total / n) ** 2)));
  const standardised = (threshold - total) / spread;
  function estimate(tilt: number, stream: number) {
    const raw = parts.map((part) => Math.exp((-tilt * (part - total / n)) / spread));
    const whole = sum(raw);
    let running = 0;
    const upTo = raw.map((weight) => (running += weight / whole));
    const random = new Random(seed, stream);
    let [first, second] = [0, 0];
    for (let replicate = 0; replicate < replicates; replicate++) {
      let [u, ratio] = [0, 1];
      for (let draw = 0; draw < n; draw++) {
        const chosen = Math.min(n - 1, countBelow(upTo, random.uniform()));
        u += parts[chosen];
        ratio *= whole / (n * raw[chosen]);
      }
      if (u <= threshold) [first, second] = [first + ratio, second + ratio ** 2];
    }
    const value = first / replicates;
    return { value, error: Math.sqrt(Math.max(0, second / replicates - value ** 2) / (replicates - 1)) };
  }
  const tilt = standardised < 0 ? bestTilt(Math.max(FURTHEST, standardised)) : 0;
  return {
    statistic: total,
    normal: normalTail(-standardised),
    tilt,
    direct: estimate(0, 0),
    importance: estimate(tilt, 1),
  };
}
