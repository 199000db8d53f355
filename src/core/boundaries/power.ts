// The chance of crossing for benefit at any remaining look, given where the test stands.
import { sum } from '../numerics/arrays.ts';
import { quadrature } from '../numerics/quadrature.ts';
import { type Stage, upwardChance } from './law.ts';
import { independentIncrements } from './recursion.ts';

export interface Position {
  z: number;
  information: number;
}

export function conditionalPower({ z, information }: Position, remaining: Stage[], drift: number): number {
  // What is still to come is a test of its own, started from the present score.
  const stages = remaining.map((stage) => {
    const gained = stage.information - information;
    const shifted = (boundary: number) =>
      (boundary * Math.sqrt(stage.information) - z * Math.sqrt(information)) / Math.sqrt(gained);
    return { look: stage.look, information: gained, lower: shifted(stage.lower), upper: shifted(stage.upper) };
  });
  return Math.min(1, upwardChance(independentIncrements, stages, drift));
}

/** Conditional power averaged over the drift's posterior under a flat prior, N(z / √I, 1 / I). */
export function predictivePower(position: Position, remaining: Stage[]): number {
  const { z, information } = position;
  // With much to come, power turns from 0 to 1 over a small part of the posterior.
  const sharpness = Math.sqrt(information / (remaining[remaining.length - 1].information - information));
  const { nodes, weights } = quadrature(-6, 6, Math.max(0.25, Math.min(3, 3 * sharpness)));
  const terms = Array.from(
    nodes,
    (x, i) =>
      weights[i] * Math.exp((-x * x) / 2) * conditionalPower(position, remaining, (z + x) / Math.sqrt(information)),
  );
  return sum(terms) / Math.sqrt(2 * Math.PI);
}

/** The figures that need no design. */
export const powersAt = (position: Position, remaining: Stage[]) => ({
  trend: conditionalPower(position, remaining, position.z / Math.sqrt(position.information)),
  null: conditionalPower(position, remaining, 0),
  predictive: predictivePower(position, remaining),
});
