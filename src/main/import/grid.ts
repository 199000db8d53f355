// From a file's rows of cells to a table: finding its header, and keeping the columns that are wanted.
import { badInput, DeskError } from '../../core/base/errors.ts';
import { CORRECTED } from '../../core/data/corrected-readings.ts';
import { counted, type Finding, quote } from '../../core/data/findings.ts';
import { fold, LIMITS, type Table, UNCOMPUTED } from '../../core/data/table.ts';

/** A finding about a grid, which does not know its table or file. */
export type Note = Omit<Finding, 'file' | 'table'>;

/** A text file, a sheet or a data set, not yet read. */
export interface Grid extends Pick<Table, 'dialect' | 'characterColumns' | 'labels' | 'from1904'> {
  /** Of a sheet or data set. */
  name?: string;
  hidden?: boolean;
  /** Whether rows may leave out their last cells. */
  ragged?: boolean;
  eachRow(
    visit: (cells: string[], number: number) => void,
    onProgress: (fraction: number) => void,
    note?: (note: Note) => void,
  ): void;
}

/** The refusal of a file that an earlier edition may have read. */
export class NewlyRefused extends DeskError {
  readonly correction: string;

  constructor(message: string, correction: string) {
    super('input', message);
    this.correction = correction;
  }
}

export interface Wanted {
  /** The header is the first row with this column. */
  idColumn?: string;
  /** Folded names; by default, every column. */
  columns?: Set<string>;
}

const ROWS_ABOVE_A_HEADER = 50;
const MOST_ERRORS = 100;
const MOST_SHARED = 4096;
const SHIFTED = 'A value may hold the separator without quotation marks.';

const isFilled = (cell: string) => cell.trim() !== '' && cell !== UNCOMPUTED;
const filled = (cells: string[]) => cells.filter(isFilled).length;

/** Spreadsheets write ="007" to keep text as text. */
const tidy = (cell: string) => (cell.startsWith('="') && cell.endsWith('"') ? cell.slice(2, -1) : cell).trim();

/** Tidies a column's cells, and gives one string for each value. Ids, visits and dates recur in row after row. */
function sharing(): (cell: string) => string {
  const known = new Map<string, string>();
  return (cell) => {
    let own = known.get(cell);
    if (own !== undefined) return own;
    if (known.size >= MOST_SHARED) known.clear();
    // A copy, since V8 keeps the whole of a text for as long as a slice of it lives.
    const copy = ` ${cell}`.slice(1);
    known.set(copy, (own = tidy(copy)));
    return own;
  };
}

function headerAmong(rows: string[][], { idColumn }: Wanted): number {
  const named = rows.findIndex(
    (cells) => idColumn !== undefined && cells.some((cell) => fold(tidy(cell)) === fold(idColumn)),
  );
  const widest = Math.max(...rows.map(filled));
  return named >= 0
    ? named
    : Math.max(
        0,
        rows.findIndex((cells) => filled(cells) > widest / 2),
      );
}

