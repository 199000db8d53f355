// How current the follow-up is, pooled over the arms.
import { dayOf } from '../data/dates.ts';
import { DAYS_PER_UNIT } from '../data/times.ts';
import { indices } from '../numerics/arrays.ts';
import type { Currency } from './definition.ts';
import { type Endpoint, type EndpointData, kindOf } from './index.ts';
import type { PooledSnapshot } from './snapshot.ts';
import { CURRENT_WITHIN_DAYS, startOf, timeSinceEntry } from './source.ts';

/** For any group of subjects, in a time that grows with the group alone. */
export function currencyAmong(
  endpoint: Endpoint,
  data: EndpointData,
  snapshot: PooledSnapshot,
): (subjects: number[]) => Currency {
  const cutoff = dayOf(snapshot.cutoff);
  const due = (subject: number) =>
    timeSinceEntry(cutoff, startOf(data, snapshot, subject), endpoint) -
    CURRENT_WITHIN_DAYS / DAYS_PER_UNIT[endpoint.unit];
  const among = kindOf(data).currency(data, due, endpoint);
  return (subjects) => among(subjects.filter((subject) => startOf(data, snapshot, subject) <= cutoff));
}

export const currencyOf = (endpoint: Endpoint, data: EndpointData, snapshot: PooledSnapshot) =>
  currencyAmong(endpoint, data, snapshot)(indices(snapshot.ids.length));
