// The looks that a plan foresees for a test of the case split, whose boundaries depend on the very number of cases.
import { familyOf } from '../boundaries/families/index.ts';
import { judgeAll, type Step } from '../boundaries/monitor.ts';
import { independentIncrements } from '../boundaries/recursion.ts';
import { informationPerCase, type Split } from '../boundaries/split.ts';
import type { Problems } from '../keys/problems.ts';
import { indices } from '../numerics/arrays.ts';
import { traitsOf } from '../statistics/index.ts';
import type { Plan, Test } from './schema.ts';

/** The work of a boundary grows faster than its cases, and no trial of rare events has more. */
export const MOST_CASES = 100_000;

/** From the rule, or the planned total in the design's proportions or at equal steps, or the design. */
export function plannedCases({ boundary, design }: Test, split: Split, looks: number): number[] | undefined {
  const { rule, spendingTime: clock } = boundary;
  const own = familyOf(rule).plannedCases?.(rule);
  if (own) return own;
  const end = design?.information.at(-1);
  const information = clock?.scale === 'information' ? clock.planned : end;
  const total = clock?.scale === 'events' ? clock.planned : information && information / informationPerCase(split);
  if (!total) return undefined;
  const shares = design?.information.map((each) => each / (end ?? 1)) ?? indices(looks).map((k) => (k + 1) / looks);
  return shares.map((share) => Math.round(share * total));
}

export const stepsAtCases = (split: Split, totals: number[]): Step[] =>
  totals.map((total, index) => ({
    look: index + 1,
    final: index === totals.length - 1,
    information: total * informationPerCase(split),
    spendingTime: total / totals[totals.length - 1] || 0,
    z: null,
  }));

/** An efficacy rule's boundaries at these numbers of cases, spending by them. */
export const splitBounds = (
  split: Split,
  { alpha, rule }: Pick<Test['boundary'], 'alpha' | 'rule'>,
  totals: number[],
) =>
  judgeAll(
    {
      boundary: { alpha, rule, sides: 1, afterOverrule: 'keep' },
      plannedLooks: totals.length,
      law: independentIncrements,
      split,
    },
    [],
    stepsAtCases(split, totals),
  );

/** A rule that sets counts outright is not held to alpha, so its level is worked out. */
export function* splitWarnings({ tests, plannedLooks }: Plan): Problems {
  for (const [index, test] of tests.entries()) {
    const [{ split }, { alpha, rule, futility }] = [traitsOf(test.statistic), test.boundary];
    if (!split || !familyOf(rule).mostCases) continue;
    const totals = plannedCases(test, split, plannedLooks);
    const level = totals && splitBounds(split, test.boundary, totals).at(-1)?.alphaSpent;
    const key = `tests[${index}].boundary.rule`;
    if (level === undefined)
      yield { key: `${key}.cases`, message: 'is not given, so the level that the rule attains cannot be foreseen' };
    else if (level > alpha)
      yield {
        key: `${key}.thresholds`,
        message: `attain a level of ${level.toPrecision(3)} at ${totals?.join(', ')} cases${futility?.binding ? ', futility aside' : ''}, which is above the alpha of ${alpha}`,
      };
  }
}
