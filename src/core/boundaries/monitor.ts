// A test's boundaries at one look, from its rules and the ledger. Real looks, `dsmb bounds` and simulations share it.
import { normalDeviate } from '../numerics/distributions.ts';
import { findRootFrom } from '../numerics/roots.ts';
import { isTiedToPlannedLooks } from '../plan/boundary-problems.ts';
import type { Boundary } from '../plan/schema.ts';
import { solveFutility } from './futility.ts';
import { type Law, mirrored, type Moment, type Stage } from './law.ts';
import { independentIncrements } from './recursion.ts';
import { solveRejection } from './rejection.ts';
import type { Occasion } from './spending.ts';

export interface Step extends Moment, Occasion {
  /** Null at a look that is only foreseen. */
  z: number | null;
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
  /** Why there is no boundary. */
  reason: string | null;
}

export type Judged = Step & Verdict;

export interface Rules {
  boundary: Omit<Boundary, 'spendingTime'>;
  plannedLooks: number;
  law: Law;
  /** The looks that the design foresees, and θ in E z = θ√I under its effect. */
  design?: { steps: Step[]; drift: number };
  /** The drift that beta is spent under; `withBetaDrift` finds it. */
  betaDrift?: number;
}

/** Relative growth in information below which two looks are the same look. */
const LEAST_GROWTH = 1e-5;

export const hasGrown = (information: number, before = 0) => information > before * (1 + LEAST_GROWTH);

const hasBoundary = (look: Verdict) =>
  look.boundary !== null || look.futilityBoundary !== null || look.harmBoundary !== null;

export const lastInformation = (history: Judged[]) => history.findLast(hasBoundary)?.information;

/** The looks that still bind. Retrieving alpha forgets every look up to the last crossing that was overruled. */
export function bindingLooks({ boundary }: Rules, history: Judged[]): Judged[] {
  return boundary.afterOverrule === 'retrieve'
    ? history.slice(history.findLastIndex(({ crossed }) => crossed) + 1)
    : history;
}

/** Futility binds only as long as the board has never gone on past it. */
export const futilityBinds = ({ boundary }: Pick<Rules, 'boundary'>, looks: Pick<Verdict, 'futilityCrossed'>[]) =>
  Boolean(boundary.futility?.binding) && !looks.some(({ futilityCrossed }) => futilityCrossed);

/** Where the test goes on, as its false-positive rate is reckoned; or with futility heeded even if it does not bind. */
export function stagesOf(rules: Rules, looks: Judged[], heedFutility = futilityBinds(rules, looks)): Stage[] {
  return looks
    .map(({ look, information, boundary, futilityBoundary }) => {
      const upper = boundary ?? Infinity;
      return {
        look,
        information,
        upper,
        lower: Math.max(
          rules.boundary.sides === 2 ? -upper : -Infinity,
          (heedFutility ? futilityBoundary : null) ?? -Infinity,
        ),
      };
    })
    .filter(({ lower, upper }) => lower > -Infinity || upper < Infinity);
}

/**
 * The design's looks after this one, the last always among them unless its information has been passed. Where
 * extra looks are allowed, this one stands for the design's that is nearest in information, if any is.
 */
export function stepsToCome({ design, boundary }: Rules, now: Step): Step[] {
  const planned = now.final ? [] : (design?.steps ?? []);
  const passed = isTiedToPlannedLooks(boundary.rule)
    ? now.look
    : planned.filter(
        ({ information }, index) =>
          now.information > (information + (index > 0 ? planned[index - 1].information : 0)) / 2,
      ).length;
  const steps = planned.filter(
    (step) => (step.look > passed || step.final) && hasGrown(step.information, now.information),
  );
  return steps.map((step, index) => ({ ...step, look: now.look + index + 1 }));
}

/** Several looks in turn, after those of the ledger. */
export function judgeAll(rules: Rules, history: Judged[], steps: Step[]): Judged[] {
  return steps.reduce((all, step) => [...all, { ...step, ...judge(rules, all, step) }], history).slice(history.length);
}

