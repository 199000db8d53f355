// The entry of the thread that reads files, so that a large transfer never holds up the window.
import { parentPort } from 'node:worker_threads';
import type { Upload } from '../../core/api.ts';

import type { Progress } from '../../core/look/analyse.ts';
import { checkTransfer, type Occasion } from '../../core/look/check.ts';
import { readSamples } from './samples.ts';
import { readTables } from './tables.ts';

const report = (progress: Progress) => parentPort?.postMessage(progress);

export function transfer({ files, ...occasion }: Occasion & { files: Upload[] }) {
  const tables = readTables(occasion.plan, files, ({ label, fraction }) => report({ label, fraction: 0.6 * fraction }));
  report({ label: 'Checking the data', fraction: 0.6 });
  return checkTransfer(occasion, tables);
}

export const samples = readSamples;

// Piscina loads a default export as it starts.
export default transfer;
