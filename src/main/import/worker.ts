// The entry of the thread that reads files, so that a large transfer never holds up the window.
import { parentPort } from 'node:worker_threads';
import type { Progress } from '../../core/base/compute.ts';
import type { Occasion } from '../../core/look/check/check.ts';
import { guardedCheck } from '../../core/look/check/guarded-check.ts';
import type { Upload } from '../../core/service/api.ts';
import { cutData } from '../../core/transfer/cut.ts';
import { readSamples } from './samples.ts';
import { readTables } from './tables.ts';

const report = (progress: Progress) => parentPort?.postMessage(progress);

export function transfer({ files, ...occasion }: Occasion & { files: Upload[] }) {
  const tables = readTables(occasion.plan, files, ({ label, fraction }) => report({ label, fraction: 0.6 * fraction }));
  report({ label: 'Checking the data', fraction: 0.6 });
  return guardedCheck(occasion, tables);
}

/** The data alone, or nothing if the plan cannot read them. */
export function snapshot({ plan, cutoff, files }: Pick<Occasion, 'plan' | 'cutoff'> & { files: Upload[] }) {
  const { tables, findings } = readTables(plan, files);
  return cutData(plan, tables, cutoff, findings).snapshot;
}

export const samples = readSamples;

// Piscina loads a default export as it starts.
export default transfer;
