// Two values of z that a boundary is sure to lie between, found without integration.
import { normalDeviate, normalTail } from '../numerics/distributions.ts';

export interface Bracket {
  least: number;
  most: number;
}

export const exactly = (value: number): Bracket => ({ least: value, most: value });

export const NEVER_CROSSED = exactly(Infinity);

/** An earlier look at which paths leave downward, at a z no higher than `edge`. */
export interface Drain {
  information: number;
  edge: number;
}

/** Where more of the paths than this may have left, the boundary can be far off and hangs on the last digits of its law. */
const MOST_DRAINED = 0.8;
const SLICES = 4;

/** Given z now, an earlier z is normal with mean ρz and variance 1 − ρ², whatever the drift. So this falls as z rises. */
function mostDrained(z: number, information: number, drains: Drain[]): number {
  let share = 0;
  for (const { information: then, edge } of drains)
    share += normalTail((z * Math.sqrt(then) - edge * Math.sqrt(information)) / Math.sqrt(information - then));
  return share;
}

/**
 * The least that a boundary can be if paths have crossed it upward with this chance in all, by the end of this look.
 * Every path beyond it has crossed, now or before, unless it left by a drain. So slices of the tail are counted from
 * the top, each less the most that can have drained from it, until they hold that chance. −∞ if they never do.
 * Drains need independent increments.
 */
export function leastBoundary(level: number, mean: number, information: number, drains: Drain[]): number {
  if (drains.length === 0) return mean + normalDeviate(level);
  for (let tail = 0, missing = level, slice = level; ; tail += slice, slice = level / SLICES) {
    const drained = mostDrained(mean + normalDeviate(tail + slice), information, drains);
    if (!(drained < MOST_DRAINED)) return -Infinity;
    if (missing <= slice * (1 - drained)) return mean + normalDeviate(tail + missing / (1 - drained));
    missing -= slice * (1 - drained);
  }
}
