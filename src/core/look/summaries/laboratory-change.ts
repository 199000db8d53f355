// Mean change from baseline, in windows of time since the start of treatment.
import type { TestValues } from '../../data/laboratory.ts';
import { indices, sum } from '../../numerics/arrays.ts';
import { studentDeviate } from '../../numerics/distributions.ts';
import { comparable, type Course } from './laboratory-courses.ts';

export interface MeanChange {
  subjects: number;
  mean: number | null;
  standardError: number | null;
  /** Student's, at 95%. */
  interval: [number, number] | null;
}

/** Window k is centred on k × `days`, so that visits on a schedule stay together. The first and last take the rest. */
export interface Windows {
  days: number;
  count: number;
}

/** Days, weeks, quarters and years. */
const WIDTHS = [1, 2, 7, 14, 28, 56, 91.3125, 182.625, 365.25, 730.5, 1826.25];
const MOST_WINDOWS = 7;
/** A few stray dates must not stretch the axis. */
const COVERED = 0.98;

const nearest = (elapsed: number, days: number) => Math.max(1, Math.ceil(elapsed / days - 0.5));

export function windowsFor({ day }: TestValues, courses: Course[]): Windows {
  const elapsed = Float64Array.from(courses.flatMap(({ later, start }) => later.map((row) => day[row] - start))).sort();
  const reach = elapsed.at(Math.ceil(COVERED * elapsed.length) - 1) ?? 1;
  const days = WIDTHS.find((width) => nearest(reach, width) <= MOST_WINDOWS) ?? WIDTHS[WIDTHS.length - 1];
  return { days, count: Math.min(MOST_WINDOWS, nearest(reach, days)) };
}

function meanChange(changes: number[]): MeanChange {
  const subjects = changes.length;
  const mean = sum(changes) / subjects;
  if (subjects < 2) return { subjects, mean: subjects > 0 ? mean : null, standardError: null, interval: null };
  const standardError = Math.sqrt(sum(changes.map((own) => (own - mean) ** 2)) / (subjects - 1) / subjects);
  const half = studentDeviate(0.025, subjects - 1) * standardError;
  return { subjects, mean, standardError, interval: [mean - half, mean + half] };
}

export interface Changes {
  /** The mean baseline of those in `overall`. */
  baseline: number | null;
  /** By the mean of each subject's later values. */
  overall: MeanChange;
  windows: MeanChange[];
}

/** A subject counts once in a window, by the mean of their values in it. */
export function changesOf(values: TestValues, courses: Course[], { days, count }: Windows): Changes {
  const meanOf = (rows: number[]) => rows.reduce((total, row) => total + values.value[row], 0) / rows.length;
  const [baselines, overall, windows]: [number[], number[], number[][]] = [[], [], indices(count).map(() => [])];
  for (const course of courses) {
    const [before, later] = [comparable(values, course.baseline), comparable(values, course.later)];
    if (before.length === 0 || later.length === 0) continue;
    const baseline = meanOf(before);
    baselines.push(baseline);
    overall.push(meanOf(later) - baseline);
    const byWindow = Map.groupBy(later, (row) => Math.min(count, nearest(values.day[row] - course.start, days)));
    for (const [window, rows] of byWindow) windows[window - 1].push(meanOf(rows) - baseline);
  }
  return {
    baseline: baselines.length > 0 ? sum(baselines) / baselines.length : null,
    overall: meanChange(overall),
    windows: windows.map(meanChange),
  };
}
