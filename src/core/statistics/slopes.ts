// Laird and Ware's model with a random intercept and slope, by REML (DeMets and Lan, 1994). The random effects
// have covariance σ² LL′; σ² and each arm's line are profiled out, which leaves the three entries of L.
import { repeated } from '../endpoints/repeated/index.ts';
import type { RepeatedData } from '../endpoints/repeated/keys.ts';
import { indices, largest, sum } from '../numerics/arrays.ts';
import { minimiseSmooth } from '../numerics/minimise.ts';
import { type Comparison, fromEstimate, type StatisticInput, unavailable } from './comparison.ts';
import { defineStatistic, difference } from './definition.ts';
import { margin } from './shared/keys.ts';

/** Sums over subjects of one arm who share their visits. With Z = [1, t]: A = Z′Z and b = Z′y. */
interface Pattern {
  arm: number;
  count: number;
  a: [number, number, number];
  /** Σ b, and the entries of Σ bb′. */
  b: [number, number];
  bb: [number, number, number];
}

function patternsOf(
  bySubject: Map<number, number[]>,
  t: (row: number) => number,
  y: (row: number) => number,
  armOf: (subject: number) => number,
): Pattern[] {
  const patterns = new Map<string, Pattern>();
  for (const [subject, rows] of bySubject) {
    const total = (f: (row: number) => number) => sum(rows.map(f));
    const a: Pattern['a'] = [rows.length, total(t), total((row) => t(row) ** 2)];
    const [b0, b1] = [total(y), total((row) => t(row) * y(row))];
    const key = [armOf(subject), ...a].join();
    const { count, b, bb } = patterns.get(key) ?? { count: 0, b: [0, 0], bb: [0, 0, 0] };
    patterns.set(key, {
      arm: armOf(subject),
      count: count + 1,
      a,
      b: [b[0] + b0, b[1] + b1],
      bb: [bb[0] + b0 * b0, bb[1] + b0 * b1, bb[2] + b1 * b1],
    });
  }
  return [...patterns.values()];
}

function fitAt([l00, l10, l11]: number[], patterns: Pattern[], squares: number, degrees: number) {
  const [d00, d01, d11] = [l00 * l00, l00 * l10, l10 * l10 + l11 * l11];
  const determinant = (l00 * l11) ** 2;
  const arms = [0, 1].map(() => ({ x00: 0, x01: 0, x11: 0, y0: 0, y1: 0 }));
  let [residual, logDeterminants] = [squares, 0];
  for (const { arm, count, a, b, bb } of patterns) {
    // V⁻¹ = I − Z K Z′, where K = (D + |D| adj A) / |I + AD|.
    const size = 1 + a[0] * d00 + 2 * a[1] * d01 + a[2] * d11 + (a[0] * a[2] - a[1] ** 2) * determinant;
    const [k00, k01, k11] = [
      (d00 + determinant * a[2]) / size,
      (d01 - determinant * a[1]) / size,
      (d11 + determinant * a[0]) / size,
    ];
    // M = I − AK, so that Z′V⁻¹Z = MA and Z′V⁻¹y = Mb.
    const [m00, m01] = [1 - a[0] * k00 - a[1] * k01, -a[0] * k01 - a[1] * k11];
    const [m10, m11] = [-a[1] * k00 - a[2] * k01, 1 - a[1] * k01 - a[2] * k11];
    const sums = arms[arm];
    sums.x00 += count * (m00 * a[0] + m01 * a[1]);
    sums.x01 += count * (m00 * a[1] + m01 * a[2]);
    sums.x11 += count * (m10 * a[1] + m11 * a[2]);
    sums.y0 += m00 * b[0] + m01 * b[1];
    sums.y1 += m10 * b[0] + m11 * b[1];
    residual -= k00 * bb[0] + 2 * k01 * bb[1] + k11 * bb[2];
    logDeterminants += count * Math.log(size);
  }
  const lines = arms.map(({ x00, x01, x11, y0, y1 }) => {
    const size = x00 * x11 - x01 ** 2;
    const [intercept, slope] = [(x11 * y0 - x01 * y1) / size, (x00 * y1 - x01 * y0) / size];
    residual -= intercept * y0 + slope * y1;
    logDeterminants += Math.log(size);
    return { slope, variance: x00 / size };
  });
  const deviance = degrees * Math.log(residual / degrees) + logDeterminants;
  return {
    deviance: Number.isFinite(deviance) ? deviance : Infinity,
    estimate: lines[1].slope - lines[0].slope,
    variance: (residual / degrees) * (lines[0].variance + lines[1].variance),
  };
}

