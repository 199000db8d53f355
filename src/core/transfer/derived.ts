// The data that a look analysed, one row a subject, for a second programmer to check. They are unblinded.
import { dayOf, isoDate } from '../data/dates.ts';
import { dateOfDeath, deathsIn } from '../data/safety.ts';
import { type EndpointData, kindOf } from '../endpoints/index.ts';
import type { Snapshot } from '../endpoints/snapshot.ts';
import { armNames } from '../plan/arms.ts';
import type { Plan } from '../plan/schema.ts';
import type { Traces } from './endpoints.ts';

export interface DerivedTable {
  columns: string[];
  rows: (string | number | null)[][];
}

/** Without `traces` there are no source columns. */
export function derivedTable(plan: Plan, snapshot: Snapshot, traces?: Traces): DerivedTable {
  const { ids, arm, entry, disposition, safety, cutoff } = snapshot;
  const arms = armNames(plan);
  type Column = [name: string, cell: (subject: number) => string | number | null | undefined];
  const ofEndpoint = ([id, data]: [string, EndpointData]): Column[] => [
    ...(data.origin
      ? [[`${id}: origin`, (subject) => originText(data.origin?.[subject], cutoff)] satisfies Column]
      : []),
    ...kindOf(data)
      .derived(plan.endpoints[id], data)
      .map(([name, cells]): Column => [`${id}: ${name}`, (subject) => cells.get(subject)]),
    ...(traces ? [[`${id}: source`, (subject) => traces[id].get(subject)?.join('; ')] satisfies Column] : []),
  ];
  const columns: Column[] = [
    ['id', (subject) => ids[subject]],
    ['arm', (subject) => arms[arm[subject]]],
    ['entry', (subject) => isoDate(entry[subject])],
    ...Object.entries(snapshot.columns).map(([name, values]): Column => [name, (subject) => values[subject]]),
    ...Object.entries(snapshot.endpoints).flatMap(ofEndpoint),
  ];
  if (disposition) columns.push(['reason for leaving', (subject) => disposition[subject]]);
  if (safety) columns.push(['treatment received', (subject) => arms[safety.received[subject] ?? -1]]);
  const dated = (day?: number | null) => (typeof day === 'number' ? isoDate(day) : null);
  if (safety?.exposure)
    for (const edge of ['start', 'end'] as const)
      columns.push([`exposure: ${edge}`, (subject) => dated(safety.exposure?.[subject]?.[edge])]);
  if (safety && plan.safety?.deaths) {
    const deaths = new Map(deathsIn(safety).map((death) => [death.subject, death]));
    const dateOf = (subject: number) => {
      const death = deaths.get(subject);
      return death && (death.later ? 'after the cut-off' : (dated(dateOfDeath(death.days)) ?? 'not dated'));
    };
    columns.push(['death: date', dateOf], ['death: cause', (subject) => deaths.get(subject)?.cause]);
  }
  return {
    columns: columns.map(([name]) => name),
    rows: ids.map((_, subject) => columns.map(([, cell]) => cell(subject) ?? null)),
  };
}

function originText(day: number | null | undefined, cutoff: string): string | null {
  if (typeof day !== 'number') return null;
  return day > dayOf(cutoff) ? 'after the cut-off' : isoDate(day);
}
