import Papa from 'papaparse';
import { fold } from '../../core/data/table.ts';
import { splitRows } from './delimited.ts';
import type { Grid } from './grid.ts';

const DELIMITERS = [',', ';', '\t', '|'];
const SAMPLE_ROWS = 60;
const ROWS_BETWEEN_REPORTS = 20_000;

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

export function csvGrid(content: string, file: string, idColumn?: string): Grid {
  // DOS marks the end of a file with Ctrl-Z.
  const text = (content.endsWith('\x1a') ? content.slice(0, -1) : content)
    .replace(/^\uFEFF/, '')
    .replace(/\r\n?/g, '\n');
  const declared = /^"?sep=(.)"?\n/i.exec(text)?.[1];
  const delimiter = declared ?? delimiterOf(text, idColumn);
  return {
    dialect: delimiter === ';' ? 'semicolons' : undefined,
    eachRow(visit, onProgress, note = () => undefined) {
      const visitRow = (cells: string[], number: number, at: number) => {
        if (!declared || number > 1) visit(cells.map(unquoted), number);
        if (number % ROWS_BETWEEN_REPORTS === 0) onProgress(at / text.length);
      };
      splitRows(text, delimiter, file, visitRow, note);
    },
  };
}
