// How far each test and band has come, as far as pooled data can tell.
import { spendingTimeOf } from '../../boundaries/spending.ts';
import { eventSubjects, type PooledSnapshot, type Snapshot } from '../../endpoints/snapshot.ts';
import { sum } from '../../numerics/arrays.ts';
import { armNames } from '../../plan/arms.ts';
import { componentsOf } from '../../plan/components.ts';
import type { Band, Plan, Test } from '../../plan/schema.ts';
import { armCoding } from '../../plan/statistics.ts';
import { keeperOfTime } from '../../plan/turns.ts';
import { compareArms } from '../tests/compare.ts';
import { type Spender, spendingOf } from './choices.ts';

interface Counts {
  subjects: number;
  events: number | null;
  /** False where it leaves an arm out, so that the pooled counts are upper bounds. */
  exact: boolean;
}

export interface PooledProgress extends Counts {
  /** Null without a scale, and by information, which needs the arms. */
  spendingTime: number | null;
}

/** The test's own counts, with everyone put in one arm: there is then nothing to compare. */
function testCounts(plan: Plan, test: Test, snapshot: Omit<Snapshot, 'arm'>): Counts {
  const coding = armCoding(plan, test);
  const arm = snapshot.ids.map(() => coding.findIndex(Boolean));
  const { subjects, events } = compareArms(plan, test, { ...snapshot, arm }, { skipEstimate: true });
  return { subjects, events, exact: coding.every(Boolean) };
}

function bandCounts(plan: Plan, band: Band, { ids, endpoints }: PooledSnapshot): Counts {
  const components = componentsOf(plan, band);
  const used = [...new Set(components.map(({ endpoint }) => endpoint))];
  return {
    subjects: ids.length,
    events: sum(used.map((id) => eventSubjects(endpoints[id]).length)),
    exact: components.every(({ arms }) => arms.length === armNames(plan).length),
  };
}

export function progressOf(plan: Plan, spender: Spender, snapshot: Omit<Snapshot, 'arm'>): PooledProgress {
  const { kind, index } = spender;
  const counts =
    kind === 'test'
      ? testCounts(plan, keeperOfTime(plan, plan.tests[index]), snapshot)
      : bandCounts(plan, plan.bands[index], snapshot);
  const spending = spendingOf(plan, spender);
  const scale = spending.spendingTime?.scale;
  const accrued = { cutoff: snapshot.cutoff, subjects: counts.subjects, events: counts.events ?? 0, information: 0 };
  return {
    ...counts,
    exact: counts.exact || scale === 'calendar',
    spendingTime: scale === 'information' ? null : spendingTimeOf(spending, accrued),
  };
}
