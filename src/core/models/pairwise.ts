// Every treated subject against every control, on one criterion after another until the pair is decided.
import { countBelow } from '../numerics/arrays.ts';

/** What is known of each subject's merit: that it lies from `low` to `high`. One beats another whose range is wholly below. */
export interface Ranges {
  low: Float64Array;
  high: Float64Array;
}

export interface Tally {
  /** By subject. */
  won: Float64Array;
  lost: Float64Array;
  /** The pairs that each criterion decided. */
  levels: { wins: number; losses: number }[];
}

/** Opponents are taken this many at a time, as the bits of an integer. */
const BLOCK = 32;

function countBits(bits: number): number {
  const pairs = bits - ((bits >>> 1) & 0x55555555);
  const fours = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((fours + (fours >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** The same subjects where less is better. */
export const reversed = ({ low, high }: Ranges): Ranges => ({
  low: high.map((value) => -value),
  high: low.map((value) => -value),
});

function countsBelow(ascending: Float64Array, values: Float64Array): Int32Array {
  const counts = new Int32Array(values.length);
  for (let at = 0; at < values.length; at++) counts[at] = countBelow(ascending, values[at]);
  return counts;
}

/** A subject beats the first `reach` of the opponents, in the order of their `place`. */
function ladderOf({ low }: Ranges, { high }: Ranges) {
  const ascending = high.slice().sort();
  return { reach: countsBelow(ascending, low), place: countsBelow(ascending, high) };
}

/** A single criterion finds every pair open. */
function tallyOne(own: Ranges, others: Ranges): Tally {
  const beaten = ({ low }: Ranges, { high }: Ranges) => new Float64Array(countsBelow(high.slice().sort(), low));
  const [won, lost] = [beaten(own, others), beaten(reversed(own), reversed(others))];
  const [wins, losses] = [won, lost].map((counts) => counts.reduce((total, count) => total + count, 0));
  return { won, lost, levels: [{ wins, losses }] };
}

/** Settles the open pairs with one block of opponents that a ladder decides, and returns their number. */
function settle(
  { reach, place }: ReturnType<typeof ladderOf>,
  first: number,
  beaten: Int32Array,
  open: Int32Array,
  counts: Float64Array,
): number {
  beaten.fill(0);
  for (let bit = 0; bit < BLOCK && first + bit < place.length; bit++) beaten[place[first + bit] + 1] |= 1 << bit;
  for (let step = 1, bits = 0; step < beaten.length; step++) beaten[step] = bits |= beaten[step];
  let total = 0;
  for (let own = 0; own < open.length; own++) {
    const decided = open[own] & beaten[reach[own]];
    const count = countBits(decided);
    open[own] ^= decided;
    counts[own] += count;
    total += count;
  }
  return total;
}

/** From the side of `own`, with one entry of each list for each criterion. Memory is linear in the subjects. */
export function tallyPairs(own: Ranges[], others: Ranges[]): Tally {
  if (own.length === 1) return tallyOne(own[0], others[0]);
  const [size, opponents] = [own[0].low.length, others[0].low.length];
  const ladders = own.map((ranges, level) => ({
    winning: ladderOf(ranges, others[level]),
    losing: ladderOf(reversed(ranges), reversed(others[level])),
  }));
  const [won, lost] = [new Float64Array(size), new Float64Array(size)];
  const [open, beaten] = [new Int32Array(size), new Int32Array(opponents + 1)];
  const levels = own.map(() => ({ wins: 0, losses: 0 }));
  for (let first = 0; first < opponents; first += BLOCK) {
    open.fill(-1);
    ladders.forEach(({ winning, losing }, level) => {
      levels[level].wins += settle(winning, first, beaten, open, won);
      levels[level].losses += settle(losing, first, beaten, open, lost);
    });
  }
  return { won, lost, levels };
}
