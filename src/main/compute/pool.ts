import { setMaxListeners } from 'node:events';
import { availableParallelism } from 'node:os';
import { Piscina } from 'piscina';
import type { Progress } from '../../core/base/compute.ts';
import { badInput, cancellation, NOTHING_SPENT, revived } from '../../core/base/errors.ts';
import { LARGE_BYTES, sizeOf } from '../../core/data/transfer-size.ts';
import type { Compute, TaskInput, TaskName, TaskOutput } from '../../core/service/tasks.ts';
import { errorCode } from '../files.ts';
import type * as importer from '../import/worker.ts';
import { keepHeapsTight } from '../memory.ts';
import { unpackedResource } from '../resources.ts';

/** Each thread holds its own copy of a band's multipliers, so more would cost memory for little gain. */
const MOST_THREADS = 8;
const HEAP_MEGABYTES = 3500;
/** For new objects, where V8 would take about 200. */
const [STEADY_MEGABYTES, LARGE_TRANSFER_MEGABYTES] = [12, 48];

export interface Control {
  threads?: number;
  /** For simulations, which keep nothing but can run for minutes, in which V8 would go on widening its space for new objects. */
  steady?: boolean;
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

/** The threads end with the work, so no trial data stay in them. */
async function withPool<T>(
  { threads = 1, youngMegabytes, signal, onProgress }: Control & { youngMegabytes?: number },
  work: (pool: Piscina) => Promise<T>,
): Promise<T> {
  const resourceLimits = {
    maxOldGenerationSizeMb: HEAP_MEGABYTES,
    ...(youngMegabytes && { maxYoungGenerationSizeMb: youngMegabytes }),
  };
  const pool = new Piscina({
    minThreads: threads,
    maxThreads: threads,
    resourceLimits,
  });
  pool.on('message', (progress: Progress) => onProgress?.(progress));
  // Every queued task listens to the signal.
  if (signal) setMaxListeners(0, signal);
  try {
    const result = await work(pool);
    signal?.throwIfAborted();
    return result;
  } catch (error) {
    if (signal?.aborted) throw cancellation(NOTHING_SPENT);
    throw errorCode(error) === 'ERR_WORKER_OUT_OF_MEMORY'
      ? badInput(`The data need more than the limit of ${HEAP_MEGABYTES} MB of memory.`)
      : revived(error);
  } finally {
    await pool.destroy();
  }
}

export function withWorkers<T>(
  { threads = Math.min(availableParallelism(), MOST_THREADS), steady, signal }: Control,
  work: (compute: Compute) => Promise<T>,
): Promise<T> {
  const [plain, general] = ['plain-worker.cjs', 'worker.cjs'].map((file) => unpackedResource('dist', file));
  return withPool({ threads, youngMegabytes: steady ? STEADY_MEGABYTES : undefined, signal }, (pool) =>
    work(<Name extends TaskName>(name: Name, input: TaskInput<Name>) => {
      const filename = name === 'simulatePlainTrials' ? plain : general;
      return pool.run({ name, input }, { filename, signal }) as Promise<TaskOutput<Name>>;
    }),
  );
}

type Importer = typeof importer;

export function onImportThread<Name extends keyof Importer>(
  name: Name,
  input: Parameters<Importer[Name]>[0],
  control: Control,
) {
  const filename = unpackedResource('dist', 'import-worker.cjs');
  const isLarge = sizeOf(Array.isArray(input) ? input : input.files) >= LARGE_BYTES;
  if (isLarge) keepHeapsTight();
  return withPool(
    { ...control, threads: 1, youngMegabytes: isLarge ? LARGE_TRANSFER_MEGABYTES : undefined },
    (pool) => pool.run(input, { filename, name, signal: control.signal }) as Promise<ReturnType<Importer[Name]>>,
  );
}
