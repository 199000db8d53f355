// Boundaries that are fixed in advance for equal steps of information.
import { indices } from '../numerics/arrays.ts';
import { normalDeviate } from '../numerics/distributions.ts';
import { findRoot } from '../numerics/roots.ts';
import { type Stage, upwardChance } from './law.ts';
import { independentIncrements } from './recursion.ts';

function levelOf(boundaries: number[], sides: number): number {
  const stages = boundaries.map((upper, index): Stage => ({
    look: index + 1,
    information: index + 1,
    lower: sides === 2 ? -upper : -Infinity,
    upper,
  }));
  return sides * upwardChance(independentIncrements, stages, 0);
}

const solved = new Map<string, number[]>();

/** Wang and Tsiatis (1987): c (k / K)^(delta − ½). Delta ½ is Pocock's boundary, and 0 O'Brien and Fleming's. */
export function equalStepBoundaries(alpha: number, sides: number, looks: number, delta: number): number[] {
  const key = [alpha, sides, looks, delta].join();
  const known = solved.get(key);
  if (known) return known;
  const shape = indices(looks).map((index) => ((index + 1) / looks) ** (delta - 0.5));
  const scaled = (constant: number) => shape.map((share) => constant * share);
  // Between one look's value and Bonferroni's, wherever the shape is lowest.
  const [from, to] = [alpha, alpha / looks].map((level) => normalDeviate(level / sides) / Math.min(...shape));
  const boundaries = scaled(
    findRoot((constant) => Math.log(levelOf(scaled(constant), sides) / alpha), from - 1e-3, to + 1e-3),
  );
  solved.set(key, boundaries);
  return boundaries;
}
