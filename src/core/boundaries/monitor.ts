// A test's boundaries at one look, from its rules and the ledger. Real looks, `dsmb bounds` and simulations share it.
import { normalDeviate } from '../numerics/distributions.ts';
import { findRootFrom } from '../numerics/roots.ts';
import type { Boundary } from './boundary.ts';
import type { Budget, Occasion } from './families/definition.ts';
import { type AnyRule, type BoundaryRule, familyOf, isSpending, spendsByTime } from './families/index.ts';
import { solveFutility } from './futility.ts';
import { type Measured, onOneScale, type Scaled } from './growth.ts';
import { horizonOf } from './horizon.ts';
import { type Law, mirrored, type Stage, upwardChance } from './law.ts';
import { bindingLooks, futilityBinds, isAfterItsEnd } from './ledger.ts';
import { independentIncrements } from './recursion.ts';
import { borrowed, demandOf, solveRejection } from './rejection.ts';
import { nothingToSpend, shareOf } from './spending.ts';
import { type Cases, isSplit, judgeSplit, type Split } from './split.ts';

export { bindingLooks, futilityBinds };

export interface Step extends Measured, Occasion {
  /** Null at a look that is only foreseen. */
  z: number | null;
  /** Where z is against a margin. Harm is judged by this one. */
  zAgainstControl?: number | null;
  /** Why the test is not made at this look, which then has no boundary and enters no correlation. */
  idle?: string;
  /** E z = θ × this, where that is not √information. */
  driftFactor?: number;
  /** With it, where sizes replace information: the earlier look's E z = θ√information × this. */
  earlierFactor?: number;
  /** For a case split. */
  cases?: Cases;
  /** For each earlier look, how many of its cases have since been missing from a look. Absent if none have. */
  withdrawn?: number[];
}

export interface Verdict {
  boundary: number | null;
  /** The boundary's standard error, where it is simulated. */
  boundaryError: number | null;
  /** Cumulative. */
  alphaSpent: number;
  /** At this look alone. */
  crossed: boolean;
  closed: boolean;
  futilityBoundary: number | null;
  betaSpent: number;
  futilityCrossed: boolean;
  harmBoundary: number | null;
  harmAlphaSpent: number;
  harmCrossed: boolean;
  /** Why there is no efficacy boundary. */
  reason: string | null;
  /** For a case split, with the boundaries as counts. */
  cases?: Cases;
}

export type Judged = Step & Verdict;

/** A look on the scale that the correlations come from. */
type Placed = Judged & Pick<Stage, 'bySize'>;

export function placed(rules: Rules, looks: Judged[]): Scaled<Placed> {
  const scaled = onOneScale(
    looks.map((look) => (look.idle ? { ...look, information: 0 } : look)),
    rules.bySize,
  );
  return scaled.bySize ? { ...scaled, looks: scaled.looks.map((look) => ({ ...look, bySize: true })) } : scaled;
}

export interface Rules extends Pick<Budget, 'plannedLooks' | 'looks' | 'effect'> {
  boundary: Omit<Boundary, 'spendingTime'>;
  law: Law;
  /** The test is on the split of its cases, whose exact law takes the place of `law`. */
  split?: Split;
  /** The looks that the design foresees, and θ in E z = θ√I under its effect. */
  design?: { steps: Step[]; drift: number };
  /** Whether its looks correlate by the size of their data from the start. */
  bySize?: boolean;
  /** Whether spending time is on a scale of the plan's. */
  timed?: boolean;
  /** Whether the trial ends with its spending time, whatever information the design foresaw. */
  paced?: boolean;
  /** Whether the design's looks have dates, and so say how information grows with the calendar. */
  dated?: boolean;
  /** The drift that beta is spent under; `withBetaDrift` finds it. */
  betaDrift?: number;
}

/** Where the test goes on, as its false-positive rate is reckoned; or with futility heeded even if it does not bind. */
export function stagesOf(rules: Rules, looks: Placed[], heedFutility = futilityBinds(rules, looks)): Stage[] {
  return looks
    .map(({ look, information, bySize, boundary, futilityBoundary }) => {
      const upper = boundary ?? Infinity;
      return {
        look,
        information,
        bySize,
        upper,
        lower: Math.max(
          rules.boundary.sides === 2 ? -upper : -Infinity,
          (heedFutility ? futilityBoundary : null) ?? -Infinity,
        ),
      };
    })
    .filter(({ lower, upper }) => lower > -Infinity || upper < Infinity);
}

