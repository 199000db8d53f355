// The subjects of a binary or an ordinal outcome.
import type { Counts, StatisticInput } from '../comparison.ts';
import { completeSubjects } from './regression.ts';
import { type Measured, rowsAt } from './two-samples.ts';

export type LevelsInput<Keys = unknown> = StatisticInput<Keys & { visit?: number; margin?: number }, Measured>;

/** Those in the compared arms with a value and each of the columns. */
export function valuedSubjects({ statistic, snapshot, data, codeOf }: LevelsInput, columns: string[]) {
  const valueOf = new Float64Array(snapshot.ids.length);
  const compared: number[] = [];
  for (const row of rowsAt(data, statistic.visit)) {
    if (!codeOf(data.subject[row])) continue;
    compared.push(data.subject[row]);
    valueOf[data.subject[row]] = data.value[row];
  }
  const { subjects, notes } = completeSubjects(snapshot, compared, columns);
  /** 0 for treatment and 1 for control, as in a pair. */
  const places = subjects.map((subject) => (codeOf(subject)?.[0] === 1 ? 0 : 1));
  const arms: [number, number] = [0, 0];
  for (const place of places) arms[place]++;
  const counts = { subjects: subjects.length, events: null, notes, arms } satisfies Counts;
  return { subjects, places, values: subjects.map((subject) => valueOf[subject]), counts };
}

export const EMPTY_ARM = 'An arm has no subject to analyse.';
