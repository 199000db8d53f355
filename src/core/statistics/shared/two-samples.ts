// Comparisons of one value a subject: a visit's measurement, or the area under their curve.
import { tied } from '../../data/times.ts';
import { type Endpoint, kindOf } from '../../endpoints/index.ts';
import { outcome } from '../../endpoints/outcome/index.ts';
import type { OutcomeData } from '../../endpoints/outcome/keys.ts';
import { repeated } from '../../endpoints/repeated/index.ts';
import type { RepeatedData } from '../../endpoints/repeated/keys.ts';
import type { Problems } from '../../keys/problems.ts';
import { countBelow, indices, sum } from '../../numerics/arrays.ts';
import { type Comparison, type Counts, fromEstimate, type StatisticInput, unavailable } from '../comparison.ts';
import type { Behaviour } from '../definition.ts';

export type Measured = RepeatedData | OutcomeData;

type Source = Pick<StatisticInput<unknown, Measured>, 'data' | 'codeOf'>;

/** An outcome has no visits. */
export const rowsAt = (data: Measured, visit?: number) =>
  indices(data.value.length).filter((row) => !('visit' in data) || tied(data.visit[row], visit ?? NaN));

export function valuesAt({ data, codeOf }: Source, visit?: number): Map<number, number> {
  const rows = rowsAt(data, visit).filter((row) => codeOf(data.subject[row]));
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

/** Each value's share of the others that lie below it, ties counting half. */
export function placements(values: number[], others: number[]): number[] {
  const [ascending, descending] = [
    Float64Array.from(others).sort(),
    Float64Array.from(others, (value) => -value).sort(),
  ];
  return values.map(
    (value) => 0.5 + (countBelow(ascending, value) - countBelow(descending, -value)) / (2 * others.length),
  );
}

export const welch = (margin?: number) => (treated: number[], control: number[], counts: Counts) =>
  fromEstimate(counts, meanOf(treated) - meanOf(control), varianceOfMean(treated) + varianceOfMean(control), {
    margin,
  });

type AtVisit = { visit?: number };

export const visitsOf = ({ visit }: AtVisit) => (visit === undefined ? undefined : [visit]);

export function* visitProblems({ visit }: AtVisit, endpoint: Endpoint): Problems {
  const oneValue = kindOf(endpoint).values !== undefined;
  if (oneValue === (visit !== undefined))
    yield { key: 'visit', message: oneValue ? 'is not for an outcome, which has one value a subject' : 'is required' };
}

/** What every comparison of an outcome, or at one visit, says of it. */
export const AT_ONE_VISIT = {
  endpoints: [repeated, outcome] as Behaviour<never, Measured>['endpoints'],
  words: ({ visit }: AtVisit) => [visit !== undefined && `at visit ${visit}`],
  problems: visitProblems,
  contrast: ({ visit = 0 }: AtVisit) => [{ visit, weight: 1 }],
};
