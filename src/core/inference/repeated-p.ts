import { type Judged, judgeAll, type Rules } from '../boundaries/monitor.ts';
import { independentIncrements } from '../boundaries/recursion.ts';
import { normalDeviate, normalTail } from '../numerics/distributions.ts';
import { findRootFrom } from '../numerics/roots.ts';

/** These fix their values or shares outright, so they give no boundary for another alpha. */
const NO_FAMILY = ['per-look', 'haybittle-peto', 'modified-haybittle-peto'];
/** On the scale of a normal deviate; the level is then 1e-89. */
const FURTHEST = 20;

/**
 * The least alpha at which the same rule would reject at this look (Jennison and Turnbull, 2000, section 9.4).
 * A one-sided value stops at ½. Futility is ignored, as the repeated interval ignores it.
 */
export function repeatedPValue(rules: Rules, history: Judged[]): number | null {
  const { sides, rule, futility, afterOverrule } = rules.boundary;
  const { z, boundary } = history[history.length - 1];
  const retrieved = afterOverrule === 'retrieve' && history.slice(0, -1).some(({ crossed }) => crossed);
  if (z === null || boundary === null || retrieved || futility?.binding) return null;
  if (NO_FAMILY.includes(rule.family) || rules.law !== independentIncrements) return null;
  const steps = history.map(({ look, final, information, spendingTime }) => ({
    look,
    final,
    information,
    spendingTime,
    z: null,
  }));
  const size = sides === 2 ? Math.abs(z) : z;
  const gap = (deviate: number) => {
    const other = { ...rules, boundary: { alpha: sides * normalTail(deviate), sides, rule, afterOverrule } };
    return (judgeAll(other, [], steps).at(-1)?.boundary ?? 40) - size;
  };
  const least = normalDeviate(0.4999);
  if (gap(least) >= 0) return sides / 2;
  return sides * normalTail(findRootFrom(gap, least, Math.min(size, FURTHEST) / 2, FURTHEST, 1e-8) ?? FURTHEST);
}