/** The boundaries that conditional power counts. Futility that does not bind cannot stop a crossing. */
export function stagesToCome(rules: Rules, history: Judged[]): Stage[] {
  const { futility } = rules.boundary;
  const boundary = { ...rules.boundary, harm: undefined, futility: futility?.binding ? futility : undefined };
  const lean = { ...rules, boundary, law: independentIncrements };
  return stagesOf(lean, judgeAll(lean, history, stepsToCome(rules, history[history.length - 1])));
}

function judgeHarm(rules: Rules, history: Judged[], step: Step, harmAlphaSpent: number) {
  const { harm } = rules.boundary;
  if (!harm) return {};
  const earlier = history.flatMap(({ look, information, harmBoundary }) =>
    harmBoundary === null ? [] : [{ look, information, lower: -Infinity, upper: -harmBoundary }],
  );
  const { boundary, spent } = solveRejection({ ...rules, ...harm, sides: 1 }, earlier, harmAlphaSpent, step);
  return {
    harmBoundary: boundary === null ? null : -boundary,
    harmAlphaSpent: spent,
    harmCrossed: boundary !== null && -(step.z ?? Infinity) >= boundary,
  };
}

function judgeFutility(rules: Rules, history: Judged[], now: Judged) {
  const { futility } = rules.boundary;
  if (!futility || now.final || now.closed || now.boundary === null) return {};
  const { boundary, betaSpent } = solveFutility({
    futility,
    plannedLooks: rules.plannedLooks,
    drift: rules.betaDrift ?? rules.design?.drift ?? 0,
    earlier: stagesOf(rules, history, true),
    betaSpent: now.betaSpent,
    now,
    remaining: () => stagesToCome(rules, [...history, { ...now, crossed: false }]),
  });
  const futilityBoundary = boundary === null ? null : Math.min(boundary, now.boundary);
  return {
    futilityBoundary,
    betaSpent,
    futilityCrossed: futilityBoundary !== null && !now.crossed && (now.z ?? Infinity) <= futilityBoundary,
  };
}

/** Earlier boundaries are read from the history, and never solved again. */
export function judge(rules: Rules, history: Judged[], step: Step): Verdict {
  const binding = bindingLooks(rules, history);
  const idle: Verdict = {
    boundary: null,
    boundaryError: null,
    alphaSpent: binding.at(-1)?.alphaSpent ?? 0,
    crossed: false,
    closed: binding.at(-1)?.closed ?? false,
    futilityBoundary: null,
    betaSpent: history.at(-1)?.betaSpent ?? 0,
    futilityCrossed: false,
    harmBoundary: null,
    harmAlphaSpent: history.at(-1)?.harmAlphaSpent ?? 0,
    harmCrossed: false,
    reason: null,
  };
  if (step.information === 0) return { ...idle, reason: 'The data hold no information on the comparison.' };
  if (!hasGrown(step.information, lastInformation(history)))
    return { ...idle, reason: 'Information has not grown since the last boundary.' };
  const harm = judgeHarm(rules, history, step, idle.harmAlphaSpent);
  if (idle.closed) return { ...idle, ...harm, reason: 'The test closed at an earlier look.' };
  const {
    boundary,
    error,
    spent,
    closed,
    reason = null,
  } = solveRejection({ ...rules, ...rules.boundary }, stagesOf(rules, binding), idle.alphaSpent, step);
  const crossed =
    boundary !== null && step.z !== null && (rules.boundary.sides === 2 ? Math.abs(step.z) : step.z) >= boundary;
  const verdict = { ...idle, ...harm, boundary, boundaryError: error, alphaSpent: spent, crossed, closed, reason };
  return { ...verdict, ...judgeFutility(rules, history, { ...step, ...verdict }) };
}

/** Beta is spent under the drift at which the futility and efficacy boundaries of the design's looks meet at its end. */
export function withBetaDrift(rules: Rules): Rules {
  const { design, boundary } = rules;
  const { beta, rule } = boundary.futility ?? {};
  if (
    !design ||
    beta === undefined ||
    rule?.family === 'conditional-power' ||
    rule?.family === 'modified-haybittle-peto'
  )
    return rules;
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
