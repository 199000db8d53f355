// The weight that a rank test gives to an event time.
import { notAfter } from '../data/times.ts';
import { normalDeviate } from '../numerics/distributions.ts';

/** Exactly one is given. */
export interface RankWeight {
  score?: 'normal';
  modest?: number;
  byTime?: { from: number; value: number }[];
}

export interface Weighting {
  rho: number;
  gamma: number;
  /** In their place. */
  weight?: RankWeight;
}

/** Called at one stratum's event times in turn, with its pooled survival just before and just after each. */
export type Weigher = (time: number, before: number, after: number) => number;

/** The size of Lai and Su's (2) for φ = Φ⁻¹, at u = 1 − survival: the normal hazard at φ(u), less φ(u). */
function normalScore(survival: number): number {
  const x = normalDeviate(survival);
  return Math.exp((-x * x) / 2) / (Math.sqrt(2 * Math.PI) * survival) - x;
}

/** Magirr and Burman (2019): 1 / max(S(t−), S(until)). */
function modestWeigher(until: number): Weigher {
  let held = 1;
  return (time, _, after) => {
    const weight = 1 / held;
    if (notAfter(time, until)) held = after;
    return weight;
  };
}

/** A new one is needed for each stratum. */
export function weigherOf({ rho, gamma, weight: { score, modest, byTime } = {} }: Weighting): Weigher {
  if (score) return (_, before, after) => normalScore((before + after) / 2);
  if (modest !== undefined) return modestWeigher(modest);
  if (byTime) return (time) => byTime.findLast(({ from }) => notAfter(from, time))?.value ?? 0;
  return rho + gamma > 0 ? (_, before) => before ** rho * (1 - before) ** gamma : () => 1;
}
