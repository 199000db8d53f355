// Laboratory values and vital signs by treatment received. Every count is of subjects.
import { badInput } from '../../base/errors.ts';
import {
  LABORATORY_PARTS,
  type LaboratoryData,
  type LaboratoryPart,
  liverMeasureOf,
  type TestValues,
  withoutEfficacy,
} from '../../data/laboratory.ts';
import { countOf } from '../../data/time-scale.ts';
import type { Snapshot } from '../../endpoints/snapshot.ts';
import { armNames } from '../../plan/arms.ts';
import type { Plan } from '../../plan/schema.ts';
import type { Counted } from './counted.ts';
import { type Changes, changesOf, type Windows, windowsFor } from './laboratory-change.ts';
import { type Cohort, cohortOf, TEST_COUNTS, type TestCount, withBaseline } from './laboratory-courses.ts';
import {
  countsBy,
  LIVER_COUNTS,
  type LiverCount,
  type LiverDetail,
  liversOf,
  summariseLiver,
} from './laboratory-liver.ts';

export interface TestDetail extends Pick<TestValues, 'test' | 'label' | 'unit' | 'unused'> {
  /** Whether any row has such a limit. */
  limits: { low: boolean; high: boolean };
  windows: Windows;
  arms: ({ arm: string } & Record<TestCount, number> & Changes)[];
}

export interface LaboratoryResult {
  /** By test and by arm. */
  tests: Record<string, Record<string, Record<'subjects' | 'newlyHigh' | 'newlyLow', number>>>;
  liver?: Record<string, Record<'subjects' | 'transaminase' | 'bilirubin' | 'both', number>>;
  /** Reports go by these two alone, in which coding the arms renames them. */
  details: TestDetail[];
  liverDetail?: LiverDetail;
  /** In a safety review, the labels of the tests that an endpoint reads. */
  withheld?: string[];
}

function detailOf(values: TestValues, cohort: Cohort, arms: string[]): TestDetail {
  const { test, label, unit, unused, scales } = values;
  const courses = withBaseline(values, cohort);
  const windows = windowsFor(values, courses);
  return {
    test,
    label,
    unit,
    unused,
    limits: { low: scales.some(({ low }) => low !== null), high: scales.some(({ high }) => high !== null) },
    windows,
    arms: arms.map((arm, place) => {
      const own = courses.filter((course) => course.arm === place);
      const counts = countsBy(TEST_COUNTS, (takes) => countOf(own, (course) => takes(values, course)));
      return { arm, ...counts, ...changesOf(values, own, windows) };
    }),
  };
}

function summarise(
  plan: Plan,
  part: LaboratoryPart,
  all: LaboratoryData,
  snapshot: Snapshot,
  atLook: boolean,
): LaboratoryResult {
  const [data, withheld] = atLook ? [all, []] : [withoutEfficacy(all), all.tests.filter(({ efficacy }) => efficacy)];
  const [cohort, arms] = [cohortOf(snapshot), armNames(plan)];
  const details = data.tests.map((values) => detailOf(values, cohort, arms));
  const codes = part === 'laboratory' ? plan.laboratory?.liver : undefined;
  const liverDetail =
    codes &&
    !withheld.some(({ test }) => liverMeasureOf(test, codes)) &&
    summariseLiver(data, codes, cohort, arms, snapshot.ids);
  return {
    tests: Object.fromEntries(
      details.map((own) => [
        own.test,
        Object.fromEntries(
          own.arms.map(({ arm, subjects, newlyHigh, newlyLow }) => [arm, { subjects, newlyHigh, newlyLow }]),
        ),
      ]),
    ),
    ...(liverDetail && {
      liver: Object.fromEntries(
        liverDetail.arms.map(({ arm, subjects, transaminase, bilirubin, both }) => [
          arm,
          { subjects, transaminase, bilirubin, both },
        ]),
      ),
      liverDetail,
    }),
    details,
    ...(withheld.length > 0 && { withheld: withheld.map(({ label }) => label) }),
  };
}

export function summariseLaboratory(plan: Plan, snapshot: Snapshot, atLook: boolean) {
  const parts: Partial<Record<LaboratoryPart, LaboratoryResult>> = {};
  for (const part of LABORATORY_PARTS)
    if (snapshot[part]) parts[part] = summarise(plan, part, snapshot[part], snapshot, atLook);
  return parts;
}

/** A test's count has the test's code for its one name; one of the liver's has none. */
export function laboratorySubjects(plan: Plan, snapshot: Snapshot, { part, what, names, arm }: Counted): number[] {
  const [data, cohort] = [part === 'safety' ? undefined : snapshot[part], cohortOf(snapshot)];
  const values = data?.tests.find(({ test }) => test === names.at(0));
  const codes = part === 'laboratory' && names.length === 0 ? plan.laboratory?.liver : undefined;
  const subjectsOf = (some: { subject: number; arm: number }[]) =>
    some.filter((own) => own.arm === arm).map(({ subject }) => subject);
  if (values && Object.hasOwn(TEST_COUNTS, what))
    return subjectsOf(withBaseline(values, cohort).filter((course) => TEST_COUNTS[what as TestCount](values, course)));
  if (data && codes && Object.hasOwn(LIVER_COUNTS, what))
    return subjectsOf(liversOf(data, codes, cohort).filter(LIVER_COUNTS[what as LiverCount]));
  throw badInput('This meeting has no such count of laboratory values or vital signs.');
}
