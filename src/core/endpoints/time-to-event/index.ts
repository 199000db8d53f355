// The time to a first event, one row a subject.
import { repeats } from '../../keys/problems.ts';
import { codesText } from '../common-keys.ts';
import { checkOrigin, checkTimes } from '../dated-times.ts';
import { defineEndpoint } from '../definition.ts';
import { eventChanges } from '../event-changes.ts';
import { survivalCurve } from './curve.ts';
import { hazardRatioCurve } from './hazard-ratio.ts';
import { hasHistory } from './history.ts';
import { TIME_TO_EVENT_KEYS, type TimeToEvent, type TimeToEventData } from './keys.ts';
import { readTimeToEvent } from './read.ts';

const TIMELINE = {
  events: ({ subject, time, event }: TimeToEventData) => ({
    subject: subject.filter((_, row) => event[row]),
    time: time.filter((_, row) => event[row]),
  }),
  followUp: ({ subject, time, event }: TimeToEventData) =>
    subject.map((own, row) => ({ subject: own, time: time[row], over: event[row] })),
};

export const timeToEvent = defineEndpoint<TimeToEvent, TimeToEventData>({
  kind: 'time-to-event',
  name: 'Time to event',
  keys: TIME_TO_EVENT_KEYS,
  drawn: 'first events',
  example: (better) => ({
    time: 'time',
    event: { column: 'event', values: [1] },
    better: better === 'lower' ? 'later' : 'sooner',
  }),
  *problems({ time, date, event }) {
    if ((time === undefined) === (date === undefined))
      yield { key: '', message: 'needs exactly one of "time" and "date"' };
    yield* repeats('event', [...event.values, ...(event.censored ?? [])].map(String));
  },
  words({ time, date, event: { column, values, censored } }) {
    const when = date ? `date in ${date}` : `time in ${time}`;
    return `${when}; an event where ${column} is ${codesText(values)}; censored ${censored ? `where it is ${codesText(censored)}` : 'otherwise'}`;
  },
  columns: ({ time, date, event }) => ({ result: event.column, outcome: [event.column, time, date], eventDate: date }),

  read: readTimeToEvent,
  checkDates: (endpoint, aside) =>
    endpoint.time === undefined ? checkOrigin(aside) : checkTimes(aside, endpoint, endpoint.time),
  changes: (comparing) => eventChanges(comparing, TIMELINE),

  ...TIMELINE,
  currency(data, subjects, due) {
    const wanted = new Set(subjects);
    const waiting = TIMELINE.followUp(data).filter(({ subject, over }) => wanted.has(subject) && !over);
    return { expected: waiting.length, current: waiting.filter(({ subject, time }) => time >= due(subject)).length };
  },
  omission(_, data, subjects, { columns, history }) {
    const rows = new Map(data.subject.map((subject, row) => [subject, row]));
    const isCovered = history ? hasHistory(history, data) : () => true;
    return (subject) => {
      const row = rows.get(subject);
      if (row === undefined) return 'no-row';
      return columns.some((name) => subjects.columns[name][subject] === null) || !isCovered(row)
        ? 'incomplete'
        : undefined;
    };
  },

  curve: {
    shape: 'survival',
    name: 'proportion event-free',
    counted: 'At risk',
    of: survivalCurve,
    logHazardRatio: hazardRatioCurve,
  },
});
