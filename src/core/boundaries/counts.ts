// The exact law of a count that grows case by case and is watched at several totals (Chan and Bohidar, 1998).
import { betaTail, normalDeviate, SMALLEST_PROBABILITY } from '../numerics/distributions.ts';

/** A look at `total` cases, which stops a count of at most `low` or at least `high`. */
export interface Gate {
  total: number;
  low: number;
  high: number;
}

/** The chance that the next case is counted: fixed, or given the count and the total so far. */
export type Chance = number | ((count: number, total: number) => number);

/** The gates of the other arm's count. */
export const ofOtherArm = (gates: Gate[]): Gate[] =>
  gates.map(({ total, low, high }) => ({ total, low: total - high, high: total - low }));

export const shiftOdds = (chance: number, logRatio: number) => 1 / (1 + ((1 - chance) / chance) * Math.exp(-logRatio));

/** `masses` has the chance of each count at `total` without having stopped, and `below` that of having stopped low. */
export function countsAt(total: number, gates: Gate[], chance: Chance, start = { count: 0, total: 0 }) {
  const masses = new Float64Array(total + 1);
  masses[start.count] = 1;
  // Only counts from `least` to `most` have any chance.
  let [least, most, reached, below] = [start.count, start.count, start.total, 0];
  for (const gate of [...gates, { total, low: -1, high: Infinity }]) {
    for (; reached < gate.total && least <= most; reached++) {
      for (let count = most++; count >= least; count--) {
        const moved = masses[count] * (typeof chance === 'number' ? chance : chance(count, reached));
        masses[count + 1] += moved;
        masses[count] -= moved;
      }
      while (least < most && masses[least] < SMALLEST_PROBABILITY) masses[least++] = 0;
      while (least < most && masses[most] < SMALLEST_PROBABILITY) masses[most--] = 0;
    }
    for (; least <= Math.min(most, gate.low); masses[least++] = 0) below += masses[least];
    while (most >= Math.max(least, gate.high)) masses[most--] = 0;
  }
  return { masses, below };
}

export const massUpTo = (masses: Float64Array, count: number) =>
  masses.subarray(0, Math.max(0, count + 1)).reduce((total, mass) => total + mass, 0);

/** The largest count, short of all the cases, whose chance with all lower ones is within `share`; or −1. */
export function largestWithin(masses: Float64Array, share: number): number {
  let [count, chance] = [0, masses[0]];
  while (count < masses.length - 1 && chance <= share * (1 + 1e-12)) chance += masses[++count];
  return count - 1;
}

/** The largest count up to `total` that has a property which every lower count shares; or −1. */
export function largestWith(holds: (count: number) => boolean, total: number): number {
  let [low, high] = [-1, total + 1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (holds(middle)) low = middle;
    else high = middle;
  }
  return low;
}

const deviateOf = (tail: number) => normalDeviate(Math.max(SMALLEST_PROBABILITY, tail));

/** −Φ⁻¹ of the binomial chance of at most this count. With every case counted that is −∞, so half of that outcome is left out. */
export function zOfCount(count: number, total: number, chance: number): number {
  if (count >= total) return -deviateOf(chance ** total / 2);
  const atMost = betaTail(chance, count + 1, total - count, 'upper');
  return atMost <= 0.5 ? deviateOf(atMost) : -deviateOf(betaTail(chance, count + 1, total - count, 'lower'));
}
