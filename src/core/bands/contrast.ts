import { sum } from '../numerics/arrays.ts';
import type { ArmCurve, ArmPoint, Curve, CurveShape, CurveValue } from './arm-curve.ts';
import type { CircuitBuilder } from './circuit.ts';
import type { LimitKind } from './limits.ts';

export interface ContrastPoint {
  time: number;
  estimate: number;
  standardError: number;
  /** The plan's band shape: the limits here use weight × critical value. */
  weight: number;
  arms: ArmPoint[];
  terms: CurveValue[];
}

/** What a band asks of one curve. */
export interface CurveOptions {
  /** One arm, or the treatment and then the control. */
  arms: number[];
  minAtRisk: number;
  limits: LimitKind;
  weight: { from: number; value: number }[];
  /** Present where the curve is the log hazard ratio, not a difference. */
  hazardRatio?: object;
}

/** The curve that a band is about, at one look: one arm's, treatment minus control, or their log hazard ratio. */
export class Contrast {
  readonly options: CurveOptions;
  readonly shape: CurveShape;
  readonly arms: ArmCurve[];
  /** The estimate is the first of these, less any second. */
  readonly terms: Curve[];

  constructor(options: CurveOptions, shape: CurveShape, arms: ArmCurve[], logHazardRatio?: Curve) {
    this.options = options;
    this.shape = shape;
    this.arms = arms;
    this.terms = logHazardRatio ? [logHazardRatio] : arms;
  }

  at(time: number): ContrastPoint {
    const arms = this.arms.map((arm) => arm.at(time));
    const terms = this.terms === this.arms ? arms : this.terms.map((term) => term.at(time));
    return {
      time,
      terms,
      estimate: terms[0].estimate - (terms.at(1)?.estimate ?? 0),
      standardError: Math.sqrt(sum(terms.map(({ variance }) => variance))),
      weight: this.options.weight.findLast(({ from }) => from <= time)?.value ?? 1,
      arms,
    };
  }

  hasEnoughAtRisk(time: number): boolean {
    return this.arms.every((arm) => arm.at(time).atRisk >= this.options.minAtRisk);
  }

  /** Gives a function that adds the standardised process at a point, in ascending time, to the peak held in a cell. */
  writeProcess(circuit: CircuitBuilder): (cell: number, point: ContrastPoint) => void {
    const writers = this.terms.map((term) => term.writeProcess(circuit));
    return (cell, { time, weight, terms }) => {
      const spread = weight * Math.sqrt(sum(terms.map(({ processVariance }) => processVariance)));
      const [first, second] = writers.map((write, index) => {
        const term = write(time);
        return { cell: term.cell, scale: (index === 0 ? term.scale : -term.scale) / spread };
      });
      circuit.peak(cell, first, second);
    };
  }
}
