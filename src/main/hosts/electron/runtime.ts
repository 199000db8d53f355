import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { resource } from '../../resources.ts';

/** The installed application, if this is the command that came with it. */
export function owningApplication(): string | undefined {
  const pointer = resource('application.txt');
  return existsSync(pointer) ? resource(readFileSync(pointer, 'utf8')) : undefined;
}

/** Electron's executable, if its runtime is installed. Importing the package instead would start a download. */
export function installedElectron(): string | undefined {
  if (process.env.DSMB_HOST === 'chromium') return undefined;
  try {
    const folder = dirname(createRequire(import.meta.url).resolve('electron/package.json'));
    const executable = join(folder, 'dist', readFileSync(join(folder, 'path.txt'), 'utf8'));
    return existsSync(executable) ? executable : undefined;
  } catch {
    return undefined;
  }
}
