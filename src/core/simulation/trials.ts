// Runs simulated trials through a real look's statistics, boundaries and bands. This is the work that threads share.
import { finishBand } from '../bands/finish.ts';
import type { Kernel } from '../bands/kernel.ts';
import { prepareBand } from '../bands/prepare.ts';
import { quickCriticalValue } from '../bands/quick-value.ts';
import type { Rules } from '../boundaries/monitor.ts';
import { independentIncrements } from '../boundaries/recursion.ts';
import { spendingTimeOf } from '../boundaries/spending.ts';
import { type Stop, Stopping } from '../boundaries/stopping.ts';
import { dayOf, isoDate } from '../data/dates.ts';
import type { Snapshot } from '../data/snapshot.ts';
import { DAYS_PER_UNIT } from '../data/times.ts';
import type { LookInput, LookResult } from '../look/result.ts';
import { clockOf, lawOf, rulesOf } from '../look/test-rules.ts';
import { indices } from '../numerics/arrays.ts';
import { Random } from '../numerics/random.ts';
import type { Band, Plan } from '../plan/schema.ts';
import { compareArms } from '../statistics/compare.ts';
import type { Comparison } from '../statistics/comparison.ts';
import { FirstEvents } from './first-events.ts';
import { type Outcomes, recurrentEvents, repeatedMeasures } from './outcomes.ts';
import { Population } from './population.ts';
import { OUTCOME, planOf, type Scenario } from './scenario.ts';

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
}

type Observed = Pick<Comparison, 'z' | 'information' | 'subjects' | 'events' | 'influence'>;

/** Later than any calendar that a plan can hold. */
const LAST_DAY = dayOf('9999-01-01');

export class TrialSimulator {
  readonly plan: Plan;
  private readonly scenario: Scenario;
  private readonly population: Population;
  private readonly outcomes: Outcomes;
  private readonly rules: Rules;
  private readonly firstDay: number;
  private readonly ids: string[];

  constructor(scenario: Scenario) {
    this.scenario = scenario;
    this.plan = planOf(scenario);
    this.population = new Population(scenario);
    this.outcomes = scenario.measurements
      ? repeatedMeasures(this.population, scenario.measurements)
      : this.plan.endpoints[OUTCOME].kind === 'recurrent'
        ? recurrentEvents(this.population)
        : new FirstEvents(this.population);
    this.rules = rulesOf(this.plan, this.plan.tests[0], independentIncrements, 1);
    const calendar = [scenario.boundary, ...scenario.bands]
      .map(({ spendingTime }) => spendingTime)
      .find((clock) => clock?.scale === 'calendar');
    this.firstDay = calendar ? dayOf(calendar.start) : 0;
    this.ids = indices(scenario.subjects).map(String);
  }

  /** Draws a trial, and gives the calendar times of its looks. */
  draw(random: Random): number[] {
    this.population.draw(random);
    return this.outcomes.draw(random);
  }

  private dayAt(time: number): number {
    return Math.min(LAST_DAY, Math.floor(this.firstDay + time * DAYS_PER_UNIT[this.scenario.unit]));
  }

  snapshotAt(time: number): Snapshot {
    const { population, scenario } = this;
    const entered = indices(population.enteredBy(time));
    const valuesOf = (all: ArrayLike<number>) => entered.map((subject) => all[subject]);
    return {
      cutoff: isoDate(this.dayAt(time)),
      ids: this.ids.slice(0, entered.length),
      arm: valuesOf(population.arm),
      entry: valuesOf(population.entry).map((own) => this.dayAt(own)),
      columns: Object.fromEntries(
        scenario.covariates.map(({ name }, index) => [name, valuesOf(population.columns[index])]),
      ),
      endpoints: { [OUTCOME]: this.outcomes.dataAt(time) },
      histories: {},
    };
  }

  /** A plain rank test goes straight to its sums, which saves building and sorting a snapshot. */
  observe(time: number): Observed {
    const { outcomes, plan } = this;
    const { statistic, doses, better } = this.scenario;
    if (statistic.kind !== 'rank' || statistic.strata.length > 0 || doses || !(outcomes instanceof FirstEvents))
      return compareArms(plan, plan.tests[0], this.snapshotAt(time), { skipEstimate: true });
    const found = outcomes.rankAt(time, statistic);
    return found.z === null || better === 'higher' ? found : { ...found, z: -found.z };
  }

  private firstRejection(band: Band, snapshots: Snapshot[], random: Random, kernel: Kernel): number {
    const earlier: LookInput['earlier'] = [];
    const seed = Math.floor(random.uniform() * 2 ** 31);
    for (const [stream, snapshot] of snapshots.entries()) {
      const input = { plan: this.plan, snapshot, final: stream === snapshots.length - 1, declarations: [], earlier };
      const prepared = prepareBand({ band, input });
      const found = prepared.question
        ? quickCriticalValue(prepared.question, { seed, stream, uniform: random.uniform() }, kernel)
        : undefined;
      const result = finishBand({ band: prepared, found });
      if (result.test?.rejected) return stream + 1;
      // Of an earlier look's result, a band reads only the bands.
      earlier.push({ snapshot, result: { bands: [result] } as LookResult });
    }
    return 0;
  }

  /** The test stops at its first crossing, futility included. Each band is followed by itself, to the last look. */
  run(trial: number, kernel: Kernel): Ending {
    const { boundary, looks, seed } = this.scenario;
    const random = new Random(seed, trial);
    const times = this.draw(random);
    const snapshots = this.plan.bands.length > 0 ? times.map((time) => this.snapshotAt(time)) : [];
    const bands = this.plan.bands.map((band) => this.firstRejection(band, snapshots, random, kernel));
    const seen: Observed[] = [];
    const law = lawOf(this.plan.tests[0], (look) => seen[look - 1]);
    const stopping = new Stopping({ ...this.rules, law }, law === independentIncrements);
    for (let look = 1; ; look++) {
      const time = times[look - 1];
      seen.push(this.observe(time));
      const { z, information, subjects } = seen[look - 1];
      const events = seen[look - 1].events ?? 0;
      const cutoff = boundary.spendingTime?.scale === 'calendar' ? isoDate(this.dayAt(time)) : '';
      const spendingTime = clockOf(
        this.scenario,
        spendingTimeOf(boundary, { cutoff, subjects, events, information }),
        information,
      );
      const stop = stopping.at({ look, final: look === times.length, information, spendingTime, z });
      if (!stop) continue;
      const short = look === times.length && events < (looks.events?.at(-1) ?? 0);
      return { look, stop, time, subjects: this.population.enteredBy(time), events, short, bands };
    }
  }
}

/** Sums over trials, by name. A chance's sum is a count, and a quantity has its squares too. */
export type Tally = Record<string, number | undefined>;

export const QUANTITIES = ['time', 'subjects', 'events'] as const;

export function simulateTrials(
  { scenario, first, trials }: { scenario: Scenario; first: number; trials: number },
  kernel: Kernel,
): Tally {
  const simulator = new TrialSimulator(scenario);
  const tally: Tally = {};
  const add = (name: string, value = 1) => (tally[name] = (tally[name] ?? 0) + value);
  for (let trial = first; trial < first + trials; trial++) {
    const ending = simulator.run(trial, kernel);
    add(`${ending.stop} ${ending.look}`);
    add('short', Number(ending.short));
    ending.bands.forEach((look, band) => add(`band ${band} ${look}`));
    for (const name of QUANTITIES) {
      add(name, ending[name]);
      add(`${name} squared`, ending[name] ** 2);
    }
  }
  return tally;
}
