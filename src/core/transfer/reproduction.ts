// Whether two readings of a trial give an endpoint's analyses the same data, whatever the subjects are called.
import { kindOf } from '../endpoints/index.ts';
import type { Snapshot } from '../endpoints/snapshot.ts';

type Rows = Record<string, unknown[]>;

const rounded = (_: string, value: unknown) => (typeof value === 'number' ? Number(value.toPrecision(10)) : value);

/** One line a subject, in an order that does not depend on their ids. */
function linesOf(
  { arm, entry, columns, endpoints, histories, populations }: Snapshot,
  endpoint: string,
  like: Snapshot,
): string[] {
  const data = endpoints[endpoint];
  const lists = Object.entries(data).filter(([key]) => key !== 'kind' && key !== 'subject') as [string, unknown[]][];
  const parts = Map.groupBy(lists, ([key]) => key === 'origin' || Boolean(kindOf(data).bySubject?.includes(key)));
  const own: unknown[][] = arm.map((_, subject) => [
    arm[subject],
    entry[subject],
    parts.get(true)?.map(([, values]) => values[subject]),
    Object.keys(like.columns).map((name) => columns[name][subject]),
    Object.keys(like.populations ?? {}).map((test) => populations?.[test][subject]),
  ]);
  const add = (subjects: number[], rows: Rows) =>
    subjects.forEach((subject, row) => own[subject].push(Object.values(rows).map((values) => values[row])));
  add(data.subject, Object.fromEntries(parts.get(false) ?? []));
  for (const { subject, start, stop, columns: varying } of Object.keys(like.histories).map((id) => histories[id]))
    add(subject, { ...varying, ' start': start, ' stop': stop });
  return own.map((line) => JSON.stringify(line, rounded)).sort();
}

/** `again` holds only what the endpoint's analyses read. */
export function reproduces(again: Snapshot, stored: Snapshot, endpoint: string): boolean {
  const [lines, wanted] = [again, stored].map((snapshot) => linesOf(snapshot, endpoint, again));
  return lines.length === wanted.length && lines.every((line, index) => line === wanted[index]);
}
