// npm start: the window where one can be had, otherwise the demo.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { fetchElectron } from './fetch-electron.js';
import { makeReady, ROOT } from './ready.js';

const hasDisplay = process.platform !== 'linux' || process.env.DISPLAY || process.env.WAYLAND_DISPLAY;

makeReady();
const hasElectron = existsSync(join(ROOT, 'node_modules', 'electron', 'path.txt'));
if (hasDisplay && !hasElectron && process.env.DSMB_HOST !== 'chromium') {
  console.error("Fetching Electron's runtime, once. To do without it, press Ctrl-C and set DSMB_HOST=chromium.");
  const started = Date.now();
  const patience = setInterval(
    () => console.error(`Still fetching, after ${Math.round((Date.now() - started) / 1000)} s…`),
    30_000,
  );
  const problem = await fetchElectron();
  clearInterval(patience);
  if (problem) console.error(`Electron's runtime could not be fetched: ${problem}`);
}
const command = [join(ROOT, 'bin', 'dsmb.js'), 'open', '--or-demo', ...process.argv.slice(2)];
process.exitCode = spawnSync(process.execPath, command, { stdio: 'inherit' }).status ?? 1;
