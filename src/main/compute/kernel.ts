// A worker thread's kernel. Workers are bundled, each into one file beside it.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { startKernel } from '../../core/bands/kernel.ts';

export const kernel = startKernel(readFileSync(join(__dirname, 'multipliers.wasm')));
