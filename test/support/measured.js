import { parsed, smallPlan, snapshotOf, subjectsTable } from './plans.js';
import { day, tableOf } from './tables.js';

const ONE_LOOK = { alpha: 0.025, sides: 1, rule: { family: 'per-look', values: [0.025] } };

/** A test of `marker` for each statistic. A subject is {arm, values, other columns}, with values at visits 0, 1, 2… or null. */
export function measuredTrial(subjects, ...statistics) {
  const tests = statistics.map((statistic, index) => ({
    id: `t${index}`,
    endpoint: 'marker',
    statistic,
    boundary: ONE_LOOK,
  }));
  const rows = subjects.flatMap(({ values }, index) =>
    values.flatMap((value, visit) => (value === null ? [] : [{ id: `S${index}`, visit, value, date: day(visit) }])),
  );
  const tables = [
    subjectsTable(subjects.map(({ arm, age, site, entry = day(0) }) => [arm, 1, 0, { age, site, entry }])),
    tableOf('markers', rows, ['id', 'visit', 'value', 'date']),
  ];
  const plan = parsed(smallPlan({ tests }, ['marker']));
  return { plan, snapshot: snapshotOf(plan, tables) };
}
