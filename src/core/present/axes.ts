import type { Axis, ChartSpec } from '../charts/spec.ts';
import type { RiskTable } from '../look/result.ts';
import { largest } from '../numerics/arrays.ts';
import type { Endpoint } from '../plan/schema.ts';
import { capitalised, significant } from './format.ts';

export const ticksAt = (values: number[]) => values.map((value) => ({ value, label: significant(value, 4) }));

/** An axis that holds all the values, with a little room. */
export function axisAround(label: string, values: number[]): Axis {
  const finite = values.filter(Number.isFinite);
  if (finite.length === 0) return { label, min: 0, max: 1 };
  const [min, max] = [-largest(finite.map((value) => -value)), largest(finite)];
  const room = (max - min || Math.abs(max) || 1) * 0.06;
  return { label, min: min - room, max: max + room };
}

export function timeAxis({ kind, unit }: Endpoint, times: number[]): Axis {
  const label = `${capitalised(unit)} since entry`;
  if (kind === 'repeated') return { ...axisAround(label, times), ticks: ticksAt(times) };
  return { label, min: 0, max: times.at(-1) ?? 1, ticks: ticksAt(times) };
}

export function countsUnder({ kind }: Endpoint, { times, arms }: RiskTable): ChartSpec['counts'] {
  const what = { 'time-to-event': 'At risk', recurrent: 'Followed', repeated: 'Measured' }[kind];
  return { x: times, rows: arms.map(({ arm, counts }) => ({ label: `${what}: ${arm}`, values: counts })) };
}
