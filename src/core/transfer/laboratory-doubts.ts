// What the data check says of a laboratory table. A value can give an arm away, so no finding puts one beside a subject.
import { capitalised } from '../base/words.ts';
import { counted, type Finding, listed, quote, shortened } from '../data/findings.ts';
import { isCode, isHigh, isLow, type LaboratoryPart, PART_NAMES, type TestValues } from '../data/laboratory.ts';
import type { Sheet } from '../data/sheet.ts';
import { alikePairs } from '../data/spellings.ts';
import type { Roster } from '../data/subjects.ts';
import { fold } from '../data/table.ts';
import { countOf } from '../data/time-scale.ts';
import { distinctAscending, largest, smallest, sum } from '../numerics/arrays.ts';
import type { Mapping, Place, TestRows } from './laboratory-rows.ts';

export interface Examined extends Omit<TestRows, 'measured' | 'places'> {
  /** Of its rows with a value and a date: all, those with only a bound, and those partly dated around the start. */
  counts: Record<'measured' | 'bounded' | 'straddling', number>;
  /** Rows, by what is wrong with their limits. */
  limits: Record<'missing' | 'inverted' | 'zero' | 'onlyZero', number>;
  values: TestValues;
}

/** Counts of rows. */
type Skipped = Record<'empty' | 'late' | 'nameless', number>;

interface Topic {
  part: LaboratoryPart;
  mapping: Mapping;
  sheet: Sheet;
  roster: Roster;
}

/** Laboratories, ages and sexes differ by less than this in their upper limits, and units mostly by more. */
const SPREAD_OF_LIMITS = 5;

const teller =
  ({ part, sheet }: Topic) =>
  (level: Finding['level'], what: string, which: string) => {
    if (which) sheet.note(level, `${capitalised(PART_NAMES[part])}: ${what}: ${which}.`);
  };

const rowsText = (count: number) => (count > 0 ? counted(count, 'row') : '');

function byTest(tests: Examined[], count: (test: Examined) => number): string {
  const some = tests.map((own) => ({ test: own.test, rows: count(own) })).filter(({ rows }) => rows > 0);
  const each = some.map(({ test, rows }) => `${shortened(test)} ${rows}`);
  return some.length > 0 ? `${rowsText(sum(some.map(({ rows }) => rows)))} (${listed(each)})` : '';
}

function subjectsText({ subjects }: Roster, some: number[]): string {
  const ids = distinctAscending(some).map((subject) => subjects[subject].id);
  return ids.length > 0 ? `${counted(ids.length, 'subject')} (${listed(ids)})` : '';
}

function noteValues(about: Topic, { empty, late, nameless }: Skipped, tests: Examined[]): void {
  const tell = teller(about);
  tell('information', 'without a value, so ignored', rowsText(empty));
  tell('information', 'after the cut-off, so not counted', rowsText(late));
  tell('warning', 'of no test, so left out', rowsText(nameless));
  const texts = [...new Set(tests.flatMap((own) => own.texts))].sort().map(quote);
  tell(
    'warning',
    `text that is not a number (${listed(texts)}), so left out`,
    byTest(tests, (own) => own.texts.length),
  );
  tell(
    'warning',
    'given only as a bound, with < or >, so judged where the bound settles it, and left out of changes from baseline',
    byTest(tests, ({ counts }) => counts.bounded),
  );
  const undated = tests.flatMap((own) => own.undated);
  const outside = countOf(undated, (own) => isHigh(own.value, own) === true || isLow(own.value, own) === true);
  tell(
    'warning',
    `without a date, so left out (${rowsText(undated.length)}, ${outside} out of range)`,
    subjectsText(
      about.roster,
      undated.map(({ subject }) => subject),
    ),
  );
  tell(
    'information',
    'the same as another row, so counted once',
    byTest(tests, ({ counts, values }) => counts.measured - values.day.length),
  );
  const repeated = tests.flatMap(({ values: { subject, day } }) =>
    subject.filter((own, row) => own === subject[row - 1] && day[row] === day[row - 1]),
  );
  tell(
    'warning',
    'several of one test on one day, which all count, and make a baseline by their mean',
    subjectsText(about.roster, repeated),
  );
}

