// Simulated trials whose subjects enter in waves, a hundred days apart, with values chosen to give an exact z.
import { smallPlan } from './plans.js';
import { day, tableOf } from './tables.js';

/** An even number of values with this mean, and this standard deviation but for the factor n / (n − 1). */
export const spread = (count, mean, deviation = 1) =>
  Array.from({ length: count }, (_, index) => mean + (index % 2 ? deviation : -deviation));

export const binary = (count, events) => Array.from({ length: count }, (_, index) => Number(index < events));

/** A wave of `size` an arm that by itself has about this z. */
export const withZ = (z, size = 100) => [spread(size, z * Math.sqrt(2 / size)), spread(size, 0)];

/** `columns` has, for each column, its waves of [treated values, control values]. */
export function wavesTable(columns) {
  const [first] = Object.values(columns);
  const records = first.flatMap((arms, wave) =>
    arms.flatMap((values, arm) =>
      values.map((_, index) => ({
        id: `S${wave}-${arm}-${index}`,
        arm: arm === 0 ? 'T' : 'C',
        entry: day(100 * wave),
        visit: 0,
        ...Object.fromEntries(Object.entries(columns).map(([name, waves]) => [name, waves[wave][arm][index]])),
      })),
    ),
  );
  return tableOf('subjects', records);
}

export const afterWave = (wave) => day(100 * wave - 50);

export const csvOf = ({ name, columns, rows }) => ({
  file: `${name}.csv`,
  bytes: Buffer.from([columns, ...rows].map((cells) => cells.join(',')).join('\n')),
});

export const measured = (value, better = 'higher') => ({
  kind: 'repeated',
  table: 'subjects',
  visit: 'visit',
  value,
  date: 'entry',
  better,
});

export const bySubjects = (planned, rest) => ({
  alpha: 0.025,
  sides: 1,
  rule: { family: 'obrien-fleming' },
  spendingTime: { scale: 'subjects', planned },
  ...rest,
});

export const meansOf = (endpoint, boundary, rest) => ({
  id: endpoint,
  endpoint,
  statistic: { kind: 'means', visit: 0 },
  boundary,
  ...rest,
});

/** Each test's endpoint is the column of that name. */
export const wavesPlan = (plannedLooks, tests, better) =>
  smallPlan({
    plannedLooks,
    tests,
    endpoints: Object.fromEntries(tests.map(({ endpoint }) => [endpoint, measured(endpoint, better)])),
  });
