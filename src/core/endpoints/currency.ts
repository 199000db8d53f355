// How current the follow-up is, pooled over the arms.
import { dayOf } from '../data/dates.ts';
import { DAYS_PER_UNIT } from '../data/times.ts';
import { indices } from '../numerics/arrays.ts';
import type { Currency } from './definition.ts';
import { type Endpoint, type EndpointData, kindOf } from './index.ts';
import type { PooledSnapshot } from './snapshot.ts';
import { CURRENT_WITHIN_DAYS, startOf, timeSinceEntry } from './source.ts';

export function currencyOf(
  endpoint: Endpoint,
  data: EndpointData,
  snapshot: PooledSnapshot,
  keep: (subject: number) => boolean = () => true,
): Currency {
  const cutoff = dayOf(snapshot.cutoff);
  const due = (subject: number) =>
    timeSinceEntry(cutoff, startOf(data, snapshot, subject), endpoint) -
    CURRENT_WITHIN_DAYS / DAYS_PER_UNIT[endpoint.unit];
  return kindOf(data).currency(
    data,
    indices(snapshot.ids.length).filter((subject) => keep(subject) && startOf(data, snapshot, subject) <= cutoff),
    due,
    endpoint,
  );
}
