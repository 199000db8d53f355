// A test's intervals, on the scale of its estimate.
import { judge, type Judged, type Rules, unseen } from '../../boundaries/monitor.ts';
import type { Interval } from '../../inference/interval.ts';
import { normalDeviate } from '../../numerics/distributions.ts';
import type { Test } from '../../plan/schema.ts';
import { measureOf } from '../../plan/statistics.ts';
import type { Comparison } from '../../statistics/comparison.ts';
import { traitsOf } from '../../statistics/index.ts';

/** Brings a figure within the values that the effect can take. */
export function clipperOf(
  test: Test,
  { ones }: Pick<Comparison, 'ones'> = {},
): (effect: number | null) => number | null {
  const [least, most] = measureOf(test).range ??
    (ones && traitsOf(test.statistic).rangeOnBinary) ?? [-Infinity, Infinity];
  return (effect) => (effect === null ? null : Math.min(most, Math.max(least, effect)));
}

export function intervalAround(
  test: Test,
  comparison: Comparison,
  multiple: number | null = normalDeviate(0.025),
): Interval {
  const { estimate, standardError } = comparison;
  const clip = clipperOf(test, comparison);
  if (multiple !== null && comparison.interval) return comparison.interval(multiple).map(clip) as Interval;
  if (multiple === null || estimate === null || standardError === null) return [null, null];
  return [clip(estimate - multiple * standardError), clip(estimate + multiple * standardError)];
}

/**
 * Repeated intervals must cover whenever the trial stops, so their multiple is the boundary that neither futility nor
 * retrieval has lowered. `boundaries` has the plan's at each of the looks.
 */
export function repeatedMultiple(rules: Rules, looks: Judged[], boundaries: Test['boundary'][]): number | null {
  const { futility, afterOverrule } = rules.boundary;
  const retrieved = afterOverrule === 'retrieve' && looks.slice(0, -1).some(({ crossed }) => crossed);
  if (!futility?.binding && !retrieved) return looks[looks.length - 1].boundary;
  const plain: Judged[] = [];
  for (const [index, step] of looks.map(unseen).entries()) {
    const { alpha, sides, rule } = boundaries[index];
    const boundary = { alpha, sides, rule, afterOverrule };
    plain.push({ ...step, ...judge({ ...rules, boundary }, plain, step) });
  }
  return plain[plain.length - 1].boundary;
}
