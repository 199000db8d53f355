// node bench/report-speed.js [--keep FOLDER] [--subjects 20000 | --write]: the time and memory of the command's second look
// at a large simulated trial, and of its reports. The second has the first to compare with, and so costs more.
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { loadavg, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { PDF } from '@libpdf/core';
import { resource } from '../src/main/resources.ts';
import { CUTOFFS, writeLargeTrial } from './support/large-trial.js';
import { hardware, markdownTable, publish } from './support/report.js';

const { values: options } = parseArgs({
  options: { keep: { type: 'string' }, subjects: { type: 'string' }, write: { type: 'boolean' } },
});
if (options.subjects && options.write) throw new Error('--subjects would write a table with rows missing.');

/** Loaded ahead of the command, to leave what the process used in its folder. */
const METER = `data:text/javascript,${encodeURIComponent(`
  import { writeFileSync } from 'node:fs';
  import { isMainThread } from 'node:worker_threads';
  if (isMainThread) process.on('exit', () => writeFileSync('usage.json', JSON.stringify(process.resourceUsage())));
`)}`;

function run(folder, ...args) {
  const env = { ...process.env, DSMB_USER: 'statistician', DSMB_PASSPHRASE: 'four quite unrelated words' };
  const start = performance.now();
  execFileSync(process.execPath, ['--import', METER, resource('dist', 'cli.js'), ...args], {
    cwd: folder,
    env,
    maxBuffer: 1 << 28,
  });
  const seconds = (performance.now() - start) / 1000;
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(readFileSync(join(folder, 'usage.json'), 'utf8'));
  return [
    `${seconds.toFixed(1)} s`,
    `${((userCPUTime + systemCPUTime) / 1e6).toFixed(1)} s`,
    `${(maxRSS / 1024).toFixed(0)} MB`,
  ];
}

/** The report's, and then those of any appendix beside it. */
async function pagesOf(folder, stem) {
  const files = readdirSync(folder)
    .filter((name) => name.startsWith(stem))
    .sort((a, b) => a.length - b.length);
  const counts = files.map(async (name) =>
    (await PDF.load(new Uint8Array(readFileSync(join(folder, name))))).getPageCount(),
  );
  return (await Promise.all(counts)).join(' + ');
}

async function measure(folder, subjects) {
  mkdirSync(folder, { recursive: true });
  const files = writeLargeTrial(folder, subjects);
  const look = (cutoff) => run(folder, 'look', 'trial.dsmb', '--cutoff', cutoff, ...files);
  const report = async (stem, ...flags) => [
    ...run(folder, 'report', 'trial.dsmb', '--look', '2', '--out', `${stem}.pdf`, ...flags),
    await pagesOf(folder, stem),
  ];
  run(folder, 'init', 'trial.dsmb', '--plan', 'plan.json');
  run(folder, 'lock', 'trial.dsmb');
  look(CUTOFFS[0]);
  run(folder, 'decide', 'trial.dsmb', '--look', '1', '--recommend', 'continue', '--reason', 'A benchmark');
  return [
    ['Look', ...look(CUTOFFS[1]), ''],
    ['Closed report', ...(await report('closed'))],
    ['With coded arms', ...(await report('coded', '--coded'))],
    ['Open report', ...(await report('open', '--open'))],
  ].map((cells) => [subjects.toLocaleString('en-US'), ...cells]);
}

const root = options.keep ? resolve(options.keep) : mkdtempSync(join(tmpdir(), 'dsmb-bench-'));
const rows = [];
try {
  for (const subjects of options.subjects ? [Number(options.subjects)] : [5000, 10_000, 20_000])
    rows.push(...(await measure(join(root, String(subjects)), subjects)));
} finally {
  if (!options.keep) rmSync(root, { recursive: true });
}
publish(
  'measurements.md',
  'report-speed',
  `${markdownTable(['Subjects', 'Command', 'Time', 'CPU time', 'Peak memory', 'Pages, with any appendix'], rows)}\n\nOn ${hardware()}, with a load average of ${loadavg()[1].toFixed(1)}. CPU time is that of all threads.`,
);