function compute({ data, codeOf, statistic }: StatisticInput<{ margin?: number }, RepeatedData>): Comparison {
  const rows = indices(data.subject.length).filter((row) => codeOf(data.subject[row]));
  const bySubject = Map.groupBy(rows, (row) => data.subject[row]);
  const armOf = (subject: number) => codeOf(subject)?.[0] ?? 0;
  const byArm = (amount: (visits: number[]) => number): [number, number] => {
    const totals: [number, number] = [0, 0];
    for (const [subject, own] of bySubject) totals[1 - armOf(subject)] += amount(own.map((row) => data.visit[row]));
    return totals;
  };
  // A slope's information grows with Σ (t − t̄)², far faster than subjects or visits, which would overstate correlations.
  const spread = (visits: number[]) => sum(visits.map((visit) => (visit - sum(visits) / visits.length) ** 2));
  const counts = { subjects: bySubject.size, events: null, notes: [], arms: byArm(() => 1), amounts: byArm(spread) };
  const followed = [...bySubject].filter(([, own]) => own.length > 1).map(([subject]) => armOf(subject));
  if ([0, 1].some((arm) => followed.filter((own) => own === arm).length < 2) || rows.length <= 4) {
    return unavailable(counts, 'An arm has fewer than two subjects with two visits.');
  }
  // Centred and scaled, so that one start and one tolerance suit any units.
  const [[meanTime, timeScale], [meanValue, valueScale]] = [data.visit, data.value].map((values) => {
    const mean = sum(rows.map((row) => values[row])) / rows.length;
    return [mean, largest(rows.map((row) => Math.abs(values[row] - mean)))];
  });
  if (rows.every((row) => data.value[row] === data.value[rows[0]]))
    return unavailable(counts, 'The measurements do not vary.');
  const y = (row: number) => (data.value[row] - meanValue) / valueScale;
  const patterns = patternsOf(bySubject, (row) => (data.visit[row] - meanTime) / timeScale, y, armOf);
  const squares = sum(rows.map((row) => y(row) ** 2));
  const fit = (factor: number[]) => fitAt(factor, patterns, squares, rows.length - 4);
  const deviance = (factor: number[]) => fit(factor).deviance;
  // A simplex can collapse early, so it is started again from its own answer.
  const first = minimiseSmooth(deviance, [1, 0, 1], 0.5);
  const best = first && minimiseSmooth(deviance, first, 0.05);
  const { estimate, variance } = fit(best ?? [1, 0, 1]);
  if (!best || !(variance > 1e-20)) return unavailable(counts, 'The fit of the slopes does not converge.');
  const unit = valueScale / timeScale;
  return fromEstimate(counts, estimate * unit, variance * unit ** 2, statistic);
}

export const slopes = defineStatistic({
  kind: 'slopes',
  name: 'comparison of random-effects slopes',
  endpoints: [repeated],
  keys: { margin },
  measure: () => difference('difference in slopes'),
  traits: () => ({ onDrawnScale: true }),
  compute,
  // Least squares.
  contrast(_, seen) {
    const mean = sum(seen) / seen.length;
    return seen.map((visit) => ({ visit, weight: (visit - mean) / sum(seen.map((own) => (own - mean) ** 2)) }));
  },
  differenceAtMargin: ({ margin = 0 }, visit) => margin * visit,
  examples: [{}],
});
