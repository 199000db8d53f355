// The exact boundaries of a test on the split of its cases between two arms. Few cases on treatment are benefit.
import {
  type Chance,
  countsAt,
  type Gate,
  largestWith,
  largestWithin,
  massUpTo,
  ofOtherArm,
  shiftOdds,
  zOfCount,
} from './counts.ts';
import { type AnyRule, familyOf, isSpending } from './families/index.ts';
import { horizonOf } from './horizon.ts';
import { bindingLooks, futilityBinds } from './ledger.ts';
import type { Judged, Rules, Step, Verdict } from './monitor.ts';
import { cumulativeAlpha, nothingToSpend } from './spending.ts';

/** The chance that a case is on treatment: under the null hypothesis, and if the arms do not differ. */
export interface Split {
  chance: number;
  evenChance: number;
}

export type SplitRules = Rules & { split: Split };

export const isSplit = (rules: Rules): rules is SplitRules => rules.split !== undefined;

/** A boundary is a count on treatment, and null where no count will do. */
export interface Cases {
  /** Null at a look that is only foreseen. */
  treatment: number | null;
  total: number;
  /** At most this many. */
  boundary?: number | null;
  /** At least this many. */
  harm?: number | null;
  futility?: number | null;
}

export const allocationOf = ({ evenChance }: Split) => evenChance / (1 - evenChance);

/** `margin` is a log ratio of rates. */
export function splitAt(allocation: number, margin: number): Split {
  const evenChance = allocation / (1 + allocation);
  return { chance: shiftOdds(evenChance, margin), evenChance };
}

/** What a case tells of the log ratio, under the null hypothesis. */
export const informationPerCase = ({ chance }: Split) => chance * (1 - chance);

export function gatesOf(rules: Rules, looks: Judged[], heedFutility = futilityBinds(rules, looks)) {
  return looks.map(({ look, cases }) => ({
    look,
    total: cases?.total ?? 0,
    low: cases?.boundary ?? -1,
    high: (heedFutility ? cases?.futility : null) ?? Infinity,
  }));
}

/** One look's question, for whichever of its boundaries. */
interface Sitting {
  rules: SplitRules;
  history: Judged[];
  now: Judged;
  total: number;
}

/**
 * The chances of each count now, having passed the gates. Cases since withdrawn may have helped a count past a gate, so
 * the gate is lowered by their number and set on the cases that remain. The chances are then upper bounds.
 */
function massesOf({ history, now, total }: Sitting, gates: (Gate & { look: number })[], chance: number, other = false) {
  const { withdrawn = [] } = [...history, now].findLast((own) => own.withdrawn) ?? {};
  const remaining = (other ? ofOtherArm(gates) : gates).map((gate, index) => {
    const kept = Math.min(total, gate.total - (withdrawn.at(gates[index].look - 1) ?? 0));
    return { ...gate, total: kept, low: gate.low - (gate.total - kept) };
  });
  return countsAt(total, remaining, other ? 1 - chance : chance).masses;
}

/** The count that a spending rule allows, given what it has spent. */
function bySpending(masses: Float64Array, level: number, spent: number) {
  const count = level > 0 ? largestWithin(masses, Math.max(0, level - spent)) : -1;
  return { count, spent: spent + massUpTo(masses, count) };
}

const levelOf = (alpha: number, rule: AnyRule, now: Step) =>
  isSpending(rule) ? cumulativeAlpha({ alpha, rule }, 1, now) : 0;

function judgeEfficacy(sitting: Sitting): Partial<Verdict> & { count?: number } {
  const { rules, history, now, total } = sitting;
  if (now.closed) return { reason: 'The test closed at an earlier look.' };
  const [{ alpha, rule }, { chance }] = [rules.boundary, rules.split];
  const masses = massesOf(sitting, gatesOf(rules, bindingLooks(rules, history)), chance);
  const level = levelOf(alpha, rule, now);
  const count =
    familyOf(rule).mostCases?.(rule, { total, chance }, now) ?? bySpending(masses, level, now.alphaSpent).count;
  if (isSpending(rule) && level === 0) return { reason: nothingToSpend({ alpha }, 0) };
  if (count < 0) return { reason: 'No split of so few cases would meet the rule at this look.' };
  return {
    count,
    boundary: zOfCount(count, total, chance),
    alphaSpent: now.alphaSpent + massUpTo(masses, count),
    crossed: (now.cases?.treatment ?? Infinity) <= count,
    closed: now.final || level === alpha,
  };
}

