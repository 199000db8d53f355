// What a proposal is made from, and what it holds.
import type { Codes } from '../../keys/values.ts';
import type { TableMapping } from '../../plan/schema.ts';
import type { Redcap } from './redcap/fields.ts';
import type { Timing } from './times.ts';

/** A table's columns, each with its distinct values if it has few. Nothing here relates an arm to an outcome. */
export interface Sample {
  name: string;
  rows: number;
  columns: { name: string; values: string[] }[];
  timings?: Timing[];
  redcap?: Redcap;
  /** What was noticed in reading the files. The first sample has them all. */
  remarks?: string[];
}

export type Filter = Record<string, Codes>;

export interface Proposal {
  subjects: { table: string; id: string; arm: string; entry: string; where?: Filter; join?: string[] };
  tables?: Record<string, TableMapping>;
  arms: { control: string; treatments: string[] };
  endpoints: Record<string, object>;
  baseline?: string[];
  categorical?: string[];
  safety?: object;
  /** What the statistician must still decide. */
  notes: string[];
}

const CONTROL = /placebo|control|standard|usual|vehicle|sham/i;

export const filter = (where: Filter) => (Object.keys(where).length > 0 ? { where } : {});

export function armsOf(names: string[], notes: string[]): Proposal['arms'] {
  const control = names.find((name) => CONTROL.test(name)) ?? '';
  if (!control) notes.push('Say which arm is the control.');
  return { control, treatments: names.filter((name) => name !== control) };
}
