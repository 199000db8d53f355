// Round trips and fuzzing of the parsers that are our own.
import { read, utils, write } from '@e965/xlsx';
import fc from 'fast-check';
import { unzipSync, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { DeskError } from '../../../src/core/base/errors.ts';
import { readDate } from '../../../src/core/data/date-forms.ts';
import { isoDate } from '../../../src/core/data/dates.ts';
import { parseNumber } from '../../../src/core/data/numbers.ts';
import { gridsOf } from '../../../src/main/import/formats.ts';
import { readGrid } from '../../../src/main/import/grid.ts';
import { workbookGrids } from '../../../src/main/import/workbook.ts';
import { cellText } from '../../../src/main/import/workbook-cells.ts';
import { transportFile } from '../../support/transport.js';

const tablesIn = (file, bytes) =>
  gridsOf({ file, bytes }, {}, () => undefined).map(
    (grid) => readGrid(grid, grid.name ?? 'a', file, {}, () => undefined).table,
  );

function readsOrExplains(file, bytes) {
  try {
    return tablesIn(file, bytes).every(({ columns, rows }) => rows.every((cells) => cells.length === columns.length));
  } catch (error) {
    return error instanceof DeskError && error.message.includes(file);
  }
}

test("IBM floating point is read as SAS's note TS-140 prints it", () => {
  const file = transportFile({
    A: {
      columns: ['ID', 'X'],
      rows: [
        ['a', 0],
        ['b', 0],
        ['c', 0],
        ['d', 0],
      ],
    },
  });
  ['4110', 'c110', '4120', '2e00'].forEach((start, row) => file.write(start, file.length - 80 + 9 * row + 1, 'hex'));
  expect(tablesIn('a.xpt', file)[0].rows.map(([, x]) => x)).toEqual(['1', '-1', '2', '']);
});

test('a transport file gives back its data sets, numbers, text and date-times', () => {
  const number = fc.option(
    fc.tuple(fc.integer(), fc.integer({ min: -9, max: 5 })).map(([digits, power]) => Number(`${digits}e${power}`)),
  );
  const rows = fc.array(fc.tuple(fc.stringMatching(/^[A-Za-z0-9é]{1,12}$/), number, fc.integer({ min: 0, max: 2e9 })), {
    minLength: 1,
  });
  const property = fc.property(rows, rows, (first, second) => {
    const set = (own) => ({ columns: ['ID', 'X', 'WHEN'], rows: own, formats: { WHEN: 'DATETIME' } });
    const asText = (own) =>
      own.map(([id, x, seconds]) => [id, String(x ?? ''), isoDate(Math.floor(seconds / 86_400) - 3653)]);
    const tables = tablesIn('a.xpt', transportFile({ FIRST: set(first), SECOND: set(second) }));
    expect(tables.map(({ name, rows: own }) => [name, own])).toEqual([
      ['FIRST', asText(first)],
      ['SECOND', asText(second)],
    ]);
  });
  fc.assert(property);
});

test('a damaged transport file is read or explained, and never crashes', () => {
  const whole = transportFile({
    A: {
      columns: ['ID', 'X'],
      rows: Array.from({ length: 30 }, (_, row) => [`S${row}`, row / 7]),
      formats: { X: 'DATETIME' },
    },
  });
  const edits = fc.array(fc.tuple(fc.nat(whole.length - 1), fc.nat(255)), { maxLength: 40, size: 'max' });
  const property = fc.property(edits, fc.nat(whole.length / 80), (changes, cardsCut) => {
    const bytes = Buffer.from(whole);
    for (const [at, byte] of changes) bytes[at] = byte;
    return readsOrExplains('a.xpt', bytes) && readsOrExplains('a.xpt', bytes.subarray(0, 80 * cardsCut));
  });
  fc.assert(property, { numRuns: 3000 });
});

test('any bytes named as CSV are read or explained', () => {
  const text = fc
    .string({ unit: fc.constantFrom('a', '1', ',', ';', '"', '\n', '\r', ' ', '\t', 'sep=', '\uFEFF') })
    .map((own) => Buffer.from(own));
  fc.assert(
    fc.property(fc.oneof(text, fc.uint8Array()), (bytes) => readsOrExplains('a.csv', bytes)),
    { numRuns: 2000 },
  );
});

test('any text is a real day or a problem, and a written date is read back', () => {
  const context = { cutoff: 7000, dateOrder: 'dmy', twoDigitYearsFrom: 1950, partialDates: 'middle' };
  const text = fc.string({
    unit: fc.constantFrom('1', '31', '02', '1989', '0', '-', '/', '.', ' ', 'JUL', 'UN', 'T', ':'),
    maxLength: 7,
  });
  const sound = (reading) =>
    typeof reading === 'number'
      ? /^\d{4}-/.test(isoDate(reading)) && Number.isInteger(reading)
      : reading.problem.length > 0;
  fc.assert(
    fc.property(text, (cell) => sound(readDate(cell, context))),
    { numRuns: 5000 },
  );
  const property = fc.property(fc.integer({ min: -7000, max: 29_000 }), (days) => {
    const written = [
      ['en-GB', 'short'],
      ['en-GB', 'long'],
      ['en-US', 'medium'],
      ['de-DE', 'medium'],
      ['sv-SE', 'short'],
    ].map(([locale, dateStyle]) => new Date(days * 864e5).toLocaleDateString(locale, { dateStyle, timeZone: 'UTC' }));
    expect(written.map((cell) => readDate(cell, context))).toEqual(written.map(() => days));
  });
  fc.assert(property);
  expect(
    ['1989-07', '1988', '31.02.1989']
      .map((cell) => readDate(cell, context))
      .map((own) => own.problem?.slice(0, 26) ?? isoDate(own)),
  ).toEqual(['1989-07-15', '1988-07-01', '"31.02.1989" is not a date']);
});

test('numbers are read back as locales write them', () => {
  const property = fc.property(fc.integer({ min: -1e9, max: 1e9 }), (hundredths) => {
    const value = hundredths / 100;
    for (const [locale, mark] of Object.entries({
      'en-US': '.',
      'de-CH': '.',
      'de-DE': ',',
      'fr-FR': ',',
      'sv-SE': ',',
    })) {
      expect(parseNumber(value.toLocaleString(locale), mark)).toBe(value);
    }
  });
  fc.assert(property);
  expect(['0x10', '1e999', '1,2', '', '1 2', 'Infinity'].map((cell) => parseNumber(cell, '.'))).toEqual(
    Array(6).fill(undefined),
  );
});

const trimmed = (cells) => cells.slice(0, cells.findLastIndex(Boolean) + 1);

/** The rows that hold anything, each with its number. */
function sheetRows(bytes) {
  const rows = [];
  for (const grid of workbookGrids(bytes, 'book.xlsx'))
    grid.eachRow(
      (cells, row) => cells.some(Boolean) && rows.push([row, trimmed(cells)]),
      () => undefined,
    );
  return rows;
}

const libraryRows = (bytes) =>
  read(bytes, { dense: true, cellNF: true })
    .Sheets.Sheet1['!data'].map((cells, index) => [index + 1, trimmed(Array.from(cells, (cell) => cellText(cell)))])
    .filter(([, cells]) => cells.length > 0);

const plainCell = fc.oneof(
  fc.constant(null),
  fc.double({ noNaN: true, noDefaultInfinity: true }),
  fc.stringMatching(/^[A-Zé0-9_-]{1,6}$/).filter((text) => !/_X/.test(text)),
  fc.record({
    t: fc.constant('n'),
    v: fc.integer({ min: 1, max: 50_000 }),
    z: fc.constantFrom('dd/mm/yy', 'm/d/yy', '000000', '0.00'),
  }),
);
const oddCell = fc.oneof(
  fc.boolean(),
  fc.constantFrom('a & b', '<c>', ' a\r\nb', '_x0041_'),
  fc.constant(null).map(() => ({ t: 'n', v: 3, f: '1+2' })),
);
const bookOf = (cell) =>
  fc
    .tuple(fc.array(fc.array(cell, { maxLength: 30, size: 'medium' }), { maxLength: 8 }), fc.boolean())
    .map(([rows, bookSST]) =>
      write(
        utils.book_new(
          utils.aoa_to_sheet([['id'], ...rows.map((row) => row.map((own) => (own?.t ? { ...own } : own)))]),
        ),
        { type: 'buffer', bookSST },
      ),
    );

test('a streamed sheet reads as the library reads it', () => {
  fc.assert(
    fc.property(bookOf(fc.oneof({ arbitrary: plainCell, weight: 5 }, { arbitrary: oddCell, weight: 1 })), (bytes) => {
      expect(sheetRows(bytes)).toEqual(libraryRows(bytes));
    }),
  );
});

test('a streamed sheet with a changed byte is read or explained', () => {
  fc.assert(
    fc.property(bookOf(plainCell), fc.nat(), fc.constantFrom(...Buffer.from('<>/"19AZ ')), (bytes, place, byte) => {
      const parts = unzipSync(bytes);
      const sheet = parts['xl/worksheets/sheet1.xml'];
      sheet[sheet.length - 1 - (place % Math.min(600, sheet.length))] = byte;
      try {
        const numbers = sheetRows(zipSync(parts)).map(([row]) => row);
        return numbers.every((row, index) => index === 0 || row > numbers[index - 1]);
      } catch (error) {
        return error instanceof DeskError;
      }
    }),
    { numRuns: 300 },
  );
});
