// Other projects' test files must read cell for cell as R's haven and readxl read them; see files/public-files.R.
// They may not be shipped, so this runs only where they lie beside the project.
import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DeskError } from '../../../src/core/base/errors.ts';
import { isErrorCell } from '../../../src/core/data/table.ts';
import { gridsOf } from '../../../src/main/import/formats.ts';
import { resource } from '../../../src/main/resources.ts';

import digests from './files/public-files.json' with { type: 'json' };

const pathOf = (file) => resource('..', 'shared', 'public', file);
const ignore = () => undefined;

const textOf = (cell) =>
  /^-?\d+(\.\d+)?$/.test(cell) ? Number(cell).toExponential(11) : isErrorCell(cell) ? '' : cell;

function digestOf(grid) {
  const lines = [];
  grid.eachRow(
    (cells) =>
      lines.push(
        cells
          .map((cell) => textOf(cell.trim()))
          .join('\t')
          .trimEnd(),
      ),
    ignore,
  );
  return createHash('md5').update(lines.filter(Boolean).join('\n')).digest('hex');
}

test.skipIf(!existsSync(pathOf(''))).each(Object.entries(digests))('%s', (file, expected) => {
  expect(gridsOf({ file, bytes: readFileSync(pathOf(file)) }, {}, ignore).map(digestOf)).toEqual(expected);
});

const dataSet = (bytes) => gridsOf({ file: 't.sas7bdat', bytes }, {}, ignore)[0];

test.skipIf(!existsSync(pathOf('')))('labels are those that haven finds', () => {
  const { labels } = dataSet(readFileSync(pathOf('haven/hadley.sas7bdat')));
  expect(labels.map((label) => label.length)).toEqual([0, 0, 0, 32, 32, 31, 36]);
  expect(labels[3]).toBe('The instructor was well prepared');
});

// The counts of rows are haven's.
test.skipIf(!existsSync(pathOf(''))).each([
  ['haven/hadley.sas7bdat', 8],
  ['pyreadstat/sample.sas7bdat', 5],
])('%s, with a changed byte, gives a refusal or every row', (file, rows) => {
  const bytes = readFileSync(pathOf(file));
  const used = [...bytes.keys()].filter((at) => at >= 16 && bytes[at] !== 0);
  const property = fc.property(fc.constantFrom(...used), fc.nat(255), (at, byte) => {
    const changed = Buffer.from(bytes).fill(byte, at, at + 1);
    let lines = 0;
    try {
      dataSet(changed).eachRow(() => lines++, ignore);
      return lines === 1 + rows;
    } catch (error) {
      return error instanceof DeskError;
    }
  });
  fc.assert(property, { seed: 1, numRuns: Number(process.env.FUZZ ?? 200) });
});
