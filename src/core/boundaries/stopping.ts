// Whether a simulated trial stops. The answer is always that of `judge`, which is asked only when z is too near to tell.
import { normalDeviate, normalTail } from '../numerics/distributions.ts';
import { type Bracket, type Drain, exactly, leastBoundary, NEVER_CROSSED } from './brackets.ts';
import { type AnyRule, familyOf, isSpending } from './families/index.ts';
import { solveFutility } from './futility.ts';
import { hasGrown } from './growth.ts';
import { judgeAll, type Judged, type Rules, standing, type Step } from './monitor.ts';
import { roughIncrements } from './recursion.ts';
import { demandOf } from './rejection.ts';
import { cumulativeAlpha } from './spending.ts';

/** "end" is the last look, or a rule that has closed, without a crossing. */
export type Stop = 'efficacy' | 'harm' | 'futility' | 'end';

/** Room for the error of a solved boundary. */
const MARGIN = 1e-6;
const SIMULATED_MARGIN = 0.03;
/** Ten times the greatest error seen in a rough boundary, where each look spends at least `LEAST_SHARE` of its level. */
export const ROUGH_MARGIN = 5e-3;
export const LEAST_SHARE = 0.05;

const NO_DRAINS: Drain[] = [];

/** What is known of one boundary's earlier looks. Harm and futility are taken on −z, so that each is crossed upward. */
class Side {
  /** At least what `judge` would have recorded. */
  spent = 0;
  /** Its boundaries, as the other side of the test sees them. */
  drains: Drain[] = [];

  add(information: number, bracket: Bracket): Bracket {
    if (bracket.least < Infinity) this.drains.push({ information, edge: -bracket.least });
    return bracket;
  }

  /** For a look at which the rule sets none. Undefined if an earlier one then stands. */
  without(rule: AnyRule): Bracket | undefined {
    return this.drains.length > 0 && standing(rule, [0]) !== null ? undefined : NEVER_CROSSED;
  }

  /** Takes a look as it was solved. */
  set(information: number, boundary: number | null, spent: number): void {
    this.drains = this.drains.filter((drain) => drain.information < information);
    this.add(information, exactly(boundary ?? Infinity));
    this.spent = spent;
  }
}

/** Undefined if it is too near to tell. */
const crosses = (z: number, { least, most }: Bracket) => (z >= most ? true : z < least ? false : undefined);

const isClear = (z: number, boundary: number | null) => boundary === null || Math.abs(z - boundary) > ROUGH_MARGIN;

const harmZ = ({ z, zAgainstControl = z }: Step) => zAgainstControl ?? Infinity;

/** Such a share may be none to `judge`. */
const isDust = (share: number, before: number) => share <= before * 1e-6 || share < 1e-200;

function unforeseen(): never {
  throw new Error('Only conditional power may ask for the looks to come.');
}

export class Stopping {
  private readonly rules: Rules;
  private readonly exactLaw: boolean;
  private readonly judged: Judged[] = [];
  private waiting: Step[] = [];
  private readonly efficacy = new Side();
  private readonly harm = new Side();
  private readonly futility = new Side();
  /** The last look that had information. */
  private last?: Step;
  /** Whether the efficacy rule ends at that look. */
  private closes = false;
  private bounded: boolean;
  /** Whether every look so far is of the kind for which the rough law's error is known. */
  private regular: boolean;

  /** The rough law stands in only for the exact one. */
  constructor(rules: Rules, exactLaw = true) {
    const { futility, sides } = rules.boundary;
    this.rules = rules;
    this.exactLaw = this.regular = exactLaw;
    // Brackets hold whatever the correlations, until one boundary takes paths from another.
    const unknown = futility?.binding
      ? rules.bySize || !exactLaw || sides === 2
      : rules.bySize && futility && isSpending(futility.rule);
    this.bounded = !rules.split && !unknown;
  }

  /** A boundary is at most the quantile of this look's share, and at least about that of all that has been spent. */
  private solved(share: number, least: number, mean: number, margin: number): Bracket | undefined {
    if (!(least > -Infinity)) return undefined;
    if (share < LEAST_SHARE * normalTail(least - mean)) this.regular = false;
    return { least: least - margin, most: mean + normalDeviate(share) + margin };
  }

  /** Undefined, here and for futility, where only `judge` can tell what the look does to the ledger. */
  private rejection(side: Side, step: Step): Bracket | undefined {
    const { boundary, plannedLooks, looks, effect } = this.rules;
    const forHarm = side === this.harm;
    const own = forHarm ? boundary.harm : boundary;
    if (!own) return NEVER_CROSSED;
    const { alpha, rule } = own;
    const sides = forHarm ? 1 : boundary.sides;
    const demand = demandOf({ alpha, rule, sides, plannedLooks, looks, effect, forHarm }, step);
    if (!forHarm) this.closes = 'closes' in demand && demand.closes;
    if ('reason' in demand) return forHarm ? side.without(rule) : NEVER_CROSSED;
    const { level = Infinity, value } = demand;
    const before = side.spent;
    if (isDust(level - before, before)) return undefined;
    if (value !== undefined) {
      side.spent += sides * normalTail(value);
      return side.spent > level ? undefined : side.add(step.information, exactly(value));
    }
    side.spent = level;
    const drains = !forHarm && boundary.futility?.binding ? this.futility.drains : NO_DRAINS;
    const least = leastBoundary(level / sides, 0, step.information, drains);
    // A boundary that would not be positive is left out.
    const bracket =
      least > 0 && this.solved((level - before) / sides, least, 0, this.exactLaw ? MARGIN : SIMULATED_MARGIN);
    return bracket ? side.add(step.information, bracket) : undefined;
  }

