import type { Endpoint } from '../endpoints/index.ts';
import type { Snapshot } from '../endpoints/snapshot.ts';
import type { Interval } from '../inference/interval.ts';
import type { Picture } from './picture.ts';

export interface StatisticInput<Statistic, Data> {
  statistic: Statistic;
  snapshot: Snapshot;
  data: Data;
  /** The test's endpoint as planned, and all of the plan's by id. */
  endpoint: Endpoint;
  endpoints: Record<string, Endpoint>;
  /** Each subject's values of the treatment variables, or undefined if the test leaves them out. */
  codeOf: (subject: number) => number[] | undefined;
  /** The same by arm. */
  coding: (number[] | undefined)[];
  testId: string;
  /** Simulations need z alone. */
  skipEstimate?: boolean;
}

/** A statistic at one look, before any boundary. Its z has the sign of estimate − null value. */
export interface Comparison {
  subjects: number;
  events: number | null;
  z: number | null;
  information: number;
  estimate: number | null;
  standardError: number | null;
  /** E z = sensitivity × (effect − null value) × √information. */
  sensitivity: number;
  notes: string[];
  /** For measurements: the treated and the control subjects. */
  arms?: [number, number];
  /** What each arm holds of the data, where that is not its subjects. */
  amounts?: [number, number];
  /** Where every value is 0 or 1: the treated and the control subjects with a 1. */
  ones?: [number, number];
  /** The events that bear on z, where later ones do not. */
  eventsUsed?: number;
  /** Why there is no z. */
  reason?: string;
  /** To be read with the decision, whatever it is. */
  cautions?: string[];
  /** The interval at this many standard errors' worth of z, where that is not estimate ± multiple × standard error. */
  interval?: (multiple: number) => Interval;
  /** Not needed with `skipEstimate`. */
  picture?: Picture;
  /** Further keys of the test's result. */
  reported?: {
    wins?: number;
    losses?: number;
    ties?: number;
    /** Every subject so far has had time to give all that the test reads. */
    settled?: boolean;
  };
  /** The effects at which z would be ± the boundary. */
  invert?: (boundary: number) => [number | null, number | null];
  /** By subject id, where increments are not independent. */
  influence?: Map<string, number>;
  /** For a case split. The log odds of a case being on treatment, less `offset`, is the effect; `members` names the cases. */
  split?: { cases: { treatment: number; total: number }; offset: number; members: () => string[] };
  /** For several parameters at once. */
  chiSquare?: { statistic: number; information: number[][]; signs: number[] };
}

export type Counts = Pick<Comparison, 'subjects' | 'events' | 'notes' | 'arms' | 'amounts' | 'ones'>;

/** What takes the place of information that fails to grow: n₁n₀ / (n₁ + n₀) for measurements, and otherwise events. */
export function sizeOf({
  arms,
  amounts = arms,
  events,
  eventsUsed = events ?? 0,
}: Pick<Comparison, 'arms' | 'amounts' | 'events' | 'eventsUsed'>): number {
  return amounts ? (amounts[0] * amounts[1]) / (amounts[0] + amounts[1]) || 0 : eventsUsed;
}

export const unavailable = (counts: Counts, reason: string): Comparison => ({
  ...counts,
  z: null,
  information: 0,
  estimate: null,
  standardError: null,
  sensitivity: 1,
  reason,
});

/** From an estimate and its variance; z may have a variance of its own, taken under the null. */
export function fromEstimate(
  counts: Counts,
  estimate: number,
  variance: number,
  { margin = 0, nullVariance = variance } = {},
): Comparison {
  if (!(nullVariance > 0)) return unavailable(counts, 'The measurements do not vary.');
  const standardError = variance > 0 ? Math.sqrt(variance) : null;
  return {
    ...counts,
    z: (estimate - margin) / Math.sqrt(nullVariance),
    information: 1 / nullVariance,
    estimate,
    standardError,
    sensitivity: 1,
  };
}

export const NO_EVENTS = 'There are no events yet.';
export const NO_CONTRAST =
  'No event has happened while the compared arms were at risk together, or the covariates explain the arms.';
