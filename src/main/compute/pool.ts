import { setMaxListeners } from 'node:events';
import { availableParallelism } from 'node:os';
import { Piscina } from 'piscina';
import { DeskError } from '../../core/errors.ts';
import type { Compute, TaskInput, TaskName, TaskOutput } from '../../core/tasks.ts';
import { unpackedResource } from '../resources.ts';

/** Each thread holds its own copy of a band's multipliers, so more would cost memory for little gain. */
const MOST_THREADS = 8;

/** Runs work with worker threads, which end with it: no trial data stay in them. */
export async function withWorkers<T>(
  { threads = Math.min(availableParallelism(), MOST_THREADS), signal }: { threads?: number; signal?: AbortSignal },
  work: (compute: Compute) => Promise<T>,
): Promise<T> {
  const pool = new Piscina({
    filename: unpackedResource('dist', 'worker.cjs'),
    name: 'work',
    minThreads: threads,
    maxThreads: threads,
  });
  // Every queued task listens to the signal.
  if (signal) setMaxListeners(0, signal);
  const compute = <Name extends TaskName>(name: Name, input: TaskInput<Name>) =>
    pool.run({ name, input }, { signal }) as Promise<TaskOutput<Name>>;
  try {
    const result = await work(compute);
    signal?.throwIfAborted();
    return result;
  } catch (error) {
    throw signal?.aborted ? new DeskError('cancelled', 'Cancelled. Nothing was shown and no alpha was spent.') : error;
  } finally {
    await pool.destroy();
  }
}
