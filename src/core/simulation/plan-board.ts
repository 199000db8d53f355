// A simulated board with several tests, a graph, a guideline or resizing. It decides by a real look's functions.
import { type Graph, passAlpha } from '../boundaries/graph.ts';
import type { Rules, Step } from '../boundaries/monitor.ts';
import { independentIncrements } from '../boundaries/recursion.ts';
import type { Resize } from '../boundaries/resize.ts';
import { clockOf, spendingTimeOf } from '../boundaries/spending.ts';
import type { Stop } from '../boundaries/stopping.ts';
import { crossedForBenefit, crossingCounts, type Crossings, gateOf, guidelineOf } from '../look/tests/gates.ts';
import { graphOf, graphTests } from '../plan/graph.ts';
import type { Plan } from '../plan/schema.ts';
import { rulesOf } from '../plan/test-rules.ts';
import { keeperOfTime, turnOf } from '../plan/turns.ts';
import { sizeOf } from '../statistics/comparison.ts';
import type { Ending, Observed } from './board.ts';
import { FollowedTest } from './followed-test.ts';
import type { FinalLook } from './growth.ts';
import { MARKS } from './plan-figures.ts';
import type { Scenario } from './scenario.ts';
import { trueNulls } from './truth.ts';

/** A drawn trial, at any calendar time. */
export interface WatchedWhole {
  /** In the order of the plan's tests. */
  observeAll(time: number): Observed[];
  enteredBy(time: number): number;
  cutoffAt(time: number): string;
  /** Grows to this total of the resized test; undefined if the last look stays as planned. */
  resize(total: number): FinalLook | undefined;
}

/** What the board found at one look. */
export interface Meeting {
  time: number;
  /** Of the scenario's own test. */
  events: number;
  tests: (Crossings & { id: string; alpha: number; counts: boolean; rejectedAt: number | null })[];
  met?: boolean;
  resize?: Resize;
  /** Its events ran out before it had the number that it waited for. */
  short: boolean;
  stop: Stop | null;
}

function stopAt(tests: Meeting['tests'], met: boolean | undefined, final: boolean): Stop | null {
  if (tests.some((own) => own.harmCrossed || (own.crossed && !crossedForBenefit(own)))) return 'harm';
  if (met ?? tests.every(({ rejectedAt }) => rejectedAt !== null)) return 'efficacy';
  if (tests.some(({ futilityCrossed }) => futilityCrossed)) return 'futility';
  return final ? 'end' : null;
}

export class PlanBoard {
  private readonly plan: Plan;
  private readonly lastEvents?: number;
  private readonly rules: Rules[];
  private readonly graph: Graph;
  /** Places among the plan's tests: of those in the graph, and of the one whose time each test spends by. */
  private readonly members: number[];
  private readonly keepers: number[];
  private readonly nulls: (boolean | null)[];

  constructor(scenario: Scenario, plan: Plan) {
    [this.plan, this.lastEvents, this.graph] = [plan, scenario.looks.events?.at(-1), graphOf(plan)];
    this.rules = plan.tests.map((test) => rulesOf(plan, test, independentIncrements, 1));
    this.members = graphTests(plan).map((test) => plan.tests.indexOf(test));
    this.keepers = plan.tests.map((test) => plan.tests.indexOf(keeperOfTime(plan, test)));
    this.nulls = trueNulls(scenario, plan);
  }

  private stepOf(index: number, seen: Observed[], look: number, final: boolean, cutoff: () => string): Step {
    const [{ plan }, keeper] = [this, this.keepers[index]];
    const [{ boundary }, { subjects, events }] = [plan.tests[keeper], seen[keeper]];
    const spendingTime = spendingTimeOf(boundary, {
      cutoff: boundary.spendingTime?.scale === 'calendar' ? cutoff() : '',
      subjects,
      events: events ?? 0,
      information: seen[keeper].information,
    });
    const { z, zAgainstControl, information, standardError, split } = seen[index];
    const turn = turnOf(plan, plan.tests[index], look, final);
    return {
      look,
      final: turn.final,
      idle: turn.idle,
      information,
      size: sizeOf(seen[index]),
      spendingTime: clockOf(plan.tests[index], spendingTime, information),
      z,
      zAgainstControl,
      standardError,
      cases: split?.cases,
    };
  }

