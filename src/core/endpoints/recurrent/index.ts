// Events that can happen again, one row an event.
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
  words: ({ time, followUp }) => `one row an event, with its time in ${time}; follow-up in the subjects' ${followUp}`,
  columns: ({ time, followUp }) => ({ outcome: [time], ofSubjects: [followUp] }),

  read: readRecurrent,
  checkDates: (endpoint, aside) => checkTimes(aside, endpoint, endpoint.time),
  rowsAreEvents: true,
  bySubject: ['followUp'],
  changes: (comparing) => eventChanges(comparing, TIMELINE),

  ...TIMELINE,
  currency: ({ followUp }, subjects, due) => ({
    expected: subjects.length,
    current: subjects.filter((subject) => followUp[subject] >= due(subject)).length,
  }),
  omission: () => () => undefined,

  curve: { shape: 'count', name: 'mean number of events', counted: 'Followed', of: meanCountCurve },
});
