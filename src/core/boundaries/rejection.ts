// One rejection boundary at one look, by any rule: the efficacy boundary, or the harm boundary on −z.
import type { BoundaryRule, Spending, SpendingRule } from '../plan/schema.ts';
import { equalStepBoundaries, modifiedHaybittlePeto } from './constants.ts';
import { type Law, type Moment, solveBoundary, type Stage } from './law.ts';
import { cumulativeAlpha, nothingToSpend, type Occasion, shareOf } from './spending.ts';

export interface RejectionRule extends Pick<Spending, 'alpha'> {
  rule: BoundaryRule;
  sides: number;
  plannedLooks: number;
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

const DELTAS = { 'classical-pocock': 0.5, 'classical-obrien-fleming': 0 };

/** A rule asks for a cumulative level, or for a value, or for a value as long as the level allows it. */
type Demand = { level?: number; value?: number; closes: boolean } | { reason: string };

export function demandOf(
  { alpha, rule, sides, plannedLooks }: Omit<RejectionRule, 'law'>,
  now: Moment & Occasion,
): Demand {
  switch (rule.family) {
    case 'classical-pocock':
    case 'classical-obrien-fleming':
    case 'wang-tsiatis': {
      const values = equalStepBoundaries(
        alpha,
        sides,
        plannedLooks,
        'delta' in rule ? rule.delta : DELTAS[rule.family],
      );
      return { value: values[now.final ? plannedLooks - 1 : Math.min(now.look, plannedLooks) - 1], closes: now.final };
    }
    case 'haybittle-peto':
      if (now.final || now.information >= (rule.greatestInformation ?? Infinity)) {
        return rule.last === undefined ? { level: alpha, closes: true } : { value: rule.last, closes: true };
      }
      if (now.information < (rule.leastInformation ?? 0))
        return { reason: 'Information is below the least at which the plan tests.' };
      return { value: rule.interim, level: alpha, closes: false };
    case 'modified-haybittle-peto':
      return {
        level: alpha,
        closes: now.final,
        value: now.final ? undefined : modifiedHaybittlePeto(rule.epsilon * alpha, sides, plannedLooks),
      };
    default: {
      const level = cumulativeAlpha({ alpha, rule: rule satisfies SpendingRule }, sides, now);
      return { level, closes: level === alpha };
    }
  }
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
  if (boundary <= 0)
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
