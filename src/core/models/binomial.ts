// Second opinions on two proportions, where a normal z is in doubt. Pairs are [treated, control].
import { indices, sum } from '../numerics/arrays.ts';
import { findRoot } from '../numerics/roots.ts';

type Pair = [number, number];

const logChoose = (n: number, k: number) => sum(indices(k).map((index) => Math.log((n - index) / (index + 1))));

/** Fisher's one-sided p, towards the side that was observed. */
export function fisherTail(ones: Pair, sizes: Pair): number {
  const [total, subjects] = [sum(ones), sum(sizes)];
  if (2 * total > subjects) return fisherTail([sizes[0] - ones[0], sizes[1] - ones[1]], sizes);
  const fuller = ones[0] * sizes[1] >= ones[1] * sizes[0] ? 0 : 1;
  const counts = indices(Math.min(total, sizes[fuller]) + 1).slice(ones[fuller]);
  const logChance = (count: number) =>
    logChoose(sizes[fuller], count) + logChoose(sizes[1 - fuller], total - count) - logChoose(subjects, total);
  return Math.min(1, sum(counts.map((count) => Math.exp(logChance(count)))));
}

/** Miettinen and Nurminen (1985): the variance is at the likeliest risks that differ by the margin. */
export function scoreAgainstMargin(ones: Pair, sizes: Pair, margin: number): number {
  const slope = (risk: number, arm: number) => ones[arm] / risk - (sizes[arm] - ones[arm]) / (1 - risk);
  const score = (control: number) => slope(control + margin, 0) + slope(control, 1);
  const [least, most] = [Math.max(0, -margin) + 1e-12, Math.min(1, 1 - margin) - 1e-12];
  const control = score(least) <= 0 ? least : score(most) >= 0 ? most : findRoot(score, least, most, 1e-13);
  const variance = sum([control + margin, control].map((risk, arm) => (risk * (1 - risk)) / sizes[arm]));
  const subjects = sum(sizes);
  return (ones[0] / sizes[0] - ones[1] / sizes[1] - margin) / Math.sqrt((variance * subjects) / (subjects - 1));
}
