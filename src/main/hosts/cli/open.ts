import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { badInput } from '../../../core/base/errors.ts';
import { onFile } from '../../files.ts';
import { ROOT } from '../../resources.ts';
import { installedBrowser } from '../chromium/browsers.ts';
import { installedElectron, owningApplication } from '../electron/runtime.ts';
import { runDemo } from './demo.ts';
import { tell } from './terminal.ts';

const hasDisplay = () => process.platform !== 'linux' || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);

/** Whether Electron ran. It fails at once where, for one, the system forbids its sandbox. */
async function runElectron([executable, ...entry]: string[], trial: string | undefined): Promise<boolean> {
  tell('Opening the window in Electron.');
  const sandbox = process.getuid?.() === 0 ? ['--no-sandbox'] : [];
  const child = spawn(executable, [...entry, ...sandbox, ...(trial ? [trial] : [])], { stdio: 'inherit' });
  const [code] = (await once(child, 'exit').catch(() => [1])) as [number | null];
  return code === 0;
}

/** Runs the window until it closes; otherwise gives the reason that there is none. */
async function runWindow(trial: string | undefined): Promise<string | undefined> {
  if (!hasDisplay()) return 'There is no display to open a window on.';
  const application = owningApplication();
  if (application) return (await runElectron([application], trial)) ? undefined : `${application} did not run.`;
  const electron = installedElectron();
  if (electron && (await runElectron([electron, ROOT], trial))) return undefined;
  const why = electron ? 'Electron did not run' : "Electron's runtime is not in use";
  const browser = installedBrowser();
  if (!browser) return `${why}, and no Chromium, Chrome or Edge is installed. Install one, or name it in DSMB_BROWSER.`;
  tell(`${why}, so the window opens in ${browser.name} (${browser.path}).`);
  const { openInBrowser } = await import('../chromium/window.ts');
  const opened = await openInBrowser(browser, { trial }).catch(() => undefined);
  if (!opened)
    return `${browser.name} could not open a window. Check that the display works and that the browser starts.`;
  await opened.closed;
  return undefined;
}

export async function openWindow(trial: string | undefined, { orDemo }: { orDemo?: boolean }): Promise<void> {
  if (trial) onFile('open', trial, () => statSync(trial));
  const problem = await runWindow(trial && resolve(trial));
  if (problem === undefined) return;
  if (!orDemo) throw badInput(problem);
  tell(`${problem} Running the demo instead.\n`);
  await runDemo({});
}
