// Estimates of the supremum's upper tail, among the replicates that count.
import { countBelow, indices, sum } from '../numerics/arrays.ts';
import { BATCH } from './kernel.ts';
import type { Replicates } from './replicates.ts';

export interface TailSample {
  /** The share that exceeds a value. */
  shareBeyond(value: number): number;
  /** The value that a share exceeds, with its Monte Carlo standard error. */
  quantile(share: number): { value: number; error: number };
}

/** Woodruff (1952): a quantile's error from the quantiles two standard errors of the share either side. */
function withError(valueAt: (share: number) => number, share: number, shareError: number) {
  return { value: valueAt(share), error: (valueAt(share - 2 * shareError) - valueAt(share + 2 * shareError)) / 4 };
}

export function plainSample(runs: Replicates[]): TailSample & { kept: number } {
  const suprema = new Float32Array(sum(runs.map((run) => run.suprema.length)));
  runs.reduce((offset, run) => (suprema.set(run.suprema, offset), offset + run.suprema.length), 0);
  suprema.sort();
  const kept = suprema.length;
  const valueAt = (share: number) => {
    const beyond = Math.floor(share * (kept + 1));
    return beyond < 1 ? Infinity : suprema[Math.max(0, kept - beyond)];
  };
  return {
    kept,
    shareBeyond: (value) => (kept - countBelow(suprema, value)) / kept,
    quantile: (share) => withError(valueAt, share, Math.sqrt((share * (1 - share)) / kept)),
  };
}

/** The chance that a replicate counts, as plain simulation estimates it. */
export interface Acceptance {
  chance: number;
  relativeError: number;
}

/** Runs drawn beyond `threshold`, which say nothing of values below it. */
export function weightedSample(
  runs: Replicates[],
  batches: number,
  threshold: number,
  acceptance: Acceptance,
): TailSample {
  const scale = 1 / (batches * BATCH * acceptance.chance);
  const draws = runs
    .flatMap(({ suprema, weights, batchOf }) =>
      indices(suprema.length).map((i) => ({ supremum: suprema[i], mass: weights[i] * scale, batch: batchOf[i] })),
    )
    .sort((a, b) => b.supremum - a.supremum);
  const beyond = (value: number) => draws.filter(({ supremum }) => supremum >= value);
  const valueAt = (share: number) => {
    let total = 0;
    return draws.find(({ mass }) => (total += mass) >= share)?.supremum ?? threshold;
  };
  return {
    shareBeyond: (value) => sum(beyond(value).map(({ mass }) => mass)),
    quantile(share) {
      // The replicates of a batch share their forced point, so batches are the independent units.
      const parts = new Array<number>(batches).fill(0);
      for (const { mass, batch } of beyond(valueAt(share))) parts[batch] += mass / share;
      const variance = sum(parts.map((part) => (part - 1 / batches) ** 2)) + acceptance.relativeError ** 2;
      return withError(valueAt, share, share * Math.sqrt(variance));
    },
  };
}