  private futile(step: Step): Bracket | undefined {
    const { boundary, plannedLooks, effect, betaDrift, design } = this.rules;
    const { futility } = boundary;
    if (!futility || step.final || this.closes) return NEVER_CROSSED;
    const { rule, beta = 0 } = futility;
    const { information } = step;
    const side = this.futility;
    const drift = betaDrift ?? design?.drift ?? 0;
    if (familyOf(rule).byPower) return undefined;
    if (!isSpending(rule)) {
      const question = {
        futility,
        plannedLooks,
        effect,
        drift,
        earlier: [],
        betaSpent: 0,
        now: step,
        remaining: unforeseen,
      };
      const value = solveFutility(question).boundary;
      return value === null ? side.without(rule) : side.add(information, exactly(-value));
    }
    const before = side.spent;
    const level = (side.spent = cumulativeAlpha({ alpha: beta, rule }, 1, step));
    if (isDust(level - before, before)) return undefined;
    const drains = this.efficacy.drains.filter((drain) => drain.information < information);
    // The lower boundary of a two-sided test takes paths as futility does, but records no beta.
    let unrecorded = 0;
    if (boundary.sides === 2)
      for (const own of drains) unrecorded += normalTail(drift * Math.sqrt(own.information) - own.edge);
    const mean = -drift * Math.sqrt(information);
    const bracket = this.solved(
      level - before,
      leastBoundary(level + unrecorded, mean, information, drains),
      mean,
      MARGIN,
    );
    return bracket && side.add(information, bracket);
  }

  /** Solves only the boundaries in doubt, and those that they rest on. */
  private byRoughLaw(z: number, withHarm: boolean, withFutility: boolean): Stop | null | undefined {
    const { harm, futility, sides } = this.rules.boundary;
    const boundary = {
      ...this.rules.boundary,
      harm: withHarm ? harm : undefined,
      futility: withFutility || futility?.binding ? futility : undefined,
    };
    const rules = { ...this.rules, boundary, law: roughIncrements, betaLaw: roughIncrements };
    const now = judgeAll(rules, this.judged, this.waiting)[this.waiting.length - 1];
    const clear =
      isClear(sides === 2 ? Math.abs(z) : z, now.boundary) &&
      isClear(z, now.futilityBoundary) &&
      isClear(harmZ(now), now.harmBoundary);
    return clear ? stopOf(now) : undefined;
  }

  private quickly(step: Step): Stop | null | undefined {
    const { z, information, size } = step;
    if (information === 0 || step.idle) return step.final ? 'end' : null;
    const grown =
      hasGrown(information, this.last?.information) && !(this.rules.bySize && size && !hasGrown(size, this.last?.size));
    // Otherwise the correlations may now change, and with them what the earlier looks have spent.
    this.bounded = grown;
    this.last = step;
    if (!grown || z === null) return this.irregular();
    const [harm, efficacy] = [this.rejection(this.harm, step), this.rejection(this.efficacy, step)];
    if (!harm || !efficacy) return this.irregular();
    const harmed = crosses(-harmZ(step), harm);
    if (harmed) return 'harm';
    const crossed = crosses(this.rules.boundary.sides === 2 ? Math.abs(z) : z, efficacy);
    const futility = crossed ? NEVER_CROSSED : this.futile(step);
    if (!futility) return this.irregular();
    const futile = crosses(-z, futility);
    if (harmed === undefined || crossed === undefined || futile === undefined)
      return this.regular ? this.byRoughLaw(z, harmed !== false, futile !== false) : undefined;
    if (crossed) return z > 0 ? 'efficacy' : 'harm';
    return futile ? 'futility' : step.final || this.closes ? 'end' : null;
  }

  private irregular(): undefined {
    this.regular = false;
  }

  private inFull(): Stop | null {
    this.judged.push(...judgeAll(this.rules, this.judged, this.waiting));
    this.waiting = [];
    const now = this.judged[this.judged.length - 1];
    const { information, futilityBoundary, harmBoundary } = now;
    this.efficacy.set(information, now.boundary, now.alphaSpent);
    this.harm.set(information, harmBoundary === null ? null : -harmBoundary, now.harmAlphaSpent);
    this.futility.set(information, futilityBoundary === null ? null : -futilityBoundary, now.betaSpent);
    // A futility boundary that stands from an earlier look spends beta without recording it.
    if (futilityBoundary !== null && now.betaSpent > 0 && now.betaSpent === this.judged.at(-2)?.betaSpent)
      this.bounded = false;
    return stopOf(now);
  }

  /** Takes the looks in order. Null means that the trial goes on. */
  at(step: Step): Stop | null {
    this.waiting.push(step);
    const quick = this.bounded ? this.quickly(step) : undefined;
    const stop = quick === undefined ? this.inFull() : quick;
    // Going on past a stop can unbind futility or retrieve alpha.
    if (stop) this.bounded = false;
    return stop;
  }
}

export function stopOf({ crossed, z, harmCrossed, futilityCrossed, closed, final, cases }: Judged): Stop | null {
  if (harmCrossed) return 'harm';
  if (crossed) return cases || (z ?? 0) > 0 ? 'efficacy' : 'harm';
  return futilityCrossed ? 'futility' : closed || final ? 'end' : null;
}
