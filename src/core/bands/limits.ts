// A point's limits at a normal deviate. docs/measurements.md gives the measured coverage of each kind.
import { sum } from '../numerics/arrays.ts';
import { gammaQuantile, normalTail, SMALLEST_PROBABILITY, studentDeviate } from '../numerics/distributions.ts';
import type { ArmPoint, CurveShape } from './arm-curve.ts';
import type { ContrastPoint, CurveOptions } from './contrast.ts';

export type LimitKind = 'linear' | 'gamma' | 'mid-gamma' | 'student';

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

/** How one arm's gamma limits are set: the chance in each tail, and the events of size 1 / divisor added for each limit. */
type GammaForm = (arm: ArmPoint, deviate: number) => { tail: number; divisor: number; added: [number, number] };

/** One more event for the upper limit, as in the exact limits of a Poisson count. */
const WHOLE_EVENT: [number, number] = [0, 1];
/** The two arms of a difference are not both at their worst at once, so half an event each way is enough. */
const HALF_EVENTS: [number, number] = [0.5, 0.5];

const poissonForm =
  (added: [number, number]): GammaForm =>
  ({ atRisk, riskSet = atRisk }, deviate) => ({ tail: tailOf(deviate), divisor: riskSet, added });

/** Chosen by simulation, on other trials than those of docs/measurements.md. */
const EVENTS_FOR_CLUSTERING = 2;

/**
 * A mean count's variance is estimated from its subjects, so the deviate is widened to Student's. Overdispersed
 * events come in clusters, which are larger than one event and give a longer upper tail than the gamma law has.
 */
const clusteredForm =
  ([below, above]: [number, number]): GammaForm =>
  ({ atRisk, dispersion = 1 }, deviate) => {
    const cluster = Math.max(1, dispersion);
    return {
      tail: tailOf(studentDeviate(tailOf(deviate), atRisk - 1)),
      divisor: atRisk / cluster,
      added: [below, above + EVENTS_FOR_CLUSTERING * (1 - 1 / cluster)],
    };
  };

/** Gamma limits on a cumulative hazard or count. */
function gammaOfArm(arm: ArmPoint, deviate: number, shape: CurveShape, form: GammaForm): Interval {
  const { estimate, cumulative } = arm;
  if (!cumulative) throw new Error('Gamma limits need a cumulative hazard or count.');
  const { tail, divisor, added } = form(arm, deviate);
  const [low, high] = added.map((events) => ({
    mean: cumulative.mean + events / divisor,
    variance: cumulative.variance + events / divisor ** 2,
  }));
  const lower = cumulative.variance > 0 ? gammaQuantile(tail, low, 'lower') : 0;
  const upper = gammaQuantile(tail, high, 'upper');
  if (shape === 'count') return [lower, upper];
  const [least, most] =
    shape === 'survival' ? [Math.exp(-upper), Math.exp(-lower)] : [1 - Math.exp(-lower), 1 - Math.exp(-upper)];
  // With heavy ties, or once nobody is left, the estimate can lie beyond limits set on the hazard.
  return [Math.min(estimate, least), Math.max(estimate, most)];
}

/** Quantiles are slow, and from one point of a difference to the next usually only one arm changes. */
function remembering(limitsOfArm: (arm: ArmPoint, deviate: number) => Interval): typeof limitsOfArm {
  const known = new Map<string, { deviate: number; interval: Interval }>();
  return (arm, deviate) => {
    // Within one arm's curve, the events so far and the number at risk fix everything else.
    const key = `${arm.events} ${arm.atRisk}`;
    const last = known.get(key);
    if (last?.deviate === deviate) return last.interval;
    const interval = limitsOfArm(arm, deviate);
    known.set(key, { deviate, interval });
    return interval;
  };
}

/** A difference joins the arms' own limits by squaring and adding (Newcombe, 1998, method 10). */
function gamma(shape: CurveShape, alone: GammaForm, inDifference: GammaForm): Limits {
  const ofArm = [0, 1].map(() => remembering((arm, deviate) => gammaOfArm(arm, deviate, shape, inDifference)));
  return ({ estimate, standardError, arms }, deviate) => {
    if (arms.length === 1) return gammaOfArm(arms[0], deviate, shape, alone);
    if (standardError === 0) return null;
    const [treatment, control] = arms.map((arm, index) => {
      const [lower, upper] = ofArm[index](arm, deviate);
      return { below: Math.max(0, arm.estimate - lower), above: Math.max(0, upper - arm.estimate) };
    });
    return [
      estimate - Math.hypot(treatment.below, control.above),
      estimate + Math.hypot(treatment.above, control.below),
    ];
  };
}

/** The function is for the points of one curve at one look. */
export function limitsFor(limits: LimitKind, shape: CurveShape): Limits {
  if (limits === 'linear') return linear;
  if (limits === 'student') return student;
  const mid = limits === 'mid-gamma';
  const form = mid && shape === 'count' ? clusteredForm : poissonForm;
  return gamma(shape, form(WHOLE_EVENT), form(mid ? HALF_EVENTS : WHOLE_EVENT));
}

const isShare = (shape: CurveShape) => shape === 'survival' || shape === 'incidence';

/** The values that a curve can take. */
export function possibleRange({ arms, hazardRatio }: CurveOptions, shape: CurveShape): Interval {
  const oneArm = arms.length === 1;
  if (isShare(shape) && !hazardRatio) return [oneArm ? 0 : -1, 1];
  return [shape === 'count' && oneArm ? 0 : -Infinity, Infinity];
}

/** The first of each list is the default. */
export function limitKindsFor(shape: CurveShape, oneArm: boolean): LimitKind[] {
  if (shape === 'mean') return ['student', 'linear'];
  if (!oneArm) return shape === 'incidence' ? ['mid-gamma', 'linear', 'gamma'] : ['linear', 'gamma', 'mid-gamma'];
  return shape === 'count' ? ['gamma', 'linear', 'mid-gamma'] : ['gamma', 'linear'];
}

/**
 * The limits that hold their level best, for new plans; the defaults stay, so that a locked plan keeps its meaning.
 * A log hazard ratio has no choice of limits.
 */
export function recommendedLimits(shape: CurveShape, oneArm: boolean): LimitKind {
  if (shape === 'mean') return 'student';
  return oneArm && isShare(shape) ? 'gamma' : 'mid-gamma';
}
