// Comparisons of one value a subject: a visit's measurement, or the area under their curve.
import { tied } from '../../data/times.ts';
import { repeated } from '../../endpoints/repeated/index.ts';
import type { RepeatedData } from '../../endpoints/repeated/keys.ts';
import { indices, sum } from '../../numerics/arrays.ts';
import { type Comparison, type Counts, fromEstimate, type StatisticInput, unavailable } from '../comparison.ts';

type Source = Pick<StatisticInput<unknown, RepeatedData>, 'data' | 'codeOf'>;

export function valuesAt({ data, codeOf }: Source, visit: number): Map<number, number> {
  const rows = indices(data.visit.length).filter((row) => tied(data.visit[row], visit) && codeOf(data.subject[row]));
  return new Map(rows.map((row) => [data.subject[row], data.value[row]]));
}

/** Runs a comparison of the treated and the control values, once each arm has two. */
export function compareSamples(
  { codeOf }: Source,
  values: Map<number, number>,
  compare: (treated: number[], control: number[], counts: Counts) => Comparison,
  notes: string[] = [],
): Comparison {
  const [treated, control] = [1, 0].map((code) =>
    [...values].filter(([subject]) => codeOf(subject)?.[0] === code).map(([, value]) => value),
  );
  const counts: Counts = { subjects: values.size, events: null, notes, arms: [treated.length, control.length] };
  if ([...values.values()].every((value) => value === 0 || value === 1)) counts.ones = [sum(treated), sum(control)];
  return Math.min(treated.length, control.length) < 2
    ? unavailable(counts, 'An arm has fewer than two measurements.')
    : compare(treated, control, counts);
}

/** About the first value, so that equal values give a variance of exactly zero. */
export const meanOf = (values: number[]) => values[0] + sum(values.map((value) => value - values[0])) / values.length;

export function varianceOfMean(values: number[]): number {
  const mean = meanOf(values);
  return sum(values.map((value) => (value - mean) ** 2)) / (values.length * (values.length - 1));
}

export const welch = (margin?: number) => (treated: number[], control: number[], counts: Counts) =>
  fromEstimate(counts, meanOf(treated) - meanOf(control), varianceOfMean(treated) + varianceOfMean(control), {
    margin,
  });

/** What every comparison at one visit says of it. */
export const AT_ONE_VISIT = {
  endpoint: repeated,
  words: ({ visit }: { visit: number }) => [`at visit ${visit}`],
  contrast: ({ visit }: { visit: number }) => [{ visit, weight: 1 }],
};
