// The time to a first event, one row a subject.
import { repeats } from '../../keys/problems.ts';
import { codesText, exactlyOne, whereText } from '../common-keys.ts';
import { checkOrigin, checkTimes } from '../dated-times.ts';
import { defineEndpoint } from '../definition.ts';
import { eventChanges } from '../event-changes.ts';
import { componentChanges, componentTallies, derivedTimes } from './components.ts';
import { survivalCurve } from './curve.ts';
import { componentsOfFirst, readFirstEvents } from './first.ts';
import { hazardRatioCurve } from './hazard-ratio.ts';
import { hasHistory } from './history.ts';
import { incidenceCurve } from './incidence.ts';
import { TIME_TO_EVENT_KEYS, type TimeToEvent, type TimeToEventData } from './keys.ts';
import { readTimeToEvent } from './read.ts';

const TIMELINE = {
  events: ({ subject, time, event }: TimeToEventData) => ({
    subject: subject.filter((_, row) => event[row]),
    time: time.filter((_, row) => event[row]),
  }),
  followUp: ({ subject, time, event, competing }: TimeToEventData) =>
    subject.map((own, row) => ({ subject: own, time: time[row], over: event[row] || Boolean(competing?.[row]) })),
};

export const timeToEvent = defineEndpoint<TimeToEvent, TimeToEventData>({
  kind: 'time-to-event',
  name: 'Time to event',
  keys: TIME_TO_EVENT_KEYS,
  drawn: 'first events',
  example: (better, { competing }) => ({
    time: 'time',
    event: { column: 'event', values: [1], ...(competing && { competing: [2] }) },
    better: better === 'lower' ? 'later' : 'sooner',
  }),
  *problems({ table, where, time, date, event, first, competing, lastContact }) {
    const stray = Object.entries(first ? { table, where, time, date, event } : { competing, lastContact });
    for (const [key] of stray.filter(([, value]) => value !== undefined))
      yield {
        key,
        message: first
          ? 'cannot go with "first", whose entries have their own'
          : 'is only for an endpoint with "first"',
      };
    if (first) {
      yield* repeats(
        'first',
        [...first, ...(competing ?? [])].map(({ label }) => label),
      );
      return;
    }
    for (const [key, value] of Object.entries({ table, event })) if (!value) yield { key, message: 'is required' };
    yield* exactlyOne({ time, date });
    if (event)
      yield* repeats('event', [...event.values, ...(event.censored ?? []), ...(event.competing ?? [])].map(String));
  },
  words({ time, date, event, first, competing, lastContact }) {
    if (!event) {
      const listing = (events: TimeToEvent['first'] = []) =>
        events
          .map(
            ({ label, table, date, where }) =>
              `${label} (${date} in table ${table}${where ? ` where ${whereText(where)}` : ''})`,
          )
          .join('; ');
      const end = lastContact ? `the earlier of the cut-off and the subjects' ${lastContact}` : 'the cut-off';
      return `The first of: ${listing(first)}. ${competing ? `Competing: ${listing(competing)}. ` : ''}Otherwise censored at ${end}`;
    }
    const { column, values, censored } = event;
    const when = date ? `date in ${date}` : `time in ${time}`;
    const competes = event.competing ? `; a competing event where it is ${codesText(event.competing)}` : '';
    return `${when}; an event where ${column} is ${codesText(values)}${competes}; censored ${censored ? `where it is ${codesText(censored)}` : 'otherwise'}`;
  },
  columns: ({ time, date, event, first, lastContact }) => ({
    result: event?.column,
    outcome: [event?.column, time, date],
    eventDate: date,
    ofSubjects: lastContact ? [lastContact] : [],
    sparse: first !== undefined,
  }),
  sources: componentsOfFirst,

  read: (endpoint, source) =>
    endpoint.event ? readTimeToEvent(endpoint, endpoint.event, source) : readFirstEvents(endpoint, source),
  checkDates: (endpoint, aside) =>
    endpoint.time === undefined ? checkOrigin(aside) : checkTimes(aside, endpoint, endpoint.time),
  changes: (comparing) => [...eventChanges(comparing, TIMELINE), ...componentChanges(comparing)],
  tallies: componentTallies,
  derived: derivedTimes,

  ...TIMELINE,
  currency(data, due) {
    const rows = Map.groupBy(TIMELINE.followUp(data), ({ subject }) => subject);
    return (subjects) => {
      const waiting = subjects.flatMap((subject) => rows.get(subject) ?? []).filter(({ over }) => !over);
      return { expected: waiting.length, current: waiting.filter(({ subject, time }) => time >= due(subject)).length };
    };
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
    of: (subjects, data, arm, estimator) =>
      estimator === 'aalen-johansen'
        ? incidenceCurve(subjects, data, arm)
        : survivalCurve(subjects, data, arm, estimator),
    logHazardRatio: hazardRatioCurve,
  },
});
