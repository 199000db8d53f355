import { key, type Tagged } from '../../keys/key.ts';
import { text } from '../../keys/values.ts';
import { betterKey, columnKey, COMMON_KEYS, lastContact } from '../common-keys.ts';
import type { Started } from '../definition.ts';

export const RECURRENT_KEYS = {
  ...COMMON_KEYS,
  time: columnKey(text.optional(), 'Time column', "The column of each event's time since entry. Give this or `date`"),
  date: columnKey(text.optional(), 'Or date column', "The column of each event's date"),
  followUp: key(text.optional(), {
    label: "Subjects' follow-up column",
    help: "The subjects table's column for the length of follow-up. Give this or `lastContact`",
    input: 'subject-column',
    mapping: true,
  }),
  lastContact: lastContact("The subjects table's column for the date at which follow-up ends"),
  better: betterKey(['lower', 'higher'], 'Whether fewer events are better, or more'),
};

export type Recurrent = Tagged<'kind', 'recurrent', typeof RECURRENT_KEYS>;

/** One row an event, by time and then subject; `followUp` has one entry a subject. */
export interface RecurrentData extends Started {
  kind: 'recurrent';
  followUp: number[];
  subject: number[];
  time: number[];
}
