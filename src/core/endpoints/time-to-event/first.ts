// The time to the first of several dated events.
import { Column } from '../../data/column.ts';
import { dayIn } from '../../data/time-scale.ts';
import { distinctAscending } from '../../numerics/arrays.ts';
import { type EndpointSource, lastContactOf, timeSinceEntry, warnOfSubjects } from '../source.ts';
import type { TimeToEvent, TimeToEventData } from './keys.ts';
import { checkUnclaimed } from './unclaimed.ts';

interface Occurrence {
  subject: number;
  day: number;
  /** Its place in `first`, and then in `competing`. */
  component: number;
  column: Column;
  row: number;
}

export const componentsOfFirst = ({ first = [], competing = [] }: TimeToEvent) =>
  Object.entries({ first, competing }).flatMap(([name, listed]) =>
    listed.map((own, index) => ({ ...own, key: `${name}[${index}]` })),
  );

export type DatedComponent = ReturnType<typeof componentsOfFirst>[number];

function occurrencesOf(
  { key, label, table, date, where }: DatedComponent,
  component: number,
  source: EndpointSource,
): Occurrence[] | undefined {
  const { roster, origin, cutoff } = source;
  const planKey = `${source.planKey}.${key}`;
  const opened = source.open(table, where, planKey);
  const column = opened?.sheet.column(date, `${planKey}.date`);
  if (!opened || !column) return undefined;
  const inTable = { ...source, sheet: opened.sheet };
  const started = new Set(source.rows.map(({ subject }) => subject));
  const { undated = [], dated = [] } = Object.groupBy(
    opened.rows.filter(({ subject }) => started.has(subject)),
    ({ row }) => (column.isMissing(row) ? 'undated' : 'dated'),
  );
  // In a table of every subject, an empty date is how most rows say that nothing has happened.
  if (
    where ??
    (opened.sheet.table !== roster.sheet.table &&
      new Set(opened.rows.map(({ subject }) => subject)).size < roster.subjects.length)
  )
    warnOfSubjects(
      inTable,
      `"${label}" has no date in "${date}", so is no event`,
      undated.map(({ subject }) => subject),
    );
  const isPast = ({ row }: { row: number }) => (dayIn(column, row) ?? Infinity) <= cutoff;
  const unplaced = opened.rows.filter((own) => origin?.[own.subject] === null && isPast(own));
  warnOfSubjects(
    inTable,
    `"${label}" is not counted, for want of an origin`,
    unplaced.map(({ subject }) => subject),
  );
  const found = dated.map((own) => ({ ...own, day: column.date(own.row) ?? Infinity, component, column }));
  const early = found.filter(({ day, subject }) => day < roster.subjects[subject].entry);
  if (origin)
    warnOfSubjects(
      inTable,
      `"${label}" is dated before the origin, so is not counted`,
      early.map(({ subject }) => subject),
    );
  else
    for (const { row } of early)
      column.reject(
        row,
        `The date is before the subject's entry. Have it corrected, or leave such rows out with ${planKey}.where.`,
      );
  return found.filter(({ day, subject }) => day >= roster.subjects[subject].entry && day <= cutoff);
}

export function readFirstEvents(endpoint: TimeToEvent, source: EndpointSource): TimeToEventData | undefined {
  const { roster, cutoff, planKey } = source;
  const components = componentsOfFirst(endpoint);
  const found = components.map((own, index) => occurrencesOf(own, index, source));
  const contacts =
    endpoint.lastContact === undefined ? null : roster.sheet.column(endpoint.lastContact, `${planKey}.lastContact`);
  if (contacts === undefined || !found.every((own) => own !== undefined)) return undefined;
  const occurrences = found.flat().sort((a, b) => a.day - b.day || a.component - b.component || a.row - b.row);
  const bySubject = Map.groupBy(occurrences, ({ subject }) => subject);
  const afterContact: number[] = [];
  const records = source.rows.map(({ subject, row }) => {
    const [own, { entry }] = [bySubject.get(subject) ?? [], roster.subjects[subject]];
    const earliest = own.at(0);
    const contact = !contacts || (earliest && contacts.isMissing(row)) ? cutoff : lastContactOf(contacts, row, entry);
    if (earliest && earliest.day > contact) afterContact.push(subject);
    if (earliest) source.trace(subject, earliest.column, earliest.row);
    const time = timeSinceEntry(earliest?.day ?? Math.min(cutoff, contact), entry, endpoint);
    return {
      subject,
      time,
      component: earliest?.component ?? null,
      had: distinctAscending(own.map(({ component }) => component)),
    };
  });
  warnOfSubjects(source, 'an event after the last contact, which counts', afterContact);
  checkUnclaimed(components, source);
  const events = endpoint.first?.length ?? 0;
  const event = records.map(({ component }) => component !== null && component < events);
  if (!event.includes(true))
    source.sheet.note('warning', `${source.id}: nobody has an event. Check the filters in ${planKey}.first.`);
  return {
    kind: 'time-to-event',
    subject: records.map(({ subject }) => subject),
    time: records.map(({ time }) => time),
    event,
    ...(endpoint.competing && { competing: records.map(({ component }) => component !== null && component >= events) }),
    component: records.map(({ component }) => component),
    had: records.map(({ had }) => had),
  };
}
