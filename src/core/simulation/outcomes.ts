// What happens to a drawn population, and how it stands at a calendar time.
import type { EndpointData, RecurrentData, RepeatedData, TimeToEventData } from '../data/snapshot.ts';
import { indices } from '../numerics/arrays.ts';
import { Ordering } from '../numerics/ordering.ts';
import type { Random } from '../numerics/random.ts';
import type { SortedExits } from '../statistics/rank-scores.ts';
import type { Population } from './population.ts';
import { stepAt } from './rates.ts';
import type { Scenario } from './scenario.ts';

export interface Outcomes {
  /** Gives the calendar times of the events that will be seen, ascending; at least those that the looks wait for. */
  draw(random: Random): ArrayLike<number>;
  dataAt(time: number): EndpointData;
}

export class FirstEvents implements Outcomes {
  private readonly population: Population;
  private readonly exit: Float64Array;
  private readonly event: Uint8Array;
  /** The calendar time of each exit. */
  private readonly date: Float64Array;
  private readonly eventDates: Float64Array;
  private readonly byExit: Ordering;
  private readonly byDate: Ordering;
  private readonly sorted: { time: Float64Array; event: Uint8Array; arm: Uint8Array };
  private readonly early: Int32Array;

  constructor(population: Population) {
    const { subjects } = population.scenario;
    const [times, flags] = [() => new Float64Array(subjects), () => new Uint8Array(subjects)];
    this.population = population;
    [this.exit, this.date, this.eventDates, this.event] = [times(), times(), times(), flags()];
    [this.byExit, this.byDate] = [new Ordering(subjects), new Ordering(subjects)];
    this.sorted = { time: times(), event: flags(), arm: flags() };
    this.early = new Int32Array(subjects);
  }

  draw(random: Random): ArrayLike<number> {
    const { population, exit, event, date, eventDates } = this;
    for (let subject = 0; subject < exit.length; subject++) {
      const time = population.timeOf(subject, random.exponential());
      event[subject] = Number(time < population.dropout[subject]);
      exit[subject] = Math.min(time, population.dropout[subject]);
      date[subject] = population.entry[subject] + exit[subject];
    }
    this.byExit.sort(exit);
    const order = this.byDate.sort(date);
    let events = 0;
    for (let place = 0; place < order.length; place++)
      if (event[order[place]]) eventDates[events++] = date[order[place]];
    return eventDates.subarray(0, events);
  }

  dataAt(time: number): TimeToEventData {
    const { population, exit, event, date } = this;
    const subject = indices(population.enteredBy(time));
    return {
      kind: 'time-to-event',
      subject,
      time: subject.map((own) => (date[own] <= time ? exit[own] : time - population.entry[own])),
      event: subject.map((own) => date[own] <= time && event[own] === 1),
    };
  }

  /** The same data in order of time, without a sort: those who have left, merged with the rest from the latest entrant back. */
  exitsAt(time: number): SortedExits & { events: number } {
    const { exit, event, date, sorted, early } = this;
    const { entry, arm } = this.population;
    const { order } = this.byExit;
    const entered = this.population.enteredBy(time);
    let [left, count, events, treated, next] = [0, 0, 0, 0, 0];
    for (let place = 0; place < order.length; place++) {
      early[left] = order[place];
      left += Number(date[order[place]] <= time);
    }
    for (let waiting = entered - 1; waiting >= -1; waiting--) {
      if (waiting >= 0 && date[waiting] <= time) continue;
      const followed = waiting >= 0 ? time - entry[waiting] : Infinity;
      for (; next < left && exit[early[next]] <= followed; next++) {
        sorted.time[count] = exit[early[next]];
        events += sorted.event[count] = event[early[next]];
        treated += sorted.arm[count++] = arm[early[next]];
      }
      if (waiting < 0) break;
      sorted.time[count] = followed;
      sorted.event[count] = 0;
      treated += sorted.arm[count++] = arm[waiting];
    }
    return {
      time: sorted.time,
      event: sorted.event,
      arm: sorted.arm,
      count,
      events,
      atRisk: [count - treated, treated],
    };
  }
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
            rows.push({ subject, time, date: population.entry[subject] + time });
            time = population.timeOf(subject, (totals[subject] += random.exponential() / factors[subject]));
          }
          more ||= !looks.times && time < population.dropout[subject];
        }
      }
      rows.sort((a, b) => a.time - b.time);
      return Float64Array.from(rows, ({ date }) => date).sort();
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
      return [];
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
