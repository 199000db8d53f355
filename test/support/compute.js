import { readFileSync } from 'node:fs';
import { startKernel } from '../../src/core/bands/kernel.ts';
import { runTask } from '../../src/core/service/tasks.ts';
import { resource } from '../../src/main/resources.ts';

export const kernel = startKernel(readFileSync(resource('dist', 'multipliers.wasm')));

/** Runs each task on the calling thread. */
export const inline = async (name, input) => runTask(name, input, kernel);
