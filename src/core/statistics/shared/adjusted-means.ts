// What the linear models of measurements share: a baseline value as a covariate, and Student's t.
import { leftOut } from '../../data/findings.ts';
import { notAfter } from '../../data/times.ts';
import type { Interval } from '../../inference/interval.ts';
import { key } from '../../keys/key.ts';
import type { Problems } from '../../keys/problems.ts';
import { time } from '../../keys/values.ts';
import { dot } from '../../numerics/arrays.ts';
import { normalOfStudent, studentOfNormal } from '../../numerics/distributions.ts';
import { type Comparison, type Counts, type StatisticInput, unavailable } from '../comparison.ts';
import { adjustedFor, type SharedKeys } from './keys.ts';
import { completeSubjects, regressionOf } from './regression.ts';
import type { Measured } from './two-samples.ts';
import { subjectsWithAny, valuesByVisit } from './visits.ts';

export const baselineVisit = key(time.optional(), {
  label: 'Baseline visit',
  help: 'The visit whose value is a covariate',
  absent: 'none',
});

interface Keys extends Pick<SharedKeys, 'covariates' | 'categorical'> {
  baselineVisit?: number;
  margin?: number;
}

export const withBaseline = ({ baselineVisit }: Keys, visits: number[]) => ({
  visits: baselineVisit === undefined ? visits : [baselineVisit, ...visits],
  baselineVisit,
});

export function adjustmentWords(keys: Keys) {
  const baseline = keys.baselineVisit === undefined ? [] : [`the value at visit ${keys.baselineVisit}`];
  return adjustedFor({ ...keys, covariates: [...baseline, ...keys.covariates] });
}

export function* baselineProblems({ baselineVisit }: Keys, firstVisit: number): Problems {
  if (baselineVisit !== undefined && notAfter(firstVisit, baselineVisit))
    yield { key: 'baselineVisit', message: `must come before visit ${firstVisit}` };
}

/** Arms that differed at baseline would have part of the margin adjusted away. */
export const differenceAfterBaseline = ({ baselineVisit = -Infinity, margin = 0 }: Keys, visit: number) =>
  visit > baselineVisit ? margin : 0;

/** The subjects with a value at any of the visits, a baseline and every covariate. `values` and `design` are in their order. */
export function adjustedData(input: StatisticInput<Keys, Measured>, visits: (number | undefined)[]) {
  const { baselineVisit, covariates } = input.statistic;
  const columns = valuesByVisit(input, baselineVisit === undefined ? visits : [...visits, baselineVisit]);
  const baseline = baselineVisit === undefined ? undefined : columns.pop();
  const measured = subjectsWithAny(columns);
  const based = baseline ? measured.filter((subject) => !Number.isNaN(baseline[subject])) : measured;
  const { subjects, notes } = completeSubjects(input.snapshot, based, covariates);
  const more = baseline ? [{ name: 'the baseline value', at: (subject: number) => baseline[subject] }] : [];
  const design = regressionOf(input, subjects, more);
  const treated = dot(design.arm, design.arm);
  const counts = {
    subjects: subjects.length,
    events: null,
    notes: [...leftOut(measured.length - based.length, 'having no baseline value'), ...notes, ...design.notes],
    arms: [treated, subjects.length - treated] as [number, number],
  };
  const values = columns.map((column) => {
    const own = new Float64Array(subjects.length);
    for (let row = 0; row < own.length; row++) own[row] = column[subjects[row]];
    return own;
  });
  return { values, design, counts };
}

export const NO_RESIDUAL = 'The measurements do not vary, or the model explains them exactly.';

/** z is the normal deviate with the tail of t, and an interval has the t with its boundary's tail. */
export function fromStudent(
  counts: Counts,
  { estimate, standardError, degrees }: { estimate: number; standardError: number; degrees: number },
  margin = 0,
): Comparison {
  const information = standardError ** -2;
  if (!(information > 0 && information < Infinity))
    return unavailable(counts, 'The measurements are too large or too small to square. Give them in other units.');
  return {
    ...counts,
    z: normalOfStudent((estimate - margin) / standardError, degrees),
    information,
    estimate,
    standardError,
    sensitivity: 1,
    interval(multiple): Interval {
      const half = studentOfNormal(multiple, degrees) * standardError;
      return Number.isFinite(half) ? [estimate - half, estimate + half] : [null, null];
    },
  };
}
