// Simulated laboratory values: ten a subject, of which six are liver tests.
import { seeded } from './random.js';
import { day, tableOf } from './tables.js';

export const LABORATORY = {
  table: 'labs',
  test: 'test',
  value: 'value',
  unit: 'unit',
  date: 'date',
  low: 'low',
  high: 'high',
  liver: { alt: 'ALT', ast: 'AST', bilirubin: 'BILI' },
};

/** From rows of [subject, test, day, value, other columns]. The limits are 10 and 40 unless a row says otherwise. */
export const labsTable = (rows, name = 'labs') =>
  tableOf(
    name,
    rows.map(([subject, test, when, value, rest]) => ({
      id: `S${subject}`,
      test,
      date: typeof when === 'number' ? day(when) : when,
      value,
      unit: 'U/L',
      low: 10,
      high: 40,
      ...rest,
    })),
  );

/** Subject i is in arm i modulo `arms` and starts on day 0. Transaminases rise with the arm's place. */
export function simulatedLabs(subjects, arms, seed = 1) {
  const random = seeded(seed);
  return Array.from({ length: subjects }, (_, subject) => {
    const other = `TEST${Math.floor(subject / arms) % 37}`;
    const tests = ['ALT', 'AST', 'BILI', other, other];
    const level = 22 * Math.exp(0.3 * random.normal());
    return tests.flatMap((test, place) =>
      [-place, 1 + Math.floor(360 * random.uniform())].map((when) => {
        const drift = when > 0 ? (place < 2 ? (0.25 * (subject % arms) * when) / 360 : 0) + 0.45 * random.normal() : 0;
        return [subject, test, when, (level * Math.exp(drift + 0.1 * random.normal())).toFixed(1)];
      }),
    );
  }).flat();
}
