import type { BoundaryRule } from '../boundaries/families/index.ts';
import { atLevel, type Rules, type Step } from '../boundaries/monitor.ts';
import { smallest } from '../numerics/arrays.ts';
import { normalDeviate, normalTail } from '../numerics/distributions.ts';
import { findRootFrom } from '../numerics/roots.ts';

/** On the scale of a normal deviate: the levels 0.9999 and 1e-89. */
const [LEAST, FURTHEST] = [normalDeviate(0.9999), 20];

/**
 * The least level at which a one-sided test would have crossed at any look so far (Liu and Anderson, 2008).
 * Null before it has been made.
 */
export function sequentialPValue(rules: Rules, looks: Step[], planned: BoundaryRule[]): number | null {
  const made = looks.flatMap(({ z, idle }) => (z === null || idle ? [] : z));
  if (made.length === 0) return null;
  const gap = (deviate: number) =>
    smallest(
      atLevel(rules, normalTail(Math.max(LEAST, Math.min(FURTHEST, deviate))), looks, planned).map(({ boundary, z }) =>
        boundary === null || z === null ? 100 : boundary - z,
      ),
    );
  // No boundary lies under the deviate of its whole level.
  const guess = Math.max(LEAST, Math.min(FURTHEST, Math.max(...made)));
  const root = findRootFrom(gap, guess, 0.5, FURTHEST - LEAST, 1e-8);
  return root === undefined ? (gap(guess) > 0 ? 1 : normalTail(FURTHEST)) : normalTail(root);
}
