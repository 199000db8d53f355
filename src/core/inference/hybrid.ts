// The hybrid resampling interval and median-unbiased estimate of a log hazard ratio: Lai and Su (2008), (16).
import type { ComputeOf } from '../base/compute.ts';
import { inRuns } from '../base/runs.ts';
import { indices, sum } from '../numerics/arrays.ts';
import { normalDeviate } from '../numerics/distributions.ts';
import type { HybridSums } from './hybrid-order.ts';
import { type HybridModel, hybridReplicates } from './hybrid-replicates.ts';
import type { Interval } from './interval.ts';

interface HybridEstimate {
  estimate: number | null;
  interval: Interval;
}

export interface Hybrid {
  look: number;
  replicates: number;
  direct: HybridEstimate;
  /** The effective sample size is Kish's, of the replicates in the tail that sets a limit; the smaller of the two. */
  importance: HybridEstimate & { effectiveSampleSize: number | null };
}

interface HybridOptions {
  level?: number;
  replicates?: number;
  seed?: number;
  /** It starts again if the grid has to be widened. */
  onFraction?: (fraction: number) => void;
}

interface GridPoint {
  beta: number;
  direct: number;
  importance: number;
  effective: number;
}

const TASK_REPLICATES = 250;
/** Standard errors between the ratios tried. The chance is so near linear on the probit scale that this is enough. */
const SPACING = 0.7;
const HALF_WIDTH = 4;
const MOST_WIDENINGS = 4;

/** Equation (17) is applied to the tail that faces the estimate, where the likelihood ratios are small. */
function pointOf(
  beta: number,
  estimate: number,
  total: (of: (part: HybridSums) => Float64Array) => number,
  replicates: number,
): GridPoint {
  const side = Number(beta < estimate);
  const weight = total((part) => part.weights[side]);
  return {
    beta,
    direct: total((part) => part.above) / replicates,
    importance: side ? weight / replicates : 1 - weight / replicates,
    effective: weight ** 2 / total((part) => part.squares[side]) || 0,
  };
}

/** Where the chance (15) reaches a value; null if it does not within the grid. */
function solve(points: GridPoint[], form: 'direct' | 'importance', chance: number, replicates: number) {
  const next = points.findIndex((point) => point[form] >= chance);
  if (next <= 0) return null;
  const probit = (p: number) => normalDeviate(Math.min(1 - 0.1 / replicates, Math.max(0.1 / replicates, p)));
  const [a, b] = [points[next - 1], points[next]];
  const share = (probit(chance) - probit(a[form])) / (probit(b[form]) - probit(a[form]));
  return { beta: a.beta + share * (b.beta - a.beta), effective: Math.min(a.effective, b.effective) };
}

export async function hybridInterval(
  model: HybridModel,
  standardError: number,
  compute: ComputeOf<{ hybridReplicates: typeof hybridReplicates }>,
  { level = 0.95, replicates = 10_000, seed = 1, onFraction }: HybridOptions = {},
): Promise<Hybrid> {
  async function pointsAt(steps: number[]): Promise<GridPoint[]> {
    const grid = steps.map((step) => model.estimate + step * SPACING * standardError);
    const parts = await inRuns(
      replicates,
      TASK_REPLICATES,
      (first, count) => compute('hybridReplicates', { model, grid, seed, first, replicates: count }),
      onFraction,
    );
    return grid.map((beta, place) =>
      pointOf(beta, model.estimate, (of) => sum(parts.map((part) => of(part)[place])), replicates),
    );
  }
  const tail = (1 - level) / 2;
  let points = await pointsAt(indices(2 * HALF_WIDTH + 1).map((step) => step - HALF_WIDTH));
  for (let widening = 1; widening <= MOST_WIDENINGS; widening++) {
    const further = indices(HALF_WIDTH).map((step) => widening * HALF_WIDTH + step + 1);
    const [first, last] = [points[0], points[points.length - 1]];
    const steps = [
      ...(Math.max(first.direct, first.importance) >= tail ? further.map((step) => -step) : []),
      ...(Math.min(last.direct, last.importance) < 1 - tail ? further : []),
    ];
    if (steps.length > 0) points = [...points, ...(await pointsAt(steps))].sort((a, b) => a.beta - b.beta);
  }
  function by(form: 'direct' | 'importance') {
    const [low, middle, high] = [tail, 0.5, 1 - tail].map((chance) => solve(points, form, chance, replicates));
    const found: HybridEstimate = { estimate: middle?.beta ?? null, interval: [low?.beta ?? null, high?.beta ?? null] };
    return { found, effectiveSampleSize: low && high ? Math.min(low.effective, high.effective) : null };
  }
  const { found, effectiveSampleSize } = by('importance');
  return {
    look: model.looks.length,
    replicates,
    direct: by('direct').found,
    importance: { ...found, effectiveSampleSize },
  };
}
