// How measurements differ from what an earlier meeting saw.
import type { Change, Pair } from '../../data/subjects.ts';
import { tied } from '../../data/times.ts';
import { indices } from '../../numerics/arrays.ts';
import type { Comparing } from '../definition.ts';
import type { Repeated, RepeatedData } from './keys.ts';

function measurementsChanged(before: RepeatedData, after: RepeatedData, pairs: Pair[]): Pair[] {
  const [was, is] = [before, after].map(({ subject }) => Map.groupBy(indices(subject.length), (row) => subject[row]));
  const survives = (row: number, rows: number[] = []) =>
    rows.some((other) => tied(before.visit[row], after.visit[other]) && tied(before.value[row], after.value[other]));
  return pairs.filter(([then, now]) => was.get(then)?.some((row) => !survives(row, is.get(now))));
}

/** Each subject's event at a visit where proportions are compared. */
function binaryEventsLost(visits: number[], before: RepeatedData, after: RepeatedData, pairs: Pair[]): Pair[] {
  const having = ({ subject, visit, value }: RepeatedData, wanted: number) =>
    new Set(subject.filter((_, row) => value[row] === 1 && tied(visit[row], wanted)));
  const events = visits.map((visit) => [having(before, visit), having(after, visit)]);
  return pairs.filter(([then, now]) => events.some(([was, is]) => was.has(then) && !is.has(now)));
}

export function measurementChanges({
  id,
  before,
  after,
  pairs,
  sameCutoff,
  binaryVisits,
}: Comparing<Repeated, RepeatedData>): Change[] {
  const lost = new Set(binaryEventsLost(binaryVisits, before, after, pairs));
  const changed = new Set(measurementsChanged(before, after, pairs));
  // At the same cut-off, a new measurement is a change too.
  const reversed = sameCutoff ? pairs.filter((pair) => !changed.has(pair)) : [];
  const added = measurementsChanged(
    after,
    before,
    reversed.map(([then, now]) => [now, then]),
  );
  return [
    ['change', `${id}: event withdrawn`, [...lost]],
    ['warning', `${id}: measurement changed or withdrawn`, [...changed].filter((pair) => !lost.has(pair))],
    ['warning', `${id}: measurement added`, added.map(([now, then]) => [then, now])],
  ];
}
