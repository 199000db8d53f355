// Starting, being asked for a trial, crashing and closing. Electron's parts are passed in, so this runs without its runtime.
import { resolve } from 'node:path';
import type { App, BrowserWindow, Dialog } from 'electron';

export interface Instance {
  /** The trial that was last asked for, until the window has been told. */
  wanted?: string;
  onAsked?: () => void;
}

const TRIAL = /\.dsmb(-backup)?$/i;

/** Undefined if the application is running already, in which case that one is given the trial and this one ends. */
export function claimInstance(app: App, argv: string[], folder: string): Instance | undefined {
  const named = argv.slice(1).find((argument) => TRIAL.test(argument) && !argument.startsWith('--'));
  const instance: Instance = { wanted: named && resolve(folder, named) };
  // The trial goes as data, since Chromium reorders a second instance's arguments.
  if (!app.requestSingleInstanceLock({ trial: instance.wanted ?? null })) {
    app.quit();
    return undefined;
  }
  const ask = (trial: unknown) => {
    if (typeof trial === 'string' && TRIAL.test(trial)) instance.wanted = trial;
    instance.onAsked?.();
  };
  app.on('second-instance', (_event, _argv, _folder, data) => ask((data as { trial?: unknown } | null)?.trial));
  // macOS names a double-clicked file by this event, even before the application is ready.
  app.on('open-file', (event, path) => {
    event.preventDefault();
    ask(path);
  });
  return instance;
}

/** A page that has hung must not keep the application from closing. */
const DRAFTS_PATIENCE_MS = 3000;

interface Parts {
  app: App;
  window: BrowserWindow;
  dialog: Dialog;
  desk: { close(): Promise<void> };
  instance: Instance;
}

export function superviseWindow({ app, window, dialog, desk, instance }: Parts): void {
  const page = window.webContents;
  let isListening = false;
  let closing: Promise<void> | undefined;

  function passOnTrial(): void {
    if (!isListening || closing || instance.wanted === undefined) return;
    page.send('dsmb-open', instance.wanted);
    instance.wanted = undefined;
  }

  const draftsKept = () =>
    new Promise<void>((done) => {
      if (!isListening) return done();
      setTimeout(done, DRAFTS_PATIENCE_MS);
      page.ipc.once('dsmb-kept', () => done());
      page.send('dsmb-keep');
    });

  function close(): void {
    // Drafts are sealed with the session's keys, so they go first.
    closing ??= draftsKept()
      .then(() => desk.close())
      .catch((error: unknown) => dialog.showErrorBox('DSMB Desk could not close the trial', String(error)))
      .finally(() => {
        window.destroy();
        app.quit();
      });
  }

  async function recover(reason: string): Promise<void> {
    // Nobody can see or lock the session now, so its keys must not stay.
    await desk.close();
    const { response } = await dialog.showMessageBox(window, {
      type: 'error',
      message: reason === 'oom' ? 'The window ran out of memory.' : `The window has stopped (${reason}).`,
      detail: 'You have been signed out. What was signed is in the trial file, and your drafts are kept.',
      buttons: ['Open the window again', 'Quit'],
      cancelId: 1,
    });
    if (closing) return;
    if (response === 0) page.reload();
    else close();
  }

  instance.onAsked = () => {
    if (closing) return;
    if (window.isMinimized()) window.restore();
    window.focus();
    passOnTrial();
  };
  page.ipc.on('dsmb-listening', () => {
    isListening = true;
    passOnTrial();
  });
  page.on('render-process-gone', (_event, { reason }) => {
    isListening = false;
    if (!closing) recover(reason).catch(close);
  });
  // Exit and Cmd+Q emit no window-all-closed. They do close the window first, and give up if it declines.
  window.on('close', (event) => {
    event.preventDefault();
    close();
  });
  // Windows is shutting down, and will close no window.
  window.on('session-end', close);
}
