import { capitalised, significant } from '../../base/words.ts';
import { type Endpoint, kindOf, originOf, shapeOf } from '../../endpoints/index.ts';
import type { RiskTable } from '../../look/result.ts';
import { indices, largest, smallest } from '../../numerics/arrays.ts';
import type { Axis, ChartSpec } from './spec.ts';

export const ticksAt = (values: number[]) => values.map((value) => ({ value, label: significant(value, 4) }));

/** An axis that holds all the values, with a little room. */
export function axisAround(label: string, values: number[]): Axis {
  const finite = values.filter(Number.isFinite);
  if (finite.length === 0) return { label, min: 0, max: 1 };
  const [min, max] = [smallest(finite), largest(finite)];
  const room = (max - min || Math.abs(max) || 1) * 0.06;
  return { label, min: min - room, max: max + room };
}

/** For shares that fall from `whole`. Where events are rare it starts above 0, or the curves would lie on one another. */
export function fallingAxis(label: string, values: number[], whole = 1): Axis {
  const fall = whole - smallest([whole, ...values]);
  return { label, min: fall > 0 && fall < 0.15 * whole ? whole - 1.5 * fall : 0, max: whole };
}

export const cutAxisNote = ({ min }: Axis) => (min > 0 ? ' The vertical axis does not start at 0.' : '');

/** It stops at `end`, where the data do. */
export function timeAxis(endpoint: Endpoint, times: number[], end?: number): Axis {
  const label = `${capitalised(endpoint.unit)} since ${originOf(endpoint)}`;
  if (shapeOf(endpoint) === 'mean') return { ...axisAround(label, times), ticks: ticksAt(times) };
  const max = end || (times.at(-1) ?? 1);
  return { label, min: 0, max, ticks: ticksAt(times.filter((time) => time <= max)) };
}

export function countsUnder({ kind }: Endpoint, { times, arms }: RiskTable, end = Infinity): ChartSpec['counts'] {
  const what = kindOf({ kind }).curve.counted;
  return {
    x: times.filter((time) => time <= end),
    rows: arms.map(({ arm, counts }) => ({ label: `${what}: ${arm}`, values: counts })),
  };
}

export function logAxisAround(label: string, least: number, most: number): Axis {
  const room = Math.max(1.05, (most / least) ** 0.06);
  const [min, max] = [least / room, most * room];
  const decades = Math.log10(max / min);
  const factors =
    decades > 3
      ? [1]
      : decades > 0.9
        ? [1, 2, 5]
        : decades > 0.35
          ? [1, 1.5, 2, 3, 5, 7]
          : [1, 1.1, 1.2, 1.5, 2, 3, 4, 5, 6, 7, 8, 9];
  const every = Math.ceil(decades / 7);
  const first = every * Math.floor(Math.log10(min) / every);
  const values = indices(Math.ceil(decades / every) + 2).flatMap((step) =>
    factors.map((factor) => Number(`${factor}e${first + step * every}`)),
  );
  return { label, min, max, logarithmic: true, ticks: ticksAt(values.filter((value) => value >= min && value <= max)) };
}
