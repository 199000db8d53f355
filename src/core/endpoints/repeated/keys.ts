import type { Tagged } from '../../keys/key.ts';
import { text } from '../../keys/values.ts';
import { betterKey, columnKey, COMMON_KEYS, origin } from '../common-keys.ts';
import type { Started } from '../definition.ts';

export const REPEATED_KEYS = {
  ...COMMON_KEYS,
  visit: columnKey(text, 'Visit column', "The column of the visit's planned time since entry"),
  value: columnKey(text, 'Value column', 'The column of measurements; 0 and 1 for a binary one'),
  date: columnKey(
    text.optional(),
    'Date column',
    "The column of the measurement's date, which the cut-off is applied to. Without it, each visit is taken as made at its planned time",
  ),
  origin,
  better: betterKey(['lower', 'higher'], 'Which values are better'),
};

export type Repeated = Tagged<'kind', 'repeated', typeof REPEATED_KEYS>;

/** One row a measurement, by visit and then subject. */
export interface RepeatedData extends Started {
  kind: 'repeated';
  subject: number[];
  visit: number[];
  value: number[];
}
