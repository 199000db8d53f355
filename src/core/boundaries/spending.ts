import { dayOf } from '../data/dates.ts';
import { sum } from '../numerics/arrays.ts';
import { normalDeviate, normalTail, SMALLEST_PROBABILITY } from '../numerics/distributions.ts';
import type { Spending } from '../plan/schema.ts';

/** How far the trial has come, on each scale that a plan can spend by. */
export interface Accrued {
  cutoff: string;
  events: number;
  subjects: number;
  information: number;
}

/** Not capped at 1, so that an overrun shows. */
export function spendingTimeOf(
  { spendingTime: clock }: Pick<Spending, 'spendingTime'>,
  accrued: Accrued,
): number | null {
  if (!clock) return null;
  if (clock.scale !== 'calendar') return accrued[clock.scale] / clock.planned;
  return Math.max(0, (dayOf(accrued.cutoff) - dayOf(clock.start)) / (dayOf(clock.end) - dayOf(clock.start)));
}

export interface Occasion {
  look: number;
  final: boolean;
  spendingTime: number | null;
}

const obrienFleming = (alpha: number, t: number) => 2 * normalTail(normalDeviate(alpha / 2) / Math.sqrt(t));

/** The alpha, over both sides, that may have been spent by the end of this look (DeMets and Lan, 1994). */
export function cumulativeAlpha({ alpha, rule }: Spending, sides: number, occasion: Occasion): number {
  if (occasion.final) return alpha;
  if (rule.family === 'per-look') return Math.min(alpha, sum(rule.values.slice(0, occasion.look)));
  const t = occasion.spendingTime ?? 0;
  if (t >= 1) return alpha;
  if (t <= 0) return 0;
  switch (rule.family) {
    case 'obrien-fleming':
      return sides * obrienFleming(alpha / sides, t);
    case 'obrien-fleming-total':
      return obrienFleming(alpha, t);
    case 'pocock':
      return alpha * Math.log1p((Math.E - 1) * t);
    case 'power':
      return alpha * t ** rule.theta;
    case 'hwang-shih-decani':
      return alpha * (rule.gamma === 0 ? t : Math.expm1(-rule.gamma * t) / Math.expm1(-rule.gamma));
  }
}

/** What a look may spend: a share that earlier looks left unspent carries forward, and rounding dust is nothing. */
export function shareOf(cumulative: number, spent: number): number {
  const share = cumulative - spent;
  return share > Math.max(SMALLEST_PROBABILITY, spent * 1e-9) ? share : 0;
}

export const nothingToSpend = ({ alpha }: Pick<Spending, 'alpha'>, spent: number) =>
  shareOf(alpha, spent) === 0
    ? 'All of its alpha was spent at earlier looks.'
    : 'It has no alpha to spend at this look.';
