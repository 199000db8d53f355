// Streams the rows of a worksheet's XML (ECMA-376, part 1, 18.3.1). The library would build an object a cell, and
// does not tell a formula with no stored value from an empty cell.
import { elementsOf } from './xml-text.ts';

export interface RawCell {
  type: string;
  style: number;
  formula: boolean;
  /** The content of its v element, still escaped; for an inline string, that of its one t element. */
  value?: string;
  /** The content of an inline string that is more than one t element. */
  runs?: string;
}

export interface SheetXml {
  /** The content of sheetData. */
  rows: Buffer;
  /** Of the elements' names, such as "x:". */
  prefix: string;
}

export class BrokenSheet extends Error {}

const CHUNK_BYTES = 1 << 20;
const MOST_COLUMNS = 16_384;
/** A cell as nearly every program writes it. Any other takes the slower way. */
const USUAL_CELL =
  /<c r="([A-Z]{1,3})(\d+)"(?: s="(\d+)")?(?: t="(\w+)")?(?: ?\/>|>(<f[^<>]*(?:\/>|>[^<]*<\/f>))?(?:<v>([^<]*)<\/v>|<is><t>([^<]*)<\/t><\/is>)?<\/c>)/y;
const ROW_OR_CELL = /<(?:\w+:)?(row|c)(?=[\s/>])([^<>]*)>/g;
const ATTRIBUTES = { r: /\sr=["'](\w*)/, s: /\ss=["'](\w*)/, t: /\st=["'](\w*)/ };

/** Undefined unless the part holds a whole sheetData element in UTF-8. */
export function sheetXmlOf(part: Uint8Array): SheetXml | undefined {
  const xml = Buffer.from(part.buffer, part.byteOffset, part.length);
  const name = xml.indexOf('sheetData');
  const prefix = name < 0 ? '' : xml.toString('latin1', xml.lastIndexOf('<', name) + 1, name);
  const [from, to] = [xml.indexOf('>', name) + 1, xml.lastIndexOf(`</${prefix}sheetData>`)];
  return name < 0 || to < from ? undefined : { rows: xml.subarray(from, to), prefix };
}

export const holdsValues = ({ rows, prefix }: SheetXml) =>
  ['v', 'is', 'f'].some((name) => rows.includes(`</${prefix}${name}>`));

export function everyFormulaIsZero({ rows, prefix }: SheetXml): boolean {
  const value = `</${prefix}f><${prefix}v>`;
  for (let at = rows.indexOf(value); at >= 0; at = rows.indexOf(value, at + 1))
    if (rows.toString('latin1', at + value.length, at + value.length + 2) !== '0<') return false;
  return true;
}

function columnOf(letters: string): number {
  let column = 0;
  for (let place = 0; place < letters.length; place++) column = 26 * column + letters.charCodeAt(place) - 64;
  return column - 1;
}

function unusualCell(attributes: string, content: string): RawCell {
  const elements = elementsOf(content, ['f', 'v', 'is']);
  const [formula, value, runs] = ['f', 'v', 'is'].map((own) => elements.find(({ name }) => name === own)?.content);
  const [type = 'n', style = 0] = [ATTRIBUTES.t.exec(attributes)?.[1], ATTRIBUTES.s.exec(attributes)?.[1]];
  return { type, style: Number(style), formula: formula !== undefined, value, runs };
}

export function scanRows(
  { rows: xml, prefix }: SheetXml,
  textOf: (cell: RawCell) => string,
  visit: (cells: string[], row: number) => void,
  onProgress: (fraction: number) => void,
): void {
  const [rowEnd, cellEnd] = [`</${prefix}row>`, `</${prefix}c>`];
  let [row, column] = [0, -1];
  let cells: string[] = [];

  function startRow(number: number): void {
    if (!(number > row)) throw new BrokenSheet();
    if (cells.length > 0) visit(cells, row);
    [row, column, cells] = [number, -1, []];
  }

  function add(cell: RawCell, letters?: string, number?: string): void {
    column = letters ? columnOf(letters) : column + 1;
    if (Number(number ?? row) !== row || column >= MOST_COLUMNS) throw new BrokenSheet();
    const text = textOf(cell);
    if (text === '') return;
    while (cells.length < column) cells.push('');
    cells[column] = text;
  }

  /** Reads the next row's tag or cell, and gives its end. */
  function step(text: string, at: number): number {
    USUAL_CELL.lastIndex = at;
    const usual: (string | undefined)[] | null = USUAL_CELL.exec(text);
    if (usual) {
      const [, letters, number, style = 0, type = 'n', formula, value, inline] = usual;
      add({ type, style: Number(style), formula: formula !== undefined, value: value ?? inline }, letters, number);
      return USUAL_CELL.lastIndex;
    }
    ROW_OR_CELL.lastIndex = at;
    const tag = ROW_OR_CELL.exec(text);
    if (!tag) return text.length;
    const [[, name, attributes], from] = [tag, ROW_OR_CELL.lastIndex];
    const reference = ATTRIBUTES.r.exec(attributes)?.[1];
    if (name === 'row') {
      startRow(Number(reference ?? row + 1));
      return from;
    }
    const to = attributes.endsWith('/') ? from : text.indexOf(cellEnd, from);
    if (to < 0) throw new BrokenSheet();
    const [, letters, number]: (string | undefined)[] = /^([A-Z]{1,3})(\d+)$/.exec(reference ?? '') ?? [];
    add(unusualCell(attributes, text.slice(from, to)), letters, number);
    return to;
  }

  for (let start = 0; start < xml.length;) {
    const boundary = xml.indexOf(rowEnd, start + CHUNK_BYTES);
    const end = boundary < 0 ? xml.length : boundary + rowEnd.length;
    const text = xml.toString('utf8', start, end);
    for (let at = 0; at < text.length;) at = step(text, at);
    onProgress((start = end) / xml.length);
  }
  startRow(row + 1);
}
