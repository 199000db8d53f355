// A test's boundaries as they are planned.
import type { BoundaryRule, FutilityRule, SpendingRule } from './families/index.ts';

export type Clock =
  | { scale: 'events' | 'information' | 'subjects'; planned: number }
  | { scale: 'calendar'; start: string; end: string }
  | { scale: 'test'; test: string };

export interface Spending {
  alpha: number;
  rule: SpendingRule;
  spendingTime?: Clock;
}

export interface Futility {
  beta?: number;
  rule: FutilityRule;
  binding: boolean;
}

export interface Boundary extends Omit<Spending, 'rule'> {
  rule: BoundaryRule;
  sides: 1 | 2;
  futility?: Futility;
  harm?: { alpha: number; rule: BoundaryRule };
  afterOverrule: 'keep' | 'retrieve';
}
