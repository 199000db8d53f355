import type { Column } from '../data/column.ts';
import { counted, listed } from '../data/findings.ts';
import type { Sheet } from '../data/sheet.ts';
import type { Roster, Subjects } from '../data/subjects.ts';
import { DAYS_PER_UNIT } from '../data/times.ts';
import type { Codebook } from '../data/vocabulary.ts';
import type { Where } from '../keys/values.ts';
import type { CommonKeys } from './common-keys.ts';
import type { Started } from './definition.ts';

/** Follow-up is current, and a visit not yet missed, within this many days. */
export const CURRENT_WITHIN_DAYS = 30;

/** An endpoint's table, joined to the subjects of the look. */
export interface EndpointSource {
  id: string;
  planKey: string;
  sheet: Sheet;
  idColumn: Column;
  roster: Roster;
  cutoff: number;
  /** Visits at which a test compares proportions. */
  binaryVisits: number[];
  rows: { row: number; subject: number }[];
  book: Codebook;
  /** Another table's rows that a filter keeps. */
  open(table: string, where: Where, planKey: string): Pick<EndpointSource, 'sheet' | 'rows'> | undefined;
  /** Notes the cell that gave a subject an event or a value, in the order of the derived data. */
  trace(subject: number, column: Column, row: number): void;
  /** Where the endpoint has an origin. The roster's entries are then those days, and `rows` only of those who have started. */
  origin?: Started['origin'];
}

/** Rows of subjects outside the look are left out with them; an id that the subjects table lacks is an error. */
export function joinRows(rows: number[], idColumn: Column, roster: Roster): EndpointSource['rows'] {
  const subjectOf = new Map(roster.subjects.map(({ id }, index) => [id, index]));
  const joined = [];
  let [last, subject]: [string?, number?] = [];
  for (const row of rows) {
    // A subject's rows usually stand together.
    const id: string | undefined = idColumn.cell(row) === last ? last : idColumn.text(row);
    if (id !== last) subject = id === undefined ? undefined : subjectOf.get(id);
    last = id;
    if (subject !== undefined) joined.push({ row, subject });
    else if (id !== undefined && !roster.knownIds.has(id))
      idColumn.reject(row, `Subject "${id}" is not in ${roster.sheet.table.file}.`);
  }
  return joined;
}

/** A date on the endpoint's time axis. At the cut-off, this is where the subject's follow-up ends. */
export const timeSinceEntry = (day: number, entry: number, { entryDay, unit }: Pick<CommonKeys, 'entryDay' | 'unit'>) =>
  (day - entry + entryDay) / DAYS_PER_UNIT[unit];

export const startOf = ({ origin }: Started, { entry }: Pick<Subjects, 'entry'>, subject: number) =>
  origin?.[subject] ?? entry[subject];

export function warnOfSubjects({ id, sheet, roster }: EndpointSource, what: string, subjects: Iterable<number>): void {
  const ids = [...new Set(subjects)].sort((a, b) => a - b).map((subject) => roster.subjects[subject].id);
  if (ids.length > 0) sheet.note('warning', `${id}: ${what}: ${counted(ids.length, 'subject')} (${listed(ids)}).`);
}

/** Each subject's first row. A second is an error. */
export function oneRowEach({ rows, sheet, roster, idColumn }: EndpointSource): EndpointSource['rows'] {
  const firstRow = new Map<number, number>();
  return rows.filter(({ row, subject }) => {
    if (!firstRow.has(subject)) return firstRow.set(subject, sheet.table.rowNumbers[row]);
    // In the subjects table itself, the duplicate has been reported already.
    if (sheet.table !== roster.sheet.table)
      idColumn.reject(
        row,
        `Duplicate id: subject "${roster.subjects[subject].id}" is also in row ${firstRow.get(subject)}.`,
      );
    return false;
  });
}

export function noteSubjectsWithoutRows({ id, sheet, roster, rows, cutoff }: EndpointSource): void {
  const present = new Set(rows.map(({ subject }) => subject));
  const absent = roster.subjects
    .filter(({ entry }, index) => !present.has(index) && entry <= cutoff)
    .map((subject) => subject.id);
  if (absent.length === 0) return;
  sheet.note(
    'information',
    `${id}: left out for having no row: ${counted(absent.length, 'subject')} (${listed(absent)}).`,
  );
}

export function noteBeyondCutoff({ id, sheet }: EndpointSource, count: number, noun: string): void {
  if (count > 0) sheet.note('information', `${id}: after the cut-off, so not counted: ${counted(count, noun)}.`);
}

export function lastContactOf(column: Column, row: number, entry: number): number {
  const day = column.date(row) ?? Infinity;
  if (day < entry) column.reject(row, "The last contact is before the subject's time starts.");
  return Math.max(day, entry);
}

export function timeOfDate(
  column: Column,
  row: number,
  entry: number,
  endpoint: CommonKeys & { origin?: string },
): number | undefined {
  const day = column.date(row);
  if (day === undefined) return undefined;
  return day < entry
    ? column.reject(row, `The date is before the subject's ${endpoint.origin ? 'origin' : 'entry'}.`)
    : timeSinceEntry(day, entry, endpoint);
}
