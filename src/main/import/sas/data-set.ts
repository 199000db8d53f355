// Native SAS data sets (.sas7bdat). The library for them reads only from a path, as those for transport files do.
import { badInput } from '../../../core/base/errors.ts';
import type { Grid } from '../grid.ts';
import type { EncodingHints } from '../text.ts';
import { numberText, textReader } from './cells.ts';
import { expandRoss, expandRuns } from './compression.ts';
import { type Description, descriptionOf } from './description.ts';
import { Damage, deletionsOf, Machine, type Page, pagesOf, slice, STORAGE, subheadersOf } from './pages.ts';

const ROWS_BETWEEN_REPORTS = 20_000;
/** Blank text compresses a thousandfold, so a file within the limit could take hours to expand. */
const MOST_EXPANDED_BYTES = 20e9;

const numbered = (first: number, names: string) =>
  names.split(' ').map((name, index): [number, string] => [first + index, name]);

/** By SAS's number. ASCII and the unknown are left to the rule for transport files. */
const CODE_PAGES = new Map([
  ...numbered(29, 'latin1 latin2 latin3 latin4 cyrillic arabic greek hebrew latin5 latin6 windows-874 iso-8859-15'),
  ...numbered(60, 'cp1250 cp1251 cp1252 cp1253 cp1254 cp1255 cp1256 cp1257 cp1258 macintosh'),
  ...numbered(125, 'gb18030 gbk'),
  ...numbered(140, 'euc-kr euc-kr euc-kr'),
  [20, 'utf-8'],
  [49, 'ibm866'],
  [51, 'windows-874'],
  [118, 'big5'],
  [123, 'big5'],
  [134, 'euc-jp'],
  [136, 'shift_jis'],
  [138, 'shift_jis'],
  [205, 'gb18030'],
  [227, 'iso-8859-14'],
  [242, 'iso-8859-13'],
]);

/** A short number has lost the low bytes of its double. Every missing value, special or not, is a NaN. */
function numberReader({ littleEndian }: Machine) {
  const whole = new Uint8Array(8);
  const view = new DataView(whole.buffer);
  return (bytes: Buffer, at: number, length: number) => {
    if (length < 8) whole.fill(0);
    for (let place = 0; place < length; place++) whole[littleEndian ? 8 - length + place : place] = bytes[at + place];
    return view.getFloat64(0, littleEndian);
  };
}

type RowVisitor = (bytes: Buffer, at: number, number: number) => void;

/** Deleted rows keep their numbers, as they do in SAS. */
function eachStoredRow(pages: Page[], machine: Machine, description: Description, visit: RowVisitor): void {
  const { rowLength, rows, deletedRows, isRoss, isRow } = description;
  const expanded = Buffer.alloc(rowLength);
  let [number, live] = [0, 0];
  const add = (bytes: Buffer, at: number) => {
    if (++live > rows - deletedRows)
      throw new Damage(`it holds more than the ${rows - deletedRows} rows that it states`);
    visit(bytes, at, ++number);
  };
  for (const page of pages) {
    for (const own of subheadersOf(page, machine)) {
      if (own.storage === STORAGE.compressed) {
        (isRoss ? expandRoss : expandRuns)(own.bytes, expanded);
        add(expanded, 0);
      } else if (own.storage === STORAGE.deleted) number++;
      else if (own.storage !== STORAGE.plain) throw new Damage('a row is damaged, or was moved by an edit in place');
      else if (isRow(own, page)) add(own.bytes, 0);
    }
    if (page.plainRows === 0) continue;
    const plain = slice(page.bytes, page.rowsStart, page.plainRows * rowLength);
    const isDeleted = deletionsOf(page, machine, rowLength);
    for (let row = 0; row < page.plainRows; row++)
      if (isDeleted(row)) number++;
      else add(plain, row * rowLength);
  }
  if (live !== rows - deletedRows) throw new Damage(`it states ${rows - deletedRows} rows and holds ${live}`);
}

function orRefused<Value>(file: string, read: () => Value): Value {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof Damage || error instanceof RangeError)) throw error;
    const what = error instanceof Damage ? error.message : 'one of its pages is damaged';
    throw badInput(
      `${file} cannot be read as a SAS data set: ${what}. Ask for a fresh copy under a new name, without encryption.`,
    );
  }
}

export function dataSetGrid(content: Uint8Array, file: string, hints: EncodingHints, onAssumed: () => void): Grid {
  const bytes = Buffer.from(content.buffer, content.byteOffset, content.length);
  const machine = new Machine(bytes);
  const pages = orRefused(file, () => pagesOf(bytes, machine));
  const description = orRefused(file, () => descriptionOf(pages, machine));
  const { variables, rows, rowLength } = description;
  if (rows * rowLength > MOST_EXPANDED_BYTES)
    throw badInput(`${file} states rows that expand to more than the limit of ${MOST_EXPANDED_BYTES / 1e9} GB.`);
  const [text, heading] = [onAssumed, undefined].map((told) =>
    textReader(bytes, hints, told, CODE_PAGES.get(bytes[70])),
  );
  const number = numberReader(machine);
  const cellsAt = (row: Buffer, at: number) =>
    variables.map(({ numeric, offset, length, format }) =>
      numeric ? numberText(number(row, at + offset, length), format) : text(row, at + offset, length),
    );
  return {
    dialect: 'sas',
    characterColumns: variables.map(({ numeric }) => !numeric),
    labels: variables.map(({ label }) => heading(label, 0, label.length).trim()),
    eachRow(visit, onProgress) {
      visit(
        variables.map(({ name }) => heading(name, 0, name.length)),
        0,
      );
      orRefused(file, () =>
        eachStoredRow(pages, machine, description, (row, at, place) => {
          visit(cellsAt(row, at), place);
          if (place % ROWS_BETWEEN_REPORTS === 0) onProgress(place / rows);
        }),
      );
    },
  };
}
