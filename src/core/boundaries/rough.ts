// Narrows bracketed boundaries by a coarse integration. Only a simulated board uses it.
import type { Bracket } from './brackets.ts';
import { type Crossing, type Law, mirrored, type Stage } from './law.ts';
import { closeIncrements, roughIncrements } from './recursion.ts';

export interface RoughLaw {
  law: Law;
  /** Ten times the greatest error seen in its boundaries, where each look spends `LEAST_SHARE` of its boundary's tail. */
  margin: number;
}

export const ROUGH_LAWS: RoughLaw[] = [
  { law: roughIncrements, margin: 5e-3 },
  { law: closeIncrements, margin: 2e-4 },
];

export const LEAST_SHARE = 0.05;

const MOST_STEPS = 12;

/** A boundary on z and one on −z. */
export interface BracketedLook {
  /** On the scale that the correlations come from. */
  information: number;
  up: Bracket;
  down: Bracket;
}

export interface Walk {
  twoSided: boolean;
  /** Whether the lower boundaries take paths from the upper ones. */
  binding: boolean;
  /** The drift that the lower boundaries are spent under. Without one, they are not needed. */
  drift?: number;
}

/** One side's boundaries in turn. */
class Spender {
  private spent = 0;

  /** By secants on the logarithm of the chance, which is nearly straight. NaN if they do not settle. */
  next({ least, most, spends }: Bracket, tolerance: number, crossingOf: () => Crossing): number {
    if (!spends) {
      if (most < Infinity) this.spent += crossingOf().chance(most);
      return most;
    }
    const share = spends.level - this.spent;
    this.spent = spends.level;
    if (most - least < tolerance) return (least + most) / 2;
    const crossing = crossingOf();
    let before = most;
    let excessBefore = Math.log(crossing.chance(most) / share);
    for (let step = 0, now = least; step < MOST_STEPS; step++) {
      const excess = Math.log(crossing.chance(now) / share);
      const move = (excess * (before - now)) / (excess - excessBefore);
      if (Math.abs(move) < tolerance) return now + move;
      before = now;
      excessBefore = excess;
      now += move;
    }
    return NaN;
  }
}

/** The last look's boundaries, the lower one on −z. */
export function roughBoundaries({ law, margin }: RoughLaw, looks: BracketedLook[], { twoSided, binding, drift }: Walk) {
  const [upward, downward] = [new Spender(), new Spender()];
  const [underNull, underDrift]: Stage[][] = [[], []];
  const tolerance = margin / 100;
  const found = { up: Infinity, down: Infinity };
  for (const { information, up, down } of looks) {
    const now = { look: underNull.length + 1, information };
    const upper = upward.next(up, tolerance, () => law(underNull, now, 0));
    const lower =
      drift === undefined ? -Infinity : -downward.next(down, tolerance, () => law(mirrored(underDrift), now, -drift));
    [found.up, found.down] = [upper, -lower];
    if (Number.isNaN(upper) || Number.isNaN(lower)) return { up: NaN, down: NaN };
    const floor = twoSided ? -upper : -Infinity;
    underNull.push({ look: now.look, information, lower: binding ? lower : floor, upper });
    underDrift.push({ look: now.look, information, lower: Math.max(lower, floor), upper });
  }
  return found;
}
