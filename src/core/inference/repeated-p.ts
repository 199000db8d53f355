import { familyOf } from '../boundaries/families/index.ts';
import { judgeAll, type Judged, type Rules, unseen } from '../boundaries/monitor.ts';
import { independentIncrements } from '../boundaries/recursion.ts';
import { normalDeviate, normalTail } from '../numerics/distributions.ts';
import { findRootFrom } from '../numerics/roots.ts';

/** On the scale of a normal deviate; the level is then 1e-89. */
const FURTHEST = 20;

const agree = (a: number | null, b: number | null) => a === b || (a !== null && b !== null && Math.abs(a - b) < 1e-6);

/**
 * The least alpha at which the same rule would reject at this look (Jennison and Turnbull, 2000, section 9.4).
 * A one-sided value stops at ½. It is at most the plan's alpha exactly when the boundary is crossed; where that
 * could fail, a string says why there is none.
 */
export function repeatedPValue(rules: Rules, history: Judged[]): number | string {
  const { alpha, sides, rule, futility, afterOverrule } = rules.boundary;
  const { z, boundary } = history[history.length - 1];
  if (familyOf(rule).outright) return 'the rule fixes its values or shares, and so has no boundary at another alpha';
  if (rules.split)
    return 'the boundaries are whole numbers of cases, so a crossing at one alpha need not be one at every larger alpha';
  if (rules.law !== independentIncrements) return "the test's boundaries are simulated, for the plan's alpha alone";
  if (futility?.binding) return 'futility binds, and so lowers the boundary';
  if (z === null || boundary === null) return 'the look has no efficacy boundary';
  if (afterOverrule === 'retrieve' && history.slice(0, -1).some(({ crossed }) => crossed))
    return 'alpha has been retrieved';
  const looksAt = (level: number) =>
    judgeAll({ ...rules, boundary: { alpha: level, sides, rule, afterOverrule } }, [], history.map(unseen));
  if (!looksAt(alpha).every((look, index) => agree(look.boundary, history[index].boundary)))
    return 'the earlier boundaries were set by another rule than the one in force';
  const size = sides === 2 ? Math.abs(z) : z;
  const gap = (deviate: number) => (looksAt(sides * normalTail(deviate)).at(-1)?.boundary ?? 40) - size;
  // From the plan's own alpha, so that the value falls on the same side of it as the decision.
  const [planned, least] = [normalDeviate(alpha / sides), normalDeviate(0.4999)];
  const within = (deviate: number) => gap(Math.max(least, Math.min(FURTHEST, deviate)));
  const root = findRootFrom(within, planned, Math.max(0.1, Math.abs(size - boundary)), FURTHEST, 1e-8);
  if (root === undefined) return size < boundary ? sides / 2 : sides * normalTail(FURTHEST);
  return sides * normalTail(root);
}
