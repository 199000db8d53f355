// How current the follow-up is, pooled over the arms.
import { dayOf } from '../data/dates.ts';
import { countUpTo, DAYS_PER_UNIT } from '../data/times.ts';
import { indices } from '../numerics/arrays.ts';
import type { Endpoint } from '../plan/schema.ts';
import type { EndpointData, PooledSnapshot } from './snapshot.ts';
import { timeSinceEntry } from './source.ts';

export const CURRENT_WITHIN_DAYS = 30;

/** Of those who should have data up to the cut-off, how many do; a repeated measure counts visits that are due. */
export interface Currency {
  expected: number;
  current: number;
}

export function currencyOf(
  endpoint: Endpoint,
  data: EndpointData,
  snapshot: PooledSnapshot,
  keep: (subject: number) => boolean = () => true,
): Currency {
  const cutoff = dayOf(snapshot.cutoff);
  const due = (subject: number) =>
    timeSinceEntry(cutoff, snapshot.entry[subject], endpoint) - CURRENT_WITHIN_DAYS / DAYS_PER_UNIT[endpoint.unit];
  const subjects = indices(snapshot.ids.length).filter(keep);
  if (data.kind === 'recurrent')
    return {
      expected: subjects.length,
      current: subjects.filter((subject) => data.followUp[subject] >= due(subject)).length,
    };
  const rows = indices(data.subject.length).filter((row) => keep(data.subject[row]));
  if (data.kind === 'time-to-event') {
    const waiting = rows.filter((row) => !data.event[row]);
    return {
      expected: waiting.length,
      current: waiting.filter((row) => data.time[row] >= due(data.subject[row])).length,
    };
  }
  const visits = Float64Array.from(new Set(data.visit)).sort();
  return {
    expected: subjects.reduce((total, subject) => total + countUpTo(visits, due(subject)), 0),
    current: rows.filter((row) => data.visit[row] <= due(data.subject[row])).length,
  };
}
