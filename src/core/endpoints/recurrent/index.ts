// Events that can happen again, one row an event.
import { indices } from '../../numerics/arrays.ts';
import { exactlyOne } from '../common-keys.ts';
import { checkTimes } from '../dated-times.ts';
import { defineEndpoint } from '../definition.ts';
import { eventChanges } from '../event-changes.ts';
import { meanCountCurve } from './curve.ts';
import { type Recurrent, RECURRENT_KEYS, type RecurrentData } from './keys.ts';
import { readRecurrent } from './read.ts';

const TIMELINE = {
  events: (data: RecurrentData) => data,
  followUp: ({ followUp }: RecurrentData) => followUp.map((time, subject) => ({ subject, time, over: false })),
};

export const recurrent = defineEndpoint<Recurrent, RecurrentData>({
  kind: 'recurrent',
  name: 'Recurrent events',
  keys: RECURRENT_KEYS,
  drawn: 'events',
  example: (better) => ({ time: 'time', followUp: 'followUp', better }),
  *problems({ time, date, followUp, lastContact }) {
    yield* exactlyOne({ time, date });
    yield* exactlyOne({ followUp, lastContact });
  },
  words: ({ time, date, followUp, lastContact }) =>
    `one row an event, with its ${date ? `date in ${date}` : `time in ${time}`}; ${lastContact ? 'last contact' : 'follow-up'} in the subjects' ${lastContact ?? followUp}`,
  columns: ({ time, date, followUp, lastContact }) => ({
    outcome: [time, date],
    eventDate: date,
    ofSubjects: [lastContact ?? followUp ?? ''],
  }),

  read: readRecurrent,
  checkDates: (endpoint, aside) =>
    endpoint.time === undefined ? undefined : checkTimes(aside, endpoint, endpoint.time),
  rowsAreEvents: true,
  bySubject: ['followUp'],
  changes: (comparing) => eventChanges(comparing, TIMELINE),

  ...TIMELINE,
  currency:
    ({ followUp }, due) =>
    (subjects) => ({
      expected: subjects.length,
      current: subjects.filter((subject) => followUp[subject] >= due(subject)).length,
    }),
  omission:
    (_, { followUp }, __, { needsFollowUp }) =>
    (subject) =>
      needsFollowUp && !(followUp[subject] > 0) ? 'no-follow-up' : undefined,
  derived({ unit }, { followUp, subject, time }) {
    const rows = Map.groupBy(indices(subject.length), (row) => subject[row]);
    const column = (cell: (own: number) => string | number) => new Map(followUp.map((_, own) => [own, cell(own)]));
    return [
      [`follow-up in ${unit}`, column((own) => followUp[own])],
      ['events', column((own) => rows.get(own)?.length ?? 0)],
      [
        'times',
        column(
          (own) =>
            rows
              .get(own)
              ?.map((row) => time[row])
              .join('; ') ?? '',
        ),
      ],
    ];
  },

  curve: { shape: 'count', name: 'mean number of events', counted: 'Followed', of: meanCountCurve },
});
