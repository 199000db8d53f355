// The subjects behind each count of the safety tables.
import { type AdverseEvent, deathsIn, type SafetyData, sourcesOf } from '../../data/safety.ts';
import { fold } from '../../data/table.ts';
import type { Snapshot } from '../../endpoints/snapshot.ts';
import type { Codes } from '../../keys/values.ts';
import { indices } from '../../numerics/arrays.ts';
import type { Plan } from '../../plan/schema.ts';
import { inOrderOfSeverity } from '../../data/severity.ts';
import type { Counted } from './counted.ts';

export const FLAGS = {
  any: () => true,
  serious: ({ serious }) => serious,
  fatal: ({ fatal }) => fatal,
  related: ({ related }) => related === true,
  seriousRelated: ({ serious, related }) => serious && related === true,
  discontinued: ({ discontinued }) => discontinued === true,
} satisfies Record<string, (event: AdverseEvent) => boolean>;

export function eventsOfGroup(events: AdverseEvent[], codes: Codes): AdverseEvent[] {
  const wanted = new Set(codes.map((code) => fold(String(code))));
  const terms = new Set([...new Set(events.map(({ term }) => term))].filter((term) => wanted.has(fold(term))));
  return events.filter(({ term }) => terms.has(term));
}

/**
 * A count's `what`, with its `names`:
 * a flag, of any term or of [term]; "system", [system]; "term", [term, system]; "group", [name];
 * "worst", [severity] and then one of those with its names; "death", of any cause or of [cause], which may be empty;
 * "recordedDeath", the same without the reasons for leaving; "treated"; "started"; "listed", the subjects' ids.
 */
export type SafetyCount =
  | keyof typeof FLAGS
  | 'system'
  | 'term'
  | 'group'
  | 'worst'
  | 'death'
  | 'recordedDeath'
  | 'treated'
  | 'started'
  | 'listed';

function eventsOf(plan: Plan, { events }: SafetyData, what: string, names: string[]): AdverseEvent[] {
  if (what === 'system') return events.filter(({ system }) => system === names[0]);
  if (what === 'term') return events.filter(({ term, system }) => term === names[0] && system === names[1]);
  if (what === 'group')
    return eventsOfGroup(events, new Map(Object.entries(plan.safety?.groups ?? {})).get(names[0]) ?? []);
  if (!Object.hasOwn(FLAGS, what)) return [];
  const isFlagged: (event: AdverseEvent) => boolean = FLAGS[what as keyof typeof FLAGS];
  return events.filter((event) => isFlagged(event) && (names.length === 0 || event.term === names[0]));
}

function subjectsOf(plan: Plan, ids: string[], safety: SafetyData, { what, names }: Counted): number[] {
  const everyone = indices(ids.length);
  if (what === 'treated') return everyone;
  if (what === 'started') return everyone.filter((subject) => safety.exposure?.[subject]);
  if (what === 'listed') {
    const listed = new Set(names);
    return everyone.filter((subject) => listed.has(ids[subject]));
  }
  if (what === 'death' || what === 'recordedDeath')
    return deathsIn(safety)
      .filter(({ days }) => what === 'death' || sourcesOf(days).some((source) => source !== 'leaving'))
      .filter(({ cause }) => names.length === 0 || (cause ?? '') === names[0])
      .map(({ subject }) => subject);
  if (what !== 'worst') return eventsOf(plan, safety, what, names).map(({ subject }) => subject);
  const [severity, inner, ...rest] = names;
  const worstOf = (own: AdverseEvent[]) =>
    inOrderOfSeverity(
      own.map((event) => event.severity),
      plan.safety?.grades,
    ).at(-1);
  return [...Map.groupBy(eventsOf(plan, safety, inner, rest), ({ subject }) => subject)]
    .filter(([, own]) => worstOf(own) === severity)
    .map(([subject]) => subject);
}

/** Their places in the snapshot, ascending. A count that is not known stands for nobody. */
export function safetySubjects(plan: Plan, { ids, safety }: Snapshot, counted: Counted): number[] {
  if (!safety) return [];
  return [...new Set(subjectsOf(plan, ids, safety, counted))]
    .filter((subject) => safety.received[subject] === counted.arm)
    .sort((a, b) => a - b);
}
