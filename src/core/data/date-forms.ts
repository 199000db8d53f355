// Dates as they arrive. A form with two meanings is settled by its column or by the plan, never by a guess.
import { dayNumber } from './dates.ts';
import { quote } from './findings.ts';
import type { Reading } from './reading.ts';

type Order = NonNullable<Reading['dateOrder']>;

export interface DateContext extends Reading {
  /** Days since 1970; day numbers are read near it. */
  cutoff: number;
  /** Whether Excel's day numbers count from 1904. */
  from1904?: boolean;
  /** Where the file itself says that a cell such as 2025 is a number of days, or is text. */
  digitsAre?: 'days' | 'text';
}

/** A day, or why there is none. `general` marks a problem of the whole column, which is told once. */
export type DateReading = number | { problem: string; general?: true };

const MONTHS = 'january february march april may june july august september october november december'.split(' ');
const TIME_OF_DAY = /[T :]\d{1,2}:\d\d(?::\d\d(?:[.,]\d+)?)? ?(?:[AP]M ?)?(?:Z|UTC|[+-]\d\d(?::?\d\d)?)?$/i;
/** ISO 8601 as SDTM has it: a hyphen stands for an unknown part, of the date or of the time (SDTMIG 3.4, 4.4.2). */
const SDTM_DATE = /^(\d{4})(?:-(\d\d|-|)(?:-(\d\d|-|))?)?(?:T[\d:.,+Z-]*)?$/;
const LONGEST_DATE = 100;
const UNKNOWN = /^(un|unk|uk|nk|xx|\?\?|00)$/i;
/** Day 0 of each system, in days since 1970. */
const ORIGINS = { sas: -3653, excel: -25_569, excel1904: -24_107 };
/** SAS and Excel are 56 years apart or more, so at most one puts a number in this window around the cut-off. */
const [YEARS_BEFORE, YEARS_AFTER] = [30, 25];

const invalid = (cell: string) => ({
  problem: `${quote(cell)} is not a date that can be read. Forms such as 1989-07-15, 15JUL1989 and 15.07.1989 can.`,
});
const unsettled = (cell: string, doubt: string, remedy: string) => ({
  problem: `${quote(cell)} ${doubt}. Set ${remedy} in the plan.`,
  general: true as const,
});

export const isYear = (cell: string) => /^(19|20)\d\d$/.test(cell);

/** As in 2024---09. */
export const lacksMonth = (cell: string) => /^\d{4}---?\d/.test(cell);

/** As in --03-09 and -----T07:15, which no rule for partial dates can place. */
export const lacksYear = (cell: string) =>
  cell.startsWith('--') && /^--(?:\d\d(?:-\d\d|--)?|--\d\d|---(?=T))(?:T[\d:.,+Z-]*)?$/.test(cell);

const partsOf = (cell: string) => cell.replace(TIME_OF_DAY, '').match(/\d+|[a-z]+|\?\?/gi) ?? [];

function monthOf(text: string): number {
  return /^\d+$/.test(text)
    ? Number(text)
    : MONTHS.findIndex((name) => text.length >= 3 && name.startsWith(text.toLowerCase())) + 1;
}

/** The order that a column of dates such as 15/07/1989 proves, if it proves just one. */
export function provenOrder(cells: Iterable<string>): Order | undefined {
  const orders = new Set<Order>();
  for (const cell of cells) {
    const [, first, second] = /^(\d\d?)[/-](\d\d?)[/-]\d{4}\b/.exec(cell) ?? [];
    if (Number(first) > 12) orders.add('dmy');
    if (Number(second) > 12) orders.add('mdy');
  }
  return orders.size === 1 ? [...orders][0] : undefined;
}

