import { mkdirSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import fc from 'fast-check';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { fileManagerCommand } from '../../../src/main/hosts/chromium/file-manager.ts';
import { electronDesktop } from '../../../src/main/hosts/electron/desktop.ts';
import { drives, pastedPath } from '../../../src/main/trial/session/paths.ts';
import { paperOf, VALIDATION_PAPER } from '../../../src/renderer/papers.ts';
import { failsAs, lookNumber, newDesk, newTrial, passphrase, scratchFolder } from '../../support/desk.js';

const WINDOWS = { platform: 'win32', home: 'C:\\Users\\user' };
const MAC = { platform: 'darwin', home: '/Users/user' };
const [CLOSED, OPEN] = [paperOf('closed report'), paperOf('findings', '.csv')];

let workspace;
beforeEach(() => void vi.stubEnv('DSMB_WORKSPACE', (workspace = scratchFolder())));
afterEach(() => vi.unstubAllEnvs());

/** A trial under a stand-in for Electron's `dialog` and `shell`, which answer as electron.d.ts describes. */
async function underElectron() {
  const dialog = { showOpenDialog: vi.fn(), showSaveDialog: vi.fn() };
  const shell = { showItemInFolder: vi.fn() };
  const trial = await newTrial({ desktop: electronDesktop('the window', dialog, shell) });
  const check = (paper, path) => trial.call('checkDestination', { paper, path, from: trial.folder });
  return { ...trial, dialog, shell, check };
}

test.each([
  [WINDOWS, '"D:\\Trial data\\a.dsmb"\r\n', 'D:\\Trial data\\a.dsmb'],
  [WINDOWS, 'D:', 'D:\\'],
  [WINDOWS, 'D:/data/', 'D:\\data'],
  [WINDOWS, 'file:///D:/Trial%20data/a.dsmb', 'D:\\Trial data\\a.dsmb'],
  [WINDOWS, '\\\\server\\share\\a.dsmb', '\\\\server\\share\\a.dsmb'],
  [WINDOWS, '~\\Desktop', 'C:\\Users\\user\\Desktop'],
  [MAC, "'/Volumes/Stick/it's.dsmb'", "/Volumes/Stick/it's.dsmb"],
  [MAC, '“~/a b”', '/Users/user/a b'],
  [MAC, '~', '/Users/user'],
  [MAC, '~old', '/Users/user/~old'],
  [MAC, '..', '/Users'],
])('reads the pasted path in case %#', (computer, text, path) => {
  expect(pastedPath(text, computer.home, computer)).toBe(path);
});

test.each([
  ['"/a" "/b"', /one path/],
  ['/a\n/b', /one path/],
  ['https://example.org/a.dsmb', /not a path/],
  ['file:///a%00b', /not the address/],
  ['file:///a%zz', /not the address/],
  ['C:\\a.dsmb', /Windows path/],
])('refuses %j on a Mac', (text, message) => expect(() => pastedPath(text, '/', MAC)).toThrow(message));

test('a path is the same bare, quoted or as a URL', () => {
  const names = fc.array(fc.stringMatching(/^[a-z][a-z #%?'é~.]{0,8}[a-z]$/), { minLength: 1, maxLength: 4 });
  const property = fc.property(names, (parts) => {
    const path = `/${parts.join('/')}`;
    for (const text of [path, ` "${path}" `, pathToFileURL(path, { windows: false }).href])
      expect(pastedPath(text, '/', MAC)).toBe(path);
  });
  fc.assert(property, { seed: 1 });
});

test('lists the drives, and names a file to each file manager', async () => {
  const disk = { isThere: async (path) => /^[CE]/.test(path), namesIn: async () => ['.hidden', 'Stick'] };
  expect((await drives(WINDOWS, disk)).map(({ path }) => path)).toEqual(['C:\\', 'E:\\']);
  expect((await drives(MAC, disk)).map(({ path }) => path)).toEqual(['/', '/Volumes/Stick']);
  expect(fileManagerCommand('C:\\a, b.pdf', 'win32')[1]).toBe('/select,"C:\\a, b.pdf"');
  expect(fileManagerCommand('/a/b.pdf', 'linux')).toEqual(['xdg-open', '/a']);
});

test('remembers a trial by its path alone, says when it is missing, and forgets it', async () => {
  await newTrial();
  expect(readdirSync(workspace)).not.toContain('.places.json');
  writeFileSync(join(workspace, '.places.json'), '{"trials": [');
  const { file, folder, desk, call } = await underElectron();
  expect(JSON.parse(readFileSync(join(workspace, '.places.json'), 'utf8'))).toEqual({ trials: [file], folders: [] });
  await desk.close();
  expect(await call('recentTrials', {})).toEqual([{ path: file, name: 'trial.dsmb', folder, missing: false }]);
  rmSync(file);
  expect(await newDesk().call('recentTrials', {})).toMatchObject([{ missing: true }]);
  expect(await call('forgetTrial', { file })).toEqual([]);
});

test('keeps the two sides in their own folders, and warns of either among the other', async () => {
  const { folder, call, check } = await underElectron();
  const propose = (paper) => call('proposeDestination', { paper });
  expect(await propose(CLOSED)).toMatchObject({ folder: join(folder, 'trial closed papers'), concerns: [] });
  expect(await propose(OPEN)).toMatchObject({ folder: join(folder, 'trial open papers'), concerns: [] });
  expect((await check(OPEN, 'trial closed papers/a')).concerns).toEqual([expect.stringMatching(/closed papers go/)]);

  const sponsor = join(folder, 'sponsor');
  mkdirSync(join(sponsor, 'inner', 'trial closed papers'), { recursive: true });
  symlinkSync(sponsor, join(folder, 'link'), 'junction');
  const { path } = await check(OPEN, 'sponsor/a');
  expect((await check(CLOSED, 'sponsor/a')).concerns).toEqual([]);
  await call('exportFindings', { findings: [], out: path });
  for (const place of ['sponsor/a', 'sponsor/inner/a', 'sponsor/inner/trial closed papers/a', 'link/a'])
    expect((await check(CLOSED, place)).concerns).toEqual([expect.stringMatching(/open papers go/)]);
  expect((await propose(OPEN)).folder).toBe(sponsor);
});

test("asks through the system's dialogs, and about whatever they did not ask about", async () => {
  const { folder, file, call, dialog, check } = await underElectron();
  dialog.showOpenDialog.mockResolvedValueOnce({ canceled: true, filePaths: [] });
  dialog.showOpenDialog.mockResolvedValueOnce({ canceled: false, filePaths: [file] });
  expect(await call('askToOpen', { what: 'trial', folder })).toBeNull();
  expect(await call('askToOpen', { what: 'trial', folder })).toBe(file);

  const { path } = await call('proposeDestination', { paper: CLOSED });
  const answer = (filePath) => {
    dialog.showSaveDialog.mockResolvedValueOnce({ canceled: !filePath, filePath });
    return call('askToSave', { paper: CLOSED, path });
  };
  expect(await answer('')).toBeNull();
  expect(dialog.showSaveDialog).toHaveBeenCalledWith(
    'the window',
    expect.objectContaining({ defaultPath: path, properties: expect.arrayContaining(['showOverwriteConfirmation']) }),
  );
  writeFileSync(path.replace('.pdf', ' appendix.pdf'), '');
  expect((await call('proposeDestination', { paper: CLOSED })).name).toBe('trial closed report (2).pdf');
  writeFileSync(path, '');
  const concerns = [expect.stringMatching(/report\.pdf is already/), expect.stringMatching(/appendix\.pdf is already/)];
  expect(await answer(path)).toMatchObject({ concerns, agreed: [concerns[0]] });
  expect(await answer(path.replace('.pdf', ''))).toMatchObject({ path, concerns, agreed: [] });
  expect((await check(CLOSED, file)).path).toBe(`${file}.pdf`);
  await expect(check(paperOf('archive', ''), folder)).rejects.toEqual(failsAs('input', /never replaces/));
  await expect(check(CLOSED, 'nowhere/a')).rejects.toEqual(failsAs('input', /no folder/));
});

test('shows only what this sign-in wrote, and a request without a place writes beside the trial', async () => {
  const { folder, file, call, look, shell } = await underElectron();
  await look(1);
  const chart = await call('exportChart', { meeting: lookNumber(1), png: new Uint8Array(1) });
  expect(chart.file).toBe(join(folder, 'trial look 1 chart.png'));
  await call('showFile', { file: chart.file });
  await expect(call('showFile', { file })).rejects.toEqual(failsAs('refused', /since you signed in/));
  await call('signIn', { file, user: 'statistician', passphrase });
  await expect(call('showFile', { file: chart.file })).rejects.toEqual(failsAs('refused', /since you signed in/));
  expect(shell.showItemInFolder.mock.calls).toEqual([[chart.file]]);
});

test('with no trial open, the validation report has a place and a closed paper has none', async () => {
  const { call } = newDesk();
  const { path } = await call('proposeDestination', { paper: VALIDATION_PAPER });
  expect(path).toBe(join(workspace, 'DSMB Desk validation.pdf'));
  await expect(call('proposeDestination', { paper: CLOSED })).rejects.toEqual(failsAs('refused', /No trial is open/));
});
