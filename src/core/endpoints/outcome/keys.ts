import * as z from 'zod';
import { fold } from '../../data/table.ts';
import { key, type Tagged } from '../../keys/key.ts';
import { codes, text, time } from '../../keys/values.ts';
import { betterKey, columnKey, COMMON_KEYS, origin } from '../common-keys.ts';
import type { Started } from '../definition.ts';

export const OUTCOME_KEYS = {
  ...COMMON_KEYS,
  value: columnKey(text, 'Value column', 'The column of values'),
  levels: key(codes.min(2).max(50).optional(), {
    label: 'Levels, in increasing order',
    help: 'The codes in increasing order, read as 0, 1, 2…: two for a binary outcome, more for an ordinal one',
    input: 'codes',
    absent: 'a measurement',
  }),
  window: key(time.optional(), {
    label: 'Known after',
    help: 'A subject counts once they could have been followed this long. Give this or `date`',
  }),
  date: columnKey(text.optional(), 'Or date column', 'A subject counts once this date has been reached'),
  missingAs: key(z.union([z.string(), z.number()]).optional(), {
    label: 'A missing value counts as',
    help: 'With `window`: the code in `levels` for a subject who counts and has no value',
    absent: 'left out',
  }),
  origin,
  better: betterKey(['lower', 'higher'], 'Which values are better'),
};

export type Outcome = Tagged<'kind', 'outcome', typeof OUTCOME_KEYS>;

/** One row for each subject with a value, in subject order; `status` has one entry for every subject. */
export interface OutcomeData extends Started {
  kind: 'outcome';
  subject: number[];
  value: number[];
  status: ('observed' | 'imputed' | 'missing' | 'not due')[];
}

/** −1 unless it is one of the levels. */
export const imputedLevel = ({ levels = [], missingAs }: Outcome) =>
  missingAs === undefined ? -1 : levels.findIndex((code) => fold(String(code)) === fold(String(missingAs)));
