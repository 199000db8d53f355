import { notAfter, tieSettler } from '../../data/times.ts';
import {
  type EndpointSource,
  lastContactOf,
  noteBeyondCutoff,
  timeOfDate,
  timeSinceEntry,
  warnOfSubjects,
} from '../source.ts';
import type { Recurrent, RecurrentData } from './keys.ts';

export function readRecurrent(endpoint: Recurrent, source: EndpointSource): RecurrentData | undefined {
  const { sheet, planKey, roster } = source;
  const { date, lastContact } = endpoint;
  const timeColumn = sheet.column(date ?? endpoint.time ?? '', `${planKey}.${date ? 'date' : 'time'}`);
  const endColumn = roster.sheet.column(
    lastContact ?? endpoint.followUp ?? '',
    `${planKey}.${lastContact ? 'lastContact' : 'followUp'}`,
  );
  if (!timeColumn || !endColumn) return undefined;
  const reported = roster.subjects.map(({ row, entry }) =>
    lastContact
      ? timeSinceEntry(lastContactOf(endColumn, row, entry), entry, endpoint)
      : (endColumn.time(row) ?? Infinity),
  );
  const ends = roster.subjects.map(({ entry }) => timeSinceEntry(source.cutoff, entry, endpoint));
  const followUp = ends.map((end, subject) => Math.min(reported[subject], end));
  const events = [];
  const [undated, afterContact]: number[][] = [[], []];
  let beyond = 0;
  for (const { row, subject } of source.rows) {
    if (date && timeColumn.isMissing(row)) {
      undated.push(subject);
      continue;
    }
    const time = date ? timeOfDate(timeColumn, row, roster.subjects[subject].entry, endpoint) : timeColumn.time(row);
    if (time === undefined) continue;
    const isLate = !notAfter(time, reported[subject]);
    if (isLate && !lastContact)
      timeColumn.reject(row, `The event at ${time} is after the subject's follow-up ended at ${reported[subject]}.`);
    else if (!notAfter(time, ends[subject])) beyond++;
    else {
      if (isLate) {
        afterContact.push(subject);
        followUp[subject] = Math.max(followUp[subject], Math.min(time, ends[subject]));
      }
      events.push({ subject, row, time: Math.min(time, followUp[subject]) });
    }
  }
  warnOfSubjects(source, `a row has no date in "${date}", so is no event`, undated);
  warnOfSubjects(source, 'an event after the last contact, which counts and prolongs follow-up', afterContact);
  noteBeyondCutoff(source, beyond, 'event');
  const settle = tieSettler([...followUp, ...events.map(({ time }) => time)]);
  for (const event of events) event.time = settle(event.time);
  events.sort((a, b) => a.time - b.time || a.subject - b.subject);
  for (const { subject, row } of events) source.trace(subject, timeColumn, row);
  return {
    kind: 'recurrent',
    followUp: followUp.map(settle),
    subject: events.map(({ subject }) => subject),
    time: events.map(({ time }) => time),
  };
}