function fromParts(
  cell: string,
  [yearText, monthText, dayText]: (string | undefined)[],
  context: DateContext,
): DateReading {
  if (!/^(\d\d){1,2}$/.test(yearText ?? '')) return invalid(cell);
  let year = Number(yearText);
  if (yearText?.length === 2) {
    const from = context.twoDigitYearsFrom;
    if (from === undefined)
      return unsettled(cell, 'has a year of two digits', 'reading.twoDigitYearsFrom (such as 1950)');
    year = from + ((year - (from % 100) + 100) % 100);
  }
  const [month, day] = [monthText, dayText].map((text) =>
    text === undefined || UNKNOWN.test(text) ? undefined : monthOf(text),
  );
  if (dayText !== undefined && day !== undefined && !/^\d\d?$/.test(dayText)) return invalid(cell);
  if (month !== undefined && day !== undefined) return dayNumber(year, month, day) ?? invalid(cell);
  const first = dayNumber(year, month ?? 1, 1);
  if (first === undefined) return invalid(cell);
  if (!context.partialDates)
    return unsettled(cell, 'is a partial date', 'reading.partialDates (first, middle or last)');
  const next =
    (month === undefined || month === 12 ? dayNumber(year + 1, 1, 1) : dayNumber(year, month + 1, 1)) ?? first;
  return { first, middle: first + (month === undefined ? next - first - 184 : 14), last: next - 1 }[
    context.partialDates
  ];
}

function fromNumber(cell: string, context: DateContext): DateReading {
  const [value, { dayNumbers, cutoff }] = [Math.floor(Number(cell.replace(',', '.'))), context];
  if (/^\d{8}$/.test(cell)) return fromParts(cell, [cell.slice(0, 4), cell.slice(4, 6), cell.slice(6)], context);
  const origins = { sas: ORIGINS.sas, excel: context.from1904 ? ORIGINS.excel1904 : ORIGINS.excel };
  const isNear = (origin: number) =>
    value + origin > cutoff - 365 * YEARS_BEFORE && value + origin < cutoff + 365 * YEARS_AFTER;
  const mayBeDays = dayNumbers && (context.digitsAre ? context.digitsAre === 'days' : isNear(origins[dayNumbers]));
  if (isYear(cell) && !mayBeDays) return fromParts(cell, [cell], context);
  if (dayNumbers) return Math.abs(value) < 100_000 ? value + origins[dayNumbers] : invalid(cell);
  const near = Object.values(origins).find(isNear);
  return near === undefined
    ? unsettled(cell, 'is not near the cut-off as an Excel or a SAS day number', 'reading.dayNumbers (excel or sas)')
    : value + near;
}

export function readDate(text: string, context: DateContext): DateReading {
  const cell = text.replace(/\s+/g, ' ');
  if (cell.length > LONGEST_DATE) return invalid(cell);
  if (/^-?\d+([.,]\d+)?$/.test(cell) && !/^\d\d?\.\d{4}$/.test(cell)) return fromNumber(cell, context);
  if (lacksYear(cell)) return { problem: `${quote(cell)} is a date with no year.` };
  const sdtm: (string | undefined)[] | undefined = SDTM_DATE.exec(cell)?.slice(1);
  if (sdtm)
    return fromParts(
      cell,
      sdtm.map((part) => (part === '-' || part === '' ? undefined : part)),
      context,
    );
  if (/[^\w\s./,:?+-]/.test(cell)) return invalid(cell);
  // As in UNJUL1989, where an unknown day runs into the month.
  const parts = partsOf(cell.replace(/^(un|uk|nk|xx)(?=[a-z]{3}\d)/i, '$1 '));
  const [a = '', b = '', c = ''] = parts;
  const named = (text: string) => /^[a-z]{3,}$/i.test(text);
  if (parts.length === 2) return fromParts(cell, a.length === 4 && !named(a) ? [a, b] : [b, a], context);
  if (parts.length !== 3) return invalid(cell);
  if (/^\d{4}$/.test(a)) return fromParts(cell, [a, b, c], context);
  if (named(b)) return fromParts(cell, [c, b, a], context);
  if (named(a)) return fromParts(cell, [c, a, b], context);
  const order = context.dateOrder ?? (cell.startsWith(`${a}.`) || (a === b && c.length === 4) ? 'dmy' : undefined);
  if (order) return fromParts(cell, { dmy: [c, b, a], mdy: [c, a, b], ymd: [a, b, c] }[order], context);
  if (c.length === 2)
    return unsettled(
      cell,
      'has a year of two digits',
      'reading.dateOrder (dmy, mdy or ymd) and reading.twoDigitYearsFrom',
    );
  return unsettled(
    cell,
    'is in a column whose day and month could be either way round',
    'reading.dateOrder (dmy or mdy)',
  );
}
