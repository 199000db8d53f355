// The data as they stood at a cut-off. Subjects are in id order, `subject` is an index into them, and
// near-ties are settled, so nothing downstream depends on the order of rows or the spelling of a file.

/** One row a subject, in subject order. */
export interface TimeToEventData {
  kind: 'time-to-event';
  subject: number[];
  time: number[];
  event: boolean[];
}

/** One row an event, by time and then subject; `followUp` has one entry a subject. */
export interface RecurrentData {
  kind: 'recurrent';
  followUp: number[];
  subject: number[];
  time: number[];
}

/** One row a measurement, by visit and then subject. */
export interface RepeatedData {
  kind: 'repeated';
  subject: number[];
  visit: number[];
  value: number[];
}

export type EndpointData = TimeToEventData | RecurrentData | RepeatedData;

/** A subject column: numbers, or text in lower case; null where a value is missing. */
export type Values = (number | string | null)[];

/** Time-dependent covariates: one row a spell (start, stop], by subject and then start. */
export interface CovariateHistory {
  subject: number[];
  start: number[];
  stop: number[];
  columns: Snapshot['columns'];
}

export interface Snapshot {
  cutoff: string;
  ids: string[];
  arm: number[];
  /** Days since 1970-01-01. */
  entry: number[];
  /** The subject columns that the plan's statistics use. */
  columns: Record<string, Values>;
  endpoints: Record<string, EndpointData>;
  /** By test. */
  histories: Record<string, CovariateHistory>;
}

/** The subject of each event; a repeated measure has none. */
export function eventSubjects(data: EndpointData): number[] {
  if (data.kind === 'time-to-event') return data.subject.filter((_, row) => data.event[row]);
  return data.kind === 'recurrent' ? data.subject : [];
}
