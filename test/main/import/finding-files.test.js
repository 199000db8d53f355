// Which file gives which table: patterns, and zip archives.
import { crc32 } from 'node:zlib';
import fc from 'fast-check';
import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { DeskError } from '../../../src/core/base/errors.ts';
import { proposeMapping } from '../../../src/core/transfer/propose/mapping.ts';
import { fitsPattern } from '../../../src/core/data/file-names.ts';
import { tableNameOf } from '../../../src/main/import/names.ts';
import { readSamples } from '../../../src/main/import/samples.ts';
import { readTables } from '../../../src/main/import/tables.ts';
import { membersOf, unpacked } from '../../../src/main/import/zip.ts';
import { editedWorkbook } from '../../support/workbook.js';

const CSV = Buffer.from('id,x\n1,2\n');
const csv = (file, table) => ({ file, table, bytes: CSV });
const zip = (members) => ({ file: 'transfer.zip', bytes: Buffer.from(zipSync(members)) });

function read(uploads, mappings = {}) {
  const subjects = { table: 'a', id: 'id', join: ['b'] };
  const { tables, findings } = readTables(
    { subjects, endpoints: {}, tests: [], reading: {}, tables: mappings },
    uploads,
  );
  const said = (wanted) => findings.flatMap(({ level, message }) => (level === wanted ? message : [])).join('\n');
  const files = Object.fromEntries(tables.map(({ name, file }) => [name, file]));
  return { tables, files, errors: said('error'), warnings: said('warning') };
}

describe('patterns', () => {
  const RAND = { b: { file: '*_rand_??' } };

  test('match as the regular expression does, and a long one ends', () => {
    const text = (...signs) => fc.string({ unit: fc.constantFrom(...signs), maxLength: 7 });
    const agrees = (pattern, name) =>
      fitsPattern(pattern, name) === RegExp(`^${pattern.replaceAll('?', '.').replaceAll('*', '.*')}$`, 'i').test(name);
    fc.assert(fc.property(text('a', 'B', '*', '?'), text('A', 'b'), agrees), { seed: 1, numRuns: 1000 });
    expect(fitsPattern(`${'*a'.repeat(100)}b`, 'a'.repeat(250))).toBe(false);
  });

  test("an assignment beats a pattern, which beats a file's name", () => {
    const files = [csv('a.csv'), csv('b.csv'), csv('X_RAND_01.csv')];
    expect(read(files, RAND).files).toEqual({ a: 'a.csv', b: 'X_RAND_01.csv' });
    expect(read([...files, csv('list.csv', 'b')], RAND)).toMatchObject({ files: { b: 'list.csv' }, errors: '' });
    expect(read([csv('a.csv'), csv('b.csv', 'b')], RAND)).toMatchObject({ files: { b: 'b.csv' }, errors: '' });
  });

  test('files as a look stores them give the same tables', () => {
    const files = [csv('b.csv'), csv('x_rand_01.csv'), zip({ 'a.csv': CSV, 'c.csv': CSV })];
    const stored = files.map((upload) => ({ ...upload, table: tableNameOf(upload) }));
    expect(read(stored, RAND).files).toEqual({ a: 'transfer.zip [a.csv]', b: 'x_rand_01.csv' });
  });

  test('two matches, or none, are an error', () => {
    expect(read([csv('x_rand_01.csv'), csv('x_rand_02.csv')], RAND).errors).toMatch(
      /01.csv and .*02.csv.*tables.b.file/,
    );
    expect(read([csv('b.csv')], RAND).errors).toContain("No file's name matches tables.b.file");
  });

  test('one file may give several tables', () => {
    expect(read([csv('all.csv')], { a: { file: 'all*' }, b: { file: '*.csv' } }).files).toEqual({
      a: 'all.csv',
      b: 'all.csv',
    });
  });

  test("a table's own id column finds its header", () => {
    const bytes = Buffer.from('Made by,the list holder\nsubject,id2\n1,2\n');
    expect(read([{ file: 'b.csv', bytes }], { b: { id: 'subject' } }).tables[0].rows).toEqual([['1']]);
  });
});

