import { notAfter, tieSettler } from '../../data/times.ts';
import { type EndpointSource, noteBeyondCutoff, timeSinceEntry } from '../source.ts';
import type { Recurrent, RecurrentData } from './keys.ts';

export function readRecurrent(endpoint: Recurrent, source: EndpointSource): RecurrentData | undefined {
  const { sheet, planKey, roster } = source;
  const timeColumn = sheet.column(endpoint.time, `${planKey}.time`);
  const followUpColumn = roster.sheet.column(endpoint.followUp, `${planKey}.followUp`);
  if (!timeColumn || !followUpColumn) return undefined;
  const reported = roster.subjects.map(({ row }) => followUpColumn.time(row) ?? Infinity);
  const followUp = roster.subjects.map(({ entry }, subject) =>
    Math.min(reported[subject], timeSinceEntry(source.cutoff, entry, endpoint)),
  );
  const events = [];
  let beyond = 0;
  for (const { row, subject } of source.rows) {
    const time = timeColumn.time(row);
    if (time === undefined) continue;
    if (!notAfter(time, reported[subject])) {
      timeColumn.reject(row, `The event at ${time} is after the subject's follow-up ended at ${reported[subject]}.`);
    } else if (notAfter(time, followUp[subject])) events.push({ subject, time: Math.min(time, followUp[subject]) });
    else beyond++;
  }
  noteBeyondCutoff(source, beyond, 'event');
  const settle = tieSettler([...followUp, ...events.map(({ time }) => time)]);
  for (const event of events) event.time = settle(event.time);
  events.sort((a, b) => a.time - b.time || a.subject - b.subject);
  return {
    kind: 'recurrent',
    followUp: followUp.map(settle),
    subject: events.map(({ subject }) => subject),
    time: events.map(({ time }) => time),
  };
}
