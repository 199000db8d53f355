// A design's operating characteristics, from many simulated trials.
import type { Stop } from '../boundaries/stopping.ts';
import { indices, sum } from '../numerics/arrays.ts';
import type { Compute } from '../tasks.ts';
import type { QUANTITIES, Tally } from './board.ts';
import { isPlain } from './plain-trial.ts';
import { planOf, type Scenario } from './scenario.ts';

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
}

/** Tasks in flight, so that memory does not grow with the number of trials. */
const WAVE = 64;
/** Subjects in one task. It depends on the scenario alone, so sums are added in one order on any number of threads. */
const TASK_SUBJECTS = { quickest: 400_000, rank: 125_000, other: 10_000 };

function taskSize(scenario: Scenario): number {
  const { subjects, statistic, bands, boundary } = scenario;
  const rank = statistic.kind === 'rank' && bands.length === 0;
  const quickest = isPlain(scenario) && !boundary.futility && !boundary.harm;
  return Math.ceil(TASK_SUBJECTS[quickest ? 'quickest' : rank ? 'rank' : 'other'] / Math.max(100, subjects));
}

export type OnFraction = (fraction: number) => void;

async function tallyOf(scenario: Scenario, compute: Compute, onFraction: OnFraction): Promise<Tally> {
  const { trials } = scenario;
  const size = taskSize(scenario);
  const plain = isPlain(scenario) && { scenario, plan: planOf(scenario) };
  const total: Tally = {};
  let done = 0;
  for (let start = 0; start < trials; start += WAVE * size) {
    const firsts = indices(WAVE)
      .map((task) => start + task * size)
      .filter((first) => first < trials);
    const parts = await Promise.all(
      firsts.map(async (first) => {
        const own = Math.min(size, trials - first);
        const part = await (plain
          ? compute('simulatePlainTrials', { ...plain, first, trials: own })
          : compute('simulateTrials', { scenario, first, trials: own }));
        onFraction((done += own) / trials);
        return part;
      }),
    );
    for (const [name, value = 0] of parts.flatMap((part) => Object.entries(part)))
      total[name] = (total[name] ?? 0) + value;
  }
  return total;
}

export async function characteristicsOf(
  scenario: Scenario,
  compute: Compute,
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
  };
}