function noteScales(about: Topic, tests: Examined[]): void {
  const tell = teller(about);
  const faults = [
    ['missing', 'with a limit missing or not a number, so not judged by it'],
    ['inverted', 'with the lower limit above the upper, so not judged'],
    ['zero', 'with an upper limit of 0, so not judged'],
    ['onlyZero', 'of a test whose only upper limit is 0, so any positive value is high'],
  ] as const;
  for (const [fault, what] of faults)
    tell(
      'warning',
      what,
      byTest(tests, ({ limits }) => limits[fault]),
    );
  const mixed = tests.flatMap(({ test, values: { scales, unit } }) => {
    const others = [...new Set(scales.map((own) => own.unit))].filter((own) => own !== unit).sort();
    const names = [unit, ...others].map((own) => (own ? quote(own) : 'none'));
    return others.length > 0 ? `${shortened(test)} (${listed(names)})` : [];
  });
  tell('warning', 'in more than one unit, so changes from baseline use the first alone', listed(mixed));
  const spread = tests.flatMap(({ test, values: { scales, unit } }) => {
    const highs = scales.flatMap((own) => (own.unit === unit && own.high !== null && own.high > 0 ? own.high : []));
    const [least, most] = [smallest(highs), largest(highs)];
    return most >= SPREAD_OF_LIMITS * least ? `${shortened(test)} (${least} to ${most})` : [];
  });
  tell('warning', 'upper limits so far apart that the units may differ, which would spoil the changes', listed(spread));
}

function noteCodes(about: Topic, tests: Examined[]): void {
  const [tell, { part, mapping, sheet }] = [teller(about), about];
  const codes = tests.map(({ test }) => test);
  const together = (same: string[]) => same.map(quote).join(' and ');
  const merged = tests.map(({ spellings }) => spellings).filter(({ length }) => length > 1);
  tell('information', 'read as one test', listed(merged.map(together)));
  const labelled = [...Map.groupBy(tests, ({ values }) => fold(values.label)).values()];
  const alike = [
    // K is potassium, not short for KETONES.
    ...alikePairs(codes.filter(({ length }) => length > 1)),
    ...labelled.filter(({ length }) => length > 1).map((same) => same.map(({ test }) => test)),
  ];
  tell('warning', 'read as different tests, though they may be one', listed([...new Set(alike.map(together))]));
  if (codes.includes('NA')) tell('information', 'read as a test, not as a missing code', quote('NA'));
  const named = [
    ...Object.entries(mapping.liver ?? {}).map(([key, code]) => [`liver.${key}`, code] as const),
    ...(mapping.shown ?? []).map((code) => ['shown', code] as const),
  ];
  for (const [key, code] of named)
    if (code !== undefined && !codes.some((test) => isCode(test, code)))
      sheet.note(
        'warning',
        `${part}.${key} names ${quote(String(code))}, which has no value by the cut-off. The tests are: ${listed(codes.map(shortened)) || 'none'}.`,
      );
  const efficacy = tests.filter(({ values }) => values.efficacy).map(({ test }) => shortened(test));
  tell('information', 'read by an endpoint, so left out of a safety review', listed(efficacy));
}

export function noteDoubts(about: Topic, skipped: Skipped, tests: Examined[]): void {
  if (tests.length === 0) about.sheet.note('warning', `There are no ${PART_NAMES[about.part]} by the cut-off.`);
  noteValues(about, skipped, tests);
  noteScales(about, tests);
  noteCodes(about, tests);
  teller(about)(
    'warning',
    'partly dated, and so either baseline or later values; reading.partialDates decides',
    byTest(tests, ({ counts }) => counts.straddling),
  );
}

/** Whether a row's partial date could fall on either side of the day up to which values are baseline ones. */
export function straddler({ sheet, mapping }: Topic, starts: (number | null)[]): (place: Place) => boolean {
  const [first, last] = (['first', 'last'] as const).map((partialDates) =>
    sheet.aside({ partialDates }).column(mapping.date, ''),
  );
  return ({ row, subject }) => {
    const start = starts[subject] ?? Infinity;
    return (first?.date(row) ?? Infinity) <= start && start < (last?.date(row) ?? -Infinity);
  };
}
