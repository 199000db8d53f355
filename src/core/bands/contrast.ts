import { armCurve } from '../endpoints/index.ts';
import type { Snapshot } from '../endpoints/snapshot.ts';
import { hazardRatioCurve } from '../endpoints/time-to-event/hazard-ratio.ts';
import { sum } from '../numerics/arrays.ts';
import type { Component } from '../plan/components.ts';
import type { EndpointKind } from '../plan/schema.ts';
import type { ArmCurve, ArmPoint, Curve, CurveValue } from './arm-curve.ts';
import type { CircuitBuilder } from './circuit.ts';

export interface ContrastPoint {
  time: number;
  estimate: number;
  standardError: number;
  /** The plan's band shape: the limits here use weight × critical value. */
  weight: number;
  arms: ArmPoint[];
  terms: CurveValue[];
}

/** The curve that a band's component is about, at one look: one arm's, treatment minus control, or their log hazard ratio. */
export class Contrast {
  readonly component: Component;
  readonly kind: EndpointKind;
  readonly arms: ArmCurve[];
  /** The estimate is the first of these, less any second. */
  readonly terms: Curve[];

  constructor(component: Component, snapshot: Snapshot) {
    this.component = component;
    this.kind = snapshot.endpoints[component.endpoint].kind;
    this.arms = component.arms.map((arm) => armCurve(snapshot, component.endpoint, arm, component.estimator));
    const [data, { hazardRatio }] = [snapshot.endpoints[component.endpoint], component];
    this.terms =
      hazardRatio && data.kind === 'time-to-event'
        ? [hazardRatioCurve(snapshot, data, component.arms, hazardRatio)]
        : this.arms;
  }

  at(time: number): ContrastPoint {
    const arms = this.arms.map((arm) => arm.at(time));
    const terms = this.terms === this.arms ? arms : this.terms.map((term) => term.at(time));
    return {
      time,
      terms,
      estimate: terms[0].estimate - (terms.at(1)?.estimate ?? 0),
      standardError: Math.sqrt(sum(terms.map(({ variance }) => variance))),
      weight: this.component.weight.findLast(({ from }) => from <= time)?.value ?? 1,
      arms,
    };
  }

  hasEnoughAtRisk(time: number): boolean {
    return this.arms.every((arm) => arm.at(time).atRisk >= this.component.minAtRisk);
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
