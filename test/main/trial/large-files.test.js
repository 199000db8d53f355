import { createHash, randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { badInput } from '../../../src/core/base/errors.ts';
import { requireTransferFits } from '../../../src/core/data/transfer-size.ts';
import { DeskThread } from '../../../src/main/hosts/desk-thread.ts';
import { failsAs, newDesk, newTrial, passphrase, scratchFolder } from '../../support/desk.js';
import { cgdFiles } from '../../support/plans.js';

async function sentAhead(call, { file, bytes }, length = bytes.length) {
  const held = await call('holdFile', { file, size: bytes.length });
  for (let at = 0; at < length; at += 1e5)
    await call('addPiece', { id: held.id, bytes: bytes.subarray(at, Math.min(length, at + 1e5)) });
  return { file, bytes: new Uint8Array(), held };
}

const listing = { file: 'listing.bin', bytes: randomBytes(2.5e6) };

test('files sent in pieces give the look of the whole files, and are stored byte for byte', async () => {
  const { call, look } = await newTrial();
  const files = await Promise.all([...cgdFiles(), listing].map((upload) => sentAhead(call, upload)));
  expect((await look(1, { files })).result).toEqual((await (await newTrial()).look(1)).result);
  await call('verify', { recompute: true });
  const folder = join((await call('archive', { passphrase })).folder, 'meetings', 'look 1 version 1');
  expect(readFileSync(join(folder, 'sources', '3 listing.bin')).equals(listing.bytes)).toBe(true);
  expect(readFileSync(join(folder, 'result.json'), 'utf8')).toContain(
    createHash('sha256').update(listing.bytes).digest('hex'),
  );
});

test('a file that is partly sent, released, or from before signing out is never read', async () => {
  const { call } = newDesk();
  const [upload] = cgdFiles();
  const refused = (own) =>
    expect(call('propose', { files: [own] })).rejects.toEqual(failsAs('input', /subjects.csv is not wholly loaded/));
  const part = await sentAhead(call, upload, 100);
  await refused(part);
  await refused({ ...part, held: { ...part.held, size: 100 } });
  await expect(call('addPiece', { id: part.held.id, bytes: upload.bytes })).rejects.toEqual(failsAs('input', /longer/));
  const [released, old] = [await sentAhead(call, upload), await sentAhead(call, upload)];
  await call('releaseFile', { id: released.held.id });
  await refused(released);
  expect((await call('propose', { files: [old] })).samples[0].rows).toBe(128);
  await call('signOut', {});
  await refused(old);
});

test("a file of a service that has stopped is not taken for one of the next service's", async () => {
  const [upload] = cgdFiles();
  const [old, { call }] = [await sentAhead(newDesk().call, upload), newDesk()];
  const own = await sentAhead(call, upload);
  await expect(call('propose', { files: [old] })).rejects.toEqual(failsAs('input', /not wholly loaded/));
  await call('releaseFile', { id: old.held.id });
  await call('sampleRows', { files: [own], armColumns: [], idColumns: [] });
});

test('a look that is cancelled while its files are being stored is abandoned, and can be taken again', async () => {
  let isFirst = true;
  const onProgress = ({ label }) => isFirst && label === 'Storing listing.bin' && call('cancel', {});
  const { call, look, actions } = await newTrial({ onProgress });
  const files = [...cgdFiles(), listing];
  await expect(look(1, { files })).rejects.toEqual(failsAs('cancelled', /no alpha was spent/));
  isFirst = false;
  await look(1, { files });
  expect((await actions()).slice(-4)).toEqual(['look-started', 'look-abandoned', 'look-started', 'look-committed']);
});

// The limits are those of docs/data.md.
test('a file or a transfer that is too large is refused before it is read', async () => {
  const { call } = newDesk();
  await expect(call('holdFile', { file: 'lb.csv', size: 501e6 })).rejects.toEqual(
    failsAs('input', /lb.csv is 501 MB, and the limit for a file is 500 MB/),
  );
  const files = Array(10_000).fill({ file: 'lb.csv', bytes: new Uint8Array(400e6) });
  await expect(call('propose', { files })).rejects.toEqual(failsAs('input', /4,000,000 MB.*a whole transfer/));
  requireTransferFits(4e9, 4e9);
  requireTransferFits(8e9, 16e9);
  expect(() => requireTransferFits(8e9 + 1, 16e9)).toThrow(/8,001 MB.*on this computer is 8,000 MB/);
});

test("the service's thread reaches the host's dialogs, keeps the kind of an error, and starts again after closing", async () => {
  const folder = scratchFolder();
  const answers = [() => Promise.resolve(folder), () => Promise.reject(badInput('No dialog.'))];
  const desktop = { dialogs: { open: () => answers.shift()() }, show: () => undefined };
  const desk = new DeskThread({ host: 'a test', interactive: true, desktop });
  onTestFinished(() => desk.close());
  const ask = () => desk.bridge('askToOpen', { what: 'folder', folder });
  expect(await ask()).toEqual({ ok: true, value: folder });
  await desk.close();
  expect(await ask()).toEqual({ ok: false, kind: 'input', message: 'No dialog.' });
});
