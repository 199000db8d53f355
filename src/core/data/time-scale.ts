// How a column of times relates to the dates beside it: its unit, its origin, and how it counts the first day.
import type { Column } from './column.ts';
import { fold } from './table.ts';
import { DAYS_PER_UNIT, tied } from './times.ts';

export type Unit = keyof typeof DAYS_PER_UNIT;

/** A row's time, the day that it stands for, the subject's entry, and the day from which the row says that it runs. */
export interface DatedTime {
  time: number;
  day: number;
  entry: number;
  start: number;
}

export interface Scale {
  unit: Unit;
  origin: 'entry' | 'start';
  /** Absent where rounding hides it. */
  entryDay?: 0 | 1;
}

export const UNITS = Object.keys(DAYS_PER_UNIT) as Unit[];

/** The lengths in common use, in days and ascending. */
const LENGTHS: Record<Unit, number[]> = {
  days: [1],
  weeks: [7],
  months: [30, 30.4, 365 / 12, 30.4375, 30.44, 30.5],
  years: [365, 365.25],
};

const MOST_DECIMALS = 6;

/** Fewer rows than this, or than this share, are faults of their own and say nothing of the whole column. */
const [FEWEST_ROWS, LEAST_SHARE] = [3, 0.1];

export const isWidespread = (count: number, all: number) =>
  count > 0 && count >= Math.max(Math.min(FEWEST_ROWS, all), LEAST_SHARE * all);

/** As AVALU writes it. */
export function unitNamed(cell: string): Unit | undefined {
  const names = { days: /^(d|day)$/, weeks: /^(w|wk|week)$/, months: /^(mo|mon|mth|month)$/, years: /^(y|yr|year)$/ };
  const word = fold(cell.slice(0, 20)).replace(/(s|\(s\))$/, '');
  return UNITS.find((unit) => names[unit].test(word));
}

/** "Survival (months)" and "Time in days to relapse" give a unit; "Progression confirmed at 6 months" does not. */
export function unitInWording(wording: string): Unit | undefined {
  const matches = fold(wording.slice(0, 200)).matchAll(/[([](\w+|\w+\(s\))[)\]]|(?:\bin|,) (\w+s)\b|^(\w+s) to\b/g);
  const units = new Set([...matches].flatMap(([, ...groups]) => unitNamed(groups.join('')) ?? []));
  return units.size === 1 ? [...units][0] : undefined;
}

/** A column's usable cells: what is missing or cannot be read is undefined. */
export const dayIn = (column: Column | undefined, row: number) =>
  column && !column.isMissing(row) ? column.date(row) : undefined;

/** The most by which the times can have been rounded, up or down: just under one in their last decimal place. */
export function roundingOf(rows: { time: number }[]): number {
  let decimals = 0;
  const isWhole = (value: number) => Math.abs(value - Math.round(value)) < 1e-6;
  for (const { time } of rows) while (decimals < MOST_DECIMALS && !isWhole(time * 10 ** decimals)) decimals++;
  return 0.999 / 10 ** decimals;
}

/** Whether the time is the date's, but for rounding, a day's offset and the length given to a month or a year. */
export function isNear(row: DatedTime, { unit, origin, entryDay }: Scale, rounding: number): boolean {
  const [elapsed, lengths] = [row.day - row[origin], LENGTHS[unit]];
  // Calendar months run up to two days from months of equal length.
  const slack = unit === 'months' ? 2 : 1;
  return (
    row.time >= (elapsed + (entryDay ?? 0) - slack) / lengths[lengths.length - 1] - rounding &&
    row.time <= (elapsed + (entryDay ?? 1) + slack) / lengths[0] + rounding
  );
}

/** Whether the cut-off, measured on this scale, meets the time on its very date. */
export const isExact = (row: DatedTime, { unit, origin, entryDay = 0 }: Scale) =>
  tied(row.time, (row.day - row[origin] + entryDay) / DAYS_PER_UNIT[unit]);

export function countOf<Row>(rows: Row[], holds: (row: Row) => boolean): number {
  return rows.reduce((count, row) => count + Number(holds(row)), 0);
}

/** How many rows agree to their last digit, for each `entryDay`, at the length of the unit that suits best. */
function agreements(rows: DatedTime[], { unit, origin }: Scale, rounding: number): number[] {
  const agreeing = (entryDay: number, length: number) =>
    countOf(rows, (row) => Math.abs(row.time - (row.day - row[origin] + entryDay) / length) <= rounding);
  return [0, 1].map((entryDay) => Math.max(...LENGTHS[unit].map((length) => agreeing(entryDay, length))));
}

/** The scale that most rows follow, if there is one. Where several units fit as well, only `expected` can decide. */
export function fitScale(rows: DatedTime[], expected?: Unit): Scale | undefined {
  const rounding = roundingOf(rows);
  const origins: Scale['origin'][] = rows.some(({ entry, start }) => start !== entry) ? ['entry', 'start'] : ['entry'];
  const near = (unit: Unit, origin: Scale['origin']) => countOf(rows, (row) => isNear(row, { unit, origin }, rounding));
  const counts = UNITS.map((unit) => origins.map((origin) => near(unit, origin)));
  const most = Math.max(...counts.flat());
  const units = UNITS.filter((_, index) => counts[index].includes(most));
  const unit = units.length === 1 ? units[0] : units.find((own) => own === expected);
  if (!unit || most <= rows.length / 2) return undefined;
  const exact = origins.map((origin) => agreements(rows, { unit, origin }, rounding));
  const gains = [counts[UNITS.indexOf(unit)], exact.map((own) => Math.max(...own))];
  const origin = gains.some(([entry, start = 0]) => isWidespread(start - entry, rows.length)) ? 'start' : 'entry';
  const [without, withFirstDay] = exact[origins.indexOf(origin)];
  const isKnown = without !== withFirstDay && Math.max(without, withFirstDay) > rows.length / 2;
  return { unit, origin, ...(isKnown && { entryDay: withFirstDay > without ? 1 : 0 }) };
}

/** A visit may be this share of its planned time, and some days, early or late. Units differ by over four times. */
const VISIT_WINDOW = { share: 0.35, days: 3 };

export function isOnSchedule({ time, day, entry }: DatedTime, unit: Unit): boolean {
  const planned = time * DAYS_PER_UNIT[unit];
  return Math.abs(day - entry - planned) <= VISIT_WINDOW.share * planned + VISIT_WINDOW.days;
}

/** The unit in which most visits after entry were made near their time, if there is one. */
export function fitVisits(visits: DatedTime[]): Unit | undefined {
  const counts = UNITS.map((unit) => countOf(visits, (visit) => isOnSchedule(visit, unit)));
  const most = Math.max(...counts);
  return most > visits.length / 2 ? UNITS[counts.indexOf(most)] : undefined;
}
