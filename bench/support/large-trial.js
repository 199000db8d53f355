// A large simulated trial of three arms, with adverse events, laboratory values, sites and deviations.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { seeded } from '../../test/support/random.js';
import { day } from '../../test/support/tables.js';

const ARMS = ['Placebo', 'Low dose', 'High dose'];
const GRADES = ['MILD', 'MODERATE', 'SEVERE'];
const LIVER = ['ALT', 'AST', 'BILI'];
const [SITES, TERMS, SYSTEMS, TESTS] = [300, 5000, 26, 40];
const [ACCRUAL_DAYS, LAST_DAY] = [600, 1100];

export const CUTOFFS = [day(800), day(LAST_DAY)];

const termOf = (index) => `Simulated preferred term ${index + 1}`;
const flag = (column) => ({ column, values: ['Y'] });

function planFor(subjects) {
  const spendingTime = { scale: 'events', planned: Math.round(0.3 * subjects) };
  return {
    format: 1,
    trial: { id: 'LARGE', title: 'A large simulated trial' },
    plannedLooks: 3,
    subjects: { table: 'subjects', id: 'id', arm: 'arm', entry: 'entry' },
    arms: { control: ARMS[0], treatments: ARMS.slice(1) },
    baseline: ['age', 'sex'],
    sites: 'site',
    endpoints: {
      admission: {
        label: 'Hospital admission',
        importance: 'primary',
        kind: 'time-to-event',
        table: 'subjects',
        time: 'time',
        event: flag('admitted'),
        better: 'later',
      },
    },
    tests: ARMS.slice(1).map((treatment, index) => ({
      id: `dose-${index + 1}`,
      endpoint: 'admission',
      treatment,
      statistic: { kind: 'rank' },
      boundary: { alpha: 0.0125, sides: 1, rule: { family: 'obrien-fleming' }, spendingTime },
    })),
    safety: {
      table: 'adverse',
      date: 'onset',
      term: 'term',
      system: 'system',
      severity: 'severity',
      grades: GRADES,
      serious: flag('serious'),
      fatal: flag('fatal'),
      related: flag('related'),
      discontinued: flag('withdrawn'),
      exposure: { start: 'entry', end: 'last_dose' },
      groups: { 'Common group': [0, 1, 2].map(termOf), 'Rare group': [200, 300, 400].map(termOf) },
    },
    laboratory: {
      table: 'laboratory',
      test: 'test',
      value: 'value',
      date: 'date',
      low: 'low',
      high: 'high',
      liver: { alt: 'ALT', ast: 'AST', bilirubin: 'BILI' },
    },
    deviations: { table: 'deviations', date: 'date', category: 'category', important: flag('important') },
  };
}

/** Each subject has 5 adverse events on average, and 5 tests at two visits. Gives the tables' paths. */
export function writeLargeTrial(folder, count) {
  const random = seeded(1);
  const below = (limit) => Math.floor(limit * random.uniform());
  const yes = (chance) => (random.uniform() < chance ? 'Y' : 'N');
  const people = Array.from({ length: count }, (_, index) => ({
    id: `S${100_000 + index}`,
    entry: below(ACCRUAL_DAYS),
  }));
  const sometime = ({ entry }) => day(entry + 1 + below(LAST_DAY - entry));

  const subjects = people.map(({ id, entry }, index) => {
    const [time, followed] = [Math.ceil(-2500 * Math.log(1 - random.uniform())), LAST_DAY - entry];
    return {
      id,
      arm: ARMS[index % 3],
      entry: day(entry),
      site: `Site ${1 + below(SITES)}`,
      age: 40 + below(45),
      sex: 'FM'[below(2)],
      time: Math.min(time, followed),
      admitted: time <= followed ? 'Y' : 'N',
      last_dose: day(entry + 400 + below(400)),
    };
  });
  const adverse = Array.from({ length: 5 * count }, () => {
    // A few terms are common, and most are rare.
    const [person, term, serious] = [people[below(count)], Math.floor(TERMS ** random.uniform()) - 1, yes(0.08)];
    return {
      id: person.id,
      onset: sometime(person),
      term: termOf(term),
      system: `Simulated body system ${1 + (term % SYSTEMS)}`,
      severity: GRADES[below(3)],
      serious,
      fatal: serious === 'Y' ? yes(0.05) : 'N',
      related: yes(0.25),
      withdrawn: yes(0.02),
    };
  });
  const laboratory = people.flatMap((person) => {
    const other = below(TESTS - LIVER.length - 1);
    return [...LIVER, `TEST${other + 1}`, `TEST${other + 2}`].flatMap((test) =>
      [day(person.entry), sometime(person)].map((date) => ({
        id: person.id,
        test,
        date,
        value: (25 * Math.exp(0.6 * random.normal())).toFixed(1),
        low: 10,
        high: 45,
      })),
    );
  });
  const deviations = people
    .filter(() => random.uniform() < 0.2)
    .map((person) => ({
      id: person.id,
      date: sometime(person),
      category: `Category ${1 + below(12)}`,
      important: yes(0.3),
    }));

  writeFileSync(join(folder, 'plan.json'), JSON.stringify(planFor(count), null, 2));
  return Object.entries({ subjects, adverse, laboratory, deviations }).map(([name, rows]) => {
    const path = join(folder, `${name}.csv`);
    writeFileSync(
      path,
      [Object.keys(rows[0]), ...rows.map(Object.values)].map((cells) => `${cells.join()}\n`).join(''),
    );
    return path;
  });
}
