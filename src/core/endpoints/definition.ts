// What a kind of endpoint must say of itself. `Own` is its keys' values, and `Data` what is read with them.
import type { ArmCurve, Curve, CurveShape } from '../bands/arm-curve.ts';
import type { Change, Pair, Subjects } from '../data/subjects.ts';
import type { Keys } from '../keys/key.ts';
import type { Problems } from '../keys/problems.ts';
import type { Where } from '../keys/values.ts';
import { Aside } from './aside.ts';
import type { EndpointSource } from './source.ts';
import type { HazardRatioCurve } from './time-to-event/hazard-ratio.ts';
import type { CovariateHistory } from './time-to-event/history.ts';

export type Estimator = 'kaplan-meier' | 'nelson-aalen' | 'aalen-johansen';

/** Of those who should have data up to the cut-off, how many do. */
export interface Currency {
  expected: number;
  current: number;
}

/** Why a test cannot use a randomised subject. */
export type Cause =
  | 'no-row'
  | 'incomplete'
  | 'no-baseline'
  | 'missed'
  | 'not-due'
  | 'undated'
  | 'not-started'
  | 'no-origin'
  | 'no-follow-up';

/** What a test needs of each subject, besides a row. */
export interface Needs {
  columns: string[];
  visits?: number[];
  /** One of the visits is enough, beside the baseline. */
  anyVisit?: boolean;
  baselineVisit?: number;
  needsFollowUp?: boolean;
  history?: CovariateHistory;
}

export interface Comparing<Own, Data> {
  id: string;
  endpoint: Own;
  before: Data;
  after: Data;
  previous: Subjects;
  sameCutoff: boolean;
  pairs: Pair[];
  /** Visits at which a test compares proportions. */
  binaryVisits: number[];
  /** What to call an event that the earlier data should have had. */
  late: string;
}

/** The columns that an endpoint reads, by what they would give away. */
export interface ColumnsRead {
  /** The one that says what happened, as against when. */
  result?: string;
  /** Those of its own table that hold its outcome. */
  outcome: (string | undefined)[];
  /** Those that it reads from the subjects table. */
  ofSubjects?: string[];
  /** The dates of its events. */
  eventDate?: string;
  visit?: string;
  /** A row counts only if this has a value. */
  value?: string;
  /** Who has a row, or a value, may itself be a result. */
  sparse?: boolean;
  /** The code that a sparse table leaves unwritten. One that writes it is not sparse after all. */
  unwritten?: string | number;
}

/** A table in which events are found by their dates. */
export interface DatedEvents {
  /** Under the endpoint's own. */
  key: string;
  table: string;
  date: string;
  where?: Where;
}

/** A line of a table that counts subjects by arm. */
export interface Tally {
  label: string;
  subjects: number[];
}

/** A column of the derived data. */
export type Derived = [name: string, bySubject: Map<number, string | number>];

/** What the data of every kind have, where the endpoint has an `origin`. */
export interface Started {
  /** By subject, the day at which time starts: null if there is none, and the day after the cut-off if it is later. */
  origin?: (number | null)[];
}

export interface EndpointDefinition<Own, Data> {
  kind: string;
  name: string;
  keys: Keys;
  /** Its own keys, as a simulation and the tests fill them in. */
  example(better: 'lower' | 'higher', drawn: { competing: boolean; levels: number }): object;
  /** How a scenario draws it. */
  drawn: 'first events' | 'events' | 'measurements';
  problems?(endpoint: Own): Problems;
  /** How it is read, for the plan in words. */
  words(endpoint: Own): string;
  columns(endpoint: Own): ColumnsRead;
  /** The tables that it reads in place of one of its own. */
  sources?(endpoint: Own): DatedEvents[];

  read(endpoint: Own, source: EndpointSource): Data | undefined;
  /** Compares its times with any dates in its table. */
  checkDates(endpoint: Own, aside: Aside): void;
  /** A subject without an event has no row. Such data name, in `bySubject`, their lists that have one entry a subject. */
  rowsAreEvents?: boolean;
  bySubject?: string[];
  changes(comparing: Comparing<Own, Data>): Change[];

  /** Absent for measurements. */
  events?(data: Data): { subject: number[]; time: number[] };
  /** How long each subject has been followed, and whether an event has ended that. */
  followUp?(data: Data): { subject: number; time: number; over: boolean }[];
  /** `due` is the time that a subject should have been followed to. The answer is quick to ask of many groups. */
  currency(data: Data, due: (subject: number) => number, endpoint: Own): (subjects: number[]) => Currency;
  omission(
    endpoint: Own,
    data: Data,
    subjects: Omit<Subjects, 'arm'>,
    needs: Needs,
  ): (subject: number) => Cause | undefined;
  /** The subjects who have no value, and the code that they are given. */
  imputed?(endpoint: Own, data: Data): { code: string; subjects: number[] };
  /** What its events or values are made up of. */
  tallies?(endpoint: Own, data: Data): Tally[];
  /** Only for a kind with one value a subject, which has no curve in time. */
  values?(data: Data): { subject: number[]; value: number[] };
  /** For a second programmer. */
  derived(endpoint: Own, data: Data): Derived[];

  curve: {
    shape: CurveShape;
    name: string;
    /** What the subjects counted under its chart are. */
    counted: string;
    of(subjects: Subjects, data: Data, arm: number, estimator: Estimator): ArmCurve;
    logHazardRatio?(subjects: Subjects, data: Data, arms: number[], keys: HazardRatioCurve): Curve;
  };
}

/** Keeps the literal kind and the keys' types, from which the plan's types are derived. */
export const defineEndpoint = <Own extends { kind: string }, Data extends { kind: Own['kind'] }>(
  definition: EndpointDefinition<Own, Data> & { kind: Own['kind'] },
) => definition;
