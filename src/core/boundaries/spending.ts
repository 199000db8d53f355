import { dayOf } from '../data/dates.ts';
import { sum } from '../numerics/arrays.ts';
import { SMALLEST_PROBABILITY } from '../numerics/distributions.ts';
import type { Spending } from './boundary.ts';
import type { Occasion } from './families/definition.ts';
import { familyOf } from './families/index.ts';

/** How far the trial has come, on each scale that a plan can spend by. */
export interface Accrued {
  cutoff: string;
  events: number;
  subjects: number;
  information: number;
  /** The spending time of the test that it borrows from. */
  borrowed?: number | null;
}

/** Not capped at 1, so that an overrun shows. */
export function spendingTimeOf(
  { spendingTime: clock }: Pick<Spending, 'spendingTime'>,
  accrued: Accrued,
): number | null {
  if (!clock) return null;
  if (clock.scale === 'test') return accrued.borrowed ?? null;
  if (clock.scale !== 'calendar') return accrued[clock.scale] / clock.planned;
  return Math.max(0, (dayOf(accrued.cutoff) - dayOf(clock.start)) / (dayOf(clock.end) - dayOf(clock.start)));
}

/** The alpha, over both sides, that may have been spent by the end of this look (DeMets and Lan, 1994). */
export function cumulativeAlpha({ alpha, rule }: Spending, sides: number, occasion: Occasion): number {
  if (occasion.final) return alpha;
  const family = familyOf(rule);
  if (family.shares) return Math.min(alpha, sum(family.shares(rule).slice(0, occasion.look)));
  const t = occasion.spendingTime ?? 0;
  if (t >= 1) return alpha;
  return t > 0 && family.spent ? family.spent(rule, alpha, t, sides) : 0;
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

/** Beta is spent by the design's information where alpha needs no clock. */
export const clockOf = (
  { design }: { design?: { information: number[] } },
  spendingTime: number | null,
  information: number,
) => spendingTime ?? (design ? information / design.information[design.information.length - 1] : null);
