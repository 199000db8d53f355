// Adverse events that are counted as the plan says, though the table gives cause to doubt it.
import { counted, type Finding, listed } from '../data/findings.ts';
import { flagMeaning } from '../data/flags.ts';
import { gradeOf } from '../data/severity.ts';
import { Sheet } from '../data/sheet.ts';
import type { Roster } from '../data/subjects.ts';
import { fold } from '../data/table.ts';
import { dayIn } from '../data/time-scale.ts';
import type { AdverseEvent } from '../data/safety.ts';
import { joinRows } from '../endpoints/source.ts';
import type { SafetyPlan } from '../plan/schema.ts';
import { isDeath } from './safety-codes.ts';

/** CDISC's columns that tell of a flag, whichever the plan reads. */
const WITNESSES = [
  ['fatal', 'AEOUT', isDeath],
  ['fatal', 'AESDTH', (cell: string) => flagMeaning(cell) === 'yes'],
  ['serious', 'AESER', (cell: string) => flagMeaning(cell) === 'yes'],
] as const;

export const WITNESS_COLUMNS = WITNESSES.map(([, name]) => name);

export function noteSubjects({ sheet, subjects }: Roster, level: Finding['level'], what: string, some: number[]): void {
  const ids = some.map((subject) => subjects[subject].id);
  if (ids.length > 0) sheet.note(level, `${what}: ${counted(ids.length, 'subject')} (${listed(ids)}).`);
}

/** `rows` are the events' own. */
export function warnOfDoubtfulEvents(
  safety: SafetyPlan,
  events: AdverseEvent[],
  rows: number[],
  sheet: Sheet,
  { subjects }: Roster,
): void {
  const deadly = new Set(
    [...new Set(events.map(({ severity }) => severity))].filter((severity) => gradeOf(severity) === 5),
  );
  const doubts: [string, (event: AdverseEvent, at: number) => boolean][] = [
    [
      "dated before the subject's entry, and counted; safety.where can keep only those that emerged on treatment",
      ({ day, subject }) => day !== null && day < subjects[subject].entry,
    ],
    ['with the severity of a death, but not counted as fatal', ({ severity, fatal }) => deadly.has(severity) && !fatal],
  ];
  for (const [flag, name, says] of WITNESSES) {
    const place = sheet.table.columns.findIndex((column) => fold(column) === fold(name));
    if (place < 0 || fold(safety[flag]?.column ?? '') === fold(name)) continue;
    doubts.push([
      `that ${name} calls ${flag}, but safety.${flag} does not count as ${flag}`,
      (event, at) => !event[flag] && says(sheet.table.rows[rows[at]][place]),
    ]);
  }
  for (const [what, applies] of doubts) {
    const some = events.filter(applies);
    const ids = [...new Set(some.map(({ subject }) => subjects[subject].id))].sort();
    if (some.length > 0) sheet.note('warning', `Adverse events ${what}: ${some.length} (${listed(ids)}).`);
  }
}

/** Gives the subjects whose fatal events are all left out. */
export function warnOfFilteredDeaths(
  { where, fatal, date }: SafetyPlan,
  id: string,
  sheet: Sheet,
  roster: Roster,
  cutoff: number,
): number[] {
  if (!where || !fatal) return [];
  const aside = sheet.aside();
  const [ids, flags, dates] = [id, fatal.column, date].map((name) => aside.column(name, ''));
  if (!ids || !flags) return [];
  const deadIn = (rows: number[]) =>
    new Set(
      joinRows(
        rows.filter((row) => flags.matches(row, fatal.values) && (dayIn(dates, row) ?? cutoff) <= cutoff),
        ids,
        roster,
      ).map(({ subject }) => subject),
    );
  const [all, kept] = [undefined, where].map((filter) => deadIn(aside.rows(filter, '')));
  const lost = [...all].filter((subject) => !kept.has(subject));
  // To name them could be to tell their arm.
  if (lost.length > 0)
    sheet.note('warning', `safety.where leaves out the fatal adverse events of ${counted(lost.length, 'subject')}.`);
  return lost;
}
