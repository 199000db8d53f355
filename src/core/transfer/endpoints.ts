// Each endpoint's rows, joined to the subjects and handed to its kind to read.
import { Sheet, type Source } from '../data/sheet.ts';
import type { Roster } from '../data/subjects.ts';
import type { Codebook } from '../data/vocabulary.ts';
import { checkAdamConventions } from '../endpoints/adam.ts';
import { kindOf } from '../endpoints/index.ts';
import { fromOrigin } from '../endpoints/origin.ts';
import type { Snapshot } from '../endpoints/snapshot.ts';
import { type EndpointSource, joinRows } from '../endpoints/source.ts';
import type { Where } from '../keys/values.ts';
import type { Plan } from '../plan/schema.ts';
import { binaryVisitsOf } from '../plan/statistics.ts';
import { idsOf } from './join.ts';

/** By endpoint and subject, the file and row of each event or value. */
export type Traces = Record<string, Map<number, string[]>>;

function sourceOf(
  plan: Plan,
  id: string,
  source: Source,
  roster: Roster,
  book: Codebook,
  places?: Traces[string],
): EndpointSource | undefined {
  const [endpoint, planKey] = [plan.endpoints[id], `endpoints.${id}`];
  const ownRows = roster.subjects.map(({ row }, subject) => ({ row, subject }));
  function open(table: string, where: Where, key: string) {
    const sheet = Sheet.named(source, table, key);
    const idColumn = sheet && idsOf(plan, sheet);
    return idColumn && { sheet, idColumn, rows: joinRows(sheet.rows(where, key), idColumn, roster) };
  }
  const idColumn = idsOf(plan, roster.sheet);
  const opened =
    endpoint.table === undefined
      ? idColumn && { sheet: roster.sheet, idColumn, rows: ownRows }
      : open(endpoint.table, endpoint.where, planKey);
  if (!opened) return undefined;
  const trace: EndpointSource['trace'] = (subject, column, row) =>
    places?.set(subject, [...(places.get(subject) ?? []), column.placeOf(row)]);
  const own = {
    ...opened,
    id,
    planKey,
    roster,
    cutoff: source.context.cutoff,
    binaryVisits: binaryVisitsOf(plan, id),
    book,
    open,
    trace,
  };
  if (!('origin' in endpoint) || endpoint.origin === undefined) return own;
  const { eventDate, value, outcome } = kindOf(endpoint).columns(endpoint);
  return fromOrigin(
    endpoint.origin,
    (value ? [value] : [eventDate, ...outcome.slice(1)]).filter((name) => name !== undefined),
    own,
  );
}

export function readEndpoints(plan: Plan, source: Source, roster: Roster, book: Codebook, traces?: Traces) {
  const endpoints: Snapshot['endpoints'] = {};
  for (const [id, endpoint] of Object.entries(plan.endpoints)) {
    const own = sourceOf(plan, id, source, roster, book, traces && (traces[id] = new Map()));
    if (!own) continue;
    if (endpoint.table !== undefined) checkAdamConventions(endpoint, own, source);
    const data = kindOf(endpoint).read(endpoint, own);
    if (data) endpoints[id] = own.origin ? { ...data, origin: own.origin } : data;
  }
  return endpoints;
}
