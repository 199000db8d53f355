// What befell one subject by a cut-off, apart from any endpoint.
import {
  LABORATORY_PARTS,
  type LaboratoryPart,
  type SubjectValue,
  valuesOfSubject,
  withoutEfficacy,
} from '../../data/laboratory.ts';
import { type AdverseEvent, dateOfDeath, deathsIn, type SafetyData, sourcesOf } from '../../data/safety.ts';
import type { Snapshot } from '../../endpoints/snapshot.ts';
import { withheldBy } from '../../plan/outcome-columns.ts';
import type { Plan } from '../../plan/schema.ts';
import type { Counted } from './counted.ts';
import { laboratorySubjects } from './laboratory.ts';
import { safetySubjects } from './safety-subjects.ts';

/** Days are since 1970, and arms are places in the plan's order. */
export interface SubjectOutline {
  id: string;
  entry: number;
  randomised: number;
  received: number | null;
  /** Null for one who had not started, and absent where the plan has no exposure. */
  exposure?: { start: number; end: number } | null;
  events: AdverseEvent[];
  death?: { day: number | null; cause: string | null };
  left?: { day: number | null; reason: string };
}

export type SubjectCourse = SubjectOutline & { values: Record<LaboratoryPart, SubjectValue[]> };

const withoutLeaving = (safety: SafetyData): SafetyData => ({
  ...safety,
  left: undefined,
  deaths: deathsIn(safety)
    .map((death) => ({ ...death, days: { ...death.days, leaving: undefined } }))
    .filter(({ days }) => sourcesOf(days).length > 0),
});

/** Without the tests and the reasons for leaving that an endpoint reads. */
export const forReview = (plan: Plan, snapshot: Snapshot): Snapshot => ({
  ...snapshot,
  ...Object.fromEntries(LABORATORY_PARTS.map((part) => [part, snapshot[part] && withoutEfficacy(snapshot[part])])),
  ...(withheldBy(plan).disposition && {
    disposition: undefined,
    safety: snapshot.safety && withoutLeaving(snapshot.safety),
  }),
});

export const countedSubjects = (plan: Plan, snapshot: Snapshot, counted: Counted) =>
  (counted.part === 'safety' ? safetySubjects : laboratorySubjects)(plan, snapshot, counted);

export function outlinesOf({ ids, entry, arm, safety, disposition }: Snapshot, subjects: number[]): SubjectOutline[] {
  const events = Map.groupBy(safety?.events ?? [], ({ subject }) => subject);
  const deaths = new Map((safety ? deathsIn(safety) : []).map((death) => [death.subject, death]));
  return subjects.map((subject) => {
    const [death, reason] = [deaths.get(subject), disposition?.[subject]];
    return {
      id: ids[subject],
      entry: entry[subject],
      randomised: arm[subject],
      received: safety ? safety.received[subject] : arm[subject],
      exposure: safety?.exposure?.[subject],
      events: events.get(subject) ?? [],
      death: death && { day: dateOfDeath(death.days), cause: death.cause },
      left: reason ? { day: safety?.left?.[subject] ?? null, reason } : undefined,
    };
  });
}

export function courseOf(snapshot: Snapshot, subject: number): SubjectCourse {
  const [laboratory, vitals] = [snapshot.laboratory, snapshot.vitals].map((data) =>
    data ? valuesOfSubject(data, subject) : [],
  );
  return { ...outlinesOf(snapshot, [subject])[0], values: { laboratory, vitals } };
}
