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

/** A subject column: numbers, or text in one spelling; null where a value is missing. */
export type Values = (number | string | null)[];

/** Time-dependent covariates: one row a spell (start, stop], by subject and then start. */
export interface CovariateHistory {
  subject: number[];
  start: number[];
  stop: number[];
  columns: Snapshot['columns'];
}

export interface AdverseEvent {
  subject: number;
  day: number | null;
  term: string;
  system: string;
  severity: string;
  serious: boolean;
  fatal: boolean;
}

export interface SafetyData {
  /** Each subject's arm by treatment received; null for one who was not treated. */
  received: (number | null)[];
  events: AdverseEvent[];
}

export interface Snapshot {
  cutoff: string;
  ids: string[];
  arm: number[];
  /** Days since 1970-01-01. */
  entry: number[];
  /** The subject columns that the plan names. */
  columns: Record<string, Values>;
  endpoints: Record<string, EndpointData>;
  /** By test. */
  histories: Record<string, CovariateHistory>;
  /** Why each subject had left the trial; null for one who had not. */
  disposition?: (string | null)[];
  safety?: SafetyData;
}

export type PooledSnapshot = Pick<Snapshot, 'cutoff' | 'ids' | 'entry' | 'columns' | 'endpoints' | 'disposition'>;

export const withoutArms = ({ cutoff, ids, entry, columns, endpoints, disposition }: Snapshot): PooledSnapshot => ({
  cutoff,
  ids,
  entry,
  columns,
  endpoints,
  disposition,
});

/** The subject of each event; a repeated measure has none. */
export function eventSubjects(data: EndpointData): number[] {
  if (data.kind === 'time-to-event') return data.subject.filter((_, row) => data.event[row]);
  return data.kind === 'recurrent' ? data.subject : [];
}
