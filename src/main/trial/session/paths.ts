// Paths as people type and paste them, and the places from which they start looking.
import { access, readdir } from 'node:fs/promises';
import { homedir } from 'node:os';
import { posix, win32 } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { badInput } from '../../../core/base/errors.ts';
import type { Place } from '../../../core/service/api.ts';

export interface Computer {
  platform: NodeJS.Platform;
  home: string;
}

const thisComputer = (): Computer => ({ platform: process.platform, home: homedir() });

const QUOTED = /^(?:"(.*)"|'(.*)'|“(.*)”|‘(.*)’)$/s;

function fromUrl(url: string, windows: boolean): string {
  try {
    const path = fileURLToPath(url, { windows });
    if (!path.includes('\0')) return path;
  } catch {
    // Refused below.
  }
  throw badInput(`${url} is not the address of a file on this computer.`);
}

/** Takes a path in quotes or without, a file: URL, or one that starts with ~. A relative one starts at `folder`. */
export function pastedPath(text: string, folder: string, { platform, home } = thisComputer()): string {
  const windows = platform === 'win32';
  const paths = windows ? win32 : posix;
  const path = text.trim().replace(QUOTED, '$1$2$3$4');
  if (/[\r\n]/.test(path) || path.includes('" "')) throw badInput('Give one path, not several.');
  if (/^file:/i.test(path)) return paths.resolve(fromUrl(path, windows));
  if (/^[a-z][a-z\d+.-]+:\/\//i.test(path)) throw badInput(`${path} is not a path on this computer.`);
  if ((windows ? /^~($|[\\/])/ : /^~($|\/)/).test(path)) return paths.resolve(paths.join(home, path.slice(1)));
  if (!windows && /^([a-z]:[\\/]|\\\\)/i.test(path))
    throw badInput(`${path} is a Windows path, and this computer does not run Windows.`);
  // By itself, "D:" would mean the folder last used on that drive.
  return paths.resolve(folder, windows && /^[a-z]:$/i.test(path) ? `${path}\\` : path);
}

const PATIENCE_MS = 1000;

/** A drive that has gone may take a minute to say so. One that is slow to answer counts as there. */
export const isThere = (path: string): Promise<boolean> =>
  Promise.race([
    access(path).then(
      () => true,
      () => false,
    ),
    setTimeout(PATIENCE_MS, true, { ref: false }),
  ]);

const DISK = {
  isThere,
  namesIn: (folder: string): Promise<string[]> => readdir(folder).catch(() => []),
};

export async function drives({ platform, home } = thisComputer(), disk = DISK): Promise<Place[]> {
  if (platform === 'win32') {
    const all = Array.from('ABCDEFGHIJKLMNOPQRSTUVWXYZ', (letter) => ({ name: `${letter}:`, path: `${letter}:\\` }));
    const present = await Promise.all(all.map(({ path }) => disk.isThere(path)));
    return all.filter((_, index) => present[index]);
  }
  const user = posix.basename(home);
  const mounts = platform === 'darwin' ? ['/Volumes'] : [`/media/${user}`, `/run/media/${user}`, '/mnt'];
  const mounted = await Promise.all(
    mounts.map(async (folder) => (await disk.namesIn(folder)).map((name) => ({ name, path: `${folder}/${name}` }))),
  );
  return [{ name: 'Computer', path: '/' }, ...mounted.flat().filter(({ name }) => !name.startsWith('.'))];
}
