// The cut-off is a date, and is applied to times through the plan's unit and entryDay. A table's own dates can prove those wrong.
import { isoDate } from '../data/dates.ts';
import { counted } from '../data/findings.ts';
import { fold } from '../data/table.ts';
import {
  countOf,
  dayIn,
  fitScale,
  isNear,
  isWidespread,
  roundingOf,
  type Scale,
  unitInWording,
  unitNamed,
} from '../data/time-scale.ts';
import { DAYS_PER_UNIT, notAfter } from '../data/times.ts';
import type { Codes } from '../keys/values.ts';
import { Aside, datedRows, type Row } from './aside.ts';
import type { CommonKeys } from './common-keys.ts';
import { type EndpointSource, timeSinceEntry } from './source.ts';

/** Without `event`, every row is one. With it, a column of dates may take the place of `time`. */
type Timed = CommonKeys & { time?: string; event?: { column: string; values: Codes } };

export const DATING_COLUMNS = ['STARTDT', 'ADT', 'ADTM', 'ASTDT', 'ASTDTM', 'AENDT', 'AENDTM', 'ADY', 'AVALU', 'PARAM'];

/** ADaM's times, and the date that each stands for. Any other time may have nothing to do with the table's dates. */
const DATE_OF = new Map(Object.entries({ aval: 'ADT', ady: 'ADT', astdy: 'ASTDT', aendy: 'AENDT' }));

/** An error gives examples and no count, which in a transfer of one arm would be a result. */
const MOST_EXAMPLES = 10;

/** The events that their times put on one side of the cut-off, and their dates on the other. */
function miscut(rows: Row[], endpoint: Timed, cutoff: number): Row[] {
  return rows.filter(
    ({ isEvent, time, day, entry }) =>
      isEvent && notAfter(time, timeSinceEntry(cutoff, entry, endpoint)) !== day <= cutoff,
  );
}

function effectOf(wrong: Row[], { cutoff, sheet }: EndpointSource): string {
  const part = (what: string, rows: Row[]) => {
    const numbers = rows.slice(0, MOST_EXAMPLES).map(({ row }) => sheet.table.rowNumbers[row]);
    const more = rows.length > MOST_EXAMPLES ? ' and others' : '';
    return rows.length > 0 ? [`${what} (row${rows.length > 1 ? 's' : ''} ${numbers.join(', ')}${more})`] : [];
  };
  const late = Map.groupBy(wrong, ({ day }) => day > cutoff);
  const parts = [
    ...part('keep events dated after it', late.get(true) ?? []),
    ...part('drop events dated on or before it', late.get(false) ?? []),
  ];
  return `The cut-off would ${parts.join(', and ')}.`;
}

/** What the plan has wrong, and the values that would fit. `date` is always offered, since only it may be amended after a look. */
function misfitOf(fit: Scale | undefined, endpoint: Timed, planKey: string, dateName?: string): [string, string] {
  const keys = (['unit', 'entryDay'] as const).filter((key) => fit?.[key] !== undefined && fit[key] !== endpoint[key]);
  const remedies = [
    ...(fit?.origin === 'entry' && keys.length > 0
      ? [`set ${keys.map((key) => `${planKey}.${key} to ${JSON.stringify(fit[key])}`).join(' and ')}`]
      : []),
    ...(dateName && endpoint.event
      ? [`give ${planKey}.date "${dateName}" in place of time, which measures from entry`]
      : []),
    ...(fit?.origin === 'start'
      ? [
          endpoint.event
            ? `set ${planKey}.origin to "STARTDT"`
            : 'name a column with the dates of STARTDT in subjects.entry',
        ]
      : []),
    `have ${endpoint.time} sent as ${endpoint.unit} since entry`,
  ];
  const faults = [
    ...(keys.includes('unit') ? [`is in ${fit?.unit}, not ${endpoint.unit}`] : []),
    ...(fit?.origin === 'start' ? ["runs from STARTDT, not from the subject's entry"] : []),
  ];
  if (faults.length === 0 && keys.includes('entryDay')) faults.push(`counts the day of entry as day ${fit?.entryDay}`);
  if (faults.length === 0) faults.push(`is not the time since entry in ${endpoint.unit}`);
  return [`${endpoint.time} ${faults.join(', and ')}`, `To mend it, ${remedies.join('; or ')}.`];
}

/** Rows that disagree where the rest agree are the transfer's fault, not the plan's. */
function reportRows(aside: Aside, endpoint: Timed, far: Row[], dateName?: string): void {
  const { cutoff } = aside.source;
  const wrong = new Set(miscut(far, endpoint, cutoff));
  for (const { row, time, day, entry, start } of [...wrong].slice(0, MOST_EXAMPLES)) {
    const expected = Number(timeSinceEntry(day, entry, endpoint).toFixed(2));
    const origin = start === entry ? '' : ` Its STARTDT, ${isoDate(start)}, is not the day of entry.`;
    const effect = day > cutoff ? 'keep an event dated after it' : 'drop an event dated on or before it';
    const dates = dateName ? `, but ${dateName} ${isoDate(day)} and entry on ${isoDate(entry)} give ${expected}` : '';
    aside.block(
      `the time is ${time} ${endpoint.unit}${dates}.${origin} The cut-off would ${effect}. Have the row corrected.`,
      endpoint.time ?? '',
      row,
    );
  }
  const rest = far.filter((row) => !wrong.has(row));
  if (rest.length > 0)
    aside.warn(
      `${endpoint.time} is not the time from entry${dateName ? ` to ${dateName}` : ''} for ${aside.subjectsOf(rest)}.`,
    );
}

