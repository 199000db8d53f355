// The randomised subjects whom a test leaves out, and why.
import { dayOf } from '../../data/dates.ts';
import { counted, type Finding, listed } from '../../data/findings.ts';
import type { Cause } from '../../endpoints/definition.ts';
import { kindOf } from '../../endpoints/index.ts';
import { type PooledSnapshot, populationOf, type Snapshot } from '../../endpoints/snapshot.ts';
import { startOf } from '../../endpoints/source.ts';
import { indices } from '../../numerics/arrays.ts';
import { armNames } from '../../plan/arms.ts';
import type { Plan, Test } from '../../plan/schema.ts';
import { armCoding } from '../../plan/statistics.ts';
import { traitsOf } from '../../statistics/index.ts';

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

export function omissionsOf(
  plan: Plan,
  test: Test,
  snapshot: Snapshot,
): { randomised: number; leftOut: Omission[]; imputed?: Imputation } {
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
  const given = compared.filter((subject) => valueless.has(subject) && !left.has(subject));
  return {
    randomised: compared.length,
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
