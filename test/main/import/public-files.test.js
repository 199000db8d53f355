// Other projects' test files must read cell for cell as R's haven and readxl read them; see files/public-files.R.
// They may not be shipped, so this runs only where they lie beside the project.
import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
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
