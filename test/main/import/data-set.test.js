// Native SAS data sets. The expected cells are those written. R's haven reads the writer's files to the same cells, in
// every layout below, but does not know deleted rows. public-files.test.js has files that SAS wrote.
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { DeskError } from '../../../src/core/base/errors.ts';
import { tableIn } from '../../support/reading.js';
import { dataSetFile } from '../../support/sas-data-set.js';

const read = (bytes) => tableIn('t.sas7bdat', bytes);
const noteOf = (row) =>
  [`é${'abcdefghijklmnopqrstu'.repeat(row % 9)}`, '@'.repeat(row) + 'x'.repeat(row % 40), ''][row % 3];
const TABLE = {
  columns: ['id', 'x', 'short', 'note'],
  labels: { x: 'Größe' },
  lengths: { short: 4, note: 300 },
  rows: Array.from({ length: 80 }, (_, row) => [`S-${row}`, row % 7 ? row / 8 - 3 : null, row, noteOf(row)]),
};
const CELLS = TABLE.rows.map((cells) => cells.map((cell) => String(cell ?? '')));

const LAYOUTS = [4, 8].flatMap((width) =>
  [false, true].flatMap((bigEndian) =>
    [undefined, 'char', 'binary'].map((compression) => ({ width, bigEndian, compression })),
  ),
);

describe.each(LAYOUTS)('$width-byte words, big-endian $bigEndian, compression $compression', (layout) => {
  const file = dataSetFile(TABLE, layout);

  test('cells, labels and kinds of column', () => {
    expect(read(file)).toMatchObject({
      rows: CELLS,
      dialect: 'sas',
      labels: [undefined, 'Größe', undefined, undefined],
      characterColumns: [true, false, false, true],
    });
  });

  test('deleted rows are left out, and the others keep their numbers', () => {
    const { rows, rowNumbers } = read(dataSetFile(TABLE, { ...layout, deleted: [1, 50] }));
    expect(rows).toEqual(CELLS.filter((_, row) => row !== 1 && row !== 50));
    expect(rowNumbers.slice(0, 3)).toEqual([1, 3, 4]);
  });

  test('a file that is cut short is refused', () => {
    const cut = (length) => void expect(() => read(file.subarray(0, length))).toThrow('cut short');
    fc.assert(fc.property(fc.integer({ min: 16, max: file.length - 1 }), cut), { seed: 1, numRuns: 30 });
  });

  test('a changed byte gives a refusal or every row', () => {
    const place = fc.oneof(fc.nat(1300), fc.integer({ min: 3500, max: 5300 }), fc.nat(file.length - 1));
    const property = fc.property(place, fc.nat(255), (at, byte) => {
      const changed = Buffer.from(file);
      changed[16 + at] = byte;
      try {
        return read(changed).rows.length === CELLS.length;
      } catch (error) {
        return error instanceof DeskError;
      }
    });
    fc.assert(property, { seed: 1, numRuns: Number(process.env.FUZZ ?? 100) });
  });
});

test('special missing values are missing, a date is its day number and a datetime its date', () => {
  // 1 January 2020 is 60 × 365 + 15 leap days after SAS's origin.
  const rows = [
    ['1', 21_915, 21_915 * 86_400 + 86_399],
    ['2', { missing: 'A' }, { missing: 'Z' }],
  ];
  const file = dataSetFile({ columns: ['id', 'day', 'time'], formats: { day: 'DATE', time: 'DATETIME' }, rows });
  expect(read(file).rows).toEqual([
    ['1', '21915', '2020-01-01'],
    ['2', '', ''],
  ]);
});

test('text is read in the code page that the file states', () => {
  // Byte E8 is è in windows-1252 and č in windows-1250; C3 A9 would be é in UTF-8.
  const textIn = (codePage, text) =>
    read(dataSetFile({ columns: ['id'], rows: [[text]] }, { encoding: 'latin1', codePage })).rows[0][0];
  expect([textIn(62, 'è'), textIn(60, 'è'), textIn(62, 'Ã©')]).toEqual(['è', 'č', 'Ã©']);
});

test('a row that would not compress may start as a subheader does', () => {
  const x = Buffer.from('ffffffff1122f03f', 'hex').readDoubleLE();
  const file = dataSetFile({ columns: ['id'], rows: [[x], [x]] }, { width: 4, compression: 'char' });
  expect(read(file).rows).toHaveLength(2);
});

test('a transport file gives its labels, long ones too', () => {
  // Written by haven::write_xpt, version 8.
  const { labels } = tableIn('t.xpt', readFileSync(new URL('files/long-label.xpt', import.meta.url)));
  expect(labels).toEqual(['Short', 'Long label '.repeat(6).trim()]);
});

test.each([
  // The numbers are SAS's for ms-932, kwin, pcoem866, latin7 and wlatin1; the bytes are from Python's codecs.
  [136, '93aa92c9', '頭痛'],
  [142, 'b5cec5eb', '두통'],
  [49, '81aeabec', 'Боль'],
  [242, 'd0', 'Š'],
  [62, '80929a', '€’š'],
])('code page %i', (codePage, hex, text) => {
  const rows = [[Buffer.from(hex, 'hex').toString('latin1')]];
  expect(read(dataSetFile({ columns: ['id'], rows }, { encoding: 'latin1', codePage })).rows).toEqual([[text]]);
});

test('UTF-8 that SAS cut within a letter loses only that letter', () => {
  const rows = [[Buffer.from('Übelkeit, mäßig').toString('latin1', 0, 15)]];
  const file = dataSetFile({ columns: ['id'], rows }, { encoding: 'latin1', codePage: 20 });
  expect(read(file).rows).toEqual([['Übelkeit, mä']]);
});

test.each(['DTDATE', 'NLDATM', 'MDYAMPM', 'E8601LX', 'E8601DX', 'EURDFDT'])('%s marks a datetime', (format) => {
  const file = dataSetFile({ columns: ['id'], formats: { id: format }, rows: [[21_915 * 86_400 + 1]] });
  expect(read(file).rows).toEqual([['2020-01-01']]);
});
