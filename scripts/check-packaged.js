// node scripts/check-packaged.js: after "npm run dist", launches the packaged application and runs its command.
import assert from 'node:assert/strict';
import { execSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, globSync, mkdtempSync, readFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as wait } from 'node:timers/promises';
import { ROOT } from './ready.js';

const found = globSync(['release/*-unpacked/resources', 'release/mac*/*.app/Contents/Resources'], { cwd: ROOT });
assert.equal(found.length, 1, 'release/ must hold one packaged application. Run "npm run dist".');
const resources = join(ROOT, found[0]);
const scratch = mkdtempSync(join(tmpdir(), 'dsmb-packaged-'));

const launcher = join(resources, 'bin', process.platform === 'win32' ? 'dsmb.cmd' : 'dsmb');
const dsmb = (line) => JSON.parse(execSync(`"${launcher}" ${line} --json`, { cwd: scratch, maxBuffer: 1 << 26 }));
const { trial, reports } = dsmb('demo');
assert.equal(reports.length, 3);
assert.equal(dsmb('validate --out validation.pdf').passed, true);
console.log('The command ran the demo and passed its validation.');

// The fuses shut out Playwright. The page asks for the workspace once it has loaded, and that creates it.
const workspace = join(scratch, 'workspace');
const application = join(resources, 'command', readFileSync(join(resources, 'command', 'application.txt'), 'utf8'));
const launch = (...args) =>
  spawn(application, [`--user-data-dir=${join(scratch, 'profile')}`, ...args], {
    env: { ...process.env, DSMB_WORKSPACE: workspace },
    stdio: 'inherit',
  });
const exitOf = (child) => once(child, 'exit', { signal: AbortSignal.timeout(60_000) });

const started = [launch()];
try {
  const [first] = started;
  for (let second = 0; second < 60 && first.exitCode === null && !existsSync(workspace); second++) await wait(1000);
  assert.ok(existsSync(workspace), 'The window did not load.');
  started.push(launch(trial));
  assert.deepEqual(await exitOf(started[1]), [0, null], 'A second instance must hand over its trial and end.');
  assert.deepEqual([first.exitCode, first.signalCode], [null, null], 'The application ended by itself.');
  // Without /F, taskkill asks the window to close.
  if (process.platform === 'win32') execSync(`taskkill /PID ${first.pid}`);
  else first.kill('SIGTERM');
  assert.deepEqual(await exitOf(first), [0, null], 'The application did not close cleanly.');
  console.log('The window loaded, a second instance gave way, and the application closed cleanly.');
} finally {
  for (const child of started) child.kill('SIGKILL');
}