describe('zip archives', () => {
  const whole = zip({
    'data/a.csv': CSV,
    'data/b.xlsx': editedWorkbook([['id'], ['1']], {}),
    '__MACOSX/data/._a.csv': CSV,
    'a.pdf': Buffer.from('%PDF'),
    'plan.json': Buffer.from('{"title": "A plan"}'),
  });
  const MEMBERS = ['transfer.zip [data/a.csv]', 'transfer.zip [data/b.xlsx]'];

  test('members give their tables, whatever lies beside them', () => {
    expect(read([whole])).toMatchObject({ files: { a: MEMBERS[0], b: MEMBERS[1] }, errors: '' });
    expect(unpacked([whole]).map(({ file }) => file)).toEqual(MEMBERS);
  });

  test('one that is not needed stays shut, and one that repeats a table is an error', () => {
    expect(read([csv('a.csv'), csv('b.csv'), whole])).toMatchObject({
      errors: '',
      warnings: expect.stringContaining('not opened'),
    });
    expect(read([csv('a.csv'), whole]).errors).toContain('both give the table "a"');
  });

  test('a password and a nested archive are named', () => {
    const locked = zip({ 'a.csv': CSV });
    locked.bytes[locked.bytes.indexOf('PK\x01\x02') + 8] |= 1;
    expect(read([locked]).errors).toContain('transfer.zip [a.csv] is protected by a password');
    expect(read([zip({ 'inner.zip': whole.bytes })]).warnings).toContain('inside another');
  });

  test('the limit counts the bytes unpacked from all members, whatever they state', () => {
    const bomb = zip({ 'a.csv': new Uint8Array(600), 'b.csv': new Uint8Array(600) });
    bomb.bytes.writeUInt32LE(1, bomb.bytes.lastIndexOf('PK\x01\x02') + 24);
    const [first, second] = membersOf(bomb, { bytes: 1000 });
    expect(first.bytes).toHaveLength(600);
    expect(() => second.bytes).toThrow('past the limit');
  });

  test('a cut is refused, and a changed byte never changes the data', () => {
    const { file, bytes } = zip({ 'a.csv': CSV });
    for (let at = 0; at < bytes.length; at++) {
      expect(() => unpacked([{ file, bytes: bytes.subarray(0, at) }])).toThrow(DeskError);
      for (const flip of [1, 0xff]) {
        let outcome;
        try {
          outcome = CSV.equals(
            unpacked([{ file, bytes: bytes.map((byte, place) => (place === at ? byte ^ flip : byte)) }])[0].bytes,
          );
        } catch (error) {
          outcome = error instanceof DeskError;
        }
        expect(outcome).toBe(true);
      }
    }
  });
});

describe('an archive as other programs write it', () => {
  const namesIn = (archive) => unpacked([archive]).map(tableNameOf);
  const renamed = (archive, from, to) => ({
    ...archive,
    bytes: Buffer.from(archive.bytes.toString('latin1').replaceAll(from, to), 'latin1'),
  });

  test("Windows' names are in code page 850, where byte 82 is é", () => {
    expect(namesIn(renamed(zip({ 'donn#es.csv': CSV }), '#', '\x82'))).toEqual(['données']);
  });

  test("Info-ZIP's Unicode name counts while its checksum fits", () => {
    const field = Buffer.concat([Buffer.from([1, 0, 0, 0, 0]), Buffer.from('даты.csv')]);
    field.writeUInt32LE(crc32('____.csv'), 1);
    const archive = zip({ '____.csv': [CSV, { extra: { 0x7075: field } }] });
    expect([archive, renamed(archive, '____', 'anew')].flatMap(namesIn)).toEqual(['даты', 'anew']);
  });

  test('one name twice, in two folders or in one, is an error in a check and a note in a proposal', () => {
    const twice = zip({ 'new/a.csv': CSV, 'old/a.csv': CSV, 'b.csv': CSV });
    for (const archive of [twice, renamed(twice, 'old/', 'new/')]) {
      expect(read([archive]).errors).toContain('both give the table "a"');
      expect(proposeMapping(readSamples([archive])).notes[0]).toContain('both give the table "a"');
    }
  });

  test('notes and listings do not stop a proposal', () => {
    const clutter = { 'notes.txt': new Uint8Array(), 'listing.xls': Buffer.from('<html>') };
    const { subjects, notes } = proposeMapping(readSamples([zip({ ...clutter, 'a.csv': CSV })]));
    expect(subjects.table).toBe('a');
    expect(notes.join()).toMatch(/notes.txt] is empty.*listing.xls] is a web page/);
    expect(() => readSamples([zip(clutter)])).toThrow('is empty');
  });
});
