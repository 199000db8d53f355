// The randomised subjects whom a test leaves out, and why.
import { dayOf } from '../../data/dates.ts';
import { counted, type Finding, listed } from '../../data/findings.ts';
import { DAYS_PER_UNIT, tied } from '../../data/times.ts';
import { CURRENT_WITHIN_DAYS } from '../../endpoints/currency.ts';
import type { PooledSnapshot, Snapshot } from '../../endpoints/snapshot.ts';
import { indices, smallest } from '../../numerics/arrays.ts';
import { armNames } from '../../plan/arms.ts';
import type { Plan, Test } from '../../plan/schema.ts';
import { armCoding } from '../../plan/statistics.ts';
import { hasHistory } from '../../statistics/cox-score.ts';

/** Each follows "subjects". */
export const CAUSES = {
  'no-row': 'with no row for the endpoint',
  incomplete: 'with a missing stratum or covariate',
  missed: 'without a measurement that is due',
  'not-due': 'whose visit is not yet due',
};
type Cause = keyof typeof CAUSES;

export interface Omission {
  cause: Cause;
  subjects: number;
  arms: { arm: string; subjects: number }[];
}

type Pooled = PooledSnapshot & Pick<Snapshot, 'histories'>;

function causeFinder(
  plan: Plan,
  { id, endpoint, statistic }: Test,
  snapshot: Pooled,
): (subject: number) => Cause | undefined {
  const data = snapshot.endpoints[endpoint];
  if (data.kind === 'recurrent') return () => undefined;
  if (data.kind === 'time-to-event') {
    const rows = new Map(data.subject.map((subject, row) => [subject, row]));
    const columns = [
      ...('strata' in statistic ? statistic.strata : []),
      ...('covariates' in statistic ? statistic.covariates : []),
    ];
    const isCovered = Object.hasOwn(snapshot.histories, id) ? hasHistory(snapshot.histories[id], data) : () => true;
    return (subject) => {
      const row = rows.get(subject);
      if (row === undefined) return 'no-row';
      return columns.some((name) => snapshot.columns[name][subject] === null) || !isCovered(row)
        ? 'incomplete'
        : undefined;
    };
  }
  const visits = 'visit' in statistic ? [statistic.visit] : 'visits' in statistic ? statistic.visits : undefined;
  const measured = visits?.map((visit) => new Set(data.subject.filter((_, row) => tied(data.visit[row], visit)))) ?? [
    new Set(data.subject),
  ];
  const days = (visits?.at(-1) ?? smallest(data.visit)) * DAYS_PER_UNIT[plan.endpoints[endpoint].unit];
  const lastDue = dayOf(snapshot.cutoff) - CURRENT_WITHIN_DAYS - days;
  return (subject) =>
    measured.every((own) => own.has(subject)) ? undefined : snapshot.entry[subject] <= lastDue ? 'missed' : 'not-due';
}

function byCause(plan: Plan, test: Test, snapshot: Pooled, subjects: number[]): [Cause, number[]][] {
  const groups = Map.groupBy(subjects, causeFinder(plan, test, snapshot));
  return (Object.keys(CAUSES) as Cause[]).flatMap((cause): [Cause, number[]][] =>
    groups.has(cause) ? [[cause, groups.get(cause) ?? []]] : [],
  );
}

export function omissionsOf(plan: Plan, test: Test, snapshot: Snapshot): { randomised: number; leftOut: Omission[] } {
  const coding = armCoding(plan, test);
  const compared = indices(snapshot.ids.length).filter((subject) => coding[snapshot.arm[subject]]);
  const leftOut = byCause(plan, test, snapshot, compared).map(([cause, subjects]) => ({
    cause,
    subjects: subjects.length,
    arms: armNames(plan).flatMap((arm, index) =>
      coding[index] ? [{ arm, subjects: subjects.filter((subject) => snapshot.arm[subject] === index).length }] : [],
    ),
  }));
  return { randomised: compared.length, leftOut };
}

/** Over all arms, whichever the test compares, since to name a subject would otherwise be to tell of their arm. */
export function omissionWarnings(plan: Plan, snapshot: Pooled): Finding[] {
  return plan.tests.flatMap((test) =>
    byCause(plan, test, snapshot, indices(snapshot.ids.length))
      .filter(([cause]) => cause !== 'not-due')
      .map(([cause, subjects]): Finding => ({
        level: 'warning',
        message: `Test "${test.id}" cannot use ${counted(subjects.length, 'randomised subject')} ${CAUSES[cause]} (${listed(subjects.map((subject) => snapshot.ids[subject]))}).`,
      })),
  );
}
