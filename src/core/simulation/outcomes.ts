// What happens to a drawn population, and how it stands at a calendar time.
import { badInput } from '../base/errors.ts';
import type { EndpointData } from '../endpoints/index.ts';
import type { RecurrentData } from '../endpoints/recurrent/keys.ts';
import type { RepeatedData } from '../endpoints/repeated/keys.ts';
import { indices } from '../numerics/arrays.ts';
import type { Random } from '../numerics/random.ts';
import type { Population } from './population.ts';
import { stepAt } from './rates.ts';
import type { Scenario } from './scenario.ts';

const MOST_EVENTS = 2_000_000;

export interface Outcomes {
  /** Gives the calendar times of the looks. */
  draw(random: Random): number[];
  dataAt(time: number): EndpointData;
}

/** If a trial's events run out, its last look is at the last of them. `datesOf` takes ranks from 1. */
export function lookTimes(
  { scenario: { looks }, entry }: { scenario: Scenario; entry: ArrayLike<number> },
  events: number,
  datesOf: (ranks: number[]) => number[],
): number[] {
  if (!looks.events) return looks.times ?? [];
  return events === 0
    ? [entry[entry.length - 1]]
    : datesOf([...new Set(looks.events.map((count) => Math.min(count, events)))]);
}

/** Each subject's events follow a Poisson process, times their frailty. */
export function recurrentEvents(population: Population): Outcomes {
  const { subjects, frailty, looks } = population.scenario;
  const wanted = looks.events?.at(-1) ?? Infinity;
  let rows: { subject: number; time: number; date: number }[] = [];
  return {
    draw(random) {
      const factors = indices(subjects).map(() => (frailty > 0 ? random.gamma(frailty) : 1));
      const totals = factors.map((factor) => random.exponential() / factor);
      rows = [];
      // With looks by events the end is not known, so the horizon grows until it holds enough.
      let [horizon, more] = [looks.times?.at(-1) ?? population.entry[1], true];
      for (; more && rows.length < wanted; horizon *= 1.25) {
        more = false;
        for (let subject = 0; subject < subjects; subject++) {
          let time = population.timeOf(subject, totals[subject]);
          while (time < population.dropout[subject] && population.entry[subject] + time <= horizon) {
            if (rows.length >= MOST_EVENTS) throw badInput(`hazard: a simulated trial has over ${MOST_EVENTS} events.`);
            rows.push({ subject, time, date: population.entry[subject] + time });
            time = population.timeOf(subject, (totals[subject] += random.exponential() / factors[subject]));
          }
          more ||= !looks.times && time < population.dropout[subject];
        }
      }
      rows.sort((a, b) => a.time - b.time);
      const dates = Float64Array.from(rows, ({ date }) => date).sort();
      return lookTimes(population, rows.length, (ranks) => ranks.map((rank) => dates[rank - 1]));
    },
    dataAt(time): RecurrentData {
      const seen = rows.filter(({ date }) => date <= time);
      const followUp = indices(population.enteredBy(time)).map((own) =>
        Math.min(population.dropout[own], time - population.entry[own]),
      );
      // Rounding must not put the event that sets off a look after its subject's follow-up.
      for (const row of seen) followUp[row.subject] = Math.max(followUp[row.subject], row.time);
      return {
        kind: 'recurrent',
        followUp,
        subject: seen.map((row) => row.subject),
        time: seen.map((row) => row.time),
      };
    },
  };
}

/** Normal, with one correlation between any two visits of a subject. */
export function repeatedMeasures(
  population: Population,
  measurements: NonNullable<Scenario['measurements']>,
): Outcomes {
  const { visits, deviation, correlation, difference, threshold } = measurements;
  let rows: { subject: number; visit: number; value: number }[] = [];
  return {
    draw(random) {
      const own = Array.from(
        population.prognosis,
        (shift) => shift + deviation * Math.sqrt(correlation) * random.normal(),
      );
      rows = visits.flatMap((visit) => {
        const effect = stepAt(difference, visit).value;
        return own.map((level, subject) => {
          const treated = population.arm[subject] ^ Number(visit > population.crossover[subject]);
          const value = level + treated * effect + deviation * Math.sqrt(1 - correlation) * random.normal();
          return { subject, visit, value: threshold === undefined ? value : Number(value > threshold) };
        });
      });
      return population.scenario.looks.times ?? [];
    },
    dataAt(time): RepeatedData {
      const seen = rows.filter(
        ({ subject, visit }) => visit < population.dropout[subject] && population.entry[subject] + visit < time,
      );
      return {
        kind: 'repeated',
        subject: seen.map((row) => row.subject),
        visit: seen.map((row) => row.visit),
        value: seen.map((row) => row.value),
      };
    },
  };
}
