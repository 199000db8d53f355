// What a statistic must say of itself. Every other file asks these questions, and none asks for its kind.
import type { Split } from '../boundaries/split.ts';
import type { Endpoint, EndpointKind } from '../endpoints/index.ts';
import type { Keys, Tagged } from '../keys/key.ts';
import type { Problems } from '../keys/problems.ts';
import type { CoxTest } from '../models/cox-test.ts';
import type { RankOptions } from '../models/rank-scores.ts';
import type { Comparison, StatisticInput } from './comparison.ts';

export interface Measure {
  /** What the estimate is shown as. */
  name: string;
  /** The estimate is its logarithm. */
  ratio: boolean;
  /** The values that the estimate can take, where they are bounded. */
  range?: [number, number];
  /** The name of 1 − the ratio, where readers expect that too, in percent. */
  complement?: string;
  /** It is a length of time, in the endpoint's unit. */
  timed?: boolean;
}

export const ratio = (name: string): Measure => ({ name, ratio: true });
export const difference = (name: string, range?: Measure['range']): Measure => ({ name, ratio: false, range });

/** A weight on the difference between the arms at one visit. */
export interface VisitWeight {
  visit: number;
  weight: number;
}

/** What follows from a statistic's keys. */
export interface Traits {
  /** How its looks correlate: as independent increments, unless by the `influence` that it computes for each subject. */
  byInfluence?: boolean;
  /** Or as the size of its data grows, whatever the information. */
  bySize?: boolean;
  /** Or exactly, as the cases divide between the arms with these chances. */
  split?: Split;
  /** It counts events, so it can spend by them. */
  hasEvents?: boolean;
  /** It reads values of 0 and 1. */
  binary?: boolean;
  /** It leaves out subjects who have not been followed for any time. */
  needsFollowUp?: boolean;
  /** The visits that it reads, if not all. */
  visits?: number[];
  /** The one of them whose value it adjusts for. */
  baselineVisit?: number;
  /** It uses a subject who has any of the others, where it otherwise needs all. */
  anyVisit?: boolean;
  /** A larger estimate means longer times, where it otherwise means more events. */
  ofTimes?: boolean;
  /** A larger estimate is benefit, whatever the endpoint's `better`. */
  ofBenefit?: boolean;
  /** The endpoints that it reads beside the test's own. */
  alsoReads?: string[];

  /** Its weights change with follow-up, so a look tells little of what later events will bring. */
  weighted?: boolean;
  /** It reads each subject up to a fixed time, so its information levels off while events and the calendar go on. */
  levelsOff?: boolean;
  /** Its information is not that of the effect: E z rests on a `sensitivity` that is estimated at each look. */
  driftIsEstimated?: boolean;
  /** The information that an event brings at 1:1, where a plan can tell. */
  perEvent?: 'a quarter' | 'under a quarter';
  /** Information of 1 takes about four events, so no trial ends there. */
  cannotEndAtOne?: boolean;

  /** A fit that runs to the end of its range stops just short of it, with a standard error that means nothing. */
  stopsShort?: boolean;
  /** The range of the estimate where every value is 0 or 1. */
  rangeOnBinary?: [number, number];

  /** Its estimate is of a scenario's hazard ratio or difference, so simulation can put the effect at a margin, and size a trial. */
  onDrawnScale?: boolean;
  /** It is this rank test, for which simulation has a quick way. */
  rank?: RankOptions;
  /** It gives the z of this rank test within its strata, so hybrid resampling covers it. */
  sameAsRank?: RankOptions;
  /** Or of this test on Cox's model with its strata, covariates and margin, and an exponential relative risk. */
  sameAsCox?: CoxTest;
}

/** A two-by-two table of events, beside the boundary that its z is held against. */
export interface BinaryLook {
  ones: [number, number];
  arms: [number, number];
  /** +1 if a larger estimate is better. */
  direction: number;
  boundary: number | null;
  sides: number;
}

interface Declaration<Kind extends string, Own extends Keys> {
  kind: Kind;
  keys: Own;
}

export interface Behaviour<Statistic, Data> {
  /** In a sentence. */
  name: string;
  /** The kinds of endpoint that it takes. A scenario draws the first. */
  endpoints: { kind: EndpointKind; currency(data: Data, ...rest: never[]): unknown }[];
  /** It takes dose scores, or several treatments at once. */
  manyArms?: boolean;
  /** What the editor counts to work out its size: events by Schoenfeld's formula, cases exactly, or measured subjects. */
  sizedBy?: 'events' | 'cases' | 'subjects';
  /** `doses` are the treatment variable's values. */
  measure(statistic: Statistic, doses: number[]): Measure;
  traits?(statistic: Statistic): Traits;
  /** Phrases that follow its name. Those of the margin and of dose scores are added for it. */
  words?(statistic: Statistic): (string | false | undefined)[];
  /** Follows the endpoint's name in a heading, where that alone would not say what is compared. */
  scope?(statistic: Statistic, unit: string, nameOf: (endpoint: string) => string): string;
  problems?(statistic: Statistic, endpoint: Endpoint, endpoints: Record<string, Endpoint>): Problems;

  /** z has the sign of estimate − null value. With too few data, return `unavailable`. */
  compute(input: StatisticInput<Statistic, Data>): Comparison;
  /** A warning for the pooled check, to follow the test's name. */
  doubt?(statistic: Statistic, data: Data): string | undefined;
  /** A caution beside its result, where every value is 0 or 1. */
  cautionOnBinary?(statistic: Statistic, look: BinaryLook): string | undefined;

  /** For measurements: the statistic as a contrast of the visits seen, which sizes a simulated trial. */
  contrast?(statistic: Statistic, seen: number[]): VisitWeight[];
  /** For measurements: the difference at a visit that puts the effect at the margin, if that is not the margin itself. */
  differenceAtMargin?(statistic: Statistic, visit: number): number;

  /** Its keys, as the tests try it: on the subject columns `age` and `site`, the visits 0 (binary), 1 and 2, and the time 1. */
  examples: [Partial<Statistic>, ...Partial<Statistic>[]];
}

export const defineStatistic = <Kind extends string, Own extends Keys, Data>(
  definition: Declaration<Kind, Own> & Behaviour<Tagged<'kind', Kind, Own>, Data>,
) => definition;

export type StatisticOf<Defined> =
  Defined extends Declaration<infer Kind, infer Own> ? Tagged<'kind', Kind, Own> : never;
