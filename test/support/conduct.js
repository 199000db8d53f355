// A simulated trial with screening, sites and protocol deviations.
import { Random } from '../../src/core/numerics/random.ts';
import { smallPlan } from './plans.js';
import { day, tableOf } from './tables.js';

export const CONDUCT_CUTOFF = day(500);

export const CONDUCT_KEYS = {
  sites: 'site',
  screening: { table: 'screening', date: 'seen', reason: 'why' },
  deviations: { table: 'deviations', date: 'on', category: 'kind', important: { column: 'major', values: ['Y'] } },
};

const LEAVING = [
  'Adverse event',
  'Withdrawal by subject',
  'Lost to follow-up',
  'Death',
  'Moved away',
  'Completed',
  'Pregnancy',
];
const FAILING = [
  'Inclusion criteria not met',
  'Declined',
  'Abnormal laboratory value',
  'Other illness',
  'Too old',
  'Too young',
];
const DEVIATING = [
  'Visit outside its window',
  'Prohibited medicine',
  'Consent',
  'Eligibility',
  'Dosing error',
  'Missed test',
  'Storage',
];

/** Site 001 is late with half its follow-up. */
export function conductTrial({ arms = ['Control', 'Active'], size = 300, sites = 12, seed = 1 } = {}) {
  const random = new Random(seed, 0);
  const below = (count) => Math.floor(random.uniform() * count);
  const skewed = (items) => items[Math.floor(random.uniform() ** 2 * items.length)];
  const codes = Array.from({ length: sites }, (_, site) => String(site + 1).padStart(3, '0'));
  const subjects = Array.from({ length: size }, (_, index) => {
    const [entry, arm, site, leaves] = [20 + below(500), arms[below(arms.length)], skewed(codes), below(5) === 0];
    const event = Number(below(5) === 0);
    return {
      id: `S${index}`,
      arm,
      given: below(20) > 0 ? arm : [...arms, ''][below(arms.length + 1)],
      entry: day(entry),
      time: event || below(site === '001' ? 2 : 30) === 0 ? 1 + below(200) : 600,
      event,
      site,
      age: 30 + below(50),
      sex: 'FM'[below(2)],
      region: below(30) > 0 ? ['North', 'South'][below(2)] : '',
      left: leaves ? day(entry + below(200)) : '',
      reason: leaves ? skewed(LEAVING) : '',
      seen: day(entry - 14),
    };
  });
  const failures = subjects
    .slice(size / 2)
    .map((_, index) => ({ id: `F${index}`, seen: day(below(520)), why: skewed(FAILING) }));
  const deviations = subjects.slice(size / 2).map(() => ({
    id: `S${below(size)}`,
    on: day(below(520)),
    kind: skewed(DEVIATING),
    major: 'YNN'[below(3)],
  }));
  const boundary = {
    sides: 1,
    alpha: 0.004,
    rule: { family: 'pocock' },
    spendingTime: { scale: 'events', planned: size },
  };
  const plan = smallPlan({
    ...CONDUCT_KEYS,
    plannedLooks: 2,
    arms: { control: arms[0], treatments: arms.slice(1) },
    tests: arms.slice(1).map((treatment, index) => ({
      id: `test ${index + 1}`,
      endpoint: 'death',
      treatment,
      statistic: { kind: 'rank', strata: ['region'] },
      boundary,
    })),
    baseline: ['age', 'sex', 'region', 'site'],
    categorical: ['site'],
    disposition: { date: 'left', reason: 'reason' },
    safety: { table: 'events', arm: 'given', date: 'on', term: 'term' },
  });
  const tables = [
    tableOf('subjects', subjects),
    tableOf('screening', [...failures, ...subjects], ['id', 'seen', 'why']),
    tableOf('deviations', deviations),
    tableOf('events', [{ id: 'S0', on: day(499), term: 'Rash' }]),
  ];
  return { plan, tables };
}

export const filesOf = (tables) =>
  tables.map(({ file, columns, rows }) => ({
    file,
    bytes: Buffer.from([columns, ...rows].map((cells) => cells.map((cell) => `"${cell}"`).join()).join('\n')),
  }));
