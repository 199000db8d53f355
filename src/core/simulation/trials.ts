// Runs simulated trials through a real look's statistics, boundaries and bands. This is the work that threads share.
import type { Kernel } from '../bands/kernel.ts';
import { quickCriticalValue } from '../bands/quick-value.ts';
import { isoDate } from '../data/dates.ts';
import { kindOf } from '../endpoints/index.ts';
import type { Snapshot } from '../endpoints/snapshot.ts';
import { finishBand } from '../look/bands/finish.ts';
import { prepareBand } from '../look/bands/prepare.ts';
import type { LookInput, LookResult } from '../look/result.ts';
import { compareArms, zAgainstControl } from '../look/tests/compare.ts';
import { lawOf } from '../look/tests/law.ts';
import { plainRulesOf } from '../plan/test-rules.ts';
import { indices } from '../numerics/arrays.ts';
import { Random } from '../numerics/random.ts';
import type { Band, Plan, Test } from '../plan/schema.ts';
import { directionOf } from '../plan/statistics.ts';
import { Board, type Ending, type Observed, type Tally, tallyTrials, type TrialRun, type Watched } from './board.ts';
import { rankOf } from './drawn.ts';
import { FirstEvents } from './first-events.ts';
import { type FinalLook, type Growth, growthOf } from './growth.ts';
import { oneValue, type Outcomes, recurrentEvents, repeatedMeasures } from './outcomes.ts';
import { PlanBoard, type WatchedWhole } from './plan-board.ts';
import { Population } from './population.ts';
import { type Course, coursesOf, planOf, type Scenario } from './scenario.ts';
import { isWholePlan, needsEstimate } from './tests.ts';

export { type Ending, QUANTITIES, type Tally } from './board.ts';

function outcomesOf(population: Population, course: Course): Outcomes {
  const kind = kindOf(course);
  if (course.measurements) return (kind.values ? oneValue : repeatedMeasures)(population, course, course.measurements);
  return kind.drawn === 'events' ? recurrentEvents(population, course) : new FirstEvents(population, course);
}

export class TrialSimulator implements Watched, WatchedWhole {
  readonly plan: Plan;
  private readonly scenario: Scenario;
  private readonly population: Population;
  private readonly outcomes: Outcomes;
  private readonly courses: [string, Outcomes][];
  private readonly board: Board;
  private readonly planBoard?: PlanBoard;
  private readonly growth?: Growth;
  private readonly observers: ReturnType<TrialSimulator['observerOf']>[];
  private readonly ids: string[];

  constructor(scenario: Scenario) {
    this.scenario = scenario;
    this.plan = planOf(scenario);
    this.growth = growthOf(scenario);
    this.population = this.growth?.population() ?? new Population(scenario);
    this.courses = coursesOf(scenario).map(([id, course]) => [id, outcomesOf(this.population, course)]);
    [[, this.outcomes]] = this.courses;
    this.board = new Board(scenario, plainRulesOf(this.plan, this.plan.tests[0], 1));
    this.planBoard = isWholePlan(scenario) ? new PlanBoard(scenario, this.plan) : undefined;
    this.observers = this.plan.tests.map((test) => this.observerOf(test));
    this.ids = indices(this.population.entry.length).map(String);
  }

  /** Draws a trial, and gives the calendar times of its looks as first planned. */
  draw(random: Random): number[] {
    this.population.draw(random);
    const times = this.outcomes.draw(random, this.growth?.timesToDraw(this.population));
    for (const [, outcomes] of this.courses.slice(1)) outcomes.draw(random, times);
    return this.growth ? times.slice(0, this.plan.plannedLooks) : times;
  }

  enteredBy(time: number): number {
    return this.population.enteredBy(time);
  }

  snapshotAt(time: number): Snapshot {
    const { population, scenario } = this;
    const entered = indices(population.enteredBy(time));
    const valuesOf = (all: ArrayLike<number>) => entered.map((subject) => all[subject]);
    return {
      cutoff: this.cutoffAt(time),
      ids: this.ids.slice(0, entered.length),
      arm: valuesOf(population.arm),
      entry: valuesOf(population.entry).map((own) => this.board.dayAt(own)),
      columns: Object.fromEntries(
        scenario.covariates.map(({ name }, index) => [name, valuesOf(population.columns[index])]),
      ),
      endpoints: Object.fromEntries(this.courses.map(([id, outcomes]) => [id, outcomes.dataAt(time)])),
      histories: {},
    };
  }

  /** A plain rank test goes straight to its sums, which saves building and sorting a snapshot. */
  private observerOf(test: Test): (time: number, snapshot: () => Snapshot) => Observed {
    const { plan, scenario } = this;
    const [rank, skipEstimate] = [rankOf(test), !needsEstimate(test)];
    const outcomes = new Map(this.courses).get(test.endpoint);
    if (!rank || scenario.doses || !(outcomes instanceof FirstEvents))
      return (_, snapshot) => ({
        ...compareArms(plan, test, snapshot(), { skipEstimate }),
        zAgainstControl: test.boundary.harm && zAgainstControl(plan, test, snapshot()),
      });
    const direction = directionOf(test.statistic, plan.endpoints[test.endpoint].better);
    return (time) => {
      const found = outcomes.rankAt(time, rank);
      return found.z === null || direction > 0 ? found : { ...found, z: -found.z };
    };
  }

  observeAll(time: number): Observed[] {
    let snapshot: Snapshot | undefined;
    return this.observers.map((observer) => observer(time, () => (snapshot ??= this.snapshotAt(time))));
  }

  observe(time: number): Observed {
    return this.observeAll(time)[0];
  }

  cutoffAt(time: number): string {
    return isoDate(this.board.dayAt(time));
  }

  resize(total: number): FinalLook | undefined {
    return this.growth?.finalLook(total, this.population, this.outcomes);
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

  /** Each band is followed by itself, to the last look. */
  run(trial: number, kernel: Kernel): Ending {
    const random = new Random(this.scenario.seed, trial);
    const times = this.draw(random);
    const snapshots = this.plan.bands.length > 0 ? times.map((time) => this.snapshotAt(time)) : [];
    const bands = this.plan.bands.map((band) => this.firstRejection(band, snapshots, random, kernel));
    if (this.planBoard) return this.planBoard.watch(this, times, bands);
    return this.board.watch(this, times, bands, (seen) => lawOf(this.plan.tests[0], (look) => seen[look - 1]));
  }
}

export function simulateTrials(run: TrialRun, kernel: Kernel): Tally {
  const simulator = new TrialSimulator(run.scenario);
  return tallyTrials(run, (trial) => simulator.run(trial, kernel));
}
