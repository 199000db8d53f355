import { STEP_WORDS } from '../bands/circuit.ts';
import { type Draw, findCriticalValue, STREAMS_A_LOOK } from '../bands/critical-value.ts';
import { BATCH } from '../bands/kernel.ts';
import { withoutArms } from '../data/snapshot.ts';
import { inRuns } from '../runs.ts';
import type { Band } from '../plan/schema.ts';
import type { Compute } from '../tasks.ts';
import { projectLooks } from './projection.ts';
import type { BandResult, LookInput, LookResult } from './result.ts';
import { applyOrder } from './test.ts';

export interface Progress {
  label: string;
  fraction: number;
}

/** Steps and multipliers in one task: some tens of milliseconds, so that progress is smooth and threads stay busy. */
const TASK_SIZE = 4_000_000;
/** Loading a circuit costs about as much as running it once. */
const LEAST_BATCHES = 16;

export async function analyseBand(
  band: Band,
  input: LookInput,
  compute: Compute,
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

/** The plan, this look's data and the earlier looks give this look's result, and nothing else does. */
export async function analyseLook(
  input: LookInput,
  compute: Compute,
  onProgress?: (progress: Progress) => void,
): Promise<LookResult> {
  const { plan, snapshot, final, earlier } = input;
  onProgress?.({ label: 'Computing the tests', fraction: 0 });
  const [review, endpoints, ...monitored] = await Promise.all([
    compute('review', { plan, snapshot }),
    compute('describeEndpoints', { plan, snapshot }),
    ...plan.tests.map((test) => compute('monitorTest', { test, input })),
  ]);
  const tests = applyOrder(monitored, input);
  const bands = [];
  for (const [index, band] of plan.bands.entries()) {
    const report = (fraction: number) =>
      onProgress?.({ label: `Simulating band ${band.id}`, fraction: (index + fraction) / plan.bands.length });
    report(0);
    bands.push(await analyseBand(band, input, compute, report));
  }
  const look = earlier.length + 1;
  const projection = final ? null : projectLooks(plan, look, withoutArms(snapshot));
  return { look, final, tests, bands, endpoints, projection, ...review };
}
