import { existsSync } from 'node:fs';
import { basename, delimiter, join } from 'node:path';
import { badInput } from '../../../core/base/errors.ts';

export interface Browser {
  name: string;
  path: string;
}

const BROWSERS = [
  { name: 'Chromium', programs: ['chromium', 'chromium-browser'], windows: 'Chromium/Application/chrome.exe' },
  {
    name: 'Google Chrome',
    programs: ['google-chrome', 'google-chrome-stable'],
    windows: 'Google/Chrome/Application/chrome.exe',
  },
  {
    name: 'Microsoft Edge',
    programs: ['microsoft-edge', 'microsoft-edge-stable'],
    windows: 'Microsoft/Edge/Application/msedge.exe',
  },
];

function placesOf({ name, programs, windows }: (typeof BROWSERS)[number]): string[] {
  const { env, platform } = process;
  if (platform === 'darwin') return [`/Applications/${name}.app/Contents/MacOS/${name}`];
  if (platform === 'win32') {
    return [env.PROGRAMFILES, env['PROGRAMFILES(X86)'], env.LOCALAPPDATA].flatMap((folder) =>
      folder ? [join(folder, windows)] : [],
    );
  }
  return (env.PATH ?? '')
    .split(delimiter)
    .filter(Boolean)
    .flatMap((folder) => programs.map((program) => join(folder, program)));
}

export function installedBrowser(): Browser | undefined {
  const chosen = process.env.DSMB_BROWSER;
  if (chosen && !existsSync(chosen)) throw badInput(`DSMB_BROWSER names ${chosen}, and there is no such file.`);
  if (chosen) return { name: basename(chosen), path: chosen };
  return BROWSERS.flatMap((browser) => placesOf(browser).map((path) => ({ name: browser.name, path }))).find(
    ({ path }) => existsSync(path),
  );
}
