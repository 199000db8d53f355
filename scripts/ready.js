// Installs and builds whatever a checkout lacks. It uses Node alone, and keeps standard output for the command that follows.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));
const INSTALLED = join(ROOT, 'node_modules', '.installed-lock');
const BUILT = join(ROOT, 'dist', '.built');

/** The options that run a command line in the checkout, with its own Node and tools first on the path. */
export function inCheckout(options = {}) {
  const key = Object.keys(process.env).find((name) => name.toUpperCase() === 'PATH') ?? 'PATH';
  const env = {
    ...process.env,
    [key]: join(ROOT, 'node_modules', '.bin') + delimiter + process.env[key],
    ...options.env,
  };
  return { cwd: ROOT, shell: true, stdio: 'inherit', ...options, env };
}

export const run = (command, options) => spawnSync(command, inCheckout(options)).status ?? 1;

function mustRun(command) {
  if (run(command, { stdio: ['ignore', 2, 2] }) === 0) return;
  console.error(`"${command}" failed.`);
  process.exit(1);
}

const readIfThere = (path) => (existsSync(path) ? readFileSync(path, 'utf8') : undefined);

const lockHash = () =>
  createHash('sha256')
    .update(readFileSync(join(ROOT, 'package-lock.json')))
    .digest('hex');

export const markInstalled = () => writeFileSync(INSTALLED, lockHash());

function install() {
  if (readIfThere(INSTALLED) === lockHash()) return;
  console.error('Installing dependencies…');
  // better-sqlite3 ships its binaries, yet its install script would still ask for Python and make.
  const npm = 'npm --loglevel=error';
  const plain = { cwd: ROOT, shell: true, stdio: ['ignore', 2, 2] };
  // "ci" empties node_modules, which may hold the Node that is running.
  const verb = process.execPath.startsWith(ROOT) ? 'install --no-save' : 'ci';
  if (spawnSync(`${npm} ${verb} --include=dev --include=optional --ignore-scripts`, plain).status !== 0)
    process.exit(1);
  if (!['node', 'node.exe'].some((name) => existsSync(join(ROOT, 'node_modules', 'node', 'bin', name))))
    spawnSync(`${npm} rebuild node`, plain);
  markInstalled();
}

function newestChange() {
  const inFolders = ['src', 'scripts', 'docs'].flatMap((folder) =>
    readdirSync(join(ROOT, folder), { recursive: true }).map((name) => join(folder, name)),
  );
  return Math.max(...[...inFolders, 'package-lock.json'].map((path) => statSync(join(ROOT, path)).mtimeMs));
}

export const markBuilt = () => writeFileSync(BUILT, '');

export function makeReady() {
  install();
  if (existsSync(BUILT) && statSync(BUILT).mtimeMs >= newestChange()) return;
  console.error('Building…');
  mustRun('node scripts/build.js');
}
