// A snapshot's laboratory values or vital signs, and how one value is judged.
import type { Codes } from '../keys/values.ts';
import { countBelow } from '../numerics/arrays.ts';
import { fold } from './table.ts';

export type Bound = '<' | '≤' | '>' | '≥';

/** What a row says beside its number. Few rows differ in it, so each is kept once. */
export interface Scale {
  unit: string;
  /** Null where the row has none that can be used. */
  low: number | null;
  high: number | null;
  /** The number is only a bound on the value, as in "<5". */
  bound?: Bound;
}

/** One test's values as columns, in order of subject, day and value. */
export interface TestValues {
  test: string;
  label: string;
  /** The commonest. */
  unit: string;
  /** An endpoint reads it, so by arm it is an efficacy result. */
  efficacy?: true;
  /** Rows that are not in the columns, for having no date, or text for a value. */
  unused: number;
  scales: Scale[];
  subject: number[];
  day: number[];
  value: number[];
  /** Places in `scales`. */
  scale: number[];
}

export interface LaboratoryData {
  tests: TestValues[];
}

export const LABORATORY_PARTS = ['laboratory', 'vitals'] as const;

export type LaboratoryPart = (typeof LABORATORY_PARTS)[number];

export const PART_NAMES = { laboratory: 'laboratory values', vitals: 'vital signs' };

/** In multiples of the upper limit. */
export const LIVER_LINES = { transaminase: 3, bilirubin: 2 };

export type LiverMeasure = keyof typeof LIVER_LINES;

export interface LiverCodes {
  alt?: string;
  ast?: string;
  bilirubin: string;
}

export const isCode = (test: string, code?: Codes[number]) => code !== undefined && fold(test) === fold(String(code));

export function liverMeasureOf(test: string, liver?: LiverCodes): LiverMeasure | undefined {
  if (isCode(test, liver?.bilirubin)) return 'bilirubin';
  return isCode(test, liver?.alt) || isCode(test, liver?.ast) ? 'transaminase' : undefined;
}

/** Null where the row cannot tell. */
export type Verdict = boolean | null;

export function isHigh(value: number, { high, bound }: Scale): Verdict {
  if (high === null) return null;
  if (!bound) return value > high;
  if (bound === '<' || bound === '≤') return value <= high ? false : null;
  return value > high || (value === high && bound === '>') ? true : null;
}

export function isLow(value: number, { low, bound }: Scale): Verdict {
  if (low === null) return null;
  if (!bound) return value < low;
  if (bound === '>' || bound === '≥') return value >= low ? false : null;
  // An amount too small to measure is not negative.
  if (low === 0 && value > 0) return false;
  return value < low || (value === low && bound === '<') ? true : null;
}

/** Rounded, since 3.3 / 1.1 falls just short of 3 in binary. */
export const multipleOf = (value: number, { high }: Scale) =>
  high === null || high <= 0 ? null : Math.round((1e9 * value) / high) / 1e9;

/** Whether the value is at least `line` times its upper limit. */
export function reaches(value: number, scale: Scale, line: number): Verdict {
  const [multiple, { bound }] = [multipleOf(value, scale), scale];
  if (multiple === null) return null;
  if (!bound) return multiple >= line;
  if (bound === '>' || bound === '≥') return multiple >= line ? true : null;
  return multiple < line || (multiple === line && bound === '<') ? false : null;
}

/** What a safety review may show. */
export const withoutEfficacy = ({ tests }: LaboratoryData): LaboratoryData => ({
  tests: tests.filter(({ efficacy }) => !efficacy),
});

export interface SubjectValue extends Scale {
  test: string;
  label: string;
  /** Days since 1970. */
  day: number;
  value: number;
}

export function rowsOfSubject({ subject: subjects }: TestValues, subject: number): number[] {
  const rows = [];
  for (let row = countBelow(subjects, subject); subjects[row] === subject; row++) rows.push(row);
  return rows;
}

/** By test, and then by day. */
export const valuesOfSubject = ({ tests }: LaboratoryData, subject: number): SubjectValue[] =>
  tests.flatMap((own) =>
    rowsOfSubject(own, subject).map((row) => ({
      test: own.test,
      label: own.label,
      day: own.day[row],
      value: own.value[row],
      ...own.scales[own.scale[row]],
    })),
  );
