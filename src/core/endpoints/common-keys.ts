// The keys of every kind of endpoint.
import * as z from 'zod';
import { key } from '../keys/key.ts';
import type { Problems } from '../keys/problems.ts';
import { type Codes, text, where, type Where } from '../keys/values.ts';

export const COMMON_KEYS = {
  table: key(text, {
    label: 'Table',
    help: 'The table that holds it, which may be the subjects table',
    input: 'table',
    mapping: true,
  }),
  where: key(where, { label: 'Keep rows where', help: 'A row filter', input: 'where', absent: 'all rows' }),
  label: key(text.optional(), { label: 'Label', help: 'Its name in reports', absent: 'the id' }),
  importance: key(z.enum(['primary', 'secondary']).optional(), {
    label: 'Importance',
    help: 'Reports take the primary endpoints first, and then the secondary',
  }),
  unit: key(z.enum(['days', 'weeks', 'months', 'years']).default('days'), {
    label: 'Unit of time',
    help: 'A month is 30.4375 days and a year 365.25. Times in tests and bands use it too',
  }),
  entryDay: key(z.literal([0, 1]).default(0), {
    label: 'The day of entry is',
    help: 'The number of the day of entry; ADaM counts from 1',
    names: { 0: 'Day 0', 1: 'Day 1, as in ADaM' },
  }),
};

export type CommonKeys = Omit<z.output<z.ZodObject<typeof COMMON_KEYS>>, 'table'>;

/** A column of the endpoint's own table. */
export const columnKey = <Schema extends z.ZodType>(schema: Schema, label: string, help: string) =>
  key(schema, { label, help, input: 'column', mapping: true });

export const betterKey = <const Values extends readonly string[]>(values: Values, help: string) =>
  key(z.enum(values), { label: 'Better is', help });

export const codesText = (listed: Codes) => listed.map((code) => JSON.stringify(code)).join(' or ');

export const whereText = (filter: Where) =>
  Object.entries(filter ?? {})
    .map(([column, listed]) => `${column} is ${codesText(listed)}`)
    .join(' and ');

export const origin = key(text.optional(), {
  label: 'Origin column',
  help: "The column of the dates at which its time starts, such as ADaM's `STARTDT`",
  input: 'column',
  absent: 'entry',
  mapping: true,
});

export const lastContact = (help: string) =>
  key(text.optional(), { label: "Subjects' last contact column", help, input: 'subject-column', mapping: true });

export function* exactlyOne(values: Record<string, unknown>): Problems {
  if (Object.values(values).filter((value) => value !== undefined).length !== 1)
    yield {
      key: '',
      message: `needs exactly one of ${Object.keys(values)
        .map((name) => `"${name}"`)
        .join(' and ')}`,
    };
}
