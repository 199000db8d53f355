// For timing a statistic beside R.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { runR } from './report.js';

/** The median of several runs, with the last run's value. */
export function cpuSeconds(work, runs = 5) {
  let value;
  const seconds = Array.from({ length: runs }, () => {
    const start = process.cpuUsage();
    value = work();
    return process.cpuUsage(start).user / 1e6;
  });
  return { seconds: seconds.sort((a, b) => a - b)[runs >> 1], value };
}

/** Hands the script a CSV file of these columns of numbers. */
export function runROn(script, columns) {
  const folder = mkdtempSync(join(tmpdir(), 'dsmb-bench-'));
  const [file, values] = [join(folder, 'data.csv'), Object.values(columns)];
  const lines = values[0].map((_, row) => values.map((own) => Number(own[row])).join());
  try {
    writeFileSync(file, [Object.keys(columns).join(), ...lines, ''].join('\n'));
    return runR(script, file);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
