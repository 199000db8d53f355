// Each subject's days on treatment, up to the cut-off.
import { counted } from '../data/findings.ts';
import type { SafetyData } from '../data/safety.ts';
import type { Roster } from '../data/subjects.ts';
import { dayIn } from '../data/time-scale.ts';
import { indices } from '../numerics/arrays.ts';
import type { SafetyPlan } from '../plan/schema.ts';
import { noteSubjects } from './safety-doubts.ts';

/** The earliest and latest days that each cell can mean. They differ for a partial date. */
function boundsOf({ sheet }: Roster, name: string): (row: number) => (number | undefined)[] {
  const columns = (['first', 'last'] as const).map((partialDates) => sheet.aside({ partialDates }).column(name, ''));
  return (row) => columns.map((column) => dayIn(column, row));
}

/** `gone` says who had left the trial or died by the cut-off. */
export function readExposure(
  keys: NonNullable<SafetyPlan['exposure']>,
  roster: Roster,
  cutoff: number,
  { received, events }: Pick<SafetyData, 'received' | 'events'>,
  gone: (subject: number) => boolean,
): SafetyData['exposure'] {
  const { sheet, subjects } = roster;
  const [starts, ends] = (['start', 'end'] as const).map((key) => sheet.column(keys[key], `safety.exposure.${key}`));
  if (!starts || !ends) return undefined;
  const [startBounds, endBounds] = [boundsOf(roster, keys.start), boundsOf(roster, keys.end)];
  const partial: number[] = [];
  const exposure = subjects.map(({ row }, subject) => {
    const start = dayIn(starts, row);
    if (start === undefined || start > cutoff) return null;
    const end = dayIn(ends, row) ?? Infinity;
    const [[firstStart = start, lastStart], [firstEnd, lastEnd = end]] = [startBounds(row), endBounds(row)];
    if (firstStart !== lastStart || (firstEnd !== undefined && firstEnd !== lastEnd && firstEnd <= cutoff))
      partial.push(subject);
    if (lastEnd < firstStart) ends.reject(row, `The treatment ends before its start in "${keys.start}".`);
    return { start, end: Math.max(start, Math.min(end, cutoff)) };
  });

  const those = (holds: (subject: number, row: number) => boolean) =>
    indices(subjects.length).filter((subject) => holds(subject, subjects[subject].row));
  const withEvent = new Set(events.map(({ subject }) => subject));
  const unended = those((subject, row) => exposure[subject] !== null && ends.isMissing(row));
  const doubts: [string, number[]][] = [
    [
      `Left the trial or died, but with no date in "${keys.end}", so counted as on treatment until the cut-off`,
      unended.filter(gone),
    ],
    ['A partial date of treatment, so exposure rests on reading.partialDates and is at least a day', partial],
    [
      `No date in "${keys.start}", so no exposure, despite an end of treatment or an adverse event`,
      those((subject, row) => starts.isMissing(row) && (withEvent.has(subject) || !ends.isMissing(row))),
    ],
    [
      'Started treatment before entering the trial',
      those((subject) => (exposure[subject]?.start ?? Infinity) < subjects[subject].entry),
    ],
    [
      `A date in "${keys.start}" but no treatment received, so left out of the safety summaries`,
      those((subject) => exposure[subject] !== null && received[subject] === null),
    ],
  ];
  for (const [what, some] of doubts) noteSubjects(roster, 'warning', what, some);
  const [ongoing, waiting] = [
    unended.filter((subject) => !gone(subject)),
    those((subject) => exposure[subject] === null && received[subject] !== null),
  ];
  if (ongoing.length > 0)
    sheet.note(
      'information',
      `No date in "${keys.end}", so on treatment until the cut-off: ${counted(ongoing.length, 'subject')}.`,
    );
  if (waiting.length > 0)
    sheet.note(
      'information',
      `Not started by the cut-off, so with no exposure: ${counted(waiting.length, 'subject')}.`,
    );
  return exposure;
}
