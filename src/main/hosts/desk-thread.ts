// A window's service, on a thread of its own. SQLite, the integrity check and copies of snapshots cannot be done in
// steps, and Electron's window freezes while its main thread works.
import { SHARE_ENV, Worker } from 'node:worker_threads';
import { messageOf } from '../../core/base/errors.ts';
import type { WindowBridge } from '../../core/service/api.ts';
import { resource } from '../resources.ts';
import type { Desktop, Environment } from '../trial/session/environment.ts';
import { connect } from './remote-calls.ts';

export type Settings = Pick<Environment, 'host' | 'interactive' | 'trial'> & Partial<Pick<Environment, 'scryptCost'>>;
export type Start = Settings & { hasDialogs: boolean };

export type DeskCalls = Record<'bridge', WindowBridge> & Record<'close', () => Promise<void>>;
export type DesktopCalls = Pick<Desktop & Required<Desktop>['dialogs'], 'open' | 'save' | 'show'>;

export class DeskThread {
  private readonly settings: Settings;
  private readonly desktop: Desktop;
  private running?: ReturnType<DeskThread['start']>;

  constructor({ desktop, ...settings }: Settings & { desktop: Desktop }) {
    [this.settings, this.desktop] = [settings, desktop];
    this.running = this.start();
  }

  private start() {
    const { desktop } = this;
    const workerData: Start = { ...this.settings, hasDialogs: desktop.dialogs !== undefined };
    // Electron starts a thread from its archive too, and so still checks this code's integrity.
    const worker = new Worker(resource('dist', 'desk-worker.js'), {
      workerData,
      env: SHARE_ENV,
      resourceLimits: { maxYoungGenerationSizeMb: 24 },
    });
    const link = connect<DeskCalls>(worker, { ...desktop.dialogs, show: (path: string) => desktop.show(path) });
    // The next request starts another, with nobody signed in.
    worker.on('error', (error) => {
      this.running = undefined;
      link.abandon(new Error(`The service stopped (${messageOf(error)}). Close the trial, and sign in again.`));
    });
    // The window keeps the program running.
    worker.unref();
    return { worker, link };
  }

  readonly bridge: WindowBridge = (method, request, takesPacked) =>
    (this.running ??= this.start()).link
      .call('bridge', method, request, takesPacked)
      .catch((error: unknown) => ({ ok: false, kind: 'fault', message: messageOf(error) }));

  /** As `Desk.close`. The thread then ends, and its memory goes with it. */
  async close(): Promise<void> {
    const { running } = this;
    if (!running) return;
    running.worker.ref();
    try {
      await running.link.call('close');
    } finally {
      if (this.running === running) this.running = undefined;
      await running.worker.terminate();
      running.link.abandon(new Error('The service has been closed.'));
    }
  }
}
