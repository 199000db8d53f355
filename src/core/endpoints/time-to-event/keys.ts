import * as z from 'zod';
import { key, type Tagged } from '../../keys/key.ts';
import { codes } from '../../keys/values.ts';
import { text } from '../../keys/values.ts';
import { betterKey, columnKey, COMMON_KEYS } from '../common-keys.ts';

export const TIME_TO_EVENT_KEYS = {
  ...COMMON_KEYS,
  time: columnKey(text.optional(), 'Time column', 'The column of times since entry. Give this or `date`'),
  date: columnKey(text.optional(), 'Or date column', 'The column of dates of the event, or of censoring'),
  event: z.strictObject({
    column: columnKey(text, 'Event column', 'The column of codes'),
    values: key(codes, {
      label: 'Codes for an event',
      help: 'The codes that mean an event',
      input: 'codes',
      among: 'column',
    }),
    censored: key(codes.optional(), {
      label: 'Codes for a censoring',
      help: 'The codes that mean censored; any third code is then an error',
      input: 'codes',
      among: 'column',
      absent: 'all others',
      mapping: true,
    }),
  }),
  better: betterKey(['later', 'sooner'], 'Whether the event is one to put off or to hasten'),
};

export type TimeToEvent = Tagged<'kind', 'time-to-event', typeof TIME_TO_EVENT_KEYS>;

/** One row a subject, in subject order. */
export interface TimeToEventData {
  kind: 'time-to-event';
  subject: number[];
  time: number[];
  event: boolean[];
}
