// An endpoint whose time starts on a day of its own.
import { isoDate } from '../data/dates.ts';
import { counted } from '../data/findings.ts';
import { indices } from '../numerics/arrays.ts';
import { type EndpointSource, warnOfSubjects } from './source.ts';

/** The source as if each subject had entered at their origin. `needed` are the columns that mean nothing without one. */
export function fromOrigin(name: string, needed: string[], source: EndpointSource): EndpointSource | undefined {
  const { sheet, planKey, roster, cutoff, id } = source;
  const column = sheet.column(name, `${planKey}.origin`);
  if (!column) return undefined;
  const others = needed.map((own) => sheet.aside().column(own, ''));
  const origin = roster.subjects.map((): number | null => null);
  for (const { row, subject } of source.rows) {
    if (column.isMissing(row)) {
      if (others.some((own) => own && !own.isMissing(row)))
        column.reject(row, `The origin is missing. ${planKey}.where can leave out those whose time never started.`);
      continue;
    }
    const day = column.date(row);
    if (day === undefined) continue;
    if ((origin[subject] ??= day) !== day)
      column.reject(row, `The subject's origin is ${isoDate(origin[subject])} in an earlier row.`);
  }
  const having = (holds: (day: number, subject: number) => boolean) =>
    indices(origin.length).filter((subject) => origin[subject] !== null && holds(origin[subject], subject));
  const later = having((day) => day > cutoff).length;
  if (later > 0)
    sheet.note(
      'information',
      `${id}: left out, since their origin is after the cut-off: ${counted(later, 'subject')}.`,
    );
  warnOfSubjects(
    source,
    'the origin is before entry, so they count as at risk before they were randomised',
    having((day, subject) => day < roster.subjects[subject].entry),
  );
  return {
    ...source,
    origin: origin.map((day) => day && Math.min(day, cutoff + 1)),
    roster: {
      ...roster,
      subjects: roster.subjects.map((own, subject) => ({ ...own, entry: origin[subject] ?? own.entry })),
    },
    rows: source.rows.filter(({ row, subject }) => !column.isMissing(row) && (origin[subject] ?? Infinity) <= cutoff),
  };
}
