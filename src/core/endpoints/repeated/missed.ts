// Whether a subject who lacks a visit has missed it, or has yet to reach it.
import { dayOf } from '../../data/dates.ts';
import type { Subjects } from '../../data/subjects.ts';
import { DAYS_PER_UNIT, tied } from '../../data/times.ts';
import { countBelow, smallest } from '../../numerics/arrays.ts';
import type { Cause, Needs } from '../definition.ts';
import { CURRENT_WITHIN_DAYS } from '../source.ts';
import type { Repeated, RepeatedData } from './keys.ts';

/** No visit window opens so early in a visit's time. */
const TOO_EARLY = 0.65;

export function missedVisits(
  { unit }: Repeated,
  data: RepeatedData,
  { cutoff, entry }: Pick<Subjects, 'cutoff' | 'entry'>,
  { visits, anyVisit, baselineVisit }: Needs,
) {
  const measuredAt = (visit: number) => new Set(data.subject.filter((_, row) => tied(data.visit[row], visit)));
  const compared = visits?.filter((visit) => visit !== baselineVisit);
  const measured = compared?.map(measuredAt) ?? [new Set(data.subject)];
  const baseline = baselineVisit === undefined ? undefined : measuredAt(baselineVisit);
  const isComplete = (subject: number) => measured[anyVisit ? 'some' : 'every']((own) => own.has(subject));
  const [end, span] = [dayOf(cutoff), (compared?.at(anyVisit ? 0 : -1) ?? smallest(data.visit)) * DAYS_PER_UNIT[unit]];
  const [all, complete] = [entry, entry.filter((_, subject) => isComplete(subject))].map((days) =>
    Float64Array.from(days).sort(),
  );
  const since = (days: Float64Array, day: number) => days.length - countBelow(days, day);
  // A visit may be a code, such as 99 for the end of treatment. It is then due once most who entered later have it.
  const isCode = since(complete, end - TOO_EARLY * span) > complete.length / 2;
  const isDue = (day: number) =>
    day <= end - CURRENT_WITHIN_DAYS - span || (isCode && since(complete, day) > since(all, day) / 2);
  return (subject: number): Cause | undefined => {
    if (!isComplete(subject)) return isDue(entry[subject]) ? 'missed' : 'not-due';
    return baseline && !baseline.has(subject) ? 'no-baseline' : undefined;
  };
}
