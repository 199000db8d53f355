// Whether a simulated trial stops. The answer is always that of `judge`, which is asked only when z is too near to tell.
import { normalDeviate, normalTail } from '../numerics/distributions.ts';
import { spendsByTime } from './families/index.ts';
import { hasGrown } from './growth.ts';
import { judgeAll, type Judged, type Rules, type Step } from './monitor.ts';
import { roughIncrements } from './recursion.ts';
import { demandOf } from './rejection.ts';

/** "end" is the last look, or a rule that has closed, without a crossing. */
export type Stop = 'efficacy' | 'harm' | 'futility' | 'end';

/** Room for the error of a solved boundary. */
const MARGIN = 1e-6;
const SIMULATED_MARGIN = 0.03;
/** Ten times the greatest error seen in a rough boundary, where each look spends at least `LEAST_SHARE` of its level. */
export const ROUGH_MARGIN = 5e-3;
export const LEAST_SHARE = 0.05;

export class Stopping {
  private readonly rules: Rules;
  private readonly judged: Judged[] = [];
  private waiting: Step[] = [];
  /** Bounds on what `judge` would have recorded so far. */
  private mostSpent = 0;
  private mostInformation = 0;
  private bounded: boolean;
  /** Whether every look so far is of the kind for which the rough law's error is known. */
  private regular: boolean;

  /** Room for the error of the law's own boundaries. */
  private readonly margin: number;

  /** The bounds hold whatever the correlations. The rough law stands in only for the exact one. */
  constructor(rules: Rules, exactLaw = true) {
    this.rules = rules;
    this.bounded = !rules.split && !rules.boundary.futility && !rules.boundary.harm;
    [this.regular, this.margin] = [exactLaw, exactLaw ? MARGIN : SIMULATED_MARGIN];
  }

  /** A boundary is at least the quantile of all the alpha spent, and at most that of this look's share. */
  private byBounds(step: Step): Stop | null | undefined {
    const { alpha, rule, sides } = this.rules.boundary;
    if (step.z === null || step.information === 0 || step.idle) return step.final ? 'end' : null;
    if (!hasGrown(step.information, this.mostInformation)) {
      // The correlations may now change, and with them what the earlier looks have spent.
      this.bounded = false;
      return undefined;
    }
    this.mostInformation = step.information;
    const demand = demandOf({ ...this.rules, alpha, rule, sides }, step);
    if ('reason' in demand) return null;
    const { level, value, closes } = demand;
    const before = this.mostSpent;
    const attained = value === undefined ? Infinity : before + sides * normalTail(value);
    this.mostSpent = Math.max(before, Math.min(level ?? Infinity, attained));
    const size = sides === 2 ? Math.abs(step.z) : step.z;
    const share = (level ?? 1) - before;
    // Such a look may have no boundary, or may close the rule early.
    const odd =
      (level !== undefined && value !== undefined && attained > level) || share <= before * 1e-6 || share < 1e-200;
    if (odd || share < LEAST_SHARE * (level ?? 1)) this.regular = false;
    // A look without a share of its own may borrow from later ones.
    if (before > 0 && share <= before * 1e-6 && spendsByTime(rule)) this.bounded = false;
    if (odd) return undefined;
    if (size >= (value ?? normalDeviate(share / sides) + this.margin)) return step.z > 0 ? 'efficacy' : 'harm';
    if (size < (value ?? normalDeviate((level ?? 1) / sides) - this.margin)) return closes ? 'end' : null;
    return undefined;
  }

  private byRoughLaw(): Stop | null | undefined {
    const now = judgeAll({ ...this.rules, law: roughIncrements }, this.judged, this.waiting)[this.waiting.length - 1];
    const clear = now.z !== null && now.boundary !== null && Math.abs(Math.abs(now.z) - now.boundary) > ROUGH_MARGIN;
    return clear ? stopOf(now) : undefined;
  }

  /** Takes the looks in order. Null means that the trial goes on. */
  at(step: Step): Stop | null {
    this.waiting.push(step);
    let quick = this.bounded ? this.byBounds(step) : undefined;
    if (quick === undefined && this.bounded && this.regular) quick = this.byRoughLaw();
    if (quick !== undefined) return quick;
    this.judged.push(...judgeAll(this.rules, this.judged, this.waiting));
    this.waiting = [];
    return stopOf(this.judged[this.judged.length - 1]);
  }
}

export function stopOf({ crossed, z, harmCrossed, futilityCrossed, closed, final, cases }: Judged): Stop | null {
  if (harmCrossed) return 'harm';
  if (crossed) return cases || (z ?? 0) > 0 ? 'efficacy' : 'harm';
  return futilityCrossed ? 'futility' : closed || final ? 'end' : null;
}
