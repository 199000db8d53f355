import { spawnSync } from 'node:child_process';
import fs, { mkdirSync, readdirSync, readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import fc from 'fast-check';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { nameProblem, portableName } from '../../src/main/file-names.ts';
import { clearLeftovers, readUserFile, temporaryBeside, writeRecorded, writeWhole } from '../../src/main/files.ts';
import { tableUploads } from '../../src/main/hosts/cli/context.ts';
import { failsAs, lookNumber, newTrial, passphrase, scratchFolder } from '../support/desk.js';

afterEach(() => vi.restoreAllMocks());

/** Makes one of the system's calls fail as it does on Windows while another program has the file open. */
function hold(call, isHeld, times = Infinity, code = 'EBUSY') {
  const real = fs[call];
  vi.spyOn(Atomics, 'wait').mockReturnValue('timed-out');
  vi.spyOn(fs, call).mockImplementation((...args) => {
    if (isHeld(...args) && times-- > 0) throw Object.assign(new Error(code), { code });
    return real(...args);
  });
}
const contentsOf = (folder) => readdirSync(folder).map((name) => readFileSync(join(folder, name), 'utf8'));

describe('names', () => {
  // Microsoft's "Naming Files, Paths, and Namespaces".
  test.each([
    ['Phase 2: why?.dsmb', /: or \?/],
    ['a\tb.pdf', /control character/],
    ['con.dsmb', /con for a device/],
    ['LPT1 .report.pdf', /LPT1 for a device/],
    ['archive.', /full stop/],
  ])('Windows refuses %s, and Linux does not', (name, why) => {
    expect(nameProblem(name, 'win32')).toMatch(why);
    expect(nameProblem(name, 'linux')).toBeUndefined();
  });

  test.each(['Étude [2].dsmb', 'control.dsmb', 'COM10.pdf'])('%s is allowed and left alone', (name) =>
    expect([nameProblem(name, 'win32'), portableName(name)]).toEqual([undefined, name]),
  );

  test('a name that the product makes is allowed everywhere', () => {
    const part = fc.oneof(fc.constantFrom('nul', '.', ' ', 'é'.repeat(130)), fc.string({ unit: 'binary' }));
    fc.assert(
      fc.property(fc.array(part, { maxLength: 4 }), (parts) =>
        ['win32', 'darwin', 'linux'].every((system) => !nameProblem(portableName(parts.join('')), system)),
      ),
      { numRuns: 1000 },
    );
  });
});

describe('writing', () => {
  test('the longest name can be written', () => {
    const folder = scratchFolder();
    writeWhole(join(folder, `${'n'.repeat(251)}.pdf`), 'whole');
    expect(contentsOf(folder)).toEqual(['whole']);
  });

  test('a scanner that holds the new file is waited for', () => {
    const folder = scratchFolder();
    hold('renameSync', () => true, 5);
    writeWhole(join(folder, 'a.pdf'), 'whole');
    expect(contentsOf(folder)).toEqual(['whole']);
  });

  test('if it never lets go, what cannot be removed is emptied', () => {
    const folder = scratchFolder();
    for (const call of ['renameSync', 'rmSync']) hold(call, (path) => path.endsWith('.partial'));
    expect(() => writeWhole(join(folder, 'a.pdf'), 'unblinded')).toThrow(/a\.pdf: it is open in another program/);
    expect(contentsOf(folder)).toEqual(['']);
  });

  test('no content is on disk before its entry, nor without one', () => {
    const folder = scratchFolder();
    const record = () => {
      expect(contentsOf(folder)).toEqual(['\0'.repeat(9)]);
      throw new Error('No entry');
    };
    expect(() => writeRecorded([[join(folder, 'a.pdf'), 'unblinded']], record)).toThrow('No entry');
    expect(readdirSync(folder)).toEqual([]);
  });

  test('what a killed program left is cleared, and nothing else', () => {
    const folder = scratchFolder();
    const running = basename(temporaryBeside(join(folder, 'a.pdf')));
    const killed = running.replace(`-${process.pid}-`, `-${spawnSync(process.execPath, ['-v']).pid}-`);
    const elsewhere = killed.replace(/-\w{8}/, '-00000000');
    const [older, foreign] = ['a.pdf', 'notes'].map((name) => `.${name}.${crypto.randomUUID()}.partial`);
    for (const name of [running, killed, elsewhere, older, foreign]) writeFileSync(join(folder, name), '');
    for (const name of [older, foreign]) utimesSync(join(folder, name), 0, 0);
    clearLeftovers(folder);
    expect(readdirSync(folder).sort()).toEqual([running, elsewhere, foreign].sort());
  });

  test('an export onto an open file, or a full disk, leaves no entry and no file', async () => {
    const { call, look, folder, actions } = await newTrial();
    await look(1);
    const meeting = lookNumber(1);
    await call('show', { meeting });
    const before = await actions();
    for (const [method, name, request] of [
      ['report', 'open.pdf', { meeting, passphrase }],
      ['exportDerived', 'open.csv', { meeting }],
      ['exportTrail', 'open.csv', { filter: {}, format: 'csv', passphrase }],
    ]) {
      const out = join(folder, name);
      writeFileSync(out, 'earlier');
      hold('openSync', (path) => path === out);
      await expect(call(method, { ...request, out })).rejects.toEqual(failsAs('input', /open in another program/));
      vi.restoreAllMocks();
      hold('writeFileSync', () => true, 1, 'ENOSPC');
      await expect(call(method, { ...request, out })).rejects.toEqual(failsAs('input', /disk is full/));
      vi.restoreAllMocks();
      expect(readFileSync(out, 'utf8')).toBe('earlier');
    }
    expect(await actions()).toEqual(before);
    expect(readdirSync(folder).sort()).toEqual(['open.csv', 'open.pdf', 'trial.dsmb']);
  });
});

test('the command expands wildcards that the shell has not', () => {
  const folder = join(scratchFolder(), 'cut [2] (final)');
  mkdirSync(join(folder, 'folder.csv'), { recursive: true });
  for (const name of ['b.csv', 'a.csv', 'a.csv.bak', 'axcsv', '~$a.csv', '.a.csv'])
    writeFileSync(join(folder, name), '');
  const names = (argument) => tableUploads(argument).map(({ file, table }) => table ?? file);
  expect(names(join(folder, '*.csv'))).toEqual(['a.csv', 'b.csv']);
  expect(names(join(folder, '..', 'cut [*', '?.csv'))).toEqual(['a.csv', 'b.csv']);
  expect(names(`subjects=${join(folder, 'b*')}`)).toEqual(['subjects']);
  expect(() => names(`subjects=${join(folder, '*.csv')}`)).toThrow('matches 2 files');
  expect(() => names(join(folder, '*.xpt'))).toThrow('No file matches');
  expect(() => names(join(folder, 'none', '*.csv'))).toThrow('No file matches');
});

test('a large file is read whole into shared memory, or not at all if it grows meanwhile', () => {
  const path = join(scratchFolder(), 'large.csv');
  writeFileSync(path, 'id,arm\n1,A\n');
  const bytes = readUserFile(path, 1);
  expect([bytes.toString(), bytes.buffer]).toEqual(['id,arm\n1,A\n', expect.any(SharedArrayBuffer)]);
  vi.spyOn(fs, 'statSync').mockReturnValue({ size: 7 });
  expect(() => readUserFile(path, 1)).toThrow(/large.csv changed while it was being read/);
});
