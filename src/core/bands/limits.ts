// A point's limits at a normal deviate. docs/measurements.md gives the measured coverage of each kind.
import { sum } from '../numerics/arrays.ts';
import { gammaQuantile, normalTail, SMALLEST_PROBABILITY, studentDeviate } from '../numerics/distributions.ts';
import type { LimitKind } from '../plan/components.ts';
import type { EndpointKind } from '../plan/schema.ts';
import type { ContrastPoint } from './contrast.ts';
import type { ArmPoint } from './estimators/arm-curve.ts';

type Interval = [number, number];

/** Null where the band says nothing. */
export type Limits = (point: ContrastPoint, deviate: number) => Interval | null;

const tailOf = (deviate: number) => Math.max(normalTail(deviate), SMALLEST_PROBABILITY);

function around({ estimate, standardError }: ContrastPoint, below: number, above: number): Interval | null {
  const usable = standardError > 0 && Number.isFinite(below + above);
  return usable ? [estimate - below * standardError, estimate + above * standardError] : null;
}

/** Hu and Lagakos (2.7). */
const linear: Limits = (point, deviate) => around(point, deviate, deviate);

/**
 * Student's quantile on Welch's degrees of freedom. One arm's limit on the side of the long tail moves out by
 * the Cornish-Fisher term of a studentised mean, γ (2t² + 1) / 6√n; in a difference the arms' skews cancel.
 */
const student: Limits = (point, deviate) => {
  const { standardError, arms } = point;
  if (standardError === 0) return null;
  const degrees = standardError ** 4 / sum(arms.map(({ variance, atRisk }) => variance ** 2 / (atRisk - 1)));
  const t = studentDeviate(tailOf(deviate), degrees);
  const shift = arms.length > 1 ? 0 : ((arms[0].skewness ?? 0) * (2 * t * t + 1)) / (6 * Math.sqrt(arms[0].atRisk));
  return around(point, t + Math.max(0, -shift), t + Math.max(0, shift));
};

/** The events, each of size 1 / Y, that are added to an arm's own for its lower and its upper limit. */
type AddedEvents = [number, number];

/** Gamma limits on a cumulative hazard or count. */
function gammaOfArm(arm: ArmPoint, deviate: number, survival: boolean, added: AddedEvents): Interval {
  const { estimate, cumulative, atRisk } = arm;
  if (!cumulative) throw new Error('Gamma limits need a cumulative hazard or count.');
  const [low, high] = added.map((events) => ({
    mean: cumulative.mean + events / atRisk,
    variance: cumulative.variance + events / atRisk ** 2,
  }));
  const lower = cumulative.variance > 0 ? gammaQuantile(tailOf(deviate), low, 'lower') : 0;
  const upper = gammaQuantile(tailOf(deviate), high, 'upper');
  // With heavy ties, or once nobody is left, the estimate can lie beyond limits set on the hazard.
  return survival ? [Math.min(estimate, Math.exp(-upper)), Math.max(estimate, Math.exp(-lower))] : [lower, upper];
}

/** A difference joins the arms' own limits by squaring and adding (Newcombe, 1998, method 10). */
const gamma =
  (survival: boolean, added: AddedEvents): Limits =>
  ({ estimate, standardError, arms }, deviate) => {
    if (arms.length === 1) return gammaOfArm(arms[0], deviate, survival, added);
    if (standardError === 0) return null;
    const [treatment, control] = arms.map((arm) => {
      const [lower, upper] = gammaOfArm(arm, deviate, survival, added);
      return { below: Math.max(0, arm.estimate - lower), above: Math.max(0, upper - arm.estimate) };
    });
    return [
      estimate - Math.hypot(treatment.below, control.above),
      estimate + Math.hypot(treatment.above, control.below),
    ];
  };

export function limitsFor(limits: LimitKind, kind: EndpointKind): Limits {
  if (limits === 'gamma') return gamma(kind === 'time-to-event', [0, 1]);
  if (limits === 'mid-gamma') return gamma(kind === 'time-to-event', [0.5, 0.5]);
  return limits === 'student' ? student : linear;
}
