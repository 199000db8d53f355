// npm start: the window where one can be had, otherwise the demo.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { makeReady, ROOT } from './ready.js';

const DOWNLOAD_LIMIT_MS = 180_000;
const hasDisplay = process.platform !== 'linux' || process.env.DISPLAY || process.env.WAYLAND_DISPLAY;

/** Electron's npm package holds no runtime; its installer fetches one. The product itself never does. */
function fetchElectron() {
  if (process.env.DSMB_HOST === 'chromium' || existsSync(join(ROOT, 'node_modules', 'electron', 'path.txt'))) return;
  console.error("Fetching Electron's runtime…");
  const node = join(ROOT, 'node_modules', 'node', 'bin', process.platform === 'win32' ? 'node.exe' : 'node');
  const installer = join(ROOT, 'node_modules', 'electron', 'install.js');
  const { status } = spawnSync(existsSync(node) ? node : process.execPath, [installer], {
    stdio: 'ignore',
    timeout: DOWNLOAD_LIMIT_MS,
  });
  if (status !== 0) console.error("Electron's runtime could not be fetched.");
}

makeReady();
if (hasDisplay) fetchElectron();
const command = [join(ROOT, 'bin', 'dsmb.js'), 'open', '--or-demo', ...process.argv.slice(2)];
process.exitCode = spawnSync(process.execPath, command, { stdio: 'inherit' }).status ?? 1;