export function readGrid(
  grid: Grid,
  name: string,
  file: string,
  wanted: Wanted,
  onProgress: (fraction: number) => void,
): { table: Table; findings: Finding[] } {
  const table: Table = {
    name,
    file,
    dialect: grid.dialect,
    from1904: grid.from1904,
    columns: [],
    rows: [],
    rowNumbers: [],
  };
  const findings: Finding[] = [];
  const told = new Set<string>();
  const top: [cells: string[], number: number][] = [];
  /** The first rows of each length, of those that are longer than the header by empty cells. */
  const overlong = new Map<number, number[]>();
  let kept: number[] | undefined;
  let tidiers: ReturnType<typeof sharing>[] = [];
  let [width, headerCells, fewestCells, errors] = [0, 0, Infinity, 0];

  function note(own: Note): void {
    if (own.level === 'error') {
      if (errors++ < MOST_ERRORS) findings.push({ ...own, file });
    } else if (!told.has(own.message)) {
      told.add(own.message);
      findings.push({ ...own, table: fold(name) });
    }
  }

  function misfit(cells: number): string {
    if (grid.ragged)
      return `The row has a value to the right of the header's ${width} columns. Name its column, or remove it.`;
    return `The row has ${counted(cells, 'cell')}, and the header ${width}. ${cells < width ? 'It may be a note or part of a row, or the file may have been cut short.' : SHIFTED}`;
  }

  function checkCell(cell: string, row: number, place: number): void {
    if (cell === UNCOMPUTED)
      note({ level: 'information', message: 'Some formulas have no stored value.', correction: CORRECTED.workbook });
    if (cell.length <= LIMITS.cellCharacters) return;
    const limit = LIMITS.cellCharacters.toLocaleString('en-US');
    const message = `The cell ${quote(cell)} is longer than the limit of ${limit} characters.`;
    throw new NewlyRefused(`${file}, row ${row}, column ${quote(table.columns[place])}: ${message}`, CORRECTED.rows);
  }

  function addRow(cells: string[], number: number, columns: number[]): void {
    if (table.rows.length >= LIMITS.rows)
      throw badInput(`${file} has more than the limit of ${LIMITS.rows.toLocaleString('en-US')} rows.`);
    const fits = cells.length === width || (cells.length < width ? grid.ragged : filled(cells.slice(width)) === 0);
    if (!fits) return note({ level: 'error', row: number, message: misfit(cells.length) });
    const own = columns.map((column, place) => tidiers[place](cells[column] ?? ''));
    // Formulas of an unused column may run on below the data.
    if (!cells.some(isFilled) && !own.includes(UNCOMPUTED)) return;
    own.forEach((cell, place) => checkCell(cell, number, place));
    table.rows.push(own);
    table.rowNumbers.push(number);
    fewestCells = Math.min(fewestCells, cells.length);
    if (grid.ragged || cells.length <= headerCells) return;
    const alike = overlong.get(cells.length) ?? [];
    if (alike.length < MOST_ERRORS) overlong.set(cells.length, [...alike, number]);
  }

  /** Some programs end every row with a separator. A row that is longer than the others has shifted. */
  function noteOverlongRows(): void {
    for (const [length, rows] of overlong) {
      const message = `The rows have ${length} cells, the last one empty, and the header ${headerCells}. ${SHIFTED}`;
      if (length === fewestCells) note({ level: 'warning', message });
      else for (const row of rows) note({ level: 'error', row, message: misfit(length), correction: CORRECTED.rows });
    }
  }

  function start(): number[] {
    const at = headerAmong(
      top.map(([cells]) => cells),
      wanted,
    );
    const header = top[at][0].map(tidy);
    headerCells = header.length;
    width = header.findLastIndex(Boolean) + 1;
    table.header = header.slice(0, width);
    const columns = table.header.flatMap((column, index) =>
      column && (wanted.columns?.has(fold(column)) ?? true) ? [index] : [],
    );
    table.columns = columns.map((index) => header[index]);
    tidiers = columns.map(sharing);
    const { characterColumns, labels } = grid;
    if (labels) table.labels = columns.map((index) => (labels[index] === '' ? undefined : labels[index]));
    table.characterColumns = characterColumns && columns.map((index) => characterColumns[index]);
    for (const [cells, number] of top.slice(at + 1)) addRow(cells, number, columns);
    return columns;
  }

  grid.eachRow(
    (cells, number) => {
      if (cells.every((cell) => cell.trim() === '')) return;
      if (kept) addRow(cells, number, kept);
      else if (top.push([cells, number]) > ROWS_ABOVE_A_HEADER) kept = start();
    },
    onProgress,
    note,
  );
  if (top.length === 0) throw badInput(`${file} is empty.`);
  kept ??= start();
  noteOverlongRows();
  return { table, findings };
}
