import { setTimeout } from 'node:timers/promises';
import { afterEach, expect, test, vi } from 'vitest';
import { effectScope } from 'vue';
import { HeldFiles } from '../../src/main/trial/session/held-files.ts';

// The window's modules register their fonts as they load.
vi.stubGlobal('FontFace', Object);
vi.stubGlobal('document', { fonts: new Set() });
const { useWork } = await import('../../src/renderer/desk.ts');
const { useLoader, useReading } = await import('../../src/renderer/reading.ts');
vi.unstubAllGlobals();

afterEach(() => (vi.unstubAllGlobals(), vi.restoreAllMocks()));

const large = (name) => ({ file: new File([new Uint8Array(3e5)], name) });
const small = (name) => ({ file: new File(['id\n1\n'], name) });

/** `onPiece` is called as the service takes each piece. Every step takes a second, so that progress is shown. */
function newLoader(onPiece = () => undefined) {
  const [service, scope, asked, names] = [new HeldFiles(), effectScope(), [], []];
  let now = 0;
  vi.spyOn(performance, 'now').mockImplementation(() => (now += 1000));
  vi.stubGlobal('window', {
    async dsmbCall(method, request) {
      asked.push(method);
      if (method === 'addPiece') onPiece();
      return { ok: true, value: service.handlers[method](request) };
    },
  });
  const loader = scope.run(() => useLoader((uploads) => names.push(...uploads.map(({ file }) => file))));
  return { ...loader, scope, asked, names };
}

test('files that are dropped while others load are loaded after them', async () => {
  const { load, loading, names } = newLoader();
  const both = [load([large('lb.csv')]), load([small('dm.csv')])];
  await both[0];
  expect(loading.value).toBe(true);
  await both[1];
  expect([names, loading.value]).toEqual([['lb.csv', 'dm.csv'], false]);
});

test('work on a file that comes while another is being read is done after it', async () => {
  const [{ runInTurn }, done] = [useWork(), []];
  await Promise.all([20, 0].map((ms) => runInTurn(() => setTimeout(ms).then(() => done.push(ms)))));
  expect(done).toEqual([20, 0]);
});

test('a click waits for its screen to load, a second is passed over, and no failure is wiped unseen', async () => {
  const [{ run, runInTurn, busy, error }, done] = [useWork(), []];
  const step = (name) => () => setTimeout(0).then(() => done.push(name));
  await Promise.all([
    runInTurn(() => Promise.reject(new Error('Not loaded.'))),
    run(step('click')),
    run(step('second click')),
    runInTurn(step('dropped file')),
  ]);
  expect([done, busy.value, error.value]).toEqual([['click', 'dropped file'], false, 'Not loaded.']);
  await run(step('later click'));
  expect([done.at(-1), error.value]).toEqual(['later click', '']);
});

test('cancelling, even at the last piece, loads none of the files and says so', async () => {
  const { load, reading, error, names, asked } = newLoader(() => reading.value.cancel());
  await load([small('dm.csv'), large('lb.csv')]);
  expect([names, error.value]).toEqual([[], 'Cancelled. None of the 2 files was loaded.']);
  expect(asked).toContain('releaseFile');
});

test('nothing more is sent to the service once the window is locked', async () => {
  const { load, scope, names, asked } = newLoader(() => scope.stop());
  await Promise.all([load([large('lb.csv'), large('vs.csv')]), load([large('ae.csv')])]);
  expect([names, asked.filter((method) => method !== 'releaseFile')]).toEqual([[], ['holdFile', 'addPiece']]);
});

test('what waits for files to be read again does not go on once its screen has gone', async () => {
  const scope = effectScope();
  const { watched } = scope.run(useReading);
  await expect(watched(async () => scope.stop(), 'The files stay loaded.')).rejects.toThrow(/^Cancelled/);
});

test('a file that cannot be read, or a folder, is named', async () => {
  const { load, error } = newLoader();
  const { file } = small('transfer');
  file.arrayBuffer = () => Promise.reject(new DOMException('No.', 'NotReadableError'));
  await load([{ file }]);
  expect(error.value).toMatch(/^transfer could not be read/);
  await load([{ file, entry: { isDirectory: true } }]);
  expect(error.value).toBe('transfer is a folder. Drop the files that are in it.');
});
