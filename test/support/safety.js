import { Random } from '../../src/core/numerics/random.ts';
import { parsed, smallPlan } from './plans.js';
import { day, tableOf } from './tables.js';

const yes = (column) => ({ column, values: ['Y'] });

export const SAFETY_KEYS = {
  table: 'events',
  arm: 'given',
  date: 'onset',
  term: 'term',
  severity: 'severity',
  serious: yes('serious'),
  fatal: yes('fatal'),
  related: yes('related'),
  discontinued: yes('stopped'),
  exposure: { start: 'first', end: 'last' },
  groups: { Skin: ['Rash', 'Pruritus'] },
  deaths: { date: 'died', cause: 'cause' },
};

export const safetyPlan = (keys = {}, others = {}) =>
  parsed(
    smallPlan({ safety: { ...SAFETY_KEYS, ...keys }, disposition: { reason: 'reason', date: 'left' }, ...others }, []),
  );

const DATES = ['entry', 'first', 'last', 'died', 'left', 'onset'];
const dated = (row) =>
  Object.fromEntries(
    Object.entries(row).map(([name, cell]) => [
      name,
      DATES.includes(name) && typeof cell === 'number' ? day(cell) : cell,
    ]),
  );

/** Subjects are S0, S1 and so on, and start treatment on entry, on day 0. A number in a column of dates is a day. */
export function safetyTables(subjects, events) {
  const subject = { entry: 0, first: 0, last: '', died: '', cause: '', reason: '', left: '', time: 1, event: 0 };
  const event = {
    id: '',
    onset: '',
    term: 'Rash',
    system: 'Skin',
    severity: 'Mild',
    serious: 'N',
    fatal: 'N',
    related: 'N',
    stopped: 'N',
  };
  return [
    tableOf(
      'subjects',
      subjects.map((own, index) => dated({ id: `S${index}`, given: own.arm, ...subject, ...own })),
    ),
    tableOf(
      'events',
      events.map((own) => dated({ ...event, ...own })),
      Object.keys(event),
    ),
  ];
}

/** A simulated trial with every kind of gap in its data. */
export function simulatedSafety(seed, { arms = ['C', 'T'], size = 60, events = 200, terms = 12 } = {}) {
  const random = new Random(seed, 0);
  const upTo = (count) => Math.floor(count * random.uniform());
  const chance = (share) => random.uniform() < share;
  const flag = (share) => (chance(share) ? 'Y' : 'N');
  const subjects = Array.from({ length: size }, (_, index) => {
    const [first, end] = [upTo(20), 20 + upTo(380)];
    return {
      arm: arms[index % arms.length],
      given: chance(0.05) ? '' : arms[(index + Number(chance(0.05))) % arms.length],
      first: chance(0.05) ? '' : first,
      last: chance(0.3) ? '' : end,
      ...(chance(0.1) && { died: end, cause: chance(0.2) ? '' : `Cause ${upTo(9)}` }),
      ...(chance(0.2) && { left: end, reason: chance(0.4) ? 'Death' : 'Withdrew' }),
    };
  });
  const rows = Array.from({ length: events }, () => {
    const term = Math.floor(terms * random.uniform() ** 3);
    return {
      id: `S${upTo(size)}`,
      onset: chance(0.02) ? '' : upTo(400),
      term: ['Rash', 'Pruritus'][term] ?? `Term ${term}`,
      system: `System ${chance(0.01) ? 0 : term % 5}`,
      severity: ['Mild', 'Mild', 'Moderate', 'Severe'][upTo(4)],
      serious: flag(0.1),
      fatal: flag(0.01),
      related: flag(0.3),
      stopped: flag(0.05),
    };
  });
  return safetyTables(subjects, rows);
}