/** A look as it could have been foreseen, so that other rules can be tried on it. */
export const unseen = ({ look, final, information, size, spendingTime, withdrawn, idle }: Step): Step => ({
  look,
  final,
  information,
  size,
  spendingTime,
  withdrawn,
  idle,
  z: null,
});

/** Several looks in turn, after those of the ledger. */
export function judgeAll(rules: Rules, history: Judged[], steps: Step[]): Judged[] {
  return steps.reduce((all, step) => [...all, { ...step, ...judge(rules, all, step) }], history).slice(history.length);
}

/** The efficacy boundaries of these looks at another level. Each look has its own rule in `planned`. */
export function atLevel(rules: Rules, alpha: number, looks: Step[], planned: BoundaryRule[]): Judged[] {
  const judged: Judged[] = [];
  for (const [index, step] of looks.entries()) {
    const { sides, rule, afterOverrule } = rules.boundary;
    const boundary = { alpha, sides, rule: planned.at(index) ?? rule, afterOverrule };
    judged.push({ ...step, ...judge({ ...rules, boundary }, judged, step) });
  }
  return judged;
}

/** The boundaries that conditional power counts. Futility that does not bind cannot stop a crossing. */
export function stagesToCome(rules: Rules, history: Judged[]): Stage[] {
  const { futility } = rules.boundary;
  const boundary = { ...rules.boundary, harm: undefined, futility: futility?.binding ? futility : undefined };
  const lean = { ...rules, boundary, law: independentIncrements };
  return stagesOf(lean, judgeAll(lean, history, horizonOf(rules, history[history.length - 1]).steps));
}

/** Recorded alpha was reckoned under the correlations of its day. Under new ones, the same boundaries attain another level. */
function attainedBy({ law }: Rules, earlier: Stage[], sides: number, recorded: number, now: Placed): number {
  if (!now.bySize || law.byInfluence) return recorded;
  const attained = sides * upwardChance(law, earlier, 0);
  return Math.abs(attained - recorded) > 1e-7 * recorded ? attained : recorded;
}

/** Where a rule by time has nothing new to spend, its last boundary stands. A share of 0 that the plan wrote means none. */
export const standing = (rule: AnyRule, boundaries: (number | null)[]) =>
  ((familyOf(rule).tied && !familyOf(rule).atEqualSteps) || familyOf(rule).byPower
    ? null
    : boundaries.findLast((boundary) => boundary !== null)) ?? null;

function judgeHarm(rules: Rules, history: Placed[], now: Placed) {
  const { harm } = rules.boundary;
  if (!harm) return {};
  const earlier = history.flatMap(({ look, information, bySize, harmBoundary }) =>
    harmBoundary === null ? [] : [{ look, information, bySize, lower: -Infinity, upper: -harmBoundary }],
  );
  const before = attainedBy(rules, earlier, 1, now.harmAlphaSpent, now);
  const solved = solveRejection({ ...rules, ...harm, sides: 1, forHarm: true }, earlier, before, now);
  const uppers = earlier.map(({ upper }) => upper);
  const boundary = solved.boundary ?? standing(harm.rule, uppers);
  if (boundary === null) return { harmAlphaSpent: before };
  const z = now.zAgainstControl === undefined ? now.z : now.zAgainstControl;
  return {
    harmBoundary: -boundary,
    harmAlphaSpent: solved.boundary === null ? before + rules.law(earlier, now, 0).chance(boundary) : solved.spent,
    harmCrossed: z !== null && -z >= boundary,
  };
}

function judgeFutility(rules: Rules, history: Placed[], now: Placed, remaining: () => Stage[]) {
  const { futility } = rules.boundary;
  if (!futility || now.final || now.closed) return {};
  const solved = solveFutility({
    futility,
    plannedLooks: rules.plannedLooks,
    effect: rules.effect,
    drift: rules.betaDrift ?? rules.design?.drift ?? 0,
    // Where the two boundaries met, no trial went on by the rule, and there would be no chance left to spend beta on.
    earlier: stagesOf(rules, history, true).map((own) => (own.lower < own.upper ? own : { ...own, lower: -Infinity })),
    betaSpent: now.betaSpent,
    now,
    remaining,
  });
  const earlier = history.map(({ futilityBoundary }) => futilityBoundary);
  const boundary = solved.boundary ?? standing(futility.rule, earlier);
  const futilityBoundary = boundary === null ? null : Math.min(boundary, now.boundary ?? Infinity);
  return {
    futilityBoundary,
    betaSpent: solved.betaSpent,
    futilityCrossed: futilityBoundary !== null && !now.crossed && (now.z ?? Infinity) <= futilityBoundary,
  };
}

