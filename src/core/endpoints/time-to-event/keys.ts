import * as z from 'zod';
import { key, type Tagged } from '../../keys/key.ts';
import { codes, text, times } from '../../keys/values.ts';
import { betterKey, columnKey, COMMON_KEYS, lastContact, origin } from '../common-keys.ts';
import type { Started } from '../definition.ts';

const datedEvents = z
  .array(
    z.strictObject({
      label: key(text, { label: 'Label', help: "The event's name in reports", mapping: true }),
      table: key(text, { label: 'Table', help: 'The table that holds it', input: 'table', mapping: true }),
      date: columnKey(text, 'Date column', 'The column of its dates. A row without one is no event'),
      where: COMMON_KEYS.where,
    }),
  )
  .min(1)
  .max(30)
  .optional();

export const TIME_TO_EVENT_KEYS = {
  ...COMMON_KEYS,
  table: key(text.optional(), {
    label: 'Table',
    help: 'The table that holds it, which may be the subjects table. Required without `first`',
    input: 'table',
    mapping: true,
  }),
  time: columnKey(text.optional(), 'Time column', 'The column of times since entry. Give this or `date`'),
  date: columnKey(text.optional(), 'Or date column', 'The column of dates of the event, or of censoring'),
  event: z
    .strictObject({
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
      competing: key(codes.optional(), {
        label: 'Codes for a competing event',
        help: 'The codes that mean a competing event. It censors, except for cumulative incidence and Fine-Gray',
        input: 'codes',
        among: 'column',
      }),
    })
    .optional(),
  first: key(datedEvents, {
    label: 'Or the first of these events',
    help: 'Dated events, in place of `table`, `time`, `date` and `event`. The earliest counts',
  }),
  competing: key(datedEvents, { label: 'Competing events', help: 'With `first`: dated events that end follow-up' }),
  lastContact: lastContact(
    "With `first`: the subjects table's column for the last date known to be free of events. Without it, that is the cut-off",
  ),
  landmarks: key(times.max(6).optional(), {
    label: 'Landmark times',
    help: 'The times by which reports give the risk in each arm',
    absent: 'round times',
  }),
  origin,
  better: betterKey(['later', 'sooner'], 'Whether the event is one to put off or to hasten'),
};

export type TimeToEvent = Tagged<'kind', 'time-to-event', typeof TIME_TO_EVENT_KEYS>;

export const hasCompeting = ({ event, competing }: TimeToEvent) => Boolean(event?.competing ?? competing);

/** Were they forgotten, they would be censored, and the risk overstated under the name of incidence. */
export const NEEDS_COMPETING = 'needs an endpoint that lists its competing events, in "event.competing" or "competing"';

export type EventCodes = NonNullable<TimeToEvent['event']>;

/** One row a subject, in subject order. */
export interface TimeToEventData extends Started {
  kind: 'time-to-event';
  subject: number[];
  time: number[];
  event: boolean[];
  /** Where the plan has competing events: whether one ended follow-up. */
  competing?: boolean[];
  /** With `first`: which of `first` and then `competing` came first, and all that have happened. */
  component?: (number | null)[];
  had?: number[][];
}
