// The stand-in follows Electron's documentation of app, BrowserWindow and webContents.
import { EventEmitter } from 'node:events';
import { resolve } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { claimInstance, superviseWindow } from '../../../src/main/hosts/electron/lifecycle.ts';
import { failsAs, newTrial } from '../../support/desk.js';

afterEach(() => vi.useRealTimers());

/** Whether a listener prevented the event's default. */
function declined(emitter, name, ...details) {
  const event = { preventDefault: vi.fn() };
  emitter.emit(name, event, ...details);
  return event.preventDefault.mock.calls.length > 0;
}

function standIn({ argv = [], isFirst = true, desk, answer = 0, hangs = false } = {}) {
  const log = [];
  const logging = (text) => () => void log.push(text);
  const page = Object.assign(new EventEmitter(), { ipc: new EventEmitter(), reload: logging('reloaded') });
  page.send = (channel, trial) => {
    if (channel === 'dsmb-open') log.push(`asked to open ${trial}`);
    else if (!hangs) setTimeout(() => page.ipc.emit('dsmb-kept', log.push('drafts kept')), 5);
  };
  let isDestroyed = false;
  const window = Object.assign(new EventEmitter(), {
    webContents: page,
    isMinimized: () => true,
    restore: logging('restored'),
    focus: logging('focused'),
    destroy: () => (isDestroyed = true),
  });
  const app = Object.assign(new EventEmitter(), {
    requestSingleInstanceLock: vi.fn(() => isFirst),
    quit: () => (isDestroyed || !declined(window, 'close')) && log.push('ended'),
  });
  const dialog = {
    showMessageBox: async (_, { message }) => log.push(message) && { response: answer },
    showErrorBox: (title) => log.push(title),
  };
  const instance = claimInstance(app, ['DSMB Desk', ...argv], resolve('folder'));
  const open = () =>
    superviseWindow({ app, window, dialog, instance, desk: desk ?? { close: async () => log.push('signed out') } });
  const listen = () => page.ipc.emit('dsmb-listening');
  const ends = (...expected) => vi.waitFor(() => expect(log).toEqual(expected));
  return { app, window, page, instance, log, open, listen, ends };
}

function running(options) {
  const own = standIn(options);
  own.open();
  own.listen();
  return own;
}

test.each([
  ['Exit or Cmd+Q', ({ app }) => app.quit()],
  ['the close button', ({ window }) => expect(declined(window, 'close')).toBe(true)],
  ['shutting Windows down', ({ window }) => window.emit('session-end')],
])('%s keeps the drafts, then signs out, then ends, once', async (_, close) => {
  const own = running();
  close(own);
  close(own);
  await own.ends('drafts kept', 'signed out', 'ended');
});

test('a hung page, or a failure to sign out, does not keep it open', async () => {
  vi.useFakeTimers();
  const { app, log } = running({ hangs: true, desk: { close: () => Promise.reject(new Error('No disk')) } });
  app.quit();
  await vi.advanceTimersByTimeAsync(3000);
  expect(log).toEqual(['DSMB Desk could not close the trial', 'ended']);
});

test('a second instance hands over its trial, by its whole path, and ends', () => {
  const second = standIn({ isFirst: false, argv: ['--user-data-dir=x.dsmb', 'B.DSMB'] });
  expect([second.instance, second.log]).toEqual([undefined, ['ended']]);
  const first = running();
  first.app.emit('second-instance', {}, [], '', ...second.app.requestSingleInstanceLock.mock.calls[0]);
  first.app.emit('second-instance', {}, [], '', { trial: null });
  expect(first.log).toEqual([
    'restored',
    'focused',
    `asked to open ${resolve('folder', 'B.DSMB')}`,
    'restored',
    'focused',
  ]);
});

test('a trial that is asked for before the page listens waits for it', () => {
  const named = running({ argv: ['a.dsmb'] });
  expect(named.log).toEqual([`asked to open ${resolve('folder', 'a.dsmb')}`]);
  const { app, open, listen, log } = standIn();
  expect(declined(app, 'open-file', '/a.dsmb')).toBe(true);
  open();
  expect(log).toEqual([]);
  listen();
  declined(app, 'open-file', '/b.dsmb');
  expect(log).toEqual(['asked to open /a.dsmb', 'restored', 'focused', 'asked to open /b.dsmb']);
});

test('a crashed page signs the user out, and can be opened again', async () => {
  const { desk, call } = await newTrial();
  const { page, ends } = running({ desk });
  page.emit('render-process-gone', {}, { reason: 'oom' });
  await ends('The window ran out of memory.', 'reloaded');
  await expect(call('status', {})).rejects.toEqual(failsAs('refused', /No trial is open/));
});

test('or the user can quit, without waiting for it', async () => {
  const { page, ends } = running({ answer: 1 });
  page.emit('render-process-gone', {}, { reason: 'crashed' });
  await ends('signed out', 'The window has stopped (crashed).', 'signed out', 'ended');
});
