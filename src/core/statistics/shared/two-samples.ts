// Comparisons of one value a subject: a visit's measurement, or the area under their curve.
import { tied } from '../../data/times.ts';
import type { RepeatedData } from '../../endpoints/snapshot.ts';
import { countBelow, indices, sum } from '../../numerics/arrays.ts';
import {
  type Comparison,
  type Counts,
  fromEstimate,
  leftOut,
  type StatisticInput,
  unavailable,
} from '../comparison.ts';

type Source = Pick<StatisticInput<'means', RepeatedData>, 'data' | 'codeOf'>;

function valuesAt({ data, codeOf }: Source, visit: number): Map<number, number> {
  const rows = indices(data.visit.length).filter((row) => tied(data.visit[row], visit) && codeOf(data.subject[row]));
  return new Map(rows.map((row) => [data.subject[row], data.value[row]]));
}

/** Runs a comparison of the treated and the control values, once each arm has two. */
function compareSamples(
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
const meanOf = (values: number[]) => values[0] + sum(values.map((value) => value - values[0])) / values.length;

function varianceOfMean(values: number[]): number {
  const mean = meanOf(values);
  return sum(values.map((value) => (value - mean) ** 2)) / (values.length * (values.length - 1));
}

const welch = (margin?: number) => (treated: number[], control: number[], counts: Counts) =>
  fromEstimate(counts, meanOf(treated) - meanOf(control), varianceOfMean(treated) + varianceOfMean(control), {
    margin,
  });

export const means = (input: StatisticInput<'means', RepeatedData>) =>
  compareSamples(input, valuesAt(input, input.statistic.visit), welch(input.statistic.margin));

/** Trapezoids over the planned visits. Only subjects with all of them count, which keeps increments independent. */
export function areaUnderCurve(input: StatisticInput<'area-under-curve', RepeatedData>): Comparison {
  const { visits, margin } = input.statistic;
  const values = visits.map((visit) => valuesAt(input, visit));
  const finished = [...values[values.length - 1].keys()];
  const complete = finished.filter((subject) => values.every((atVisit) => atVisit.has(subject)));
  const area = (subject: number) =>
    sum(
      visits
        .slice(1)
        .map(
          (visit, index) =>
            ((visit - visits[index]) * ((values[index].get(subject) ?? 0) + (values[index + 1].get(subject) ?? 0))) / 2,
        ),
    );
  const notes = leftOut(finished.length - complete.length, 'a missed visit before their last');
  return compareSamples(input, new Map(complete.map((subject) => [subject, area(subject)])), welch(margin), notes);
}

/** The pooled variance gives z and the information; the unpooled one gives the interval. */
export function proportions(input: StatisticInput<'proportions', RepeatedData>): Comparison {
  const values = valuesAt(input, input.statistic.visit);
  const events = sum([...values.values()]);
  const comparison = compareSamples(input, values, (treated, control, counts) => {
    const [p1, p0, pooled] = [meanOf(treated), meanOf(control), events / values.size];
    const nullVariance = pooled * (1 - pooled) * (1 / treated.length + 1 / control.length);
    return fromEstimate(counts, p1 - p0, (p1 * (1 - p1)) / treated.length + (p0 * (1 - p0)) / control.length, {
      nullVariance,
    });
  });
  return { ...comparison, events };
}

/** Each value's share of the others that lie below it, ties counting half. */
function placements(values: number[], others: number[]): number[] {
  const [ascending, descending] = [
    Float64Array.from(others).sort(),
    Float64Array.from(others, (value) => -value).sort(),
  ];
  return values.map(
    (value) => 0.5 + (countBelow(ascending, value) - countBelow(descending, -value)) / (2 * others.length),
  );
}

/** The estimate is P(treated > control) + P(tie) / 2 − 1/2, with DeLong's variance; z has the tie-corrected null variance. */
export const mannWhitney = (input: StatisticInput<'mann-whitney', RepeatedData>) =>
  compareSamples(input, valuesAt(input, input.statistic.visit), (treated, control, counts) => {
    const all = [...treated, ...control];
    const [above, below] = [placements(treated, control), placements(control, treated)];
    const nullVariance = (varianceOfMean(placements(all, all)) * all.length ** 2) / (treated.length * control.length);
    return fromEstimate(counts, meanOf(above) - 0.5, varianceOfMean(above) + varianceOfMean(below), { nullVariance });
  });
