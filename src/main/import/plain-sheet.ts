// Streams the rows of a large sheet of plain numbers and text, for which the library would build an object a cell.
import type { CellObject } from '@e965/xlsx';

export interface SharedParts {
  strings: ({ t?: string } | undefined)[];
  /** The number format of each cell style. */
  formats: (string | undefined)[];
}

export class DisorderedSheet extends Error {}

const CHUNK_BYTES = 1 << 20;
const ROW = /<row r="(\d+)"[^>]*?(\/)?>/y;
const CELL =
  /<c r="([A-Z]{1,3})(\d+)"(?: s="(\d+)")?(?: t="(\w+)")?(?:\/>|>(?:<v>([^<&\r]+)<\/v>|<is><t>([^<&\r]+)<\/t><\/is>)<\/c>)/y;
const ROW_END = '</row>';

function columnOf(letters: string): number {
  let column = 0;
  for (let place = 0; place < letters.length; place++) column = 26 * column + letters.charCodeAt(place) - 64;
  return column - 1;
}

/** Undefined for a cell that is not plain. */
function cellOf(match: (string | undefined)[], { strings, formats }: SharedParts): CellObject | undefined {
  const [, , , style = '0', type = 'n', value, inline] = match;
  if (value === undefined && inline === undefined) return type === 'n' ? { t: 'z' } : undefined;
  if (type === 'n')
    return Number.isFinite(Number(value)) && value?.trim()
      ? { t: 'n', v: Number(value), z: formats[Number(style)] }
      : undefined;
  const text =
    type === 's' ? strings[Number(value)]?.t : type === 'str' ? value : type === 'inlineStr' ? inline : undefined;
  // _x000D_ and the like are escapes.
  return text === undefined || (type !== 's' && /_x/i.test(text)) ? undefined : { t: 's', v: text };
}

/** Visits the rows of a sheetData element. At anything not plain it stops, and gives the last row visited. */
export function scanRows(
  xml: Buffer,
  shared: SharedParts,
  visit: (cells: (CellObject | undefined)[], row: number) => void,
  onProgress: (fraction: number) => void,
): { stoppedAfter: number } | undefined {
  let last = 0;
  for (let start = 0; start < xml.length;) {
    const boundary = xml.indexOf(ROW_END, start + CHUNK_BYTES);
    const end = boundary < 0 ? xml.length : boundary + ROW_END.length;
    const text = xml.toString('utf8', start, end);
    for (let at = 0; at < text.length;) {
      ROW.lastIndex = at;
      const row: (string | undefined)[] | null = ROW.exec(text);
      if (!row) return { stoppedAfter: last };
      if (Number(row[1]) <= last) throw new DisorderedSheet();
      const cells: (CellObject | undefined)[] = [];
      for (at = ROW.lastIndex; !row[2] && !text.startsWith(ROW_END, at); at = CELL.lastIndex) {
        CELL.lastIndex = at;
        const match = CELL.exec(text);
        const cell = match && cellOf(match, shared);
        if (!cell) return { stoppedAfter: last };
        if (match[2] !== row[1]) throw new DisorderedSheet();
        if (cell.t !== 'z') cells[columnOf(match[1])] = cell;
      }
      if (!row[2]) at += ROW_END.length;
      last = Number(row[1]);
      if (cells.length > 0) visit(cells, last);
    }
    onProgress((start = end) / xml.length);
  }
  return undefined;
}
