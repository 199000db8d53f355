import type { Column } from '../data/column.ts';
import { counted, listed } from '../data/findings.ts';
import type { Sheet } from '../data/sheet.ts';
import type { Roster } from '../data/subjects.ts';
import { DAYS_PER_UNIT } from '../data/times.ts';
import type { Codebook } from '../data/vocabulary.ts';
import type { CommonKeys } from './common-keys.ts';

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
}

/** Rows of subjects outside the look are left out with them; an id that the subjects table lacks is an error. */
export function joinRows(rows: number[], idColumn: Column, roster: Roster): EndpointSource['rows'] {
  const subjectOf = new Map(roster.subjects.map(({ id }, index) => [id, index]));
  const joined = [];
  for (const row of rows) {
    const id = idColumn.text(row);
    const subject = id === undefined ? undefined : subjectOf.get(id);
    if (subject !== undefined) joined.push({ row, subject });
    else if (id !== undefined && !roster.knownIds.has(id))
      idColumn.reject(row, `Subject "${id}" is not in ${roster.sheet.table.file}.`);
  }
  return joined;
}

/** A date on the endpoint's time axis. At the cut-off, this is where the subject's follow-up ends. */
export const timeSinceEntry = (day: number, entry: number, { entryDay, unit }: Pick<CommonKeys, 'entryDay' | 'unit'>) =>
  (day - entry + entryDay) / DAYS_PER_UNIT[unit];

export function noteSubjectsWithoutRows({ id, sheet, roster, rows }: EndpointSource): void {
  const present = new Set(rows.map(({ subject }) => subject));
  const absent = roster.subjects.filter((_, index) => !present.has(index)).map((subject) => subject.id);
  if (absent.length === 0) return;
  sheet.note(
    'information',
    `${id}: left out for having no row: ${counted(absent.length, 'subject')} (${listed(absent)}).`,
  );
}

export function noteBeyondCutoff({ id, sheet }: EndpointSource, count: number, noun: string): void {
  if (count > 0) sheet.note('information', `${id}: after the cut-off, so not counted: ${counted(count, noun)}.`);
}