/** Few cases on control, if the arms do not differ. */
function judgeHarm(sitting: Sitting): Partial<Verdict> & { count?: number } {
  const { rules, history, now, total } = sitting;
  const [{ harm }, { evenChance }] = [rules.boundary, rules.split];
  if (!harm) return {};
  const gates = gatesOf(rules, history).map((gate, index) => ({
    ...gate,
    low: -1,
    high: history[index].cases?.harm ?? Infinity,
  }));
  const masses = massesOf(sitting, gates, evenChance, true);
  const onControl = bySpending(masses, levelOf(harm.alpha, harm.rule, now), now.harmAlphaSpent);
  if (onControl.count < 0) return {};
  const count = total - onControl.count;
  return {
    count,
    harmBoundary: zOfCount(count, total, evenChance),
    harmAlphaSpent: onControl.spent,
    harmCrossed: (now.cases?.treatment ?? -1) >= count,
  };
}

/** The gates that conditional power counts. Futility that does not bind cannot stop a crossing. */
export function gatesToCome(rules: SplitRules, history: Judged[], judge: Judge): Gate[] {
  const { futility } = rules.boundary;
  const boundary = { ...rules.boundary, harm: undefined, futility: futility?.binding ? futility : undefined };
  const lean = { ...rules, boundary };
  const ahead = judge(lean, history, horizonOf(rules, history[history.length - 1]).steps);
  return gatesOf(lean, ahead, futilityBinds(lean, history));
}

/** `judgeAll`, which lies above this file. */
type Judge = (rules: Rules, history: Judged[], steps: Step[]) => Judged[];

const powerFrom = (count: number, total: number, gates: Gate[], chance: Chance) =>
  Math.min(1, countsAt(gates.at(-1)?.total ?? total, gates, chance, { count, total }).below);

const designChance = ({ split, design }: SplitRules) => shiftOdds(split.chance, -(design?.drift ?? 0));

/** The trend is the share of cases so far. The predictive power starts from Jeffreys' prior on that share. */
export function splitPowers(rules: SplitRules, count: number, total: number, gates: Gate[]) {
  const under = (chance: Chance) => powerFrom(count, total, gates, chance);
  return {
    design: under(designChance(rules)),
    trend: under(count / total),
    null: under(rules.split.chance),
    predictive: under((sofar, all) => (sofar + 0.5) / (all + 1)),
  };
}

/** Beta is spent under the design effect itself. */
function judgeFutility(sitting: Sitting, judge: Judge): Partial<Verdict> & { count?: number } {
  const { rules, history, now, total } = sitting;
  const { futility } = rules.boundary;
  if (!futility || now.final || now.closed) return {};
  const { rule, beta = 0 } = futility;
  const byPower = familyOf(rule).leastPower?.(rule);
  let [count, betaSpent] = [Infinity, now.betaSpent];
  const lowest = (now.cases?.boundary ?? -1) + 1;
  if (byPower === undefined) {
    const masses = massesOf(sitting, gatesOf(rules, history, true), designChance(rules), true);
    count = Math.max(lowest, total - bySpending(masses, levelOf(beta, rule, now), betaSpent).count);
    betaSpent += massUpTo(masses, total - count);
  } else {
    const gates = gatesToCome(rules, [...history, { ...now, crossed: false }], judge);
    const chanceAt = (own: number) => (familyOf(rule).byPower?.(rule) === 'trend' ? own / total : designChance(rules));
    const hopeful = (own: number) => powerFrom(own, total, gates, chanceAt(own)) > byPower;
    if (gates.length > 0) count = Math.max(lowest, largestWith(hopeful, total) + 1);
  }
  if (count > total) return {};
  return {
    count,
    futilityBoundary: zOfCount(count, total, rules.split.chance),
    betaSpent,
    futilityCrossed: (now.cases?.treatment ?? -1) >= count,
  };
}

/** `idle` is the verdict of a look without boundaries. A foreseen look has the cases that its information stands for. */
export function judgeSplit(rules: SplitRules, history: Judged[], step: Step, idle: Verdict, judge: Judge): Verdict {
  const { treatment = null, total = Math.round(step.information / informationPerCase(rules.split)) } = step.cases ?? {};
  const { harm, futility } = rules.boundary;
  const none = { treatment, total, boundary: null, ...(harm && { harm: null }), ...(futility && { futility: null }) };
  if (step.information === 0 || total === 0) return { ...idle, cases: none, reason: 'There are no cases to compare.' };
  const sitting = { rules, history, total, now: { ...step, ...idle } };
  const { count: boundary = null, ...efficacy } = judgeEfficacy(sitting);
  const { count: harmful, ...harmed } = judgeHarm(sitting);
  const verdict = { ...idle, ...efficacy, ...harmed, cases: { ...none, boundary, ...(harmful && { harm: harmful }) } };
  const { count: futile, ...hopeless } = judgeFutility({ ...sitting, now: { ...step, ...verdict } }, judge);
  return { ...verdict, ...hopeless, cases: { ...verdict.cases, ...(futile !== undefined && { futility: futile }) } };
}
