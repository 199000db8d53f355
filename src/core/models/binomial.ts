// Two proportions, where Wald's z is in doubt. Pairs are [treated, control].
import { indices, sum } from '../numerics/arrays.ts';
import { findRoot, findRootFrom } from '../numerics/roots.ts';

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

/** Wilson's interval for one risk. */
export function wilsonInterval(ones: number, size: number, z: number): Pair {
  const centre = (ones + (z * z) / 2) / (size + z * z);
  const half = (z * Math.sqrt((ones * (size - ones)) / size + (z * z) / 4)) / (size + z * z);
  return [ones === 0 ? 0 : centre - half, ones === size ? 1 : centre + half];
}

/** A stratum with both arms. */
export interface TwoByTwo {
  ones: Pair;
  sizes: Pair;
}

/** A way to compare risks, whose hypothesis is p₁ = factor × p₀ + shift. */
export interface RiskScale {
  hypothesis(effect: number): { factor: number; shift: number };
  /** The maximum-likelihood risks under an effect other than 0. */
  likeliest(table: TwoByTwo, effect: number): Pair;
  effectOf(risks: Pair): number;
  /** How fast the treated risk moves with the effect. */
  slope(treatedRisk: number): number;
  /** Where a rising function of the effect is zero; null if that is at infinity. */
  solve(f: (effect: number) => number, estimate: number): number | null;
}

const within = (value: number, least: number, most: number) => Math.min(most, Math.max(least, value));

export const RISK_DIFFERENCE: RiskScale = {
  hypothesis: (shift) => ({ factor: 1, shift }),
  likeliest({ ones: [x1, x0], sizes: [n1, n0] }, shift) {
    // The control risk is the middle root of q³ + b q² + c q + d, by Viète's formula.
    const subjects = n1 + n0;
    const b = ((n1 + 2 * n0) * shift - x1 - x0) / subjects - 1;
    const c = ((n0 * shift - subjects - 2 * x0) * shift + x1 + x0) / subjects;
    const d = (x0 * shift * (1 - shift)) / subjects;
    const radius = Math.sqrt(Math.max(0, (b * b) / 9 - c / 3));
    const cosine = within((b ** 3 / 27 - (b * c) / 6 + d / 2) / radius ** 3 || 0, -1, 1);
    const root = 2 * radius * Math.cos((Math.PI + Math.acos(cosine)) / 3) - b / 3;
    const control = within(root, Math.max(0, -shift), Math.min(1, 1 - shift));
    return [control + shift, control];
  },
  effectOf: ([treated, control]) => treated - control,
  slope: () => 1,
  solve(f, estimate) {
    const side = -Math.sign(f(estimate));
    if (side === 0 || side === estimate) return estimate;
    // z has a pole at ±1, which the arctangent tames.
    const end = side * (1 - 1e-12);
    return side * f(end) <= 0 ? side : findRoot((effect) => Math.atan(f(effect)), estimate, end, 1e-11);
  },
};

export const LOG_RISK_RATIO: RiskScale = {
  hypothesis: (effect) => ({ factor: Math.exp(effect), shift: 0 }),
  likeliest({ ones: [x1, x0], sizes: [n1, n0] }, effect) {
    // The smaller root of a q² − b q + c, in the form that does not cancel.
    const ratio = Math.exp(effect);
    const [a, b, c] = [(n1 + n0) * ratio, (n1 + x0) * ratio + x1 + n0, x1 + x0];
    const control = (2 * c) / (b + Math.sqrt(Math.max(0, b * b - 4 * a * c)));
    return [Math.min(1, ratio * control), Math.min(1, control)];
  },
  effectOf: ([treated, control]) => Math.log(treated / control),
  slope: (risk) => risk,
  solve: (f, estimate) => findRootFrom(f, Number.isFinite(estimate) ? estimate : 0, 0.5, 40, 1e-11) ?? null,
};

const weightOf = ([treated, control]: Pair) => (treated * control) / (treated + control);

/** Miettinen and Nurminen (1985): the variance is at the likeliest risks under the effect. No variance gives zeros. */
export function riskScore(scale: RiskScale, tables: TwoByTwo[], effect: number): { z: number; information: number } {
  const { factor, shift } = scale.hypothesis(effect);
  let [score, variance, slope] = [0, 0, 0];
  for (const table of tables) {
    const { ones, sizes } = table;
    const [weight, subjects] = [weightOf(sizes), sum(sizes)];
    const pooled = sum(ones) / subjects;
    const [q1, q0] = effect === 0 ? [pooled, pooled] : scale.likeliest(table, effect);
    const own = (q1 * (1 - q1)) / sizes[0] + (factor ** 2 * q0 * (1 - q0)) / sizes[1];
    score += weight * (ones[0] / sizes[0] - (factor * ones[1]) / sizes[1] - shift);
    variance += (weight ** 2 * own * subjects) / (subjects - 1);
    slope += weight * scale.slope(q1);
  }
  return variance > 0
    ? { z: score / Math.sqrt(variance), information: slope ** 2 / variance }
    : { z: 0, information: 0 };
}

/** From the arms' risks, averaged over the strata; the variance is Wald's. A ratio's may be infinite. */
export function riskEstimate(scale: RiskScale, tables: TwoByTwo[]): { estimate: number; variance: number } {
  const total = sum(tables.map(({ sizes }) => weightOf(sizes)));
  const [treated, control] = [0, 1].map((arm) => {
    let [mean, variance] = [0, 0];
    for (const { ones, sizes } of tables) {
      const [weight, risk] = [weightOf(sizes), ones[arm] / sizes[arm]];
      mean += weight * risk;
      variance += (weight ** 2 * risk * (1 - risk)) / sizes[arm];
    }
    return { risk: mean / total, variance: variance / (total * scale.slope(mean / total)) ** 2 };
  });
  return { estimate: scale.effectOf([treated.risk, control.risk]), variance: treated.variance + control.variance };
}

/** The effects at which |z| is under the multiple. */
export function riskInterval(scale: RiskScale, tables: TwoByTwo[], multiple: number): [number | null, number | null] {
  const { estimate } = riskEstimate(scale, tables);
  function limit(side: number): number | null {
    if (estimate === side * Infinity) return null;
    if (multiple === 0) return Number.isFinite(estimate) ? estimate : null;
    return scale.solve((effect) => -side * multiple - riskScore(scale, tables, effect).z, estimate);
  }
  return [limit(-1), limit(1)];
}

export const scoreAgainstMargin = (ones: Pair, sizes: Pair, margin: number) =>
  riskScore(RISK_DIFFERENCE, [{ ones, sizes }], margin).z;
