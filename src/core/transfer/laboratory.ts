// Laboratory values and vital signs. No finding here turns on an arm or on the treatment received.
import {
  isCode,
  type LaboratoryData,
  type LaboratoryPart,
  liverMeasureOf,
  type Scale,
  type TestValues,
} from '../data/laboratory.ts';
import { Sheet, type Source } from '../data/sheet.ts';
import type { Roster } from '../data/subjects.ts';
import { fold, oneSpelling } from '../data/table.ts';
import { countOf } from '../data/time-scale.ts';
import { tablesReadBy } from '../endpoints/index.ts';
import { joinRows } from '../endpoints/source.ts';
import type { Plan } from '../plan/schema.ts';
import { idsOf } from './join.ts';
import { type Examined, noteDoubts, straddler } from './laboratory-doubts.ts';
import { type Mapping, type Measured, type Place, readRows, type TestRows, textIn } from './laboratory-rows.ts';

/** Of equally common ones, the first in order. It is empty only if all are. */
function commonest(texts: string[]): string {
  const counts = new Map<string, number>();
  for (const text of texts) if (text) counts.set(text, (counts.get(text) ?? 0) + 1);
  return [...counts].sort(([a, many], [b, more]) => more - many || (a < b ? -1 : 1)).at(0)?.[0] ?? '';
}

/** Takes away the limits that cannot be a range, and counts the rows of each fault. */
function settleLimits(rows: Measured[], mapping: Mapping, isLiver: boolean): Examined['limits'] {
  const faults = { missing: 0, inverted: 0, zero: 0, onlyZero: 0 };
  const zeroIsNoLimit = isLiver || rows.some(({ high }) => high !== null && high > 0);
  // Many tests have a limit on one side only.
  const [hasLow, hasHigh] = [rows.some(({ low }) => low !== null), isLiver || rows.some(({ high }) => high !== null)];
  const isMapped = mapping.low !== undefined || mapping.high !== undefined;
  for (const row of rows) {
    const { low, high } = row;
    if (low !== null && high !== null && low > high) faults.inverted++;
    else if (high === 0 && !low && zeroIsNoLimit) faults.zero++;
    else {
      if (high === 0 && !low) faults.onlyZero++;
      if ((low === null && hasLow) || (high === null && hasHigh) || (isMapped && !hasLow && !hasHigh)) faults.missing++;
      continue;
    }
    [row.low, row.high] = [null, null];
  }
  return faults;
}

/** In an order that does not depend on the file's. A row that repeats another in everything is kept once. */
function columnsOf(rows: Measured[]): Pick<TestValues, 'scales' | 'subject' | 'day' | 'value' | 'scale'> {
  const keys = rows.map(({ unit, low, high, bound = '' }) => `${low} ${high} ${bound} ${unit}`);
  const examples = [...new Map(keys.map((key, at) => [key, rows[at]]))].sort(([a], [b]) => (a < b ? -1 : 1));
  const placeOf = new Map(examples.map(([key], place) => [key, place]));
  const scaled = rows.map(({ subject, day, value }, at) => ({
    subject,
    day,
    value,
    scale: placeOf.get(keys[at]) ?? 0,
  }));
  type Row = (typeof scaled)[number];
  const order = (a: Row, b: Row) => a.subject - b.subject || a.day - b.day || a.value - b.value || a.scale - b.scale;
  const kept = scaled.sort(order).filter((row, at) => at === 0 || order(scaled[at - 1], row) !== 0);
  return {
    scales: examples.map(([, { unit, low, high, bound }]): Scale => ({ unit, low, high, ...(bound && { bound }) })),
    subject: kept.map(({ subject }) => subject),
    day: kept.map(({ day }) => day),
    value: kept.map(({ value }) => value),
    scale: kept.map(({ scale }) => scale),
  };
}

/** Whether an endpoint reads any of a test's rows, or chooses the same code in a column of the same name elsewhere. */
function endpointReader(
  plan: Plan & { unread?: Plan['endpoints'] },
  mapping: Mapping,
  sheet: Sheet,
): (test: string, places: Place[]) => boolean {
  const read = Object.entries(plan.unread ?? plan.endpoints).flatMap(([id, endpoint]) => tablesReadBy(id, endpoint));
  const codes = read.flatMap(({ where = {} }) =>
    Object.entries(where).flatMap(([column, own]) => (fold(column) === fold(mapping.test) ? own : [])),
  );
  const rows = new Set(
    read.flatMap(({ table, where }) => (fold(table) === fold(mapping.table) ? sheet.aside().rows(where, '') : [])),
  );
  return (test, places) => codes.some((code) => isCode(test, code)) || places.some(({ row }) => rows.has(row));
}

/** `starts` are the days up to which a subject's values are baseline ones. */
export function readLaboratory(
  plan: Plan,
  part: LaboratoryPart,
  source: Source,
  roster: Roster,
  starts: (number | null)[],
): LaboratoryData | undefined {
  const mapping: Mapping | undefined = plan[part];
  const sheet = mapping && Sheet.named(source, mapping.table, part);
  const ids = sheet && idsOf(plan, sheet);
  if (!mapping || !sheet || !ids) return undefined;
  const labels = mapping.label === undefined ? undefined : sheet.column(mapping.label, `${part}.label`);
  const places = joinRows(sheet.rows(mapping.where, part), ids, roster);
  const read = readRows(part, mapping, sheet, places, source.context.cutoff);
  if (!read) return undefined;
  const isEfficacy = endpointReader(plan, mapping, sheet);
  const about = { part, mapping, sheet, roster };
  const straddles = plan.reading?.partialDates && straddler(about, starts);

  const examine = ({ measured, places: own, ...rest }: TestRows): Examined => {
    const { test, undated, texts } = rest;
    const spelt = oneSpelling(measured.map(({ unit }) => unit));
    for (const row of measured) row.unit = spelt(row.unit);
    const limits = settleLimits(measured, mapping, liverMeasureOf(test, mapping.liver) !== undefined);
    const values: TestValues = {
      test,
      label: commonest(own.map(({ row }) => textIn(labels, row))) || test,
      unit: commonest(measured.map(({ unit }) => unit)),
      ...(isEfficacy(test, own) && { efficacy: true }),
      unused: undated.length + texts.length,
      ...columnsOf(measured),
    };
    const counts = {
      measured: measured.length,
      bounded: countOf(measured, ({ bound }) => bound !== undefined),
      straddling: straddles ? countOf(measured, straddles) : 0,
    };
    return { ...rest, counts, limits, values };
  };
  const examined: Examined[] = [];
  let nameless = 0;
  for (const rows of read.tests) {
    const count = rows.measured.length + rows.undated.length + rows.texts.length;
    if (!rows.test) nameless = count;
    else if (count > 0) examined.push(examine(rows));
  }
  noteDoubts(about, { ...read.skipped, nameless }, examined);

  const byLabel = Map.groupBy(examined, ({ values }) => fold(values.label));
  const isShared = (label: string) => (byLabel.get(fold(label)) ?? []).length > 1;
  return {
    tests: examined.map(({ values }) =>
      isShared(values.label) ? { ...values, label: `${values.label} (${values.test})` } : values,
    ),
  };
}