const NO_NEWS = {
  none: 'Information has not grown since the last boundary.',
  unmeasured: 'Information has not grown since the last boundary, and the design gives no "size" to take its place.',
};

function judgeEfficacy(rules: Rules, history: Placed[], now: Placed, news: Scaled<Placed>['news']): Partial<Verdict> {
  if (now.closed) return { reason: 'The test closed at an earlier look.' };
  const rule = { ...rules, ...rules.boundary };
  if (news !== 'some') {
    // The same data are tested again only where the rule ends, so that none of its alpha is lost.
    const demand = demandOf(rule, now);
    if (news === 'unmeasured' || 'reason' in demand || !demand.closes) return { reason: NO_NEWS[news] };
  }
  const earlier = stagesOf(rules, bindingLooks(rules, history));
  const before = attainedBy(rules, earlier, rule.sides, now.alphaSpent, now);
  const solved = solveRejection(rule, earlier, before, now);
  const last = spendsByTime(rule.rule) ? earlier.findLast(({ upper }) => upper < Infinity)?.upper : undefined;
  const borrows =
    solved.reason === nothingToSpend(rule, before) && last !== undefined && shareOf(rule.alpha, before) > 0;
  const {
    boundary,
    error,
    spent,
    closed,
    reason = null,
  } = borrows ? borrowed(rule, earlier, before, now, last) : solved;
  const crossed = boundary !== null && now.z !== null && (rule.sides === 2 ? Math.abs(now.z) : now.z) >= boundary;
  return { boundary, boundaryError: error, alphaSpent: spent, crossed, closed, reason };
}

/** Earlier boundaries are read from the history, and never solved again. Efficacy, harm and futility each stand alone. */
export function judge(rules: Rules, history: Judged[], step: Step): Verdict {
  const binding = (isAfterItsEnd(step) ? history : bindingLooks(rules, history)).at(-1);
  const idle: Verdict = {
    boundary: null,
    boundaryError: null,
    alphaSpent: binding?.alphaSpent ?? 0,
    crossed: false,
    closed: binding?.closed ?? false,
    futilityBoundary: null,
    betaSpent: history.at(-1)?.betaSpent ?? 0,
    futilityCrossed: false,
    harmBoundary: null,
    harmAlphaSpent: history.at(-1)?.harmAlphaSpent ?? 0,
    harmCrossed: false,
    reason: null,
  };
  if (step.idle) return { ...idle, reason: step.idle };
  if (isSplit(rules)) return judgeSplit(rules, history, step, idle, judgeAll);
  if (step.information === 0) return { ...idle, reason: 'The data hold no information on the comparison.' };
  const { looks, news } = placed(rules, [...history, { ...step, ...idle }]);
  const [earlier, now] = [looks.slice(0, -1), looks[looks.length - 1]];
  const verdict = { ...idle, ...judgeHarm(rules, earlier, now), ...judgeEfficacy(rules, earlier, now, news) };
  const remaining = () => stagesToCome(rules, [...history, { ...step, ...verdict, crossed: false }]);
  return { ...verdict, ...judgeFutility(rules, earlier, { ...now, ...verdict }, remaining) };
}

/** Beta is spent under the drift at which the futility and efficacy boundaries of the design's looks meet at its end. */
export function withBetaDrift(rules: Rules): Rules {
  const { design, boundary } = rules;
  const { beta, rule } = boundary.futility ?? {};
  if (!design || rules.split || beta === undefined || !rule || !isSpending(rule)) return rules;
  const root = Math.sqrt(design.steps[design.steps.length - 1].information);
  const surplusPower = (mean: number) => {
    const trial = {
      ...rules,
      boundary: { ...boundary, harm: undefined },
      law: independentIncrements,
      betaDrift: mean / root,
    };
    const stages = stagesOf(trial, judgeAll(trial, [], design.steps), true);
    const ends = mirrored(
      stages.map((stage, index) => (index === stages.length - 1 ? { ...stage, lower: stage.upper } : stage)),
    );
    return ends.reduce(
      (left, stage, index) =>
        left - independentIncrements(ends.slice(0, index), stage, -mean / root).chance(stage.upper),
      beta,
    );
  };
  const fixedSample = normalDeviate(boundary.alpha / boundary.sides) + normalDeviate(beta);
  return { ...rules, betaDrift: (findRootFrom(surplusPower, fixedSample, 0.1, 20) ?? fixedSample) / root };
}
