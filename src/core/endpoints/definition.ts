// What a kind of endpoint must say of itself. `Own` is its keys' values, and `Data` what is read with them.
import type { ArmCurve, Curve, CurveShape } from '../bands/arm-curve.ts';
import type { Change, Pair, Subjects } from '../data/subjects.ts';
import type { Keys } from '../keys/key.ts';
import type { Problems } from '../keys/problems.ts';
import { Aside } from './aside.ts';
import type { EndpointSource } from './source.ts';
import type { HazardRatioCurve } from './time-to-event/hazard-ratio.ts';
import type { CovariateHistory } from './time-to-event/history.ts';

export type Estimator = 'kaplan-meier' | 'nelson-aalen';

/** Of those who should have data up to the cut-off, how many do. */
export interface Currency {
  expected: number;
  current: number;
}

/** Why a test cannot use a randomised subject. */
export type Cause = 'no-row' | 'incomplete' | 'missed' | 'not-due';

/** What a test needs of each subject, besides a row. */
export interface Needs {
  columns: string[];
  visits?: number[];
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
}

export interface EndpointDefinition<Own, Data> {
  kind: string;
  name: string;
  keys: Keys;
  /** Its own keys, as a simulation and the tests fill them in. */
  example(better: 'lower' | 'higher'): object;
  /** How a scenario draws it. */
  drawn: 'first events' | 'events' | 'measurements';
  problems?(endpoint: Own): Problems;
  /** How it is read, for the plan in words. */
  words(endpoint: Own): string;
  columns(endpoint: Own): ColumnsRead;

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
  /** `due` is the time that a subject should have been followed to. */
  currency(data: Data, subjects: number[], due: (subject: number) => number): Currency;
  omission(
    endpoint: Own,
    data: Data,
    subjects: Omit<Subjects, 'arm'>,
    needs: Needs,
  ): (subject: number) => Cause | undefined;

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