/** `dateName` is absent where the days are only what the table's other columns imply. */
function compare(aside: Aside, endpoint: Timed, rows: Row[], witness: string, dateName?: string, given?: Scale): void {
  const { cutoff, planKey } = aside.source;
  const planned: Scale = { unit: endpoint.unit, entryDay: endpoint.entryDay, origin: 'entry' };
  // Whole numbers of the wrong unit are not rounded numbers of the right one.
  const fit = given ?? fitScale(rows, endpoint.unit);
  const rounding = fit && fit.unit !== endpoint.unit ? 0 : roundingOf(rows);
  const far = rows.filter((row) => !isNear(row, planned, rounding));
  const [fault, remedy] = misfitOf(fit, endpoint, planKey, dateName);
  const differs = fit !== undefined && (fit.unit !== endpoint.unit || fit.origin === 'start');
  if (far.length > 0 && (differs || (!fit && isWidespread(far.length, rows.length)))) {
    const wrong = miscut(far, endpoint, cutoff);
    const cause = `by ${witness}, ${fault}.`;
    if (wrong.length > 0) aside.block(`${cause} ${effectOf(wrong, aside.source)} ${remedy}`, endpoint.time ?? '');
    else aside.warn(`${cause} Follow-up may be cut on the wrong day, and events at a later look. ${remedy}`);
  } else reportRows(aside, endpoint, far, dateName);
  if (!dateName) return;
  const isFar = new Set(far);
  const borderline = miscut(rows, endpoint, cutoff).filter((row) => !isFar.has(row));
  const isOffset = fit?.origin === 'start' || (fit?.entryDay !== undefined && fit.entryDay !== endpoint.entryDay);
  if (borderline.length > 0)
    aside.warn(
      `by rounding or a day's offset, ${endpoint.time} and ${dateName} put an event on different sides of the cut-off for ${aside.subjectsOf(borderline)}. The time decides. ${remedy}`,
    );
  else if (isOffset && (far.length === 0 || !differs))
    aside.warn(`by ${witness}, ${fault}. An event near a cut-off could fall on its wrong side. ${remedy}`);
}

export function checkTimes(aside: Aside, endpoint: Timed, timeName: string): void {
  const { planKey, rows: all } = aside.source;
  const { event } = endpoint;
  const codes = event && aside.column(event.column);
  const isEvent = (row: number) => !event || Boolean(codes?.matches(row, event.values));
  const usual = DATE_OF.get(fold(timeName)) ?? 'ADT';
  const dateName = [usual, `${usual}M`].find((name) => aside.source.sheet.has(name)) ?? usual;
  const dates = aside.column(dateName);
  const dated = datedRows(aside, timeName, (row) => dayIn(dates, row), isEvent);
  if (!DATE_OF.has(fold(timeName))) {
    const fit = isWidespread(dated.length, Math.max(all.length, 3)) ? fitScale(dated, endpoint.unit) : undefined;
    if (fit) compare(aside, endpoint, dated, dateName, dateName, fit);
    return;
  }
  const isValue = fold(timeName) === 'aval';
  const [stated, worded] = isValue ? [aside.unitIn('AVALU', unitNamed), aside.unitIn('PARAM', unitInWording)] : [];
  const unread = dates ? countOf(all, ({ row }) => dayIn(dates, row) === undefined) : 0;
  if (unread > 0)
    aside.source.sheet.note(
      dated.length === 0 ? 'warning' : 'information',
      `${aside.source.id}: ${timeName} is not checked against ${dateName} where that is missing, partial or unreadable: ${counted(unread, 'row')}.`,
    );
  if (dated.length > 0) return compare(aside, endpoint, dated, dateName, dateName);

  const studyDays = isValue ? aside.column('ADY') : undefined;
  const byStudyDay = datedRows(aside, timeName, (row) => studyDays?.numberIfAny(row));
  const fromEntry = byStudyDay.map((row) => ({ ...row, day: row.entry + row.day - 1 }));
  const studied = fitScale(fromEntry, endpoint.unit)?.unit;
  const unit = studied ?? stated ?? (isValue ? endpoint.unit : 'days');
  const impliedDay = (_: number, time: number, start: number) =>
    start + Math.round(time * DAYS_PER_UNIT[unit]) - endpoint.entryDay;
  const implied = datedRows(aside, timeName, impliedDay, isEvent);
  const apart = countOf(implied, ({ entry, start }) => start !== entry);
  const origin = isWidespread(apart, implied.length) ? 'start' : 'entry';
  const witness = unit === endpoint.unit ? 'STARTDT' : studied ? 'ADY' : stated ? 'AVALU' : 'its name';
  compare(aside, endpoint, implied, witness, undefined, { unit, origin });
  if (!studied && !stated && worded && worded !== endpoint.unit)
    aside.warn(`PARAM says that ${timeName} is in ${worded}, but ${planKey}.unit is "${endpoint.unit}".`);
}

export function checkOrigin(aside: Aside): void {
  const [starts, { rows, roster }] = [aside.column('STARTDT'), aside.source];
  const apart = rows.filter(({ row, subject }) => {
    const { entry } = roster.subjects[subject];
    return (dayIn(starts, row) ?? entry) !== entry;
  });
  if (apart.length > 0 && !aside.source.origin)
    aside.warn(
      `time is measured from entry, though STARTDT is another day for ${aside.subjectsOf(apart)}. ${aside.source.planKey}.origin can name it.`,
    );
}
