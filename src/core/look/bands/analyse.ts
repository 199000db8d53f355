// A band at one look, with its replicates spread over the threads.
import { STEP_WORDS } from '../../bands/circuit.ts';
import { type Draw, findCriticalValue, STREAMS_A_LOOK } from '../../bands/critical-value.ts';
import { BATCH } from '../../bands/kernel.ts';
import { inRuns } from '../../base/runs.ts';
import type { Band } from '../../plan/schema.ts';
import type { BandResult, LookInput } from '../result.ts';
import type { LookCompute } from '../tasks.ts';

/** Steps and multipliers in one task: some tens of milliseconds, so that progress is smooth and threads stay busy. */
const TASK_SIZE = 4_000_000;
/** Loading a circuit costs about as much as running it once. */
const LEAST_BATCHES = 16;

export async function analyseBand(
  band: Band,
  input: LookInput,
  compute: LookCompute,
  onProgress?: (fraction: number) => void,
): Promise<BandResult> {
  const prepared = await compute('prepareBand', { band, input });
  const { question } = prepared;
  if (!question) return compute('finishBand', { band: prepared });
  const { process } = question;
  const size = process.circuit.steps.byteLength / 4 / STEP_WORDS + 3 * process.circuit.multipliers;
  const perTask = Math.max(LEAST_BATCHES, Math.ceil(TASK_SIZE / (size + 100)));
  let drawn = 0;
  const draw: Draw = ({ stream, firstBatch, batches, beyond }) =>
    inRuns(batches, perTask, async (first, count) => {
      const run = { firstBatch: firstBatch + first, batches: count };
      const own = { process, seed: band.seed, stream: input.earlier.length * STREAMS_A_LOOK + stream };
      const replicates = await compute('drawReplicates', { ...own, ...run, beyond });
      drawn += run.batches * BATCH;
      onProgress?.(Math.min(1, drawn / band.replicates));
      return replicates;
    });
  return compute('finishBand', { band: prepared, found: await findCriticalValue(question, draw) });
}
