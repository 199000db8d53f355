// The joint law of a test's z over its looks, as far as boundaries need it.
import { sum } from '../numerics/arrays.ts';
import { normalDeviate } from '../numerics/distributions.ts';
import { findRoot } from '../numerics/roots.ts';
import { hasGrown } from './growth.ts';

export interface Moment {
  look: number;
  information: number;
  /** The information stands for the size of the data, and is all that the correlations may rest on. */
  bySize?: boolean;
}

/** A look at which the trial goes on only between two values of z; either may be infinite. */
export interface Stage extends Moment {
  lower: number;
  upper: number;
}

export interface Crossing {
  /** The chance of passing every earlier stage and then reaching this z. */
  chance(boundary: number): number;
  /** That chance's standard error, where it is simulated. */
  error?(boundary: number): number;
}

/** `drift` is θ in E z = θ√I. A law `byInfluence` has its correlations from the subjects, whatever the information. */
export type Law = ((earlier: Stage[], now: Moment, drift: number) => Crossing) & { byInfluence?: boolean };

/** Looks at the same information have the same z, so they act as one, with the narrowest of their limits. */
export const withTies =
  (law: Law): Law =>
  (earlier, now, drift) => {
    const stages: Stage[] = [];
    for (const stage of earlier) {
      const twin = hasGrown(stage.information, stages.at(-1)?.information) ? undefined : stages.pop();
      const upper = Math.min(stage.upper, twin?.upper ?? Infinity);
      stages.push(twin ? { ...twin, upper, lower: Math.min(upper, Math.max(stage.lower, twin.lower)) } : stage);
    }
    const twin = hasGrown(now.information, stages.at(-1)?.information) ? undefined : stages.pop();
    const crossing = law(stages, now, drift);
    if (!twin) return crossing;
    const beyond = twin.upper < Infinity ? crossing.chance(twin.upper) : 0;
    return { ...crossing, chance: (boundary) => Math.max(0, crossing.chance(Math.max(boundary, twin.lower)) - beyond) };
  };

/** Standard deviations beyond which a normal law holds under 1e-18. */
export const REACH = 9;

/** The stages of −z: crossing them upward is crossing the originals downward. */
export const mirrored = (stages: Stage[]): Stage[] =>
  stages.map((stage) => ({ ...stage, lower: -stage.upper, upper: -stage.lower }));

/** The chance of leaving upward at any of the stages. */
export const upwardChance = (law: Law, stages: Stage[], drift: number) =>
  sum(
    stages.map((stage, index) =>
      stage.upper < Infinity ? law(stages.slice(0, index), stage, drift).chance(stage.upper) : 0,
    ),
  );

/** The boundary that is crossed upward with this chance, for a z of this mean: DeMets and Lan (1). */
export function solveBoundary(crossing: Crossing, chance: number, mean = 0): number {
  const excess = (boundary: number) => Math.log(Math.max(crossing.chance(boundary), Number.MIN_VALUE) / chance);
  // Earlier stages can only take chance away.
  const highest = mean + normalDeviate(chance) + 1e-3;
  let lowest = highest - 0.5;
  while (excess(lowest) < 0) {
    if (lowest < mean - REACH) return lowest;
    lowest -= 2;
  }
  return findRoot(excess, lowest, highest);
}
