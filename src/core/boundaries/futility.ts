// The z at or below which a test is futile, at one interim look.
import { findRootFrom } from '../numerics/roots.ts';
import type { Futility } from '../plan/schema.ts';
import { modifiedHaybittlePeto } from './constants.ts';
import { mirrored, type Moment, solveBoundary, type Stage } from './law.ts';
import { conditionalPower } from './power.ts';
import { independentIncrements } from './recursion.ts';
import { cumulativeAlpha, type Occasion, shareOf } from './spending.ts';

export interface FutilityQuestion {
  futility: Futility;
  plannedLooks: number;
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
  // Lai and Su (6b): significantly short of the design effect.
  if (rule.family === 'modified-haybittle-peto')
    return { boundary: mean - modifiedHaybittlePeto(rule.epsilon * beta, 1, plannedLooks), betaSpent };
  if (rule.family === 'conditional-power') {
    const remaining = question.remaining();
    const power = (z: number) =>
      conditionalPower({ z, information }, remaining, rule.under === 'trend' ? z / Math.sqrt(information) : drift);
    return { boundary: findRootFrom((z) => power(z) - rule.threshold, 0, 1, 30) ?? null, betaSpent };
  }
  const cumulative = cumulativeAlpha({ alpha: beta, rule }, 1, now);
  const share = shareOf(cumulative, betaSpent);
  if (share === 0) return { boundary: null, betaSpent };
  return {
    boundary: -solveBoundary(independentIncrements(mirrored(earlier), now, -drift), share, -mean),
    betaSpent: cumulative,
  };
}
