// A laboratory table's cells as numbers, test by test.
import type { Column } from '../data/column.ts';
import type { Bound, LaboratoryPart, Scale } from '../data/laboratory.ts';
import type { Sheet } from '../data/sheet.ts';
import { isMissingCell, oneSpelling } from '../data/table.ts';
import { dayIn } from '../data/time-scale.ts';
import type { Plan } from '../plan/schema.ts';

export type Mapping = NonNullable<Plan['laboratory']>;

export interface Place {
  row: number;
  subject: number;
}

export interface Measured extends Place, Scale {
  day: number;
  value: number;
}

/** One test's rows that are not empty, nor dated after the cut-off. */
export interface TestRows {
  test: string;
  /** Every way in which the table writes its code. */
  spellings: string[];
  /** All its rows, whatever they hold. */
  places: Place[];
  measured: Measured[];
  /** Their days are NaN. */
  undated: Measured[];
  /** The cells that are neither a number nor a bound. */
  texts: string[];
}

const BOUNDS: Record<string, Bound> = { '<': '<', '<=': '≤', '≤': '≤', '>': '>', '>=': '≥', '≥': '≥' };

interface Amount {
  value: number;
  bound?: Bound;
}

/** Twelve digits, so that a value that a conversion of units has left a hair beyond its limit is on it. */
const tidy = (number: number) => Number(number.toPrecision(12)) + 0;

function amountIn(column: Column, row: number): Amount | 'text' | undefined {
  if (column.isMissing(row)) return undefined;
  const [cell, number] = [column.cell(row), column.numberIfAny(row)];
  if (number !== undefined) return { value: tidy(number) };
  // A number with the wrong decimal mark is an error, not a remark.
  if (/^[+-]?[\d.,]+$/.test(cell)) return void column.number(row);
  const [, sign = '', rest = ''] = /^([<>]=?|[≤≥])(.+)$/.exec(cell) ?? [];
  const limit = column.numberOf(rest.trim());
  return limit === undefined ? 'text' : { value: tidy(limit), bound: BOUNDS[sign] };
}

/** Reads each distinct cell once. */
function remembered<Value>(column: Column | undefined, read: (column: Column, row: number) => Value) {
  const known = new Map<string, Value>();
  return (row: number): Value | undefined => {
    if (!column) return undefined;
    const cell = column.cell(row);
    if (!known.has(cell)) known.set(cell, read(column, row));
    return known.get(cell);
  };
}

function limitIn(column: Column, row: number): number | undefined {
  const amount = amountIn(column, row);
  return typeof amount === 'object' && !amount.bound ? amount.value : undefined;
}

/** "NA" is sodium. */
function codeIn(column: Column, row: number): string {
  const cell = column.cell(row);
  return cell !== 'NA' && isMissingCell(cell) ? '' : (column.numberIfAny(row)?.toString() ?? cell);
}

export const textIn = (column: Column | undefined, row: number) =>
  !column || column.isMissing(row) ? '' : column.cell(row);

export interface LaboratoryRows {
  /** In order of code. Rows that name no test are under "". Each is read when it is reached, so few are held at once. */
  tests: Iterable<TestRows>;
  /** Counted as the tests are read. */
  skipped: { empty: number; late: number };
}

export function readRows(
  part: LaboratoryPart,
  mapping: Mapping,
  sheet: Sheet,
  all: Place[],
  cutoff: number,
): LaboratoryRows | undefined {
  const [test, value, date, unit, low, high] = (['test', 'value', 'date', 'unit', 'low', 'high'] as const).map((key) =>
    mapping[key] === undefined ? undefined : sheet.column(mapping[key], `${part}.${key}`),
  );
  if (!test || !value || !date) return undefined;
  const [codeOf, amountOf] = [remembered(test, codeIn), remembered(value, amountIn)];
  const [lowOf, highOf] = [remembered(low, limitIn), remembered(high, limitIn)];
  const codes = [...new Set(all.map(({ row }) => codeOf(row) ?? ''))].sort();
  const spelt = oneSpelling(codes);
  const places = Map.groupBy(all, ({ row }) => spelt(codeOf(row) ?? ''));
  const spellings = Map.groupBy(codes, spelt);
  const skipped = { empty: 0, late: 0 };
  const rowsOf = (code: string, written: string[]): TestRows => {
    const own: TestRows = {
      test: code,
      spellings: written,
      places: places.get(code) ?? [],
      measured: [],
      undated: [],
      texts: [],
    };
    for (const { row, subject } of own.places) {
      const amount = amountOf(row);
      const day = amount && dayIn(date, row);
      if (!amount) skipped.empty++;
      else if (day !== undefined && day > cutoff) skipped.late++;
      else if (amount === 'text') own.texts.push(value.cell(row));
      else
        (day === undefined ? own.undated : own.measured).push({
          row,
          subject,
          day: day ?? NaN,
          value: amount.value,
          bound: amount.bound,
          unit: textIn(unit, row),
          low: lowOf(row) ?? null,
          high: highOf(row) ?? null,
        });
    }
    return own;
  };
  function* tests() {
    for (const [code, written] of spellings) yield rowsOf(code, written);
  }
  return { tests: tests(), skipped };
}
