// The level that a charter's stated boundaries attain, as far as the plan can tell before any look.
import { writtenIn } from '../boundaries/families/index.ts';
import type { Problem } from '../keys/problems.ts';
import type { Plan, Test } from './schema.ts';
import { foreseenLooks } from './test-rules.ts';

/** Values rounded for print can overshoot by this factor. */
const ROUNDING = 1.01;

export interface StatedLevel {
  key: 'rule' | 'harm.rule';
  attained: number;
  alpha: number;
}

export function statedLevels(plan: Plan, test: Test): StatedLevel[] {
  const { alpha, rule, harm } = test.boundary;
  if (!writtenIn(rule) && !writtenIn(harm?.rule)) return [];
  const [{ alphaSpent, harmAlphaSpent }] = foreseenLooks(plan, test).slice(-1);
  return [
    ...(writtenIn(rule) ? [{ key: 'rule' as const, attained: alphaSpent, alpha }] : []),
    ...(harm && writtenIn(harm.rule)
      ? [{ key: 'harm.rule' as const, attained: harmAlphaSpent, alpha: harm.alpha }]
      : []),
  ];
}

export const whereForeseen = ({ design }: Test) => (design ? "at the design's information" : 'at equal steps');

/** `grave` ones bar the lock; the rest are warnings. */
export const overspending = (plan: Plan, grave: boolean): Problem[] =>
  plan.tests.flatMap((test, index) =>
    statedLevels(plan, test)
      .filter(({ attained, alpha }) => attained > alpha * (1 + 1e-6) && attained > alpha * ROUNDING === grave)
      .map(({ key, attained, alpha }) => ({
        key: `tests[${index}].boundary.${key}.values`,
        message: `attain a level of ${attained.toPrecision(4)} ${whereForeseen(test)}, which is more than the alpha of ${alpha}${grave || key !== 'rule' ? '' : '. The final report would say that the level is not guaranteed; end with "rest" to hold it'}`,
      })),
  );
