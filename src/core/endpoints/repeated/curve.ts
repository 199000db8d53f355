// Hu and Lagakos (1999), example 1: the mean at each visit (2.2) and its influence terms (2.9).
import { type ArmCurve, groupByTime } from '../../bands/arm-curve.ts';
import type { Subjects } from '../../data/subjects.ts';
import { countUpTo, tied } from '../../data/times.ts';
import { indices, sum } from '../../numerics/arrays.ts';
import type { RepeatedData } from './keys.ts';

export function visitMeansCurve(snapshot: Subjects, data: RepeatedData, arm: number): ArmCurve {
  const inArm = indices(data.subject.length).filter((row) => snapshot.arm[data.subject[row]] === arm);
  const visits = groupByTime(inArm, data.visit).map(({ time, rows }) => {
    // About the first value, so that equal values give a variance of exactly zero.
    const origin = data.value[rows[0]];
    const mean = origin + sum(rows.map((row) => data.value[row] - origin)) / rows.length;
    const squares = sum(rows.map((row) => (data.value[row] - mean) ** 2));
    const cubes = sum(rows.map((row) => (data.value[row] - mean) ** 2 * (data.value[row] - mean)));
    return { time, rows, mean, squares, cubes };
  });
  // One visit's own skewness is lowest just when its long tail has been missed, so the visits are pooled.
  const varying = visits.filter(({ squares }) => squares > 0);
  const standardCubes = sum(varying.map(({ rows, squares, cubes }) => cubes / (squares / rows.length) ** 1.5));
  const pooled = standardCubes / Math.max(1, sum(varying.map(({ rows }) => rows.length)));
  const jumps = visits.map(({ time }) => time);
  const visitAt = (time: number) => {
    const count = countUpTo(jumps, time);
    return count > 0 && tied(jumps[count - 1], time)
      ? visits[count - 1]
      : { rows: [], mean: NaN, squares: 0, cubes: 0 };
  };
  return {
    subjects: new Set(inArm.map((row) => data.subject[row])).size,
    jumps,
    exits: [],
    at(time) {
      const { rows, mean, squares, cubes } = visitAt(time);
      const n = rows.length;
      const own = squares > 0 ? cubes / n / (squares / n) ** 1.5 : 0;
      // A visit that is plainly more skewed than the rest, or the other way, speaks for itself.
      const plain = Math.abs(own) > 3 * Math.sqrt(6 / n) && (own * pooled <= 0 || Math.abs(own) > Math.abs(pooled));
      const skewness = plain ? own : pooled;
      return {
        estimate: mean,
        variance: squares / (n * (n - 1)),
        processVariance: squares / n ** 2,
        atRisk: n,
        skewness,
      };
    },
    writeProcess: (circuit) => (time) => {
      const [{ rows, mean }, cell, multiplier] = [
        visitAt(time),
        circuit.newCell(),
        circuit.multipliersFor(snapshot.ids),
      ];
      for (const row of rows) circuit.add(cell, multiplier(data.subject[row]), data.value[row] - mean);
      return { cell, scale: 1 / rows.length };
    },
  };
}
