// The z at or below which a test is futile, at one interim look.
import type { Futility } from './boundary.ts';
import type { EffectScale, Occasion } from './families/definition.ts';
import { familyOf, isSpending } from './families/index.ts';
import { mirrored, type Moment, solveBoundary, type Stage } from './law.ts';
import { independentIncrements } from './recursion.ts';
import { cumulativeAlpha, shareOf } from './spending.ts';

export interface FutilityQuestion {
  futility: Futility;
  plannedLooks: number;
  effect?: EffectScale;
  /** The drift that beta is spent under, or the design's. */
  drift: number;
  /** With their futility boundaries, binding or not. */
  earlier: Stage[];
  betaSpent: number;
  now: Moment & Occasion;
  remaining: () => Stage[];
}

export function solveFutility(question: FutilityQuestion): { boundary: number | null; betaSpent: number } {
  const { futility, plannedLooks, drift, earlier, betaSpent, now } = question;
  const { rule, beta = 0 } = futility;
  const { information } = now;
  const mean = drift * Math.sqrt(information);
  if (!isSpending(rule)) {
    const prospect = { ...now, beta, plannedLooks, drift, effect: question.effect, remaining: question.remaining };
    return { boundary: familyOf(rule).futile?.(rule, prospect) ?? null, betaSpent };
  }
  const cumulative = cumulativeAlpha({ alpha: beta, rule }, 1, now);
  const share = shareOf(cumulative, betaSpent);
  if (share === 0) return { boundary: null, betaSpent };
  return {
    boundary: -solveBoundary(independentIncrements(mirrored(earlier), now, -drift), share, -mean),
    betaSpent: cumulative,
  };
}
