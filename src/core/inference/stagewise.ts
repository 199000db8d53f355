// Inference after stopping, by the stagewise ordering (DeMets and Lan, 1994, after Tsiatis, Rosner and Mehta, 1984).
import { mirrored, type Stage, upwardChance } from '../boundaries/law.ts';
import { bindingLooks, hasGrown, type Judged, lastInformation, type Rules, stagesOf } from '../boundaries/monitor.ts';

import { findRootFrom } from '../numerics/roots.ts';

export interface Stagewise {
  /** The look that the inference is made at. */
  look: number;
  pValue: number;
  /** Median-unbiased, for θ in E z = θ√I. */
  estimate: number | null;
  interval: [number | null, number | null];
}

/** An overruled crossing that is kept has already rejected, so inference is made there. */
function stoppingLook(rules: Rules, history: Judged[]): number {
  const first = rules.boundary.afterOverrule === 'keep' ? history.findIndex(({ crossed }) => crossed) : -1;
  if (first >= 0) return first;
  const closing = history.findIndex(({ closed }) => closed);
  if (closing >= 0 && rules.boundary.afterOverrule === 'keep') return closing;
  return history.findLastIndex(
    ({ z, information }, index) => z !== null && hasGrown(information, lastInformation(history.slice(0, index))),
  );
}

/** As if the trial ended with the last of these looks. */
export function stagewise(rules: Rules, history: Judged[], { level = 0.95, estimates = true } = {}): Stagewise | null {
  const index = stoppingLook(rules, history);
  const { look, information, z } = history[Math.max(0, index)];
  if (index < 0 || z === null) return null;
  const stages = [
    ...stagesOf(rules, bindingLooks(rules, history.slice(0, index))),
    { look, information, lower: z, upper: z },
  ];
  /** The chance of an outcome at least as high: an earlier upward crossing, or this look reached with as large a z. */
  const upward = (all: Stage[], drift: number) => upwardChance(rules.law, all, drift);
  const higher = upward(stages, 0);
  const pValue = Math.min(1, rules.boundary.sides === 2 ? 2 * (z >= 0 ? higher : upward(mirrored(stages), 0)) : higher);
  const root = Math.sqrt(information);
  const driftWith = (chance: number) => {
    const mean = estimates
      ? findRootFrom((guess) => upward(stages, guess / root) - chance, z, 1, 200, 1e-9)
      : undefined;
    return mean === undefined ? null : mean / root;
  };
  return { look, pValue, estimate: driftWith(0.5), interval: [driftWith((1 - level) / 2), driftWith((1 + level) / 2)] };
}
