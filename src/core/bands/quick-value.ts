// A band's critical value from few replicates, for the many trials of a simulation.
import type { CriticalValue, Question } from './critical-value.ts';
import { BATCH, type Kernel } from './kernel.ts';
import { drawReplicates, type Replicates } from './replicates.ts';
import { plainSample } from './tail-sample.ts';

/** Replicates that count. */
const KEPT = 900;
const BATCHES = 8;
/** Earlier looks can leave almost no replicate that counts. */
const MOST_RUNS = 400;

/**
 * Exceeding the r-th largest of m replicates has chance r / (m + 1), so rounding r at random, by `uniform`, spends
 * exactly the share on average. Few replicates then add noise to one trial but no bias to a false-positive rate.
 */
export function quickCriticalValue(
  { process, share, observed }: Question,
  source: { seed: number; stream: number; uniform: number },
  kernel: Kernel,
): CriticalValue {
  const runs: Replicates[] = [];
  for (let kept = 0; kept < KEPT && runs.length < MOST_RUNS; kept += runs[runs.length - 1].suprema.length) {
    runs.push(drawReplicates({ process, ...source, firstBatch: runs.length * BATCHES, batches: BATCHES }, kernel));
  }
  const sample = plainSample(runs);
  return {
    value: sample.quantile(share + source.uniform / (sample.kept + 1)).value,
    error: 0,
    replicates: runs.length * BATCHES * BATCH,
    method: 'simulation',
    observedShare: observed === null ? null : sample.shareBeyond(observed),
  };
}
