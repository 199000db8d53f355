import type { CircuitBuilder, Term } from './circuit.ts';

/** A share that falls from 1 or rises from 0, a count that rises from 0, or a mean that exists at its visits alone. */
export type CurveShape = 'survival' | 'incidence' | 'count' | 'mean';

export interface CurveValue {
  estimate: number;
  /** The square of the standard error. */
  variance: number;
  /** The subjects' summed squared influence terms, which standardise the multiplier process. */
  processVariance: number;
}

/** What is known of one arm's curve at one time. */
export interface ArmPoint extends CurveValue {
  /** Subjects followed at least to this time, or measured at it. */
  atRisk: number;
  /** For an incidence: those at risk, with those who would still be followed but for a competing event (Gray, 1988). */
  riskSet?: number;
  /** The cumulative hazard or mean count, on which gamma limits are set. */
  cumulative?: { mean: number; variance: number };
  /** Events up to this time. */
  events?: number;
  /** A mean count's variance over Σ d / Y², which is what Poisson counts would have. */
  dispersion?: number;
  /** Of a repeated measure. */
  skewness?: number;
}

/** Gives the arm's multiplier process at each of a run of ascending times, adding the steps that it needs. */
type ProcessWriter = (time: number) => Term;

export interface Curve {
  /** Ascending times at which the estimate changes, or is observed. */
  jumps: number[];
  at(time: number): CurveValue;
  writeProcess(circuit: CircuitBuilder): ProcessWriter;
}

/** One arm's estimated curve at one look. */
export interface ArmCurve extends Curve {
  subjects: number;
  /** Ascending ends of follow-up; empty for a curve that exists at its visits alone. */
  exits: ArrayLike<number> & Iterable<number>;
  at(time: number): ArmPoint;
}

/** The rows at each distinct time, given rows in time order. */
export function groupByTime(rows: number[], time: number[]): { time: number; rows: number[] }[] {
  const groups: { time: number; rows: number[] }[] = [];
  for (const row of rows) {
    const last = groups.at(-1);
    if (last?.time === time[row]) last.rows.push(row);
    else groups.push({ time: time[row], rows: [row] });
  }
  return groups;
}
