// A simulated board: it watches a drawn trial with a real look's boundaries, and its endings are tallied.
import type { Law } from '../boundaries/law.ts';
import { type Rules, type Step, withBetaDrift } from '../boundaries/monitor.ts';
import { independentIncrements } from '../boundaries/recursion.ts';
import { clockOf, spendingTimeOf } from '../boundaries/spending.ts';
import { type Stop, Stopping } from '../boundaries/stopping.ts';
import { dayOf, isoDate } from '../data/dates.ts';
import { DAYS_PER_UNIT } from '../data/times.ts';
import { type Comparison, sizeOf } from '../statistics/comparison.ts';
import type { Scenario } from './scenario.ts';
import { testsOf } from './tests.ts';

/** How a trial stood at its last look. */
export interface Ending {
  look: number;
  stop: Stop;
  time: number;
  subjects: number;
  events: number;
  /** Its events ran out before a look had the number that it waited for. */
  short: boolean;
  /** For each band, the look at which it first excluded its null value, or 0. */
  bands: number[];
  /** What else befell it, by its name in the tally. */
  marks?: string[];
}

export type Observed = Pick<
  Comparison,
  'z' | 'information' | 'subjects' | 'events' | 'influence' | 'arms' | 'amounts' | 'split'
> &
  Pick<Step, 'zAgainstControl' | 'standardError'>;

/** A drawn trial, at any calendar time. */
export interface Watched {
  observe(time: number): Observed;
  enteredBy(time: number): number;
}

/** Later than any calendar that a plan can hold. */
const LAST_DAY = dayOf('9999-01-01');

/** A thread is given the same rules in task after task, and finding the drift takes as long as hundreds of trials. */
let lastReadied: { given: string; rules: Rules } | undefined;

function readied(rules: Omit<Rules, 'law'>): Rules {
  const given = JSON.stringify(rules);
  if (lastReadied?.given !== given)
    lastReadied = { given, rules: withBetaDrift({ ...rules, law: independentIncrements }) };
  return lastReadied.rules;
}

export class Board {
  private readonly scenario: Scenario;
  private readonly rules: Rules;
  private readonly firstDay: number;

  constructor(scenario: Scenario, rules: Omit<Rules, 'law'>) {
    this.scenario = scenario;
    this.rules = readied(rules);
    const calendar = [...testsOf(scenario).map(({ boundary }) => boundary), ...scenario.bands]
      .map(({ spendingTime }) => spendingTime)
      .find((clock) => clock?.scale === 'calendar');
    this.firstDay = calendar ? dayOf(calendar.start) : 0;
  }

  dayAt(time: number): number {
    return Math.min(LAST_DAY, Math.floor(this.firstDay + time * DAYS_PER_UNIT[this.scenario.unit]));
  }

  /** The test stops at its first crossing, futility included. `lawAfter` is given the looks as they are seen. */
  watch(trial: Watched, times: number[], bands: number[], lawAfter?: (seen: Observed[]) => Law): Ending {
    const { boundary, looks } = this.scenario;
    const seen: Observed[] = [];
    const law = lawAfter?.(seen) ?? independentIncrements;
    const stopping =
      law === independentIncrements ? new Stopping(this.rules) : new Stopping({ ...this.rules, law }, false);
    for (let look = 1; ; look++) {
      const time = times[look - 1];
      seen.push(trial.observe(time));
      const { z, zAgainstControl, information, subjects, split } = seen[look - 1];
      const events = seen[look - 1].events ?? 0;
      const cutoff = boundary.spendingTime?.scale === 'calendar' ? isoDate(this.dayAt(time)) : '';
      const spendingTime = clockOf(
        this.scenario,
        spendingTimeOf(boundary, { cutoff, subjects, events, information }),
        information,
      );
      const [final, size] = [look === times.length, sizeOf(seen[look - 1])];
      const stop = stopping.at({
        look,
        final,
        information,
        size,
        spendingTime,
        z,
        zAgainstControl,
        standardError: seen[look - 1].standardError,
        cases: split?.cases,
      });
      if (!stop) continue;
      const short = look === times.length && events < (looks.events?.at(-1) ?? 0);
      return { look, stop, time, subjects: trial.enteredBy(time), events, short, bands };
    }
  }
}

/** Sums over trials, by name. A chance's sum is a count, and a quantity has its squares too. */
export type Tally = Record<string, number | undefined>;

export const QUANTITIES = ['time', 'subjects', 'events'] as const;

/** The trials of one task. */
export interface TrialRun {
  scenario: Scenario;
  first: number;
  trials: number;
}

export function tallyTrials({ first, trials }: TrialRun, run: (trial: number) => Ending): Tally {
  const tally: Tally = {};
  const add = (name: string, value = 1) => (tally[name] = (tally[name] ?? 0) + value);
  // Making a name for each trial would take a good part of a quick one's time.
  const stops: Partial<Record<Stop, (number | undefined)[]>> = {};
  const sums = { short: 0, plain: QUANTITIES.map(() => 0), squared: QUANTITIES.map(() => 0) };
  for (let trial = first; trial < first + trials; trial++) {
    const ending = run(trial);
    const counts = (stops[ending.stop] ??= []);
    counts[ending.look] = (counts[ending.look] ?? 0) + 1;
    sums.short += Number(ending.short);
    ending.bands.forEach((look, band) => add(`band ${band} ${look}`));
    ending.marks?.forEach((mark) => add(mark));
    QUANTITIES.forEach((name, index) => {
      sums.plain[index] += ending[name];
      sums.squared[index] += ending[name] ** 2;
    });
  }
  for (const [stop, counts] of Object.entries(stops)) counts.forEach((count, look) => add(`${stop} ${look}`, count));
  add('short', sums.short);
  QUANTITIES.forEach((name, index) => {
    add(name, sums.plain[index]);
    add(`${name} squared`, sums.squared[index]);
  });
  return tally;
}
