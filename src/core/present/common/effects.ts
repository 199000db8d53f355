// A test's estimate as a reader sees it: a ratio, or a difference.
import { capitalised, fixed, NONE, significant } from '../../base/words.ts';
import type { Interval } from '../../inference/interval.ts';
import { largest, smallest } from '../../numerics/arrays.ts';
import type { Test } from '../../plan/schema.ts';
import { measureOf, nullValueOf } from '../../plan/statistics.ts';
import { axisAround, logAxisAround } from '../charts/axes.ts';
import type { Axis } from '../charts/spec.ts';
import { decimalsFor } from './format.ts';

export function effectScale(test: Test) {
  const { name, ratio, range: [least, most] = [-Infinity, Infinity] } = measureOf(test);
  const shown = (effect: number) => (ratio ? Math.exp(effect) : Math.min(most, Math.max(least, effect)));
  /** A difference gets the decimals that its interval's width calls for. */
  const text = (effect: number | null, [lower, upper]: Interval = [null, null]) => {
    if (effect === null) return NONE;
    if (!ratio)
      return lower === null || upper === null ? significant(effect, 3) : fixed(effect, decimalsFor(upper - lower));
    return effect < Math.log(0.01) || effect > Math.log(100)
      ? significant(shown(effect), 3)
      : fixed(shown(effect), effect < Math.log(10) ? 3 : 1);
  };
  return {
    name,
    shown,
    text,
    nullValue: shown(nullValueOf(test.statistic)),
    interval(interval: Interval | null): string {
      if (!interval || interval.every((limit) => limit === null)) return NONE;
      const [lower, upper] = interval.map((limit) => (limit === null ? undefined : text(limit, interval)));
      return `${lower ?? (ratio ? '0' : least > -Infinity ? text(least) : '−∞')} to ${upper ?? (most < Infinity ? text(most) : '∞')}`;
    },
    /** What an axis must hold of an interval. A ratio's that is open at one end gets room to run on. */
    extent([lower, upper]: Interval): number[] {
      const room = ratio ? Math.log(4) : 0;
      if (lower === null) return upper === null ? [] : [upper - room, upper].map(shown);
      return [lower, upper ?? lower + room].map(shown);
    },
    /** Values far out would flatten the rest, so a ratio axis stops at 1/100 and 100. */
    axis(values: number[]): Axis {
      const all = [...values, shown(nullValueOf(test.statistic))];
      if (!ratio) return axisAround(capitalised(name), all);
      return logAxisAround(capitalised(name), Math.max(0.01, smallest(all)), Math.min(100, largest(all)));
    },
  };
}

/** 100 × (1 − ratio), for a measure that readers know in that form. The limits of an interval change places. */
export function complementScale(test: Test) {
  const { complement: name } = measureOf(test);
  if (!name) return undefined;
  const text = (effect: number | null) => {
    if (effect === null) return NONE;
    const value = -100 * Math.expm1(effect);
    // Rounding must not claim that every case is prevented.
    return value >= 99.95 && effect > -Infinity ? '> 99.9%' : `${fixed(value, 1)}%`;
  };
  const interval = ([lower, upper]: Interval) =>
    lower === null && upper === null ? NONE : `${upper === null ? '−∞' : text(upper)} to ${text(lower ?? -Infinity)}`;
  return { name, text, interval };
}

/** With no event on treatment a ratio is 0, whose logarithm a result cannot store. Its interval then has only an upper limit. */
export const effectOf = (estimate: number | null, [lower, upper]: Interval) =>
  estimate ?? (lower === null && upper !== null ? -Infinity : null);
