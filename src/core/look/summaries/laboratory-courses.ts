// Each subject's course in one test: which rows are the baseline, which are later, and what they show.
import { isHigh, isLow, type Scale, type TestValues, type Verdict } from '../../data/laboratory.ts';
import { baselineDays, type Snapshot } from '../../endpoints/snapshot.ts';

/** Who is summarised: each subject's arm as treated, and the last day of their baseline. */
export interface Cohort {
  arm: (number | null)[];
  start: (number | null)[];
}

export const cohortOf = (snapshot: Snapshot): Cohort => ({
  arm: snapshot.safety?.received ?? snapshot.arm,
  start: baselineDays(snapshot),
});

export interface Course {
  subject: number;
  arm: number;
  start: number;
  /** The rows of the last day with a value, on or before the start. */
  baseline: number[];
  later: number[];
}

/** Of those who were treated and have a later value. */
export function coursesOf({ subject: subjects, day }: TestValues, cohort: Cohort): Course[] {
  const courses: Course[] = [];
  for (let row = 0; row < subjects.length;) {
    const subject = subjects[row];
    const [arm, start] = [cohort.arm[subject], cohort.start[subject] ?? Infinity];
    let baseline: number[] = [];
    const later: number[] = [];
    for (; subjects[row] === subject; row++) {
      if (day[row] > start) later.push(row);
      else if (baseline.length > 0 && day[row] === day[row - 1]) baseline.push(row);
      else baseline = [row];
    }
    if (arm !== null && later.length > 0) courses.push({ subject, arm, start, baseline, later });
  }
  return courses;
}

export const anyOf = (verdicts: Verdict[]): Verdict =>
  verdicts.includes(true) || (verdicts.includes(null) ? null : false);

/** Within the limit at baseline and beyond it later. A baseline whose values disagree cannot tell. */
function shifted(values: TestValues, { baseline, later }: Course, isBeyond: (value: number, scale: Scale) => Verdict) {
  const judge = (row: number) => isBeyond(values.value[row], values.scales[values.scale[row]]);
  const first = judge(baseline[0]);
  const [before, after] = [baseline.every((row) => judge(row) === first) ? first : null, anyOf(later.map(judge))];
  if (before === true || after === false) return false;
  return before === false && after === true ? true : null;
}

/** A change needs plain numbers in one unit. */
export function comparable({ scales, scale, unit }: TestValues, rows: number[]): number[] {
  return rows.filter((row) => !scales[scale[row]].bound && scales[scale[row]].unit === unit);
}

const hasChange = (values: TestValues, { baseline, later }: Course) =>
  comparable(values, baseline).length > 0 && comparable(values, later).length > 0;

/** Whom each of a test's counts takes, of those with a baseline. The tables and the lists of subjects both go by it. */
export const TEST_COUNTS = {
  subjects: () => true,
  newlyHigh: (values, course) => shifted(values, course, isHigh) === true,
  newlyLow: (values, course) => shifted(values, course, isLow) === true,
  unjudgedHigh: (values, course) => shifted(values, course, isHigh) === null,
  unjudgedLow: (values, course) => shifted(values, course, isLow) === null,
  withChange: hasChange,
} satisfies Record<string, (values: TestValues, course: Course) => boolean>;

export type TestCount = keyof typeof TEST_COUNTS;

export const withBaseline = (values: TestValues, cohort: Cohort) =>
  coursesOf(values, cohort).filter(({ baseline }) => baseline.length > 0);
