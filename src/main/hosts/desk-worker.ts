// The entry of the thread on which a window's service runs.
import { parentPort, workerData } from 'node:worker_threads';
import { Desk } from '../trial/desk.ts';
import type { Desktop } from '../trial/session/environment.ts';
import type { DeskCalls, DesktopCalls, Start } from './desk-thread.ts';
import { connect } from './remote-calls.ts';

if (!parentPort) throw new Error('The service must be started as a thread.');

const { hasDialogs, ...environment } = workerData as Start;
const dialogs: Desktop['dialogs'] = {
  open: (what, folder) => host.call('open', what, folder),
  save: (paper, path) => host.call('save', paper, path),
};
const desktop: Desktop = { show: (path) => host.call('show', path), ...(hasDialogs && { dialogs }) };
const desk = new Desk({ ...environment, desktop });
const host = connect<DesktopCalls>(parentPort, { bridge: desk.bridge, close: () => desk.close() } satisfies DeskCalls);
