// A measurement at planned visits, one row a subject and visit.
import { dayOf } from '../../data/dates.ts';
import { countUpTo, DAYS_PER_UNIT, tied } from '../../data/times.ts';
import { smallest } from '../../numerics/arrays.ts';
import { defineEndpoint } from '../definition.ts';
import { CURRENT_WITHIN_DAYS } from '../source.ts';
import { measurementChanges } from './changes.ts';
import { visitMeansCurve } from './curve.ts';
import { type Repeated, REPEATED_KEYS, type RepeatedData } from './keys.ts';
import { readRepeated } from './read.ts';
import { checkVisits } from './visit-dates.ts';

export const repeated = defineEndpoint<Repeated, RepeatedData>({
  kind: 'repeated',
  name: 'Repeated measure',
  keys: REPEATED_KEYS,
  drawn: 'measurements',
  example: (better) => ({ visit: 'visit', value: 'value', date: 'date', better }),
  words: ({ visit, value, date }) => `one row a visit: visit in ${visit}, value in ${value}, date in ${date}`,
  columns: ({ visit, value, date }) => ({ result: value, outcome: [value, date], visit, value }),

  read: readRepeated,
  checkDates: (endpoint, aside) => checkVisits(aside, endpoint),
  changes: measurementChanges,

  // It counts the visits that are due.
  currency(data, subjects, due) {
    const [wanted, visits] = [new Set(subjects), Float64Array.from(new Set(data.visit)).sort()];
    return {
      expected: subjects.reduce((total, subject) => total + countUpTo(visits, due(subject)), 0),
      current: data.subject.filter((subject, row) => wanted.has(subject) && data.visit[row] <= due(subject)).length,
    };
  },
  omission({ unit }, data, { cutoff, entry }, { visits }) {
    const measuredAt = (visit: number) => new Set(data.subject.filter((_, row) => tied(data.visit[row], visit)));
    const measured = visits?.map(measuredAt) ?? [new Set(data.subject)];
    const lastDue =
      dayOf(cutoff) - CURRENT_WITHIN_DAYS - (visits?.at(-1) ?? smallest(data.visit)) * DAYS_PER_UNIT[unit];
    return (subject) =>
      measured.every((own) => own.has(subject)) ? undefined : entry[subject] <= lastDue ? 'missed' : 'not-due';
  },

  curve: { shape: 'mean', name: 'mean', counted: 'Measured', of: visitMeansCurve },
});
