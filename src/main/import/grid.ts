// From a file's rows of cells to a table: finding its header, and keeping the columns that are wanted.
import type { Finding } from '../../core/data/findings.ts';
import { fold, LIMITS, type Table } from '../../core/data/table.ts';
import { badInput } from '../../core/errors.ts';

/** A text file, a sheet or a data set, not yet read. */
export interface Grid {
  /** Of a sheet or data set. */
  name?: string;
  dialect?: Table['dialect'];
  /** Whether rows may leave out their last cells. */
  ragged?: boolean;
  eachRow(visit: (cells: string[], number: number) => void, onProgress: (fraction: number) => void): void;
}

export interface Wanted {
  /** The header is the first row with this column. */
  idColumn?: string;
  /** Folded names; by default, every column. */
  columns?: Set<string>;
}

const ROWS_ABOVE_A_HEADER = 50;
const MOST_RAGGED_ROWS = 100;

const filled = (cells: string[]) => cells.filter((cell) => cell.trim() !== '').length;

/** Spreadsheets write ="007" to keep text as text. */
const tidy = (cell: string) => (cell.startsWith('="') && cell.endsWith('"') ? cell.slice(2, -1) : cell).trim();

function headerAmong(rows: string[][], { idColumn }: Wanted): number {
  const named = rows.findIndex(
    (cells) => idColumn !== undefined && cells.some((cell) => fold(tidy(cell)) === fold(idColumn)),
  );
  const widest = Math.max(...rows.map(filled));
  return named >= 0 ? named : rows.findIndex((cells) => filled(cells) > widest / 2);
}

export function readGrid(
  grid: Grid,
  name: string,
  file: string,
  wanted: Wanted,
  onProgress: (fraction: number) => void,
): { table: Table; findings: Finding[] } {
  const table: Table = { name, file, dialect: grid.dialect, columns: [], rows: [], rowNumbers: [] };
  const findings: Finding[] = [];
  const top: [cells: string[], number: number][] = [];
  let kept: number[] | undefined;
  let width = 0;

  function addRow(cells: string[], number: number, columns: number[]): void {
    if (table.rows.length >= LIMITS.rows)
      throw badInput(`${file} has more than the limit of ${LIMITS.rows.toLocaleString('en-US')} rows.`);
    const fits = cells.length === width || (cells.length < width ? grid.ragged : filled(cells.slice(width)) === 0);
    if (fits) {
      table.rows.push(columns.map((column) => tidy(cells[column] ?? '')));
      table.rowNumbers.push(number);
    } else if (findings.length < MOST_RAGGED_ROWS) {
      const cause =
        cells.length < width
          ? 'The file may have been cut short.'
          : 'A value may hold the separator without quotation marks.';
      findings.push({
        level: 'error',
        file,
        row: number,
        message: `The row has ${cells.length} cells, and the header ${width}. ${cause}`,
      });
    }
  }

  function start(): number[] {
    const at = headerAmong(
      top.map(([cells]) => cells),
      wanted,
    );
    const header = top[at][0].map(tidy);
    width = header.findLastIndex(Boolean) + 1;
    table.header = header.slice(0, width);
    const columns = table.header.flatMap((column, index) =>
      column && (wanted.columns?.has(fold(column)) ?? true) ? [index] : [],
    );
    table.columns = columns.map((index) => header[index]);
    for (const [cells, number] of top.slice(at + 1)) addRow(cells, number, columns);
    return columns;
  }

  grid.eachRow((cells, number) => {
    if (cells.every((cell) => cell.trim() === '')) return;
    if (kept) addRow(cells, number, kept);
    else if (top.push([cells, number]) > ROWS_ABOVE_A_HEADER) kept = start();
  }, onProgress);
  if (top.length === 0) throw badInput(`${file} is empty.`);
  kept ??= start();
  return { table, findings };
}
