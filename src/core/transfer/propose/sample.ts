// What a proposal is made from, and what it holds.
import { fold } from '../../data/table.ts';
import type { Codes } from '../../keys/values.ts';
import type { Plan, TableMapping } from '../../plan/schema.ts';
import type { Clues } from './clues.ts';
import type { Redcap } from './redcap/fields.ts';
import type { Timing } from './times.ts';

/** A table's columns, each with its distinct values if it has few. Nothing here relates an arm to an outcome. */
export interface Sample {
  name: string;
  rows: number;
  columns: { name: string; values: string[] }[];
  timings?: Timing[];
  clues?: Clues;
  redcap?: Redcap;
  /** What was noticed in reading the files. The first sample has them all. */
  remarks?: string[];
}

export type Filter = Record<string, Codes>;

export interface Proposal extends Pick<Plan, 'laboratory' | 'vitals' | 'sites' | 'screening' | 'deviations'> {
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

export type Note = (text: string) => void;

export const noteOn =
  (subject: string, notes: string[]): Note =>
  (text) =>
    void notes.push(`${subject}: ${text}`);

/** The first of the names that the table has, as the table spells it. */
export function find(sample: Sample, ...names: string[]): string | undefined {
  return names.map((name) => sample.columns.find((column) => fold(column.name) === fold(name))?.name).find(Boolean);
}

/** Exports keep a standard's columns even where the trial fills none of their cells. */
export const findFilled = (sample: Sample, ...names: string[]) =>
  names.map((name) => find(sample, name)).find((name) => name && !sample.clues?.empty.includes(name));

export const valuesOf = (sample: Sample, name = '') =>
  sample.columns.find((column) => column.name === name)?.values ?? [];

export const columnOf = (sample: Sample, name: string) => ({ name, values: valuesOf(sample, name) });

/** Whether a word of its name starts so, as "adlb" does in "adlbc" and in "study_adlb_2024". */
export const isNamed = ({ name }: Sample, start: string) =>
  fold(name)
    .split(/[^a-z]+/)
    .some((word) => word.startsWith(fold(start)));

const CONTROL = /placebo|control|standard|usual|vehicle|sham/i;

export const filter = (where: Filter) => (Object.keys(where).length > 0 ? { where } : {});

export function armsOf(names: string[], notes: string[]): Proposal['arms'] {
  const control = names.find((name) => CONTROL.test(name)) ?? '';
  if (!control) notes.push('Say which arm is the control.');
  return { control, treatments: names.filter((name) => name !== control) };
}
