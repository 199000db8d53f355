import Papa from 'papaparse';
import { fold } from '../../core/data/table.ts';
import { splitRows } from './delimited.ts';
import type { Grid } from './grid.ts';
import type { Pieces } from './text-pieces.ts';

const DELIMITERS = [',', ';', '\t', '|'];
const SAMPLE_ROWS = 60;

/** The one that sets the id column apart; failing that, the one that splits most rows alike into most cells. */
function delimiterOf(text: string, idColumn = ''): string {
  const scores = DELIMITERS.map((delimiter) => {
    const rows = Papa.parse<string[]>(text.slice(0, 200_000), { delimiter, newline: '\n', preview: SAMPLE_ROWS }).data;
    const header = rows.find(
      (cells) => cells.length > 1 && cells.some((cell) => fold(cell) === fold(idColumn) && cell !== ''),
    );
    const alike = [...Map.groupBy(rows, ({ length }) => length)].map(([width, same]) =>
      width > 1 ? same.length + width / 1000 : 0,
    );
    return header ? SAMPLE_ROWS + header.length : Math.max(0, ...alike);
  });
  return DELIMITERS[scores.indexOf(Math.max(...scores))];
}

/** A space after the separator hides the quotation marks from the splitting. */
const unquoted = (cell: string) => (cell.startsWith(' ') ? cell.replace(/^ +"(.*)" *$/s, '$1') : cell);

/** With \n for every line end, and without the marks of a file's start and end. */
function* tidied(pieces: Pieces, onProgress?: (fraction: number) => void): Generator<string, undefined> {
  for (const { text, fraction } of pieces()) {
    onProgress?.(fraction);
    // DOS marks the end of a file with Ctrl-Z. Only the last piece can end in it.
    const own = text.endsWith('\x1a') ? text.slice(0, -1) : text;
    yield (fraction === 0 ? own.replace(/^\uFEFF/, '') : own).replace(/\r\n?/g, '\n');
  }
}

export function csvGrid(pieces: Pieces, file: string, idColumn?: string): Grid {
  const start = tidied(pieces).next().value ?? '';
  const declared = /^"?sep=(.)"?\n/i.exec(start)?.[1];
  const delimiter = declared ?? delimiterOf(start, idColumn);
  return {
    dialect: delimiter === ';' ? 'semicolons' : undefined,
    eachRow(visit, onProgress, note = () => undefined) {
      const visitRow = (cells: string[], number: number) => {
        if (!declared || number > 1) visit(cells.map(unquoted), number);
      };
      splitRows(tidied(pieces, onProgress), delimiter, file, visitRow, note);
    },
  };
}
