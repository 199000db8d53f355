// A time to event. The loops avoid branches on random data, which would cost more than their arithmetic.
import type { TimeToEventData } from '../endpoints/time-to-event/keys.ts';
import { rankOfCounts } from '../models/rank-counts.ts';
import type { RankOptions } from '../models/rank-scores.ts';
import { indices } from '../numerics/arrays.ts';
import { Ordering } from '../numerics/ordering.ts';
import type { Random } from '../numerics/random.ts';
import { lookTimes, type Outcomes } from './outcomes.ts';
import type { Population } from './population.ts';
import { type Arm, armsOf } from './rates.ts';
import type { Course } from './scenario.ts';

export class FirstEvents implements Outcomes {
  private readonly population: Population;
  private readonly course: Course;
  private readonly arms: Arm[];
  private readonly competed: Uint8Array;
  private readonly exit: Float64Array;
  private readonly event: Uint8Array;
  /** The calendar time of each exit. */
  private readonly date: Float64Array;
  /** The exits up to the last look, ascending, and each subject's place among them from 1. */
  private readonly times: Float64Array;
  private readonly place: Int32Array;
  private timeCount = 0;
  private readonly ordering: Ordering;
  private readonly chosen: { values: Float64Array; subjects: Int32Array };
  /** The control arm's table, and then the treated arm's. */
  private readonly leaving: Int32Array;
  private readonly events: Int32Array;

  constructor(population: Population, course: Course) {
    const { subjects } = population.scenario;
    const [reals, counts] = [
      (more = 0) => new Float64Array(subjects + more),
      (more = 0) => new Int32Array(subjects + more),
    ];
    [this.population, this.course, this.arms] = [population, course, armsOf(population.scenario, course)];
    this.competed = new Uint8Array(subjects);
    [this.exit, this.date, this.times, this.event, this.place] = [
      reals(),
      reals(),
      reals(1),
      new Uint8Array(subjects),
      counts(),
    ];
    [this.leaving, this.events] = [counts(subjects + 2), counts(subjects + 2)];
    this.ordering = new Ordering(subjects);
    this.chosen = { values: reals(), subjects: counts() };
  }

  draw(random: Random, given?: number[]): number[] {
    const { population, exit, event, date, chosen, arms } = this;
    const [{ entry, dropout }, { better, competing }] = [population, this.course];
    let events = 0;
    for (let subject = 0; subject < exit.length; subject++) {
      const time = population.timeOf(subject, population.endurance(subject, better, random), arms);
      const rival =
        !competing || (competing.subdistribution && time < Infinity) ? Infinity : random.exponential() / competing.rate;
      const end = Math.min(rival, dropout[subject]);
      event[subject] = Number(time < end);
      exit[subject] = Math.min(time, end);
      if (competing) this.competed[subject] = Number(exit[subject] === rival);
      chosen.values[events] = date[subject] = entry[subject] + exit[subject];
      events += event[subject];
    }
    const looks = given ?? lookTimes(population, events, (ranks) => this.ordering.select(chosen.values, events, ranks));
    this.placeExitsUpTo(looks[looks.length - 1]);
    return looks;
  }

  private placeExitsUpTo(end: number): void {
    const { exit, date, times, place } = this;
    const { values, subjects } = this.chosen;
    let count = 0;
    for (let subject = 0; subject < exit.length; subject++) {
      values[count] = exit[subject];
      subjects[count] = subject;
      count += Number(date[subject] <= end);
    }
    const order = this.ordering.sort(values, count);
    for (let rank = 0; rank < count; rank++) {
      times[rank] = values[order[rank]];
      place[subjects[order[rank]]] = rank + 1;
    }
    times[count] = Infinity;
    this.timeCount = count;
  }

  dataAt(time: number): TimeToEventData {
    const { population, exit, event, date } = this;
    const subject = indices(population.enteredBy(time));
    return {
      kind: 'time-to-event',
      subject,
      time: subject.map((own) => (date[own] <= time ? exit[own] : time - population.entry[own])),
      event: subject.map((own) => date[own] <= time && event[own] === 1),
      ...(this.course.competing && { competing: subject.map((own) => date[own] <= time && this.competed[own] === 1) }),
    };
  }

  /** The rank test of the same data, without a sort: from the latest entrant back, follow-up only grows. */
  rankAt(time: number, options: RankOptions) {
    const { event, date, times, place, leaving, events } = this;
    const { entry, arm } = this.population;
    const subjects = this.population.enteredBy(time);
    const width = this.timeCount + 1;
    leaving.fill(0, 0, 2 * width);
    events.fill(0, 0, 2 * width);
    let treated = 0;
    for (let subject = subjects - 1, reach = 0; subject >= 0; subject--) {
      const followed = time - entry[subject];
      reach += Number(times[reach] <= followed);
      while (times[reach] <= followed) reach++;
      const left = Number(date[subject] <= time);
      const cell = arm[subject] * width + reach + left * (place[subject] - reach);
      leaving[cell]++;
      events[cell] += left & event[subject];
      treated += arm[subject];
    }
    const second = { size: treated, leaving: leaving.subarray(width), events: events.subarray(width) };
    return {
      subjects,
      ...rankOfCounts({ size: subjects - treated, leaving, events }, second, this.timeCount, options),
    };
  }
}
