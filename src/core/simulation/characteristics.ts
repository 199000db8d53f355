// A design's operating characteristics, from many simulated trials.
import type { ComputeOf } from '../base/compute.ts';
import { inRuns } from '../base/runs.ts';
import type { Stop } from '../boundaries/stopping.ts';
import { plainRulesOf } from '../plan/test-rules.ts';
import { sum } from '../numerics/arrays.ts';
import { traitsOf } from '../statistics/index.ts';
import type { QUANTITIES, Tally } from './board.ts';
import { plainOf, rankOf } from './drawn.ts';
import { simulatePlainTrials } from './plain-trial.ts';
import { type PlanFigures, planFigures } from './plan-figures.ts';
import { planOf, type Scenario } from './scenario.ts';
import { simulateTrials } from './trials.ts';

export interface Estimate {
  value: number;
  /** Monte Carlo standard error. */
  error: number;
}

export interface Characteristics {
  trials: number;
  /** Of the test's own boundary: on either side if it has two, but not of a separate harm boundary. */
  rejection: Estimate;
  stops: Record<Stop, Estimate>;
  looks: Record<Stop, Estimate>[];
  duration: Estimate;
  subjects: Estimate;
  events: Estimate;
  /** The share of trials whose events ran out. */
  short: number;
  bands: { id: string; rejection: Estimate; looks: Estimate[] }[];
  /** Where the scenario has more of a plan than one test at every look. */
  plan?: PlanFigures;
}

/** Beyond this, more trials make longer tasks, so that memory does not grow with them. */
const MOST_TASKS = 256;
/** Subjects in one task. It depends on the scenario alone, so sums are added in one order on any number of threads. */
const TASK_SUBJECTS = { quickest: 400_000, rank: 125_000, other: 10_000 };

function taskSize(scenario: Scenario): number {
  const { subjects, statistic, bands, boundary, trials } = scenario;
  const rank = (traitsOf(statistic).rank ?? rankOf(scenario)) && bands.length === 0;
  const quickest = plainOf(scenario) && !boundary.futility && !boundary.harm;
  const least = TASK_SUBJECTS[quickest ? 'quickest' : rank ? 'rank' : 'other'] / Math.max(100, subjects);
  return Math.ceil(Math.max(least, trials / MOST_TASKS));
}

export type SimulationCompute = ComputeOf<{
  simulateTrials: typeof simulateTrials;
  simulatePlainTrials: typeof simulatePlainTrials;
}>;

export type OnFraction = (fraction: number) => void;

async function tallyOf(scenario: Scenario, compute: SimulationCompute, onFraction: OnFraction): Promise<Tally> {
  const [own, plan] = [plainOf(scenario), planOf(scenario)];
  const plain = own && { scenario: own, rules: plainRulesOf(plan, plan.tests[0], 1) };
  const run = (first: number, trials: number) =>
    plain
      ? compute('simulatePlainTrials', { ...plain, first, trials })
      : compute('simulateTrials', { scenario, first, trials });
  const parts = await inRuns(scenario.trials, taskSize(scenario), run, onFraction);
  const total: Tally = {};
  for (const [name, value = 0] of parts.flatMap((part) => Object.entries(part)))
    total[name] = (total[name] ?? 0) + value;
  return total;
}

export async function characteristicsOf(
  scenario: Scenario,
  compute: SimulationCompute,
  onFraction: OnFraction,
): Promise<Characteristics> {
  const tally = await tallyOf(scenario, compute, onFraction);
  const {
    trials,
    boundary,
    looks: { events, times },
  } = scenario;
  const looks = (events ?? times ?? []).map((_, index) => index + 1);
  function chance(names: string[], at: number[]): Estimate {
    const value = sum(names.flatMap((name) => at.map((look) => tally[`${name} ${look}`] ?? 0))) / trials;
    return { value, error: Math.sqrt((value * (1 - value)) / trials) };
  }
  function mean(name: (typeof QUANTITIES)[number]): Estimate {
    const value = (tally[name] ?? 0) / trials;
    return {
      value,
      error: Math.sqrt(Math.max(0, (tally[`${name} squared`] ?? 0) / trials - value ** 2) / (trials - 1)),
    };
  }
  const stopsAt = (at: number[]) => ({
    efficacy: chance(['efficacy'], at),
    harm: chance(['harm'], at),
    futility: chance(['futility'], at),
    end: chance(['end'], at),
  });
  return {
    trials,
    rejection: chance(boundary.sides === 2 ? ['efficacy', 'harm'] : ['efficacy'], looks),
    stops: stopsAt(looks),
    looks: looks.map((look) => stopsAt([look])),
    duration: mean('time'),
    subjects: mean('subjects'),
    events: mean('events'),
    short: (tally.short ?? 0) / trials,
    bands: scenario.bands.map(({ id }, band) => ({
      id,
      rejection: chance([`band ${band}`], looks),
      looks: looks.map((look) => chance([`band ${band}`], [look])),
    })),
    ...planFigures(scenario, (name, at = looks) => chance([name], at), looks),
  };
}
