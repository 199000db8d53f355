// Excel, opening dates that are written in the other order than its own, turns those with a day up to 12 into date
// cells with day and month swapped, and leaves the rest as text.
import { dayNumber, isoDate } from './dates.ts';

/** Six true dates all fall on days 1 to 12 with a chance of (12 / 30.4)^6, under 1 in 250. */
const DATES_THAT_PROVE = 6;

const TEXT_DATE = /^(\d\d?)[/-](\d\d?)[/-](?:\d\d){1,2}\b/;

/** As a date cell, or one that has lost its format, arrives from a workbook. */
export const isDateCell = (cell: string) => /^(?:\d{4}-\d\d-\d\d|\d{5}(?:\.\d+)?)$/.test(cell);

function partsOf(day: number): { year: number; month: number; date: number } {
  const [year, month, date] = isoDate(day).split('-').map(Number);
  return { year, month, date };
}

export function swapDayAndMonth(day: number): number {
  const { year, month, date } = partsOf(day);
  return dayNumber(year, date, month) ?? day;
}

export interface Mixture {
  /** The date cells are swapped; or look so but are too few to tell; or lack the pattern. */
  verdict: 'swapped' | 'doubtful' | 'mixed';
  /** One of the dates that are text. */
  example: string;
}

/** Undefined unless a column's distinct cells hold text dates beside date cells that a swap would change. */
export function mixtureOf(cells: string[], dayOf: (cell: string) => number | undefined): Mixture | undefined {
  const texts = cells.map((cell) => TEXT_DATE.exec(cell)).filter((match) => match !== null);
  if (texts.length === 0) return undefined;
  const days = [...new Set(cells.filter(isDateCell).flatMap((cell) => dayOf(cell) ?? []))];
  if (days.every((day) => swapDayAndMonth(day) === day)) return undefined;
  const unconvertible = [1, 2].some((place) => texts.every((match) => Number(match[place]) > 12));
  const example = texts[0].input;
  if (!unconvertible || days.some((day) => partsOf(day).date > 12)) return { verdict: 'mixed', example };
  return { verdict: days.length >= DATES_THAT_PROVE ? 'swapped' : 'doubtful', example };
}
