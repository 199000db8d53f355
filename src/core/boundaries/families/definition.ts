// What a boundary family must say of itself.
import type * as zod from 'zod';
import type { key, Keys, Tagged } from '../../keys/key.ts';
import type { Problems } from '../../keys/problems.ts';
import type { Moment, Stage } from '../law.ts';

export interface Occasion {
  look: number;
  final: boolean;
  spendingTime: number | null;
  /** The estimate's, where the look has one. */
  standardError?: number | null;
}

export type Role = 'efficacy' | 'harm' | 'futility';

/** z = direction × (effect − margin) / standard error, and that is about 1 / (sensitivity × √information). */
export interface EffectScale {
  margin: number;
  direction: number;
  sensitivity: number;
}

/** A rule asks for a cumulative level, or for a value, or for a value as long as the level allows it. */
export type Demand = { level?: number; value?: number; closes: boolean } | { reason: string };

export interface Budget {
  alpha: number;
  sides: number;
  plannedLooks: number;
  /** The planned looks at which the test is made, if not all. */
  looks?: number[];
  effect?: EffectScale;
  /** The boundary is on −z. */
  forHarm?: boolean;
}

export interface Prospect extends Occasion, Pick<Budget, 'effect'> {
  beta: number;
  plannedLooks: number;
  /** θ in E z = θ√I, under the design effect. */
  drift: number;
  information: number;
  remaining: () => Stage[];
}

/** A spending family gives `spent` or `shares`, and then serves efficacy, harm, futility and bands. Any other gives `demand`, `futile` or `mostCases`. */
interface Behaviour<Rule> {
  /** In a list to choose from. */
  label: string;
  /** In a sentence. */
  words(rule: Rule): string;
  problems?(rule: Rule, total: number, looks: number, role: Role): Problems;

  /** The cumulative alpha at a spending time between 0 and 1. */
  spent?(rule: Rule, alpha: number, t: number, sides: number): number;
  /** Each planned look's own share. */
  shares?(rule: Rule): number[];
  demand?(rule: Rule, budget: Budget, now: Moment & Occasion): Demand;
  /** The z at or below which a test is futile, if there is one. */
  futile?(rule: Rule, prospect: Prospect): number | null;
  /** For a case split alone: the most cases on treatment that cross, or −1. `chance` is a case's under the null. */
  mostCases?(rule: Rule, cases: { total: number; chance: number }, now: Occasion): number;
  /** The chance of being better than the null value, where the rule judges by that. */
  posteriorChance?(rule: Rule, cases: { treatment: number; total: number; chance: number }): number;
  plannedCases?(rule: Rule): number[] | undefined;

  /** Its boundaries are written out, look by look, and null is none. */
  written?(rule: Rule): { scale: 'z' | 'p' | 'effect'; values: (number | null | 'rest')[] };

  /** It has a share or a value for each planned look, and none for an extra one. */
  tied?: boolean;
  /** Its values come from the law of a normal z at the planned number of equal steps. */
  atEqualSteps?: boolean;
  /** It fixes values or shares outright, and so has no boundary at another alpha. */
  outright?: boolean;
  /** It ends on a value that holds the level only as first planned. */
  endsOnAValue?(rule: Rule): boolean;
  /** Futility by conditional power, which spends no beta and cannot bind. */
  byPower?(rule: Rule): 'design' | 'trend';
  /** The conditional power at or below which it is futile. */
  leastPower?(rule: Rule): number;
  /** Its keys on the scale of information: where testing starts, and where it ends. */
  window?(rule: Rule): { least?: number; greatest?: number };
  /** The same rule for a trial with this many times the information. */
  resized?(rule: Rule, factor: number): Rule;
  /** The family that differs from it only when two-sided, and how that one spends. */
  twin?: { family: string; spends: string };
}

/** The keys are made on demand, so that a thread which only solves boundaries need not load the validator. */
interface Declaration<Name extends string, Own extends Keys> {
  family: Name;
  keys?: (kit: { z: typeof zod; key: typeof key }) => Own;
}

export type Family<Rule = never> = Declaration<string, Keys> & Behaviour<Rule>;

type Definition<Name extends string, Own extends Keys> = Declaration<Name, Own> &
  Behaviour<Tagged<'family', Name, Own>>;

export const defineFamily = <Name extends string, Own extends Keys = Record<never, never>>(
  definition: Definition<Name, Own>,
) => definition;

export type RuleOf<Defined> = Defined extends Declaration<infer Name, infer Own> ? Tagged<'family', Name, Own> : never;