  /** Up to the stop. */
  meetings(trial: WatchedWhole, times: number[]): Meeting[] {
    const { plan, members } = this;
    const followed = plan.tests.map((test, index) => new FollowedTest(test, this.rules[index]));
    const looksOf = (id: string) => followed[plan.tests.findIndex((test) => test.id === id)].looks;
    const levels = plan.tests.map(({ boundary }) => boundary.alpha);
    const rejectedAt = plan.tests.map((): number | null => null);
    const { alpha = 0, lookBack = true } = plan.graph ?? {};
    const meetings: Meeting[] = [];
    let last: FinalLook = { time: times[times.length - 1], events: this.lastEvents };
    for (let [look, graph] = [1, this.graph]; !meetings.at(-1)?.stop; look++) {
      const final = look === times.length;
      const time = final ? last.time : times[look - 1];
      const seen = trial.observeAll(time);
      for (const [index, own] of followed.entries())
        own.see(
          seen[index],
          this.stepOf(index, seen, look, final, () => trial.cutoffAt(time)),
        );

      const passage = passAlpha(graph, (place, weight) => followed[members[place]].rejectsAt(weight * alpha, lookBack));
      graph = passage.graph;
      for (const { index: place, weight } of passage.rejected)
        [levels[members[place]], rejectedAt[members[place]]] = [weight * alpha, look];
      for (const [place, index] of members.entries())
        if (rejectedAt[index] === null) levels[index] = graph.weights[place] * alpha;

      const tests = plan.tests.map((test, index) => {
        const { z, crossed, harmCrossed, futilityCrossed } = followed[index].judgeAt(levels[index]);
        const counts = gateOf(plan, test, looksOf)?.[look - 1] ?? true;
        if (!members.includes(index) && crossingCounts({ crossed, z, counts })) rejectedAt[index] ??= look;
        const standing = { id: test.id, alpha: levels[index], counts, rejectedAt: rejectedAt[index] };
        return Object.assign(standing, { look, z, crossed, harmCrossed, futilityCrossed });
      });
      const met = guidelineOf(plan, tests)?.met;
      const [stop, events] = [stopAt(tests, met, final), seen[0].events ?? 0];
      const resize = stop ? undefined : followed.map((own) => own.resized()).find(Boolean);
      if (resize?.zone === 'promising') last = trial.resize(resize.planned) ?? last;
      meetings.push({ time, events, tests, met, resize, short: final && events < (last.events ?? 0), stop });
    }
    return meetings;
  }

  watch(trial: WatchedWhole, times: number[], bands: number[]): Ending {
    const meetings = this.meetings(trial, times);
    const [look, [{ resize }]] = [meetings.length, meetings];
    const { time, events, tests, met, short, stop } = meetings[look - 1];
    const marks = tests.flatMap(({ rejectedAt }, index) => (rejectedAt ? `${MARKS.test(index)} ${rejectedAt}` : []));
    const happened = {
      [MARKS.any]: marks.length > 0,
      [MARKS.all]: marks.length === tests.length,
      [MARKS.error]: tests.some(({ rejectedAt }, index) => rejectedAt !== null && this.nulls[index]),
      [MARKS.guideline]: met,
    };
    for (const [mark, did] of Object.entries(happened)) if (did) marks.push(`${mark} ${look}`);
    if (resize) marks.push(`${resize.zone} 1`);
    return { look, stop: stop ?? 'end', time, subjects: trial.enteredBy(time), events, short, bands, marks };
  }
}
