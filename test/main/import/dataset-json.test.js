// The expected cells are those written, or for CDISC's examples those that JSON.parse finds.
import { existsSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { DeskError } from '../../../src/core/base/errors.ts';
import { resource } from '../../../src/main/resources.ts';
import { datasetJson, datasetJson10, datasetNdjson } from '../../support/dataset-json.js';
import { tableIn } from '../../support/reading.js';

const TABLE = {
  columns: ['id', 'dose', 'start', 'flag'],
  labels: { dose: 'Dose, µg' },
  types: { dose: 'decimal', flag: 'boolean' },
  formats: { start: 'E8601DT19.' },
  rows: [
    ['007', '1.250', 86_400, true],
    ['NA', null, null, false],
  ],
};

describe.each([
  ['1.1', 't.json', datasetJson],
  ['1.0', 't.json', datasetJson10],
  ['1.1 by lines', 't.ndjson', datasetNdjson],
])('version %s', (_, file, write) => {
  const text = write(TABLE);

  test.each([
    ['as written', text],
    ['from Windows', `\uFEFF${text.replaceAll('\n', '\r\n')}\r\n`],
    ['in UTF-16', Buffer.from(`\uFEFF${text}`, 'utf16le')],
  ])('%s', (_, content) => {
    expect(tableIn(file, content)).toMatchObject({
      rows: [
        ['007', '1.250', '1960-01-02', 'true'],
        ['NA', '', '', 'false'],
      ],
      labels: [undefined, 'Dose, µg', undefined, undefined],
      characterColumns: [true, false, false, true],
    });
  });

  test.each([
    [{ records: 3 }, 'states 3 rows in "records", and holds 2'],
    [{ records: 1 }, 'states 1 row in "records", and holds 2'],
    [{ records: 'two' }, 'records" is missing or wrong'],
    [{ rows: [['1', '2']] }, 'row 1: The row is not a list of 4 values'],
    [{ rows: [['1', {}, 0, true]] }, 'row 1, column "dose"'],
    [{ rows: [['1', 2 ** 60, 0, true]] }, 'too many digits'],
  ])('%j is refused', (change, message) => {
    expect(() => tableIn(file, write({ ...TABLE, ...change }))).toThrow(message);
  });

  test("Python's NaN is named", () => {
    expect(() => tableIn(file, text.replace('86400', 'NaN'))).toThrow('Write a missing value as null');
  });

  test('every cut after the first quotation mark is refused', () => {
    for (let length = text.indexOf('"') + 1; length < text.trimEnd().length; length++)
      expect(() => tableIn(file, text.slice(0, length))).toThrow(DeskError);
  });

  test('a changed byte gives a refusal or every row', () => {
    const property = fc.property(fc.integer({ min: 4, max: text.length }), fc.nat(255), (at, byte) => {
      const changed = Buffer.from(text);
      changed[at] = byte;
      try {
        return tableIn(file, changed).rows.length === 2;
      } catch (error) {
        return error instanceof DeskError;
      }
    });
    fc.assert(property, { seed: 1, numRuns: Number(process.env.FUZZ ?? 200) });
  });
});

test('a plan is not taken for data', () => {
  expect(() => tableIn('plan.json', '{"columns": [], "rows": []}')).toThrow('JSON, but not CDISC Dataset-JSON');
});

const pathOf = (file) => resource('..', 'shared', 'public', 'dataset-json', file);

test.skipIf(!existsSync(pathOf(''))).each(['adsl', 'adtte'])("CDISC's %s, in both forms", (name) => {
  const { columns, rows } = JSON.parse(readFileSync(pathOf(`${name}.json`), 'utf8'));
  for (const file of [`${name}.json`, `${name}.ndjson`])
    expect(tableIn(file, readFileSync(pathOf(file)))).toMatchObject({
      columns: columns.map((column) => column.name),
      labels: columns.map(({ label }) => label),
      rows: rows.map((cells) => cells.map((cell) => String(cell ?? '').trim())),
    });
});
