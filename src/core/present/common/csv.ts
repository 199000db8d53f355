import Papa from 'papaparse';
import type { TableBlock } from './document.ts';

/** A cell that a spreadsheet would run as a formula gets a leading apostrophe; a plain number needs none. */
const FORMULA = /^(?![+-]?[\d.]+(e[+-]?\d+)?%?$)\s*[=+\-@\t\r]/;

/** With a byte-order mark, without which Excel misreads UTF-8. */
export function tableCsv({ columns, rows }: Pick<TableBlock, 'columns' | 'rows'>): string {
  const data = rows.map((cells) =>
    cells.map((cell, index) => (columns[index]?.numeric ? cell.replace(/^−(?=[\d.e+-]+$)/, '-') : cell)),
  );
  return `\uFEFF${Papa.unparse([columns.map(({ title }) => title), ...data], { escapeFormulae: FORMULA })}\r\n`;
}
