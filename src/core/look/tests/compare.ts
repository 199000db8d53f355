// A test's statistic on a snapshot.
import { populationOf, type Snapshot } from '../../endpoints/snapshot.ts';
import type { Plan, Test } from '../../plan/schema.ts';
import { armCoding, directionOf, isAtEdge } from '../../plan/statistics.ts';
import type { Comparison } from '../../statistics/comparison.ts';
import { statisticOf } from '../../statistics/index.ts';

interface Scope {
  /** A subgroup. */
  keep?: (subject: number) => boolean;
  skipEstimate?: boolean;
}

/** A test's statistic, with z positive when the treatment is better. */
export function compareArms(
  plan: Plan,
  test: Test,
  snapshot: Snapshot,
  { keep, skipEstimate }: Scope = {},
): Comparison {
  const { statistic } = test;
  const coding = armCoding(plan, test);
  const isMember = populationOf(snapshot, test.id);
  const codeOf = (subject: number) =>
    isMember(subject) && (!keep || keep(subject)) ? coding[snapshot.arm[subject]] : undefined;
  const input = {
    statistic,
    snapshot,
    data: snapshot.endpoints[test.endpoint],
    endpoint: plan.endpoints[test.endpoint],
    endpoints: plan.endpoints,
    coding,
    codeOf,
    testId: test.id,
    skipEstimate,
  };
  const comparison = statisticOf(statistic).compute(input);
  if (comparison.z === null || comparison.chiSquare) return comparison;
  const { estimate } = comparison;
  const standardError = estimate !== null && isAtEdge(test, estimate) ? null : comparison.standardError;
  return {
    ...comparison,
    standardError,
    z: directionOf(statistic, plan.endpoints[test.endpoint].better) * comparison.z || 0,
  };
}

/** Harm means worse than control, whatever the margin. Undefined where z is already against control. */
export function zAgainstControl(plan: Plan, test: Test, snapshot: Snapshot): number | null | undefined {
  if (!('margin' in test.statistic) || !test.statistic.margin) return undefined;
  return compareArms(plan, { ...test, statistic: { ...test.statistic, margin: 0 } }, snapshot, { skipEstimate: true })
    .z;
}
