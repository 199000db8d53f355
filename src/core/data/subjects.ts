// Those who had entered by a cut-off, in id order. Elsewhere a subject is a place in these lists.
import type { Finding } from './findings.ts';
import { Sheet } from './sheet.ts';

/** A subject column: numbers, or text in one spelling; null where a value is missing. */
export type Values = (number | string | null)[];

export interface Subjects {
  cutoff: string;
  ids: string[];
  arm: number[];
  /** Days since 1970-01-01. */
  entry: number[];
  /** The subject columns that the plan names. */
  columns: Record<string, Values>;
}

/** A subject's place at an earlier meeting and now. */
export type Pair = [before: number, now: number];

export type Change = [level: Finding['level'], what: string, subjects: Pair[]];

export interface Subject {
  id: string;
  arm: number;
  entry: number;
  /** The subject's row in the subjects table. */
  row: number;
}

export interface Roster {
  sheet: Sheet;
  /** Those who had entered by the cut-off, in id order. */
  subjects: Subject[];
  /** Every id in the table, whether or not the subject is in the look. */
  knownIds: Set<string>;
  /** How many in each arm had entered, and are dropped by the plan's filter. */
  filteredOut: number[];
}
