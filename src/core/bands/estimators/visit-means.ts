// Hu and Lagakos (1999), example 1: the mean at each visit (2.2) and its influence terms (2.9).
import type { RepeatedData, Snapshot } from '../../data/snapshot.ts';
import { countUpTo, tied } from '../../data/times.ts';
import { indices, sum } from '../../numerics/arrays.ts';
import { type ArmCurve, groupByTime } from './arm-curve.ts';

export function visitMeansCurve(snapshot: Snapshot, data: RepeatedData, arm: number): ArmCurve {
  const inArm = indices(data.subject.length).filter((row) => snapshot.arm[data.subject[row]] === arm);
  const visits = groupByTime(inArm, data.visit).map(({ time, rows }) => {
    // About the first value, so that equal values give a variance of exactly zero.
    const origin = data.value[rows[0]];
    const mean = origin + sum(rows.map((row) => data.value[row] - origin)) / rows.length;
    return { time, rows, mean, squares: sum(rows.map((row) => (data.value[row] - mean) ** 2)) };
  });
  const jumps = visits.map(({ time }) => time);
  const visitAt = (time: number) => {
    const count = countUpTo(jumps, time);
    return count > 0 && tied(jumps[count - 1], time) ? visits[count - 1] : { rows: [], mean: NaN, squares: 0 };
  };
  return {
    subjects: new Set(inArm.map((row) => data.subject[row])).size,
    jumps,
    exits: [],
    at(time) {
      const { rows, mean, squares } = visitAt(time);
      const n = rows.length;
      return { estimate: mean, variance: squares / (n * (n - 1)), processVariance: squares / n ** 2, atRisk: n };
    },
    writeProcess: (circuit) => (time) => {
      const [{ rows, mean }, cell] = [visitAt(time), circuit.newCell()];
      for (const row of rows)
        circuit.add(cell, circuit.multiplier(snapshot.ids[data.subject[row]]), data.value[row] - mean);
      return { cell, scale: 1 / rows.length };
    },
  };
}
