import type { Column } from '../../data/column.ts';
import { counted, shortened } from '../../data/findings.ts';
import { fold } from '../../data/table.ts';
import { notAfter, tieSettler } from '../../data/times.ts';
import { type EndpointSource, noteBeyondCutoff, noteSubjectsWithoutRows, timeSinceEntry } from '../source.ts';
import { checkEventCodes } from './event-codes.ts';
import type { TimeToEvent, TimeToEventData } from './keys.ts';

function readEvent(column: Column, row: number, { values, censored }: TimeToEvent['event']): boolean | undefined {
  const cell = column.cell(row);
  if (column.matches(row, values)) return true;
  if (censored && column.matches(row, censored)) return false;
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

function readTime(column: Column, row: number, entry: number, endpoint: TimeToEvent): number | undefined {
  if (endpoint.date === undefined) return column.time(row);
  const day = column.date(row);
  if (day === undefined) return undefined;
  return day < entry
    ? column.reject(row, "The date is before the subject's entry.")
    : timeSinceEntry(day, entry, endpoint);
}

export function readTimeToEvent(endpoint: TimeToEvent, source: EndpointSource): TimeToEventData | undefined {
  const { sheet, planKey, roster, idColumn } = source;
  if (fold(endpoint.event.column) === 'cnsr' && endpoint.event.values.some((code) => Number(code) !== 0)) {
    sheet.note(
      'warning',
      `${source.id}: in ADaM a CNSR of 0 is the event and any positive value a censoring, but the plan reads it otherwise.`,
    );
  }
  const timeColumn = sheet.column(
    endpoint.time ?? endpoint.date ?? '',
    `${planKey}.${endpoint.date ? 'date' : 'time'}`,
  );
  const eventColumn = sheet.column(endpoint.event.column, `${planKey}.event.column`);
  if (!timeColumn || !eventColumn) return undefined;
  const firstRow = new Map<number, number>();
  const codes = new Map<string, number>();
  const records = [];
  let beyond = 0;
  for (const { row, subject } of source.rows) {
    const { id, entry } = roster.subjects[subject];
    if (firstRow.has(subject)) {
      // In the subjects table itself, the duplicate has been reported already.
      if (sheet.table !== roster.sheet.table) {
        idColumn.reject(row, `Duplicate id: subject "${id}" is also in row ${firstRow.get(subject)}.`);
      }
      continue;
    }
    firstRow.set(subject, sheet.table.rowNumbers[row]);
    const [time, event] = [readTime(timeColumn, row, entry, endpoint), readEvent(eventColumn, row, endpoint.event)];
    if (time === undefined || event === undefined) continue;
    const reading = `"${eventColumn.isMissing(row) ? '' : (eventColumn.numberIfAny(row) ?? shortened(fold(eventColumn.cell(row))))}" as ${event ? 'an event' : 'censored'}`;
    codes.set(reading, (codes.get(reading) ?? 0) + 1);
    const end = timeSinceEntry(source.cutoff, entry, endpoint);
    const seen = notAfter(time, end);
    if (event && !seen) beyond++;
    records.push({ subject, time: seen ? time : end, event: event && seen });
  }
  const readings = [...codes].map(([reading, count]) => `${reading} (${counted(count, 'row')})`).sort();
  if (readings.length > 0) sheet.note('information', `${source.id}: read ${readings.join(', ')}.`);
  if (beyond === 0 && !records.some(({ event }) => event))
    sheet.note('warning', `${source.id}: no row has an event. Check the plan's event codes.`);
  checkEventCodes(endpoint.event, eventColumn, source);
  noteBeyondCutoff(source, beyond, 'event');
  noteSubjectsWithoutRows(source);
  records.sort((a, b) => a.subject - b.subject);
  const times = records.map(({ time }) => time);
  return {
    kind: 'time-to-event',
    subject: records.map(({ subject }) => subject),
    time: times.map(tieSettler(times)),
    event: records.map(({ event }) => event),
  };
}
