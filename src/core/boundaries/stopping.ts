// Whether a simulated trial stops. The answer is always that of `judge`, which is asked only when z is too near to tell.
import { quickDeviate, quickTail } from '../numerics/quick-normal.ts';
import {
  type Bracket,
  type Ceiling,
  type Drain,
  exactly,
  leastBoundary,
  mostChance,
  NEVER_CROSSED,
} from './brackets.ts';
import { type AnyRule, familyOf, isSpending } from './families/index.ts';
import { solveFutility } from './futility.ts';
import { hasGrown } from './growth.ts';
import { judgeAll, type Judged, type Rules, standing, type Step } from './monitor.ts';
import { demandOf } from './rejection.ts';
import { type BracketedLook, LEAST_SHARE, ROUGH_LAWS, roughBoundaries, type Walk } from './rough.ts';
import { cumulativeAlpha } from './spending.ts';

/** "end" is the last look, or a rule that has closed, without a crossing. */
export type Stop = 'efficacy' | 'harm' | 'futility' | 'end';

/** Room for the error of a solved boundary, and of the quick normal law. */
const MARGIN = 5e-6;
const SIMULATED_MARGIN = 0.03;
/** The most by which `quickTail` can fall short. */
const TAIL_ROOM = 1 + 2e-7;

const NO_DRAINS: Drain[] = [];
const ALONE: Walk = { twoSided: false, binding: false };

/** What is known of one boundary's earlier looks. Harm and futility are taken on −z, so that each is crossed upward. */
class Side {
  /** At least what `judge` would have recorded. */
  spent = 0;
  /** Its boundaries, as the other side of the test sees them. */
  drains: (Drain & Ceiling)[] = [];

  add(information: number, bracket: Bracket): Bracket {
    if (bracket.least < Infinity) this.drains.push({ information, edge: -bracket.least, most: bracket.most });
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
  private readonly looks: BracketedLook[] = [];
  private readonly harmLooks: BracketedLook[] = [];
  /** The one that beta is spent under. */
  private readonly drift: number;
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
    this.drift = rules.betaDrift ?? rules.design?.drift ?? 0;
    this.exactLaw = this.regular = exactLaw;
    // Brackets hold whatever the correlations, until one boundary takes paths from another.
    const unknown = futility?.binding
      ? rules.bySize || !exactLaw || sides === 2
      : rules.bySize && futility && isSpending(futility.rule);
    this.bounded = !rules.split && !unknown;
  }

  /** A boundary is at most the quantile of this look's share, and at least about that of all that has been spent. */
  private solved(level: number, share: number, least: number, mean: number, margin: number): Bracket | undefined {
    if (!(least > -Infinity)) return undefined;
    if (share < LEAST_SHARE * quickTail(least - mean)) this.regular = false;
    return { least: least - margin, most: mean + quickDeviate(share) + margin, spends: { level, share, mean } };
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
      side.spent += sides * quickTail(value) * TAIL_ROOM;
      return side.spent > level ? undefined : side.add(step.information, exactly(value));
    }
    side.spent = level;
    const drains = !forHarm && boundary.futility?.binding ? this.futility.drains : NO_DRAINS;
    const least = leastBoundary(level / sides, 0, step.information, drains);
    // A boundary that would not be positive is left out.
    const bracket =
      least > 0 &&
      this.solved(level / sides, (level - before) / sides, least, 0, this.exactLaw ? MARGIN : SIMULATED_MARGIN);
    return bracket ? side.add(step.information, bracket) : undefined;
  }

  private futile(step: Step): Bracket | undefined {
    const { boundary, plannedLooks, effect } = this.rules;
    const { futility } = boundary;
    if (!futility || step.final || this.closes) return NEVER_CROSSED;
    const { rule, beta = 0 } = futility;
    const { information } = step;
    const { futility: side, drift } = this;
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
      for (const own of drains) unrecorded += quickTail(drift * Math.sqrt(own.information) - own.edge);
    const mean = -drift * Math.sqrt(information);
    const bracket = this.solved(
      level,
      level - before,
      leastBoundary(level + unrecorded, mean, information, drains),
      mean,
      MARGIN,
    );
    return bracket && side.add(information, bracket);
  }

  /** Undefined if it is too near to tell. */
  private crosses(z: number, side: Side, { least, most, spends }: Bracket): boolean | undefined {
    if (z >= most || z < least) return z >= most;
    const [before, now] = [side.drains.at(-2), side.drains.at(-1)];
    if (!spends || !before || !now || !this.exactLaw || this.rules.bySize) return undefined;
    return mostChance(z - MARGIN, spends.mean, now.information, before) < spends.share || undefined;
  }

  /** Whether z crosses the last upper boundary of these looks, and −z the lower. Undefined if it is too near to tell. */
  private byRoughLaws(z: number, looks: BracketedLook[], walk: Walk): [boolean, boolean] | undefined {
    if (!this.regular) return undefined;
    const size = walk.twoSided ? Math.abs(z) : z;
    for (const rough of ROUGH_LAWS) {
      const { up, down } = roughBoundaries(rough, looks, walk);
      if (Math.abs(size - up) > rough.margin && Math.abs(z + down) > rough.margin) return [size > up, -z > down];
    }
    return undefined;
  }

  private quickly(step: Step): Stop | null | undefined {
    const { z, information, size } = step;
    const { boundary, bySize } = this.rules;
    if (information === 0 || step.idle) return step.final ? 'end' : null;
    const grown =
      hasGrown(information, this.last?.information) && !(bySize && size && !hasGrown(size, this.last?.size));
    // Otherwise the correlations may now change, and with them what the earlier looks have spent.
    this.bounded = grown;
    this.last = step;
    if (!grown || z === null) return this.irregular();
    const [harm, efficacy] = [this.rejection(this.harm, step), this.rejection(this.efficacy, step)];
    if (!harm || !efficacy) return this.irregular();
    if (bySize && !size) this.regular = false;
    const scale = bySize && size ? size : information;
    if (boundary.harm) this.harmLooks.push({ information: scale, up: harm, down: NEVER_CROSSED });
    const harmed =
      this.crosses(-harmZ(step), this.harm, harm) ?? this.byRoughLaws(-harmZ(step), this.harmLooks, ALONE)?.[0];
    if (harmed) return 'harm';
    const twoSided = boundary.sides === 2;
    let crossed = this.crosses(twoSided ? Math.abs(z) : z, this.efficacy, efficacy);
    const futility = crossed ? NEVER_CROSSED : this.futile(step);
    if (!futility) return this.irregular();
    this.looks.push({ information: scale, up: efficacy, down: futility });
    let futile = this.crosses(-z, this.futility, futility);
    if (crossed === undefined || futile === undefined) {
      const binding = boundary.futility?.binding ?? false;
      const drift = binding || futile !== false ? this.drift : undefined;
      [crossed, futile] = this.byRoughLaws(z, this.looks, { twoSided, binding, drift }) ?? [];
    }
    if (harmed === undefined || crossed === undefined) return undefined;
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
