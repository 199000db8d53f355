import { key, type Tagged } from '../../keys/key.ts';
import { text } from '../../keys/values.ts';
import { betterKey, columnKey, COMMON_KEYS } from '../common-keys.ts';

export const RECURRENT_KEYS = {
  ...COMMON_KEYS,
  time: columnKey(text, 'Time column', "The column of each event's time since entry"),
  followUp: key(text, {
    label: "Subjects' follow-up column",
    help: "The subjects table's column for the length of follow-up",
    input: 'subject-column',
    mapping: true,
  }),
  better: betterKey(['lower', 'higher'], 'Whether fewer events are better, or more'),
};

export type Recurrent = Tagged<'kind', 'recurrent', typeof RECURRENT_KEYS>;

/** One row an event, by time and then subject; `followUp` has one entry a subject. */
export interface RecurrentData {
  kind: 'recurrent';
  followUp: number[];
  subject: number[];
  time: number[];
}
