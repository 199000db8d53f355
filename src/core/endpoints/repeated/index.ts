// A measurement at planned visits, one row a subject and visit.
import { countUpTo } from '../../data/times.ts';
import { indices } from '../../numerics/arrays.ts';
import { defineEndpoint } from '../definition.ts';
import { measurementChanges } from './changes.ts';
import { visitMeansCurve } from './curve.ts';
import { type Repeated, REPEATED_KEYS, type RepeatedData } from './keys.ts';
import { missedVisits } from './missed.ts';
import { readRepeated } from './read.ts';
import { checkVisits } from './visit-dates.ts';

export const repeated = defineEndpoint<Repeated, RepeatedData>({
  kind: 'repeated',
  name: 'Repeated measure',
  keys: REPEATED_KEYS,
  drawn: 'measurements',
  example: (better) => ({ visit: 'visit', value: 'value', date: 'date', better }),
  words: ({ visit, value, date }) =>
    `one row a visit: visit in ${visit}, value in ${value}, ${date ? `date in ${date}` : 'each made at its planned time'}`,
  columns: ({ visit, value, date }) => ({ result: value, outcome: [value, date], visit, value }),

  read: readRepeated,
  checkDates: (endpoint, aside) =>
    endpoint.date === undefined ? undefined : checkVisits(aside, { ...endpoint, date: endpoint.date }),
  changes: measurementChanges,

  // It counts the visits that are due.
  currency(data, due) {
    const visits = Float64Array.from(new Set(data.visit)).sort();
    const made = Map.groupBy(
      data.subject.filter((subject, row) => data.visit[row] <= due(subject)),
      (subject) => subject,
    );
    return (subjects) => ({
      expected: subjects.reduce((total, subject) => total + countUpTo(visits, due(subject)), 0),
      current: subjects.reduce((total, subject) => total + (made.get(subject)?.length ?? 0), 0),
    });
  },
  omission: missedVisits,
  derived: (_, { subject, visit, value }) =>
    [...Map.groupBy(indices(visit.length), (row) => visit[row])].map(([time, rows]) => [
      `visit ${time}`,
      new Map(rows.map((row) => [subject[row], value[row]])),
    ]),

  curve: { shape: 'mean', name: 'mean', counted: 'Measured', of: visitMeansCurve },
});
