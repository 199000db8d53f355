// Buckley and James (1979): least squares, with each censored value replaced by its expectation under the
// Kaplan-Meier curve of the residuals. The estimating function has jumps, so the steps often end in a cycle.
import { Matrix } from 'ml-matrix';
import { indices, sum } from '../numerics/arrays.ts';
import { independentColumns, invertPositive } from '../numerics/matrices.ts';

const SAME = 1e-10;
/** The longest cycle looked for, and the steps averaged where there is none. */
const ROUND = 100;
/** Two rounds whose means are this close are wandering about one point. */
const SETTLED = 1e-4;
const MOST_STEPS = 30 * ROUND;

const meanOf = (points: number[][]) => points[0].map((_, j) => sum(points.map((point) => point[j])) / points.length);
const within = (a: number[], b: number[], gap: number) => a.every((value, j) => Math.abs(value - b[j]) <= gap);

/** The fixed point, or the mean of the cycle, that a map's steps reach; undefined if they go on drifting. */
export function limitOf(step: (point: number[]) => number[], start: number[]): number[] | undefined {
  const path = [start];
  for (let taken = 1; taken <= MOST_STEPS; taken++) {
    const next = step(path[taken - 1]);
    for (let length = 1; length <= Math.min(ROUND, taken); length++)
      if (within(next, path[taken - length], SAME)) return meanOf([...path.slice(taken - length + 1), next]);
    path.push(next);
    if (taken % ROUND > 0 || taken === ROUND) continue;
    const [earlier, later] = [path.slice(-2 * ROUND, -ROUND), path.slice(-ROUND)];
    // The mean of a round is uncertain by about the path's width over the round's length.
    const width = Math.max(...later.flatMap((point) => point.map((value, j) => Math.abs(value - next[j]))));
    if (within(meanOf(earlier), meanOf(later), Math.max(SETTLED, (5 * width) / ROUND))) return meanOf(later);
  }
  return undefined;
}

/** Replaces each censored residual by the mean of those beyond it. The greatest count as events. */
function impute(residuals: Float64Array, event: boolean[], descending: number[]): void {
  let beyond = residuals[descending[0]];
  for (let later = 0; later < descending.length; later++) {
    const row = descending[later];
    if (event[row]) beyond += (residuals[row] - beyond) / (later + 1);
    else residuals[row] = beyond;
  }
}

/** The slopes, starting from zero. A column that adds nothing to the earlier ones gets 0. */
export function buckleyJames(values: number[], event: boolean[], columns: number[][]): number[] | undefined {
  const centred = columns.map((column) => {
    const mean = sum(column) / column.length;
    return Float64Array.from(column, (value) => value - mean);
  });
  const dot = (a: Float64Array, b: Float64Array) => {
    let total = 0;
    for (let row = 0; row < a.length; row++) total += a[row] * b[row];
    return total;
  };
  if (columns.length === 0 || !event.includes(true)) return columns.map(() => 0);
  const products = new Matrix(centred.map((a) => centred.map((b) => dot(a, b))));
  const scales = columns.map((column) => sum(column.map((value) => value * value)));
  const kept = independentColumns(products, indices(columns.length), scales);
  if (kept.length === 0) return columns.map(() => 0);
  const inverse = invertPositive(products.selection(kept, kept))?.to2DArray();
  if (!inverse) return undefined;

  const [residuals, order] = [new Float64Array(values.length), indices(values.length)];
  function step(beta: number[]): number[] {
    residuals.set(values);
    beta.forEach((slope, j) => {
      const column = centred[kept[j]];
      for (let row = 0; row < residuals.length; row++) residuals[row] -= slope * column[row];
    });
    order.sort((a, b) => residuals[b] - residuals[a] || Number(event[a]) - Number(event[b]));
    impute(residuals, event, order);
    const score = kept.map((column) => dot(centred[column], residuals));
    return beta.map((slope, j) => slope + sum(score.map((own, k) => (inverse?.[j][k] ?? 0) * own)));
  }
  const limit = limitOf(
    step,
    kept.map(() => 0),
  );
  return limit && columns.map((_, column) => limit[kept.indexOf(column)] ?? 0);
}
