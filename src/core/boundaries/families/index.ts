// Every boundary family, by the boundaries that it can set.
import { lowPower } from './conditional-power.ts';
import type { Family, RuleOf } from './definition.ts';
import { haybittlePeto, modifiedHaybittlePeto } from './haybittle-peto.ts';
import { posterior } from './posterior.ts';
import {
  hwangShihDeCani,
  obrienFleming,
  obrienFlemingTotal,
  perLook,
  pocock,
  power,
  repeatedSignificance,
} from './spending.ts';
import { typed } from './typed.ts';
import { classicalObrienFleming, classicalPocock, wangTsiatis } from './wang-tsiatis.ts';

export const SPENDING_FAMILIES = [
  obrienFleming,
  obrienFlemingTotal,
  pocock,
  power,
  hwangShihDeCani,
  repeatedSignificance,
  perLook,
];

/** For efficacy and for harm. */
export const BOUNDARY_FAMILIES = [
  ...SPENDING_FAMILIES,
  classicalPocock,
  classicalObrienFleming,
  wangTsiatis,
  haybittlePeto,
  modifiedHaybittlePeto,
  typed,
  posterior,
];

export const FUTILITY_FAMILIES = [...SPENDING_FAMILIES, modifiedHaybittlePeto, lowPower, typed];

export type SpendingRule = RuleOf<(typeof SPENDING_FAMILIES)[number]>;
export type BoundaryRule = RuleOf<(typeof BOUNDARY_FAMILIES)[number]>;
export type FutilityRule = RuleOf<(typeof FUTILITY_FAMILIES)[number]>;
export type AnyRule = BoundaryRule | FutilityRule;

const BY_NAME = new Map<string, unknown>([...BOUNDARY_FAMILIES, ...FUTILITY_FAMILIES].map((own) => [own.family, own]));

/** A rule has been validated against its own family's keys. */
export const familyOf = <Rule extends AnyRule>({ family }: Rule) => BY_NAME.get(family) as Family<Rule>;

export const spendsByTime = (rule: AnyRule) => familyOf(rule).spent !== undefined;

export const isTiedToPlannedLooks = (rule: AnyRule) => Boolean(familyOf(rule).tied);

export const writtenIn = (rule?: AnyRule) => rule && familyOf(rule).written?.(rule);

export const isSpending = (rule: AnyRule): rule is SpendingRule =>
  spendsByTime(rule) || familyOf(rule).shares !== undefined;
