// Splits delimited text as RFC 4180 has it, but for exports that quote nothing: there a cell may start with a
// quotation mark that is only text. Libraries either stop at that mark or run on into the next rows.
import { badInput } from '../../core/base/errors.ts';
import { CORRECTED } from '../../core/data/corrected-readings.ts';
import type { Note } from './grid.ts';

const QUOTE = '"';

/** The next place of a character at or after a position that never goes back; the text's length if there is none. */
function seeker(text: string, character: string): (from: number) => number {
  let found = -1;
  return (from) => {
    if (found < from) found = text.indexOf(character, from);
    if (found < 0) found = text.length;
    return found;
  };
}

/** The mark that closes the one at `open`, past any doubled marks; -1 if there is none. */
function closingQuote(text: string, open: number): number {
  let at = text.indexOf(QUOTE, open + 1);
  while (at >= 0 && text[at + 1] === QUOTE) at = text.indexOf(QUOTE, at + 2);
  return at;
}

/** The text's lines end in \n, and so does each piece but the last. */
export function splitRows(
  pieces: Iterator<string, undefined>,
  delimiter: string,
  file: string,
  visit: (cells: string[], number: number) => void,
  note: (note: Note) => void,
): void {
  let text = pieces.next().value ?? '';
  let [nextDelimiter, nextLineEnd] = [seeker(text, delimiter), seeker(text, '\n')];
  let [row, rowStart, widthAbove, quotesSeen] = [1, 0, 0, false];
  let cells: string[] = [];
  /** Whether this row took in more pieces. The rows before its end are then let go. */
  let hasGrown = false;
  let [checkedRow, looksWhole] = [0, false];

  function hold(next: string): void {
    text = next;
    [nextDelimiter, nextLineEnd] = [seeker(text, delimiter), seeker(text, '\n')];
  }

  /** As `closingQuote`, taking in as many more pieces as that needs. */
  function closingQuoteAhead(open: number): number {
    const close = closingQuote(text, open);
    if (close >= 0) return close;
    const taken = [text];
    for (let piece; (piece = pieces.next().value) !== undefined;) {
      taken.push(piece);
      if (closingQuote(piece, -1) >= 0) break;
    }
    if (taken.length === 1) return close;
    hold(taken.join(''));
    hasGrown = true;
    return closingQuote(text, open);
  }

  /** Whether each line from this row's start to the one that holds `at` has as many cells as the row above. */
  function linesAreRows(at: number): boolean {
    if (checkedRow === row) return looksWhole;
    const end = text.indexOf('\n', at);
    const lines = text.slice(rowStart, end < 0 ? undefined : end).split('\n');
    checkedRow = row;
    return (looksWhole = lines.every((line) => line === '' || line.split(delimiter).length === widthAbove));
  }

  /** Adds the cell that the mark at `open` encloses, and gives its end; undefined if the mark is only text. */
  function addQuoted(open: number, plainEnd: number): number | undefined {
    const close = closingQuoteAhead(open);
    let end = close + 1;
    while (end < text.length && text[end] !== delimiter && text[end] !== '\n' && text[end].trim() === '') end++;
    if (close >= 0 && (end === text.length || text[end] === delimiter || text[end] === '\n')) {
      if (close > nextLineEnd(open) && widthAbove > 2 && linesAreRows(close)) {
        const doubt = 'Quotation marks enclose lines that each look like a row.';
        if (delimiter === '\t') {
          note({ level: 'warning', row, message: `${doubt} They are read as rows.`, correction: CORRECTED.rows });
          return undefined;
        }
        note({
          level: 'warning',
          row,
          message: `${doubt} They are read as one cell. If they are rows, remove the marks.`,
        });
      }
      quotesSeen = true;
      cells.push(text.slice(open + 1, close).replaceAll('""', QUOTE));
      return end;
    }
    // As in: "Burning" in chest.
    if (close >= 0 && close < plainEnd) return undefined;
    if ((delimiter === '\t' || !quotesSeen) && nextLineEnd(open) < text.length && linesAreRows(open)) {
      note({ level: 'warning', row, message: 'A quotation mark is never closed. It is read as part of its cell.' });
      return undefined;
    }
    const cause = close < 0 ? 'is never closed. The file may have been cut short' : 'is out of place or never closed';
    throw badInput(`${file}, row ${row}: a quotation mark ${cause}.`);
  }

  for (let at = 0; at <= text.length;) {
    const plainEnd = Math.min(nextDelimiter(at), nextLineEnd(at));
    const quotedEnd = text[at] === QUOTE ? addQuoted(at, plainEnd) : undefined;
    if (quotedEnd === undefined) cells.push(text.slice(at, plainEnd));
    const end = quotedEnd ?? plainEnd;
    at = end + 1;
    if (text[end] === delimiter) continue;
    if (cells.length > 1) widthAbove = cells.length;
    visit(cells, row++);
    cells = [];
    const rest = at === text.length ? pieces.next().value : hasGrown && at < text.length ? text.slice(at) : undefined;
    if (rest !== undefined) {
      hold(rest);
      [at, hasGrown] = [0, false];
    }
    rowStart = at;
  }
}
