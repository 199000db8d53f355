// The plan's keys for safety and conduct. They say where the data are, and no test rests on them.
import * as z from 'zod';
import { codes, text, where } from '../keys/values.ts';

/** With `no`, any third code is an error. */
export const flag = z.strictObject({ column: text, values: codes, no: codes.optional() });

export const safety = z.strictObject({
  table: text,
  where,
  /** The subjects table's column for the treatment received; by default, the randomised arm. */
  arm: text.optional(),
  date: text,
  term: text,
  system: text.optional(),
  severity: text.optional(),
  /** The severities, lowest first. */
  grades: codes.optional(),
  serious: flag.optional(),
  fatal: flag.optional(),
  related: flag.optional(),
  discontinued: flag.optional(),
  /** Subject columns. */
  exposure: z.strictObject({ start: text, end: text }).optional(),
  /** Events of special interest: by name, their terms. */
  groups: z.record(text, codes).optional(),
  /** Subject columns, unless it names a table. */
  deaths: z.strictObject({ table: text.optional(), where, date: text, cause: text.optional() }).optional(),
});

export const vitals = z.strictObject({
  table: text,
  where,
  test: text,
  /** The column with each test's name in words. */
  label: text.optional(),
  value: text,
  unit: text.optional(),
  date: text,
  low: text.optional(),
  high: text.optional(),
  /** The tests drawn in the main report. */
  shown: codes.optional(),
});

export const laboratory = vitals.extend({
  liver: z.strictObject({ alt: text.optional(), ast: text.optional(), bilirubin: text }).optional(),
});

/** One row for each person screened; by default, the rows of the subjects table. */
export const screening = z.strictObject({
  table: text.optional(),
  where,
  date: text.optional(),
  /** Why one was not randomised. */
  reason: text.optional(),
});

export const deviations = z.strictObject({
  table: text,
  where,
  date: text,
  category: text,
  important: flag.optional(),
});
