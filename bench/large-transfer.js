// node bench/large-transfer.js [--megabytes 450] [--write]: a large simulated transfer through the real window.
// It needs Linux, a browser and a display, such as xvfb-run's. It fails if a target is missed.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { readdir, readFile } from 'node:fs/promises';
import { loadavg, tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { installedBrowser } from '../src/main/hosts/chromium/browsers.ts';
import { openInBrowser } from '../src/main/hosts/chromium/window.ts';
import * as user from '../test/renderer/steps.js';
import { CUTOFFS, writeLargeTrial } from './support/large-trial.js';
import { hardware, markdownTable, publish } from './support/report.js';
import { writeWideLaboratory } from './support/wide-laboratory.js';

const SUBJECTS = 10_000;
const TARGETS = { bytes: 3e9, heldMs: 250 };

const bytesIn = (text, field) => 1024 * Number(new RegExp(`^${field}:\\s+(\\d+)`, 'm').exec(text)?.[1] ?? 0);
/** A process may end while it is being read. */
const about = (path) => readFile(`/proc/${path}`, 'utf8').catch(() => '');

/** Of all the processes below this one. A page of memory that several share is counted once. */
async function browserBytes() {
  const all = (await readdir('/proc')).filter((name) => /^\d+$/.test(name));
  const parents = await Promise.all(all.map(async (pid) => /\) \S (\d+)/.exec(await about(`${pid}/stat`))?.[1]));
  const family = new Set([String(process.pid)]);
  for (const parent of family) all.forEach((pid, index) => parents[index] === parent && family.add(pid));
  const sizes = await Promise.all([...family].slice(1).map((pid) => about(`${pid}/smaps_rollup`)));
  return sizes.reduce((total, text) => total + bytesIn(text, 'Pss'), 0);
}

/** The longest gap between ticks of a timer is how long a thread was held. */
async function measured(page, name, work) {
  const step = { name, held: 0, browser: 0 };
  // Starts the kernel's record of this process's peak afresh.
  writeFileSync('/proc/self/clear_refs', '5');
  await page.evaluate(() => (globalThis.longestTask = 0));
  const start = performance.now();
  let [last, isDone] = [start, false];
  const timer = setInterval(() => {
    [step.held, last] = [Math.max(step.held, performance.now() - last), performance.now()];
  }, 5);
  const sampling = (async () => {
    for (; !isDone; await setTimeout(400)) step.browser = Math.max(step.browser, await browserBytes());
  })();
  try {
    await work();
    step.seconds = (performance.now() - start) / 1000;
  } finally {
    isDone = true;
    await sampling;
    clearInterval(timer);
  }
  step.own = bytesIn(readFileSync('/proc/self/status', 'utf8'), 'VmHWM');
  step.page = await page.evaluate(() => globalThis.longestTask);
  console.error(`${name}: ${step.seconds.toFixed(1)} s, ${(step.own / 1e6).toFixed(0)} MB`);
  return step;
}

