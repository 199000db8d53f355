// The files that ship beside the code.
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

function packageRoot(folder: string): string {
  if (existsSync(join(folder, 'migrations')) && existsSync(join(folder, 'package.json'))) return folder;
  if (dirname(folder) === folder) throw new Error('The installation is incomplete: its migrations are missing.');
  return packageRoot(dirname(folder));
}

export const ROOT = packageRoot(import.meta.dirname);

export const resource = (...parts: string[]) => join(ROOT, ...parts);

/** A file that must exist on disk, and so is kept outside Electron's archive. */
export const unpackedResource = (...parts: string[]) =>
  resource(...parts).replace(/\bapp\.asar\b/, 'app.asar.unpacked');

const { version } = JSON.parse(readFileSync(resource('package.json'), 'utf8')) as { version: string };

export const VERSION = version;
export const SOFTWARE = `DSMB Desk ${version}`;
