// One rejection boundary at one look, by any rule: the efficacy boundary, or the harm boundary on −z.
import type { Budget, Demand, Occasion } from './families/definition.ts';
import { type BoundaryRule, familyOf, isSpending } from './families/index.ts';
import { type Law, type Moment, solveBoundary, type Stage } from './law.ts';
import { cumulativeAlpha, nothingToSpend, shareOf } from './spending.ts';

export interface RejectionRule extends Budget {
  rule: BoundaryRule;
  law: Law;
}

export interface Rejection {
  boundary: number | null;
  /** Where the law is simulated. */
  error: number | null;
  /** Cumulative. */
  spent: number;
  /** Whether the rule has ended here, whatever looks follow. */
  closed: boolean;
  /** Why there is no boundary. */
  reason?: string;
}

export function demandOf(budget: Omit<RejectionRule, 'law'>, now: Moment & Occasion): Demand {
  const { alpha, rule, sides } = budget;
  if (!isSpending(rule))
    return familyOf(rule).demand?.(rule, budget, now) ?? { reason: 'The rule sets no such boundary.' };
  const level = cumulativeAlpha({ alpha, rule }, sides, now);
  return { level, closes: level === alpha };
}

export function solveRejection(
  rule: RejectionRule,
  earlier: Stage[],
  spent: number,
  now: Moment & Occasion,
): Rejection {
  const demand = demandOf(rule, now);
  const none = { boundary: null, error: null, spent, closed: false };
  if ('reason' in demand) return { ...none, ...demand };
  const { level = Infinity, value, closes } = demand;
  const share = shareOf(level, spent);
  if (share === 0) return { ...none, reason: nothingToSpend(rule, spent) };
  const crossing = rule.law(earlier, now, 0);
  const attained = value === undefined ? Infinity : rule.sides * crossing.chance(value);
  if (value !== undefined && attained <= share)
    return { boundary: value, error: null, spent: spent + attained, closed: closes };
  const boundary = solveBoundary(crossing, share / rule.sides);
  // Only the search for a sequential p-value tries levels of a half and more.
  if (boundary <= 0 && rule.alpha < 0.5)
    return { ...none, reason: 'Earlier boundaries leave too few outcomes to spend its share of alpha on.' };
  const slope = () => (crossing.chance(boundary - 0.01) - crossing.chance(boundary + 0.01)) / 0.02;
  return {
    boundary,
    error: crossing.error ? crossing.error(boundary) / slope() : null,
    spent: level,
    closed: closes || value !== undefined,
  };
}

/**
 * For new data that bring no new share, as when spending is by information and that has fallen. The last boundary
 * stands, at the cost of later looks, and is raised if it would take over half of the alpha that is left.
 */
export function borrowed(
  { alpha, sides, law }: RejectionRule,
  earlier: Stage[],
  spent: number,
  now: Moment,
  last: number,
): Rejection {
  const [crossing, most] = [law(earlier, now, 0), (alpha - spent) / 2 / sides];
  const boundary = crossing.chance(last) <= most ? last : solveBoundary(crossing, most);
  return { boundary, error: null, spent: spent + sides * crossing.chance(boundary), closed: false };
}
