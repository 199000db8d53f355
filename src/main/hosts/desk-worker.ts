// The entry of the thread on which a window's service runs.
import { parentPort, workerData } from 'node:worker_threads';
import type { WindowBridge } from '../../core/service/api.ts';
import { collectGarbage } from '../memory.ts';
import { Desk } from '../trial/desk.ts';
import type { Desktop } from '../trial/session/environment.ts';
import type { DeskCalls, DesktopCalls, Start } from './desk-thread.ts';
import { packedIfLong } from './long-replies.ts';
import { connect } from './remote-calls.ts';

/** After so long without a request, a process of this size gives back what it no longer needs. */
const [IDLE_MS, LARGE_BYTES] = [300, 700e6];

if (!parentPort) throw new Error('The service must be started as a thread.');

const { hasDialogs, ...environment } = workerData as Start;
const dialogs: Desktop['dialogs'] = {
  open: (what, folder) => host.call('open', what, folder),
  save: (paper, path) => host.call('save', paper, path),
};
const desktop: Desktop = { show: (path) => host.call('show', path), ...(hasDialogs && { dialogs }) };
const desk = new Desk({ ...environment, desktop });

const tidying = setTimeout(() => process.memoryUsage.rss() > LARGE_BYTES && collectGarbage(), IDLE_MS);

const bridge: WindowBridge = async (method, request, takesPacked) => {
  const reply = await desk.bridge(method, request);
  if (method !== 'progress') tidying.refresh();
  const packed = takesPacked && reply.ok && packedIfLong(reply.value);
  return packed ? { ok: true, packed } : reply;
};

const host = connect<DesktopCalls>(parentPort, { bridge, close: () => desk.close() } satisfies DeskCalls);
