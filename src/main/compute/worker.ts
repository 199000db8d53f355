// The entry of a worker thread. It is bundled into one file, beside the kernel.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { startKernel } from '../../core/bands/kernel.ts';
import { runTask, type TaskInput, type TaskName } from '../../core/tasks.ts';

const kernel = startKernel(readFileSync(join(__dirname, 'multipliers.wasm')));

export default function work<Name extends TaskName>({ name, input }: { name: Name; input: TaskInput<Name> }) {
  return runTask(name, input, kernel);
}
