// node scripts/check-install.js: installs the last commit from a packed tarball and from a git URL, outside the
// checkout, with the Node and npm that run this script. Each must run the demo and open the window.
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as wait } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { makeReady, ROOT } from './ready.js';

const scratch = mkdtempSync(join(tmpdir(), 'dsmb-install-'));
const run = (program, args, cwd) =>
  execFileSync(program, args, { cwd, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'], maxBuffer: 1 << 26 });

/** The window's page asks for the workspace as soon as it has loaded, and that creates it. */
async function checkWindow(dsmb, folder) {
  const workspace = join(folder, 'workspace');
  const env = { ...process.env, DSMB_WORKSPACE: workspace };
  const child = spawn('xvfb-run', ['-a', dsmb, 'open'], { cwd: folder, env, stdio: 'inherit', detached: true });
  for (let second = 0; second < 60 && child.exitCode === null && !existsSync(workspace); second++) await wait(1000);
  assert.equal(child.exitCode, null, 'dsmb open ended by itself.');
  process.kill(-child.pid, 'SIGTERM');
  await once(child, 'exit');
  assert.ok(existsSync(workspace), 'The window did not load.');
}

makeReady();
run('npm', ['pack', '--loglevel=error', '--pack-destination', scratch], ROOT);
const sources = {
  tarball: join(scratch, readdirSync(scratch)[0]),
  git: `git+${pathToFileURL(ROOT).href.replace(/\/$/, '')}`,
};
for (const [name, source] of Object.entries(sources)) {
  const folder = join(scratch, name);
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{}');
  run('npm', ['install', '--loglevel=error', source], folder);
  const dsmb = join(folder, 'node_modules', '.bin', 'dsmb');
  assert.equal(JSON.parse(run(dsmb, ['demo', '--json'], folder)).reports.length, 3);
  await checkWindow(dsmb, folder);
  console.log(`From the ${name}, on Node ${process.versions.node}: the demo ran and the window opened.`);
}
rmSync(scratch, { recursive: true, force: true });
