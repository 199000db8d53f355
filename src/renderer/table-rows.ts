// Finds and orders a table's rows by their numbers. What is slow is done once for a table, not at each keystroke.
import type { TableBlock } from '../core/present/common/document.ts';

const collator = new Intl.Collator('en', { numeric: true });
const figureIn = (cell: string) => Number.parseFloat(cell.replace('−', '-').replace(/[,±<>≤≥ ]/g, ''));

/** Each cell's place in alphabetical order. The collator is slow, so it is given the distinct cells, nearly in order. */
function ranksOf(cells: string[]): number[] {
  const distinct = [...new Set(cells)].sort((a, b) => a.length - b.length || (a < b ? -1 : 1)).sort(collator.compare);
  const ranks = new Map<string, number>();
  distinct.forEach((cell, rank) => ranks.set(cell, rank));
  return cells.map((cell) => ranks.get(cell) ?? 0);
}

export interface Order {
  column: number;
  descending: boolean;
}

/** Equal cells keep the table's order. In a column of figures, a cell without one comes last either way. */
export function ordered({ rows, columns }: TableBlock, order?: Order): number[] {
  const all = rows.map((_, index) => index);
  if (!order) return all;
  const cells = rows.map((row) => row[order.column]);
  const sign = order.descending ? -1 : 1;
  const figures = columns[order.column].numeric ? cells.map(figureIn) : [];
  const isFigure = (index: number) => index < figures.length && !Number.isNaN(figures[index]);
  const words = all.filter((index) => !isFigure(index));
  const ranks = ranksOf(words.map((index) => cells[index]));
  const byRank = words.map((_, place) => place).sort((a, b) => sign * (ranks[a] - ranks[b]));
  return all
    .filter(isFigure)
    .sort((a, b) => sign * (figures[a] - figures[b]))
    .concat(byRank.map((place) => words[place]));
}

/** No search can hold a line break, so none can match across two cells. */
export const searchTexts = ({ rows }: TableBlock) => rows.map((cells) => cells.join('\n').toLowerCase());

/** In characters, for a table whose rows are not all drawn: its columns must not move as it scrolls. */
export const columnWidths = ({ rows, columns }: TableBlock) =>
  columns.map(({ title }, place) => {
    const longest = rows.reduce((most, cells) => Math.max(most, cells[place].length), 0);
    return Math.max(Math.min(longest, 36), ...title.split(' ').map((word) => word.length + 1)) + 3;
  });