async function meeting(page, folder, paths) {
  const appears = async (locator) => {
    await locator.or(page.getByRole('alert')).first().waitFor();
    if (!(await locator.isVisible())) throw new Error(await page.getByRole('alert').innerText());
  };
  const dialog = page.getByRole('dialog');
  const cancelButton = page.getByRole('status').locator('..').getByRole('button', { name: 'Cancel' });
  const steps = [];
  const step = async (name, work) => steps.push(await measured(page, name, work));
  let cancelSeconds;

  async function load() {
    await user.choose(page, 'Drop the files for', paths);
    await appears(page.getByLabel('Table of laboratory.csv'));
  }
  async function check(cutoff) {
    await page.getByLabel('Cut-off').fill(cutoff);
    await user.click(page, 'Check the data');
    await appears(page.getByRole('button', { name: /Take look/ }));
  }
  async function startLook() {
    await user.click(page, /Take look/);
    await dialog.getByLabel(/^(Your p|P)assphrase *$/).fill(user.PASSPHRASE);
    await user.click(page, 'Sign and take the look');
  }
  async function look() {
    await startLook();
    await appears(page.getByRole('button', { name: 'Record recommendation' }).first());
  }

  await user.createTrial(page, join(folder, 'plan.json'));
  await user.lockPlan(page);
  await user.goTo(page, /Prepare look/);
  page.setDefaultTimeout(600_000);
  await page.evaluate(() =>
    new PerformanceObserver((list) => {
      globalThis.longestTask = Math.max(globalThis.longestTask, ...list.getEntries().map(({ duration }) => duration));
    }).observe({ type: 'longtask' }),
  );
  await step('Loading the files', load);
  await step('The check', () => check(CUTOFFS[0]));
  await step('A look, cancelled', async () => {
    await startLook();
    await appears(dialog.getByText('Checking the data'));
    const start = performance.now();
    await cancelButton.click();
    await dialog.getByText('Nothing was shown and no alpha was spent').waitFor();
    cancelSeconds = (performance.now() - start) / 1000;
    await user.click(page, 'Cancel');
  });
  await step('The look', look);
  await user.recommend(page, 'Continue as planned', 'For a benchmark');
  await user.goTo(page, /Prepare look/);
  await step('The next look, loaded and checked too', () =>
    load()
      .then(() => check(CUTOFFS[1]))
      .then(look),
  );
  await user.click(page, 'Sign out');
  await step('Signing in, which verifies the file', async () => {
    await user.click(page, /trial\.dsmb/);
    await user.signIn(page, 'statistician');
  });
  return { steps, cancelSeconds };
}

const options = { megabytes: { type: 'string', default: '450' }, make: { type: 'string' }, write: { type: 'boolean' } };
const { megabytes, make } = parseArgs({ options }).values;
const inMegabytes = (bytes) => `${Math.round(bytes / 1e6).toLocaleString('en-US')} MB`;

if (make) {
  const paths = writeLargeTrial(make, SUBJECTS);
  console.log(JSON.stringify({ paths, rows: writeWideLaboratory(make, 1e6 * megabytes) }));
} else {
  const folder = (process.env.DSMB_WORKSPACE = mkdtempSync(join(tmpdir(), 'dsmb-bench-')));
  process.once('exit', () => rmSync(folder, { recursive: true }));
  // In a process of its own, so that its memory is not counted.
  const { paths, rows } = JSON.parse(
    execFileSync(process.execPath, [import.meta.filename, '--make', folder, '--megabytes', megabytes]),
  );
  const browser = installedBrowser();
  const { page, closed } = await openInBrowser(browser);
  const { steps, cancelSeconds } = await meeting(page, folder, paths).finally(() =>
    Promise.all([page.close(), closed]),
  );
  const table = markdownTable(
    ['Step', 'Time', 'Peak, program', 'Peak, browser', 'Both', 'Main thread held', 'Page held'],
    steps.map((step) => [
      step.name,
      `${step.seconds.toFixed(1)} s`,
      ...[step.own, step.browser, step.own + step.browser].map(inMegabytes),
      `${step.held.toFixed(0)} ms`,
      step.page > 0 ? `${step.page.toFixed(0)} ms` : 'under 50 ms',
    ]),
  );
  const size = inMegabytes(paths.reduce((total, path) => total + statSync(path).size, 0));
  publish(
    'measurements.md',
    'large-transfer',
    `${table}\n\n${size} of CSV, with ${SUBJECTS.toLocaleString('en-US')} subjects and ${rows.toLocaleString('en-US')} laboratory rows. Cancelling took ${cancelSeconds.toFixed(1)} s. In ${browser.name}, on ${hardware()}, with a load average of ${loadavg()[1].toFixed(1)}.`,
  );
  const missed = steps.filter((step) => step.own + step.browser >= TARGETS.bytes || step.held >= TARGETS.heldMs);
  if (missed.length > 0)
    throw new Error(`Over 3 GB, or held for 250 ms: ${missed.map(({ name }) => name).join('; ')}.`);
}
