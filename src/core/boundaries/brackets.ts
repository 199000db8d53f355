// Two values of z that a boundary is sure to lie between, found without integration.
import { quickDeviate, quickTail } from '../numerics/quick-normal.ts';

export interface Bracket {
  least: number;
  most: number;
  /** For a boundary that is solved: the cumulative chance of crossing, and the least that is this look's, for a z of this mean. */
  spends?: { level: number; share: number; mean: number };
}

export const exactly = (value: number): Bracket => ({ least: value, most: value });

export const NEVER_CROSSED = exactly(Infinity);

/** An earlier look at which paths leave downward, at a z no higher than `edge`. */
export interface Drain {
  information: number;
  edge: number;
}

/** An earlier look at which paths leave upward, from `most` at the highest. */
export interface Ceiling {
  information: number;
  most: number;
}

/** Where more of the paths than this may have left, the boundary can be far off and hangs on the last digits of its law. */
const MOST_DRAINED = 0.9;
/** Where fewer than this have left, the tail needs no finer slices. */
const FEW_DRAINED = 0.05;
const SLICES = 4;

/**
 * Given z now, an earlier z is normal with mean ρz and variance 1 − ρ², whatever the drift. So this falls as z rises.
 * Those are positively correlated, so they pass all the drains at least as often as if independent (Slepian, 1962).
 */
function mostDrained(z: number, information: number, drains: Drain[]): number {
  let passed = 1;
  for (const { information: then, edge } of drains)
    passed *= 1 - quickTail((z * Math.sqrt(then) - edge * Math.sqrt(information)) / Math.sqrt(information - then));
  return 1 - passed;
}

/**
 * The least that a boundary can be if paths have crossed it upward with this chance in all, by the end of this look.
 * Every path beyond it has crossed, now or before, unless it left by a drain. So slices of the tail are counted from
 * the top, each less the most that can have drained from it, until they hold that chance. −∞ if they never do.
 * Drains need independent increments.
 */
export function leastBoundary(level: number, mean: number, information: number, drains: Drain[]): number {
  if (drains.length === 0) return mean + quickDeviate(level);
  const wide = mean + quickDeviate(level / (1 - FEW_DRAINED));
  const few = mostDrained(wide, information, drains);
  if (few < FEW_DRAINED) return mean + quickDeviate(level / (1 - few));
  const slice = level / SLICES;
  for (let tail = 0, missing = level; ; tail += slice) {
    const drained = mostDrained(mean + quickDeviate(tail + slice), information, drains);
    if (!(drained < MOST_DRAINED)) return -Infinity;
    if (missing <= slice * (1 - drained)) return mean + quickDeviate(tail + missing / (1 - drained));
    missing -= slice * (1 - drained);
  }
}

/** Steps in z, short where the tail holds most. */
const STEPS = [0.07, 0.08, 0.1, 0.13, 0.17, 0.25, 0.4, Infinity];

/** The most that the chance of first crossing at z can be. The higher a slice of the tail, the less of it was below the ceiling. */
export function mostChance(z: number, mean: number, information: number, ceiling: Ceiling): number {
  const [then, spread] = [Math.sqrt(ceiling.information), Math.sqrt(information - ceiling.information)];
  const top = ceiling.most * Math.sqrt(information);
  let chance = 0;
  let tail = quickTail(z - mean);
  for (const step of STEPS) {
    const beyond = step < Infinity ? quickTail(z + step - mean) : 0;
    chance += (tail - beyond) * quickTail((z * then - top) / spread);
    tail = beyond;
    z += step;
  }
  return chance;
}
