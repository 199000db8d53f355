// Resizing in the promising zone (Mehta and Pocock, 2011), with the weighted statistic of Cui, Hung and Wang (1999).
import { normalDeviate, normalTail } from '../numerics/distributions.ts';
import { hasGrown, type Measured } from './growth.ts';
import type { Stage } from './law.ts';
import { judge, type Judged, type Rules, type Step } from './monitor.ts';
import { independentIncrements } from './recursion.ts';

export interface ResizeRule {
  zone: number[];
  power: number;
  atMost: number;
}

export interface Resize {
  /** Under the trend, at the total first planned. */
  conditionalPower: number;
  zone: 'unfavourable' | 'promising' | 'favourable';
  planned: number;
}

/** A first look that leaves a second stage to weight. */
export type FirstStage = Judged & { z: number; spendingTime: number };

export const isFirstStage = (look: Judged): look is FirstStage =>
  look.z !== null &&
  !look.final &&
  !look.closed &&
  look.spendingTime !== null &&
  look.spendingTime > 0 &&
  look.spendingTime < 1;

/** The final look as the boundaries see it: correlated with the first by √t, whatever size is reached. */
export const finalStep = ({ look, information, size, spendingTime }: FirstStage): Step => ({
  look: look + 1,
  final: true,
  information: information / spendingTime,
  size: size && size / spendingTime,
  spendingTime: 1,
  z: null,
});

/** What the second stage's own z must reach. */
const needed = ({ z, spendingTime: t }: FirstStage, boundary: number) =>
  (boundary - z * Math.sqrt(t)) / Math.sqrt(1 - t);

export const finalVerdict = (rules: Rules, first: FirstStage) =>
  judge({ ...rules, law: independentIncrements }, [first], finalStep(first));

export const mostAfterResizing = ({ atMost }: ResizeRule, planned: number) => Math.floor(atMost * planned + 1e-9);

/** `reached` is the first look's events or subjects. */
export function resizeOf(
  rule: ResizeRule,
  first: FirstStage,
  boundary: number,
  reached: number,
  planned: number,
): Resize {
  const [{ z }, hurdle] = [first, needed(first, boundary)];
  const conditionalPower = normalTail(hurdle - z * Math.sqrt((planned - reached) / reached));
  if (conditionalPower < rule.zone[0]) return { conditionalPower, zone: 'unfavourable', planned };
  if (conditionalPower >= rule.zone[1]) return { conditionalPower, zone: 'favourable', planned };
  const shortfall = Math.max(0, hurdle - normalDeviate(rule.power));
  const enough = z > 0 ? Math.ceil(reached * (1 + (shortfall / z) ** 2)) : Infinity;
  const most = mostAfterResizing(rule, planned);
  return { conditionalPower, zone: 'promising', planned: Math.max(planned, Math.min(enough, most)) };
}

/** The stage that an unweighted z at this information would have to pass to cross as the weighted one does. */
export function equivalentStage(first: FirstStage, boundary: number, information: number): Stage {
  const score =
    first.z * Math.sqrt(first.information) + needed(first, boundary) * Math.sqrt(information - first.information);
  return { look: first.look + 1, information, lower: -Infinity, upper: score / Math.sqrt(information) };
}

/** Undefined if the data have not grown. Where only the information has not, the sizes take its place. */
export function weighting(first: FirstStage, { information, size = 0 }: Measured) {
  const t = first.spendingTime;
  const before = hasGrown(information, first.information)
    ? first.information
    : (information * (first.size ?? 0)) / size;
  if (!hasGrown(information, before)) return undefined;
  const gained = Math.sqrt(information - before);
  return {
    weighted: (z1: number, z2: number) =>
      Math.sqrt(t) * z1 + (Math.sqrt(1 - t) * (z2 * Math.sqrt(information) - z1 * Math.sqrt(before))) / gained,
    driftFactor: Math.sqrt(t * before) + Math.sqrt(1 - t) * gained,
    earlierFactor: Math.sqrt(before / first.information),
  };
}
