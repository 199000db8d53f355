// What happens to a drawn population, and how it stands at a calendar time.
import { badInput } from '../base/errors.ts';
import type { EndpointData } from '../endpoints/index.ts';
import type { OutcomeData } from '../endpoints/outcome/keys.ts';
import type { RecurrentData } from '../endpoints/recurrent/keys.ts';
import type { RepeatedData } from '../endpoints/repeated/keys.ts';
import { countBelow, indices } from '../numerics/arrays.ts';
import { normalTail } from '../numerics/distributions.ts';
import type { Random } from '../numerics/random.ts';
import type { Population } from './population.ts';
import { armsOf, stepAt } from './rates.ts';
import type { Course, Scenario } from './scenario.ts';

const MOST_EVENTS = 2_000_000;

export interface Outcomes {
  /** Gives the calendar times of the looks, which another endpoint may have `given`. */
  draw(random: Random, given?: number[]): number[];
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
export function recurrentEvents(population: Population, course: Course): Outcomes {
  const [{ subjects, looks }, { frailty, better }] = [population.scenario, course];
  const arms = armsOf(population.scenario, course);
  let rows: { subject: number; time: number; date: number }[] = [];
  return {
    draw(random, times = looks.times) {
      const wanted = (!times && looks.events?.at(-1)) || Infinity;
      const factors = indices(subjects).map(() => (frailty > 0 ? random.gamma(frailty) : 1));
      const totals = factors.map((factor, subject) => population.endurance(subject, better, random) / factor);
      rows = [];
      // With looks by events the end is not known, so the horizon grows until it holds enough.
      let [horizon, more] = [times?.at(-1) ?? population.entry[1], true];
      for (; more && rows.length < wanted; horizon *= 1.25) {
        more = false;
        for (let subject = 0; subject < subjects; subject++) {
          let time = population.timeOf(subject, totals[subject], arms);
          while (time < population.dropout[subject] && population.entry[subject] + time <= horizon) {
            if (rows.length >= MOST_EVENTS) throw badInput(`hazard: a simulated trial has over ${MOST_EVENTS} events.`);
            rows.push({ subject, time, date: population.entry[subject] + time });
            time = population.timeOf(subject, (totals[subject] += random.exponential() / factors[subject]), arms);
          }
          more ||= !times && time < population.dropout[subject];
        }
      }
      rows.sort((a, b) => a.time - b.time);
      const dates = Float64Array.from(rows, ({ date }) => date).sort();
      return times ?? lookTimes(population, rows.length, (ranks) => ranks.map((rank) => dates[rank - 1]));
    },
    dataAt(time): RecurrentData {
      const seen = rows.filter(({ subject, date }) => date <= time && subject < population.enrolled);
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

type Measurements = NonNullable<Course['measurements']>;

/** With one correlation between any two visits of a subject, on the normal scale. */
export function repeatedMeasures(population: Population, { better }: Course, measurements: Measurements) {
  const { visits, deviation, correlation, difference, threshold, distribution } = measurements;
  const thresholds = measurements.thresholds ?? (threshold === undefined ? undefined : [threshold]);
  const { subjects } = population.scenario;
  const values = new Float64Array(subjects * visits.length);
  const [kept, fresh] = [deviation * Math.sqrt(correlation), deviation * Math.sqrt(1 - correlation)];
  const logistic = (normal: number) =>
    deviation * Math.log(normalTail(-normal / deviation) / normalTail(normal / deviation));
  return {
    draw(random, times = population.scenario.looks.times) {
      const { prognosis, arm, crossover } = population;
      const own = prognosis.map((_, subject) => kept * population.liability(subject, better, random));
      visits.forEach((visit, index) => {
        const effect = stepAt(difference, visit).value;
        for (let subject = 0; subject < subjects; subject++) {
          const [shift, noise] = [
            (arm[subject] ^ Number(visit > crossover[subject])) * effect,
            fresh * random.normal(),
          ];
          const value =
            distribution === 'logistic'
              ? prognosis[subject] + shift + logistic(own[subject] + noise)
              : prognosis[subject] + own[subject] + shift + noise;
          values[index * subjects + subject] = thresholds ? countBelow(thresholds, value) : value;
        }
      });
      return times ?? [];
    },
    dataAt(time): RepeatedData {
      const data: RepeatedData = { kind: 'repeated', subject: [], visit: [], value: [] };
      visits.forEach((visit, index) => {
        for (let subject = 0; subject < population.enrolled && population.entry[subject] + visit < time; subject++) {
          if (visit >= population.dropout[subject]) continue;
          data.subject.push(subject);
          data.visit.push(visit);
          data.value.push(values[index * subjects + subject]);
        }
      });
      return data;
    },
  } satisfies Outcomes;
}

/** The measurement of the last visit. */
export function oneValue(population: Population, course: Course, measurements: Measurements): Outcomes {
  const [last] = measurements.visits.slice(-1);
  const measured = repeatedMeasures(population, course, { ...measurements, visits: [last] });
  return {
    draw: (random, times) => measured.draw(random, times),
    dataAt(time): OutcomeData {
      const { subject, value } = measured.dataAt(time);
      const status = indices(population.enteredBy(time)).map((own) =>
        population.entry[own] + last >= time ? 'not due' : last < population.dropout[own] ? 'observed' : 'missing',
      );
      return { kind: 'outcome', subject, value, status };
    },
  };
}
