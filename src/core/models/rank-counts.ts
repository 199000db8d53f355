// The rank test of rank-scores.ts for two arms, from counts on a grid of times. Simulations run it millions of times.
import { BY_ARM_SHARE, type RankOptions } from './rank-scores.ts';
import { weigherOf } from './rank-weights.ts';

/** One arm. Place k is for the k-th time; those who leave before the first time are at place 0. */
export interface ArmTable {
  size: number;
  /** Last at risk at this time, whether or not they have an event then. */
  leaving: Int32Array;
  events: Int32Array;
}

export const rankOfSums = (score: number, information: number, events: number) =>
  information > 1e-12
    ? { z: score / Math.sqrt(information), information, events }
    : { z: null, information: 0, events };

/** z rises with the treated arm's hazard. `clock` holds the times themselves, which a `weight` needs. */
export function rankOfCounts(
  control: ArmTable,
  treated: ArmTable,
  times: number,
  options: RankOptions,
  clock?: ArrayLike<number>,
) {
  const { rho, gamma, variance } = options;
  if (options.weight && !clock) throw new Error('A weight needs the times.');
  const weigh = options.weight || rho + gamma > 0 ? weigherOf(options) : undefined;
  const byArm = BY_ARM_SHARE[variance];
  const hypergeometric = variance === 'hypergeometric';
  let total = control.size + treated.size;
  let atRisk = treated.size;
  let score = 0;
  let information = 0;
  let events = 0;
  let survival = 1;
  for (let time = 1; time <= times; time++) {
    atRisk -= treated.leaving[time - 1];
    total -= treated.leaving[time - 1] + control.leaving[time - 1];
    if (total === 0) break;
    const own = treated.events[time];
    const d = own + control.events[time];
    const p = atRisk / total;
    let weight = 1;
    const pooled = d > 1 && hypergeometric ? (total - d) / (total - 1) : 1 - byArm;
    if (weigh && d > 0) {
      const after = survival * (1 - d / total);
      weight = weigh(clock ? clock[time - 1] : 0, survival, after);
      survival = after;
    }
    score += weight * (own - d * p);
    information += weight * weight * (pooled * d * p * (1 - p) + byArm * (own * (1 - 2 * p) + d * p * p));
    events += d;
  }
  return rankOfSums(score, information, events);
}
