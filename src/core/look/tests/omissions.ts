// The randomised subjects whom a test leaves out, and why.
import { dayOf } from '../../data/dates.ts';
import { counted, type Finding, listed } from '../../data/findings.ts';
import type { Cause } from '../../endpoints/definition.ts';
import { kindOf } from '../../endpoints/index.ts';
import { eventSubjects, type PooledSnapshot, populationOf, type Snapshot } from '../../endpoints/snapshot.ts';
import { startOf } from '../../endpoints/source.ts';
import { indices, sum } from '../../numerics/arrays.ts';
import { armNames } from '../../plan/arms.ts';
import type { Plan, Test } from '../../plan/schema.ts';
import { armCoding } from '../../plan/statistics.ts';
import { traitsOf } from '../../statistics/index.ts';
import { rowsAt } from '../../statistics/shared/two-samples.ts';

/** Each follows "subjects". */
export const CAUSES: Record<Cause, string> = {
  'no-row': 'with no row for the endpoint',
  incomplete: 'with a missing stratum or covariate',
  'no-baseline': 'with no baseline value',
  missed: 'without a measurement that is due',
  'not-due': 'whose visit is not yet due',
  undated: 'with no value dated by the cut-off',
  'no-origin': 'with no date of origin',
  'not-started': 'whose origin is after the cut-off',
  'no-follow-up': 'with no follow-up',
};

export interface Omission {
  cause: Cause;
  subjects: number;
  arms: { arm: string; subjects: number }[];
}

/** The subjects analysed who have no value, and count as having `code`. */
export type Imputation = Omit<Omission, 'cause'> & { code: string };

type Pooled = PooledSnapshot & Pick<Snapshot, 'histories' | 'populations'>;

function causeFinder(plan: Plan, { id, endpoint, statistic }: Test, snapshot: Pooled) {
  const [data, traits] = [snapshot.endpoints[endpoint], traitsOf(statistic)];
  const { visits, anyVisit, baselineVisit, needsFollowUp } = traits;
  const columns = [...traits.strata, ...traits.covariates];
  const history = Object.hasOwn(snapshot.histories, id) ? snapshot.histories[id] : undefined;
  const entry = snapshot.entry.map((_, subject) => startOf(data, snapshot, subject));
  const causeOf = kindOf(data).omission(
    plan.endpoints[endpoint],
    data,
    { ...snapshot, entry },
    { columns, visits, anyVisit, baselineVisit, needsFollowUp, history },
  );
  const cutoff = dayOf(snapshot.cutoff);
  return (subject: number): Cause | undefined => {
    if (data.origin?.[subject] === null) return 'no-origin';
    if (data.origin && entry[subject] > cutoff) return 'not-started';
    const isIncomplete = columns.some((name) => snapshot.columns[name][subject] === null);
    return causeOf(subject) ?? (isIncomplete ? 'incomplete' : undefined);
  };
}

const membersOf = (test: Test, snapshot: Pooled) =>
  indices(snapshot.ids.length).filter(populationOf(snapshot, test.id));

function byCause(plan: Plan, test: Test, snapshot: Pooled, subjects: number[]): [Cause, number[]][] {
  const groups = Map.groupBy(subjects, causeFinder(plan, test, snapshot));
  return (Object.keys(CAUSES) as Cause[]).flatMap((cause): [Cause, number[]][] =>
    groups.has(cause) ? [[cause, groups.get(cause) ?? []]] : [],
  );
}

/** What a test analyses of one arm. `mean` is at the visit compared, for a test of one measurement. */
export interface ArmFigures {
  arm: string;
  subjects: number;
  events?: number;
  mean?: number;
}

function armFigures(
  plan: Plan,
  { statistic, endpoint }: Test,
  snapshot: Snapshot,
  analysed: number[],
  arm: number,
): ArmFigures {
  const [data, own] = [
    snapshot.endpoints[endpoint],
    new Set(analysed.filter((subject) => snapshot.arm[subject] === arm)),
  ];
  const counts = { arm: armNames(plan)[arm], subjects: own.size };
  if (!('value' in data))
    return { ...counts, events: eventSubjects(data).filter((subject) => own.has(subject)).length };
  const [visit, described] = ['visit' in statistic ? statistic.visit : undefined, plan.endpoints[endpoint]];
  const values = rowsAt(data, visit).flatMap((row) => (own.has(data.subject[row]) ? data.value[row] : []));
  const levels = 'levels' in described ? (described.levels?.length ?? 0) : 0;
  if (traitsOf(statistic).binary ?? levels === 2) return { ...counts, events: sum(values) };
  return values.length > 0 && levels === 0 ? { ...counts, mean: sum(values) / values.length } : counts;
}

export function omissionsOf(
  plan: Plan,
  test: Test,
  snapshot: Snapshot,
): { randomised: number; leftOut: Omission[]; byArm: ArmFigures[]; imputed?: Imputation } {
  const coding = armCoding(plan, test);
  const compared = membersOf(test, snapshot).filter((subject) => coding[snapshot.arm[subject]]);
  const counts = (subjects: number[]) => ({
    subjects: subjects.length,
    arms: armNames(plan).flatMap((arm, index) =>
      coding[index] ? [{ arm, subjects: subjects.filter((subject) => snapshot.arm[subject] === index).length }] : [],
    ),
  });
  const omitted = byCause(plan, test, snapshot, compared);
  const data = snapshot.endpoints[test.endpoint];
  const { code = '', subjects = [] } = kindOf(data).imputed?.(plan.endpoints[test.endpoint], data) ?? {};
  const [valueless, left] = [new Set(subjects), new Set(omitted.flatMap(([, own]) => own))];
  const analysed = compared.filter((subject) => !left.has(subject));
  const given = analysed.filter((subject) => valueless.has(subject));
  return {
    randomised: compared.length,
    byArm: coding.flatMap((code, arm) => (code ? armFigures(plan, test, snapshot, analysed, arm) : [])),
    leftOut: omitted.map(([cause, own]) => ({ cause, ...counts(own) })),
    ...(given.length > 0 && { imputed: { code, ...counts(given) } }),
  };
}

/** Over all arms, whichever the test compares, since to name a subject would otherwise be to tell of their arm. */
export function omissionWarnings(plan: Plan, snapshot: Pooled): Finding[] {
  return plan.tests.flatMap((test) =>
    byCause(plan, test, snapshot, membersOf(test, snapshot))
      .filter(([cause]) => cause !== 'not-due' && cause !== 'undated' && cause !== 'not-started')
      .map(([cause, subjects]): Finding => ({
        level: 'warning',
        message: `Test "${test.id}" cannot use ${counted(subjects.length, 'randomised subject')} ${CAUSES[cause]} (${listed(subjects.map((subject) => snapshot.ids[subject]))}).`,
      })),
  );
}
