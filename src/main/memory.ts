// V8 trades memory for speed more freely than a large transfer can afford.
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

/** For every thread. Left alone, a heap may grow to four times what it holds before it is collected. */
export const keepHeapsTight = () => setFlagsFromString('--heap-growing-percent=20');

let collect: (() => void) | undefined;

/** On this thread, now. V8 does not count shared memory, and never collects on a thread that only waits. */
export function collectGarbage(): void {
  if (!collect) setFlagsFromString('--expose-gc');
  collect ??= runInNewContext('gc') as () => void;
  collect();
}
