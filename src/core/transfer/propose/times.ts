// What a sample's dates and labels say of each parameter's times, and the plan keys that follow.
import { Sheet } from '../../data/sheet.ts';
import { fold, type Table } from '../../data/table.ts';
import {
  countOf,
  type DatedTime,
  dayIn,
  fitScale,
  fitVisits,
  isExact,
  isNear,
  roundingOf,
  type Scale,
  type Unit,
  unitInWording,
  unitNamed,
} from '../../data/time-scale.ts';

/** Of one parameter. It holds no count, and neither an arm nor an event code is read for it. */
export interface Timing {
  /** Its PARAMCD; empty where the table has none. */
  parameter: string;
  /** By AVALU or PARAM; for visits, by AVISIT. */
  stated?: Unit;
  /** By the dates: null where they follow no scale, and absent where there are none to compare. */
  fit?: Scale | null;
  /** Whether most times are their dates' to the last digit, so that either gives the same cut. */
  exact?: boolean;
  strays?: boolean;
  /** Whether STARTDT is another day than entry. */
  ownStart?: boolean;
  /** Whether every row has an ADT that can be read. */
  allDated?: boolean;
}

export const TIMING_COLUMNS = 'PARAMCD PARAM AVAL AVALU AVISIT AVISITN STARTDT ADT CNSR'.split(' ');

function theOne(units: (Unit | undefined)[]): Unit | undefined {
  const distinct = new Set(units.filter(Boolean));
  return distinct.size === 1 ? [...distinct][0] : undefined;
}

const unitOfVisit = (visit: string) =>
  theOne(
    visit
      .slice(0, 100)
      .match(/\p{L}{2,}/gu)
      ?.map(unitNamed) ?? [],
  );

function scaleOf(rows: DatedTime[], stated: Unit | undefined): Pick<Timing, 'fit' | 'exact' | 'strays'> {
  const [fit, rounding] = [fitScale(rows, stated), roundingOf(rows)];
  if (!fit) return { fit: null };
  const exact = countOf(rows, (row) => isExact(row, fit)) > rows.length / 2;
  return { fit, exact, strays: rows.some((row) => !isNear(row, fit, rounding)) };
}

/** Day numbers are read near `today`. */
export function timingsOf(
  table: Table,
  subjects: { table: Table; id: string; entry: string },
  today: number,
): Timing[] {
  const sheetOf = (own: Table) => new Sheet(own, { tables: [], findings: [], context: { cutoff: today } });
  const [sheet, roster] = [sheetOf(table), sheetOf(subjects.table)];
  const [ids, entries] = [roster.column(subjects.id, ''), roster.column(subjects.entry, '')];
  const entryOf = new Map(ids && subjects.table.rows.map((_, row) => [ids.cell(row), dayIn(entries, row)]));
  const isVisits = !sheet.has('CNSR');
  const [id, parameters, times, starts, dates] = [
    subjects.id,
    'PARAMCD',
    isVisits ? 'AVISITN' : 'AVAL',
    'STARTDT',
    'ADT',
  ].map((name) => sheet.column(name, ''));
  const groups = Map.groupBy(sheet.rows(undefined, ''), (row) => fold(parameters?.cell(row) ?? ''));
  const timings = [...groups].map(([parameter, rows]): Timing => {
    const unitIn = (name: string, read: (cell: string) => Unit | undefined) => {
      const column = sheet.column(name, '');
      return theOne([...new Set(column && rows.map((row) => column.cell(row)))].map(read));
    };
    const read = rows.map((row) => {
      const [entry, start] = [id && entryOf.get(id.cell(row)), dayIn(starts, row)];
      return { time: times?.numberIfAny(row), day: dayIn(dates, row), entry: entry ?? start, start: start ?? entry };
    });
    const dated = read.filter((row): row is DatedTime => Object.values(row).every((value) => value !== undefined));
    if (isVisits) {
      const visits = dated.filter(({ time }) => time > 0);
      const unit = fitVisits(visits);
      const fit = unit ? ({ unit, origin: 'entry' } as const) : null;
      return { parameter, stated: unitIn('AVISIT', unitOfVisit), ...(visits.length > 0 && { fit }) };
    }
    const stated = unitIn('AVALU', unitNamed) ?? unitIn('PARAM', unitInWording);
    return {
      parameter,
      stated,
      ...(dated.length > 0 && scaleOf(dated, stated)),
      ownStart: read.some(({ entry, start }) => start !== entry),
      allDated: read.every(({ day }) => day !== undefined),
    };
  });
  // By name, since the order of rows could relate one column to another.
  return timings.sort((a, b) => (a.parameter < b.parameter ? -1 : 1));
}

/** The keys of a time-to-event endpoint that say when. `note` takes what must be known, or could not be told. */
export function timeKeys(
  { stated, fit, exact, strays, ownStart, allDated }: Partial<Timing>,
  { time, date, origin }: { time?: string; date?: string; origin?: string },
  note: (text: string) => void,
): object {
  const unit = fit?.unit ?? stated;
  const scale = { unit: unit ?? 'days', entryDay: fit?.entryDay ?? 1 };
  const isLate = fit ? fit.origin === 'start' : ownStart;
  const byDate = allDated && fit !== undefined && !exact;
  if (fit && stated && stated !== fit.unit)
    note(`AVAL is labelled as ${stated}, but by its dates the unit is ${fit.unit}, which is proposed.`);
  if (strays) note('some rows have an AVAL that does not agree with their ADT. The data check names them.');
  if (isLate) note('STARTDT is not the day of entry, and is proposed as "origin": the times run from it.');
  const start = isLate ? 'STARTDT' : 'entry';
  if (fit === null) {
    const effect = byDate ? 'ADT is proposed in its place.' : 'Check "unit" and "entryDay".';
    note(`AVAL is not the time from ${start} to ADT in any one unit. ${effect}`);
  } else if (byDate) {
    note(`AVAL is in ${unit}, rounded or of another length, so ADT is proposed in its place for an exact cut-off.`);
  } else if (fit === undefined) {
    note(
      unit
        ? `AVAL is in ${unit} by its label, with no dates to check that. Check that it runs from ${start}, counted as day 1 ("entryDay").`
        : 'nothing tells the unit of AVAL or its origin. "unit" and "entryDay" are only ADaM\'s usual ones: set them, or the cut-off will be wrong.',
    );
  } else if (fit.entryDay === undefined) note('the dates do not tell whether entry is day 0 or 1. Check "entryDay".');
  return { ...(byDate ? { date } : { time }), ...(isLate && { origin }), ...scale };
}

export function visitUnit({ stated, fit }: Partial<Timing>, note: (text: string) => void): Unit {
  const unit = fit?.unit ?? stated ?? 'weeks';
  if (fit === null) note("by ADT, AVISITN is not the visit's time since entry in any unit. Name a column that is.");
  else if (!fit && !stated) note("nothing tells the unit of AVISITN. Check that it is the visit's time in weeks.");
  else if (!fit || fit.unit !== stated) note(`check that AVISITN is the visit's time in ${unit}, not just its order.`);
  return unit;
}
