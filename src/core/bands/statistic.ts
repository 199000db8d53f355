// Hu and Lagakos, section 4: the statistic of the test derived from a band.
import { findRoot } from '../numerics/roots.ts';
import type { ContrastPoint } from './contrast.ts';
import type { Limits } from './limits.ts';

/** Where the normal tail leaves double precision. */
const FURTHEST = 37;

const roughSize = ({ estimate, standardError, weight }: ContrastPoint, value: number) =>
  standardError > 0 ? Math.abs(estimate - value) / standardError / weight : 0;

/** The critical value at which the band would just contain the value everywhere; at most a deviate of 37. */
export function criticalValueToContain(points: ContrastPoint[], limits: Limits, value: number): number {
  let needed = 0;
  // With the likeliest points first, few of the others need a search.
  for (const point of points.toSorted((a, b) => roughSize(b, value) - roughSize(a, value))) {
    const gap = (criticalValue: number) => {
      const interval = limits(point, criticalValue * point.weight);
      return interval ? Math.max(interval[0] - value, value - interval[1]) : -1;
    };
    if (gap(needed) <= 0) continue;
    const furthest = FURTHEST / point.weight;
    if (needed < furthest) needed = gap(furthest) > 0 ? furthest : findRoot(gap, needed, furthest);
  }
  return needed;
}
