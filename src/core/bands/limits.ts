// A point's limits for a normal deviate, and the inverse: the deviate at which its limits just reach a value.
import {
  gammaQuantile,
  gammaTail,
  type Moments,
  normalDeviate,
  normalTail,
  SMALLEST_PROBABILITY,
  studentDeviate,
  studentTail,
} from '../numerics/distributions.ts';
import { sum } from '../numerics/arrays.ts';
import type { LimitKind } from '../plan/components.ts';
import type { EndpointKind } from '../plan/schema.ts';
import type { ContrastPoint } from './contrast.ts';

export interface Limits {
  /** Null where the band says nothing. */
  interval(point: ContrastPoint, deviate: number): [number, number] | null;
  deviateTo(point: ContrastPoint, value: number): number;
}

const deviateOf = (tail: number) => Math.max(0, normalDeviate(Math.max(tail, SMALLEST_PROBABILITY)));
const tailOf = (deviate: number) => Math.max(normalTail(deviate), SMALLEST_PROBABILITY);

/** Estimate ± multiple × standard error, given the maps between a deviate and the multiple. */
function symmetric(toMultiple: Conversion, toDeviate: Conversion): Limits {
  return {
    interval(point, deviate) {
      if (point.standardError === 0) return null;
      const half = toMultiple(deviate, point) * point.standardError;
      return Number.isFinite(half) ? [point.estimate - half, point.estimate + half] : null;
    },
    deviateTo: (point, value) =>
      point.standardError === 0 ? 0 : toDeviate(Math.abs(point.estimate - value) / point.standardError, point),
  };
}
type Conversion = (size: number, point: ContrastPoint) => number;

/** Welch and Satterthwaite's degrees of freedom, which are n − 1 for one arm. */
const degreesOf = ({ standardError, arms }: ContrastPoint) =>
  standardError ** 4 / sum(arms.map(({ variance, atRisk }) => variance ** 2 / (atRisk - 1)));

/** Hu and Lagakos (2.7). */
const linear = symmetric(
  (deviate) => deviate,
  (multiple) => multiple,
);

const student = symmetric(
  (deviate, point) => studentDeviate(tailOf(deviate), degreesOf(point)),
  (multiple, point) => deviateOf(studentTail(multiple, degreesOf(point))),
);

/** The laws of the lower and the upper limit; the upper allows for one more event, of size 1 / Y. */
function gammaLaws({ arms: [{ cumulative, atRisk }] }: ContrastPoint): [Moments | null, Moments] {
  if (!cumulative) throw new Error('Gamma limits need a cumulative hazard or count.');
  const { mean, variance } = cumulative;
  return [variance > 0 ? cumulative : null, { mean: mean + 1 / atRisk, variance: variance + 1 / atRisk ** 2 }];
}

const gammaOnCount: Limits = {
  interval(point, deviate) {
    const [lower, upper] = gammaLaws(point);
    return [lower ? gammaQuantile(tailOf(deviate), lower, 'lower') : 0, gammaQuantile(tailOf(deviate), upper, 'upper')];
  },
  deviateTo(point, value) {
    const [lower, upper] = gammaLaws(point);
    return deviateOf(Math.min(lower ? gammaTail(value, lower, 'lower') : 1, gammaTail(value, upper, 'upper')));
  },
};

const gammaOnSurvival: Limits = {
  interval(point, deviate) {
    const hazard = gammaOnCount.interval(point, deviate);
    return hazard && [Math.exp(-hazard[1]), Math.exp(-hazard[0])];
  },
  deviateTo: (point, value) => gammaOnCount.deviateTo(point, -Math.log(value)),
};

export function limitsFor(limits: LimitKind, kind: EndpointKind): Limits {
  if (limits === 'gamma') return kind === 'time-to-event' ? gammaOnSurvival : gammaOnCount;
  return limits === 'student' ? student : linear;
}
