// One value a subject: binary, ordinal or measured.
import type { Pair } from '../../data/subjects.ts';
import { tied } from '../../data/times.ts';
import { repeats } from '../../keys/problems.ts';
import { indices } from '../../numerics/arrays.ts';
import { exactlyOne } from '../common-keys.ts';
import { defineEndpoint } from '../definition.ts';
import { visitMeansCurve } from '../repeated/curve.ts';
import { imputedLevel, type Outcome, OUTCOME_KEYS, type OutcomeData } from './keys.ts';
import { readOutcome } from './read.ts';

const subjectsThat = ({ status }: OutcomeData, wanted: OutcomeData['status'][number]) =>
  indices(status.length).filter((subject) => status[subject] === wanted);

const valuesOf = ({ subject, value }: OutcomeData) => new Map(subject.map((own, row) => [own, value[row]]));

export const outcome = defineEndpoint<Outcome, OutcomeData>({
  kind: 'outcome',
  name: 'One value a subject',
  keys: OUTCOME_KEYS,
  drawn: 'measurements',
  example: (better, { levels }) => ({
    value: 'value',
    window: 0,
    better,
    levels: levels > 0 ? indices(levels) : undefined,
  }),
  *problems(endpoint) {
    const { window, date, levels, missingAs } = endpoint;
    yield* exactlyOne({ window, date });
    yield* repeats('levels', levels?.map(String) ?? []);
    if (missingAs === undefined) return;
    if (window === undefined) yield { key: 'missingAs', message: 'needs "window", which says when a value is overdue' };
    if (imputedLevel(endpoint) < 0) yield { key: 'missingAs', message: 'must be one of the codes in "levels"' };
  },
  words: ({ value, levels, window, unit, date, missingAs }) =>
    [
      `one row a subject: value in ${value}${levels ? `, with the levels ${levels.map((code, level) => `${JSON.stringify(code)} = ${level}`).join(', ')}` : ''}`,
      date
        ? `counted from the date in ${date}`
        : `counted once the subject could have been followed for ${window} ${unit}`,
      missingAs === undefined
        ? 'a subject with no value is left out'
        : `no value counts as ${JSON.stringify(missingAs)}`,
    ].join('; '),
  columns: ({ value, date, missingAs }) => ({
    result: value,
    outcome: [value, date],
    value,
    sparse: missingAs !== undefined,
    unwritten: missingAs,
  }),

  read: readOutcome,
  checkDates: () => undefined,
  bySubject: ['status'],
  changes({ id, endpoint: { levels, better }, before, after, pairs, binaryVisits }) {
    const [was, is] = [before, after].map(valuesOf);
    const changed = pairs.filter(
      ([then, now]) =>
        before.status[then] === 'observed' &&
        (after.status[now] !== 'observed' || !tied(was.get(then) ?? NaN, is.get(now) ?? NaN)),
    );
    // A bad outcome that comes late is ordinary. Any other change of level takes away something that was seen.
    const isLate = ([then, now]: Pair) =>
      (levels?.length ?? 2) === 2 && better === 'lower' && was.get(then) === 0 && is.get(now) === 1;
    const { lost = [], mended = [] } = Object.groupBy(changed, (pair) =>
      (levels ?? binaryVisits.length > 0) && !isLate(pair) ? 'lost' : 'mended',
    );
    return [
      ['change', `${id}: outcome changed or withdrawn`, lost],
      ['warning', `${id}: value changed or withdrawn`, mended],
    ];
  },

  currency:
    ({ status }, _, { date }) =>
    (subjects) => {
      // A value that never comes has no date either, so nothing says how many are overdue.
      if (date !== undefined) return { expected: 0, current: 0 };
      const due = subjects.filter((subject) => status[subject] !== 'not due');
      return { expected: due.length, current: due.filter((subject) => status[subject] === 'observed').length };
    },
  omission:
    ({ date }, { status }) =>
    (subject) =>
      status[subject] === 'missing'
        ? 'missed'
        : status[subject] !== 'not due'
          ? undefined
          : date === undefined
            ? 'not-due'
            : 'undated',
  imputed: ({ missingAs }, data) => ({ code: String(missingAs), subjects: subjectsThat(data, 'imputed') }),
  tallies: ({ levels = [], missingAs }, data) => [
    ...levels.map((code, level) => ({
      label: String(code),
      subjects: data.subject.filter((_, row) => data.value[row] === level),
    })),
    ...(missingAs === undefined
      ? []
      : [{ label: `No value, so counted above as ${missingAs}`, subjects: subjectsThat(data, 'imputed') }]),
  ],
  values: (data) => data,
  derived: (_, data) => [
    ['value', valuesOf(data)],
    ['status', new Map(data.status.entries())],
  ],

  curve: {
    shape: 'mean',
    name: 'mean',
    counted: 'Measured',
    of: (subjects, { subject, value }, arm) =>
      visitMeansCurve(subjects, { kind: 'repeated', subject, value, visit: subject.map(() => 0) }, arm),
  },
});
