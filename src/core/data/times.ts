import { countBelow, distinctAscending } from '../numerics/arrays.ts';

export const DAYS_PER_UNIT = { days: 1, weeks: 7, months: 30.4375, years: 365.25 };

/** Times this close, relatively, are tied. */
const TIE = 1e-8;

export const tied = (a: number, b: number) => Math.abs(a - b) <= TIE * Math.max(Math.abs(a), Math.abs(b));

export const notAfter = (a: number, b: number) => a <= b || tied(a, b);

/** How many of the ascending times are at or before `time`. */
export const countUpTo = (ascending: ArrayLike<number>, time: number) =>
  countBelow(ascending, time * (1 + TIE) + Number.MIN_VALUE);

/** How many of the ascending times are at or after `time`. */
export const countFrom = (ascending: ArrayLike<number>, time: number) =>
  ascending.length - countBelow(ascending, time * (1 - TIE));

/** The nearest later time that is not tied with this one. */
export const justAfter = (time: number) => time + 3 * TIE * Math.max(time, 1);

/** Maps each of the times to the first of its run of near-ties, so that later code can compare with ===. */
export function tieSettler(times: Iterable<number>): (time: number) => number {
  const settled = new Map<number, number>();
  let first = NaN;
  for (const time of distinctAscending(times)) {
    if (!tied(first, time)) first = time;
    settled.set(time, first);
  }
  return (time) => settled.get(time) ?? time;
}
