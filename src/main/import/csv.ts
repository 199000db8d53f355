import Papa from 'papaparse';
import { fold } from '../../core/data/table.ts';
import { badInput } from '../../core/errors.ts';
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

export function csvGrid(content: string, file: string, idColumn?: string): Grid {
  // DOS marks the end of a file with Ctrl-Z.
  const text = (content.endsWith('\x1a') ? content.slice(0, -1) : content).replace(/\r\n?/g, '\n');
  const declared = /^"?sep=(.)"?\n/i.exec(text)?.[1];
  const delimiter = declared ?? delimiterOf(text, idColumn);
  return {
    dialect: delimiter === ';' ? 'semicolons' : undefined,
    eachRow(visit, onProgress) {
      let number = 0;
      Papa.parse<string[]>(text, {
        delimiter,
        newline: '\n',
        // Its fast mode would first split the whole text into lines.
        fastMode: false,
        step({ data, errors, meta }) {
          number++;
          if (errors.length > 0)
            throw badInput(
              `${file}, row ${number}: a quotation mark is out of place or never closed. The file may have been cut short.`,
            );
          // A space after the separator hides the quotation marks from the parser.
          if (!declared || number > 1)
            visit(
              data.map((cell) => (cell.startsWith(' ') ? cell.replace(/^ +"(.*)" *$/s, '$1') : cell)),
              number,
            );
          if (number % ROWS_BETWEEN_REPORTS === 0) onProgress(meta.cursor / text.length);
        },
      });
    },
  };
}
