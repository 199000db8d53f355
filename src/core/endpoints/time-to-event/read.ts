import type { Column } from '../../data/column.ts';
import { counted, shortened } from '../../data/findings.ts';
import { fold } from '../../data/table.ts';
import { notAfter, tieSettler } from '../../data/times.ts';
import {
  type EndpointSource,
  noteBeyondCutoff,
  noteSubjectsWithoutRows,
  oneRowEach,
  timeOfDate,
  timeSinceEntry,
} from '../source.ts';
import { checkEventCodes } from './event-codes.ts';
import type { EventCodes, TimeToEvent, TimeToEventData } from './keys.ts';

function readEvent(column: Column, row: number, { values, censored, competing }: EventCodes): boolean | undefined {
  const cell = column.cell(row);
  if (column.matches(row, values)) return true;
  if ([censored, competing].some((listed) => listed && column.matches(row, listed))) return false;
  if (column.isMissing(row)) {
    return column.reject(
      row,
      'The event code is missing. If that means censored, the plan must list "" in event.censored.',
    );
  }
  if (censored) return column.reject(row, `The code "${cell}" is in neither event.values nor event.censored.`);
  // "Yes" where the plan expects 1 would otherwise be censored without a word.
  return values.every((code) => typeof code === 'number') && column.number(row) === undefined ? undefined : false;
}

export function readTimeToEvent(
  endpoint: TimeToEvent,
  codes: EventCodes,
  source: EndpointSource,
): TimeToEventData | undefined {
  const { sheet, planKey, roster } = source;
  if (fold(codes.column) === 'cnsr' && codes.values.some((code) => Number(code) !== 0)) {
    sheet.note(
      'warning',
      `${source.id}: in ADaM a CNSR of 0 is the event and any positive value a censoring, but the plan reads it otherwise.`,
    );
  }
  const timeColumn = sheet.column(
    endpoint.time ?? endpoint.date ?? '',
    `${planKey}.${endpoint.date ? 'date' : 'time'}`,
  );
  const eventColumn = sheet.column(codes.column, `${planKey}.event.column`);
  if (!timeColumn || !eventColumn) return undefined;
  const tally = new Map<string, number>();
  const records = [];
  let beyond = 0;
  for (const { row, subject } of oneRowEach(source)) {
    const { entry } = roster.subjects[subject];
    const [time, event] = [
      endpoint.date ? timeOfDate(timeColumn, row, entry, endpoint) : timeColumn.time(row),
      readEvent(eventColumn, row, codes),
    ];
    if (time === undefined || event === undefined) continue;
    const competes = !event && eventColumn.matches(row, codes.competing ?? []);
    const reading = `"${eventColumn.isMissing(row) ? '' : (eventColumn.numberIfAny(row) ?? shortened(fold(eventColumn.cell(row))))}" as ${event ? 'an event' : competes ? 'a competing event' : 'censored'}`;
    tally.set(reading, (tally.get(reading) ?? 0) + 1);
    const end = timeSinceEntry(source.cutoff, entry, endpoint);
    const seen = notAfter(time, end);
    if (event && !seen) beyond++;
    records.push({ subject, time: seen ? time : end, event: event && seen, competing: competes && seen });
    source.trace(subject, timeColumn, row);
  }
  const readings = [...tally].map(([reading, count]) => `${reading} (${counted(count, 'row')})`).sort();
  if (readings.length > 0) sheet.note('information', `${source.id}: read ${readings.join(', ')}.`);
  if (beyond === 0 && !records.some(({ event }) => event))
    sheet.note('warning', `${source.id}: no row has an event. Check the plan's event codes.`);
  checkEventCodes(codes, eventColumn, source);
  noteBeyondCutoff(source, beyond, 'event');
  noteSubjectsWithoutRows(source);
  records.sort((a, b) => a.subject - b.subject);
  const times = records.map(({ time }) => time);
  return {
    kind: 'time-to-event',
    subject: records.map(({ subject }) => subject),
    time: times.map(tieSettler(times)),
    event: records.map(({ event }) => event),
    ...(codes.competing && { competing: records.map(({ competing }) => competing) }),
  };
}
