// What every way of drawing replicates shares: the stopping rule, and Lai and Su's (2008) order (13) of two trials.
import type { Boundary } from '../boundaries/boundary.ts';
import type { Rules, Step } from '../boundaries/monitor.ts';
import { independentIncrements } from '../boundaries/recursion.ts';
import { spendingTimeOf } from '../boundaries/spending.ts';
import { Stopping } from '../boundaries/stopping.ts';

interface HybridLook {
  cutoff: string;
  final: boolean;
  /** How many of their stratum's event times each subject could have been followed through. */
  reach: Int32Array;
  subjects: number;
  /** The real trial's S / V, which rises with the hazard ratio. */
  observed: number;
  /** Where futility binds: the values of z between which the real trial went on. */
  between?: [number, number];
}

/** Breslow's baseline has mass only at the observed event times. */
export interface HybridTrial {
  arm: Uint8Array;
  times: Float64Array;
  /** The baseline's cumulative hazard at each event time. */
  hazard: Float64Array;
  /** The chance of having been lost to follow-up before each. */
  lost: Float64Array;
  estimate: number;
  looks: HybridLook[];
  boundary: Boundary;
  plannedLooks: number;
  /** +1 if a higher hazard favours the treatment. */
  direction: number;
}

/** Every log hazard ratio of the grid is tried on the same random numbers. */
export interface HybridRun<Model> {
  model: Model;
  grid: number[];
  seed: number;
  first: number;
  replicates: number;
}

/** One entry for each log hazard ratio asked about. */
export interface HybridSums {
  /** Replicates drawn at it that come out above the real trial. */
  above: Float64Array;
  /** For those drawn at the estimate, by whether they come out above: likelihood ratios, and their squares. */
  weights: [Float64Array, Float64Array];
  squares: [Float64Array, Float64Array];
}

export const emptySums = (length: number): HybridSums => {
  const zeros = () => new Float64Array(length);
  return { above: zeros(), weights: [zeros(), zeros()], squares: [zeros(), zeros()] };
};

/** A replicate's statistic at a look; z rises with the treated arm's hazard. */
export interface Replicated {
  z: number | null;
  information: number;
  events: number;
  /** ±∞, where there is no z because the estimate is infinite. */
  beyond?: number;
}

export const rulesOf = ({ boundary, plannedLooks }: HybridTrial): Rules => ({
  boundary: { ...boundary, futility: undefined, harm: undefined },
  plannedLooks,
  law: independentIncrements,
});

/** Equation (13) compares two trials at the earlier of their stopping times, so no look after the real last is needed. */
export function outcomeOf(
  model: HybridTrial,
  rules: Rules,
  statisticAt: (look: number) => Replicated,
): { look: number; above: boolean } {
  const stopping = new Stopping(rules);
  for (let look = 0; ; look++) {
    const { cutoff, subjects, final, observed, between } = model.looks[look];
    const { z, information, events, beyond = 0 } = statisticAt(look);
    const spendingTime = spendingTimeOf(model.boundary, { cutoff, subjects, events, information });
    const step: Step = {
      look: look + 1,
      final,
      information,
      size: events,
      spendingTime,
      z: z && model.direction * z,
    };
    const stops = () =>
      between ? step.z !== null && (step.z <= between[0] || step.z >= between[1]) : stopping.at(step);
    if (look === model.looks.length - 1 || stops())
      return { look, above: (z === null ? beyond : z / Math.sqrt(information)) > observed };
  }
}
