// The number of subjects or events for a wanted power.
import { badInput } from '../base/errors.ts';
import type { Spending } from '../boundaries/boundary.ts';
import { familyOf } from '../boundaries/families/index.ts';
import { normalDeviate } from '../numerics/distributions.ts';
import { statisticOf, traitsOf } from '../statistics/index.ts';
import { attainableEvents, finalDrift } from './analytic.ts';
import type { Characteristics } from './characteristics.ts';
import { drawnIn } from './drawn.ts';
import { MOST_SUBJECTS, type Scenario } from './scenario.ts';

type Goal = NonNullable<Scenario['solve']>;

export interface Sizing extends Goal {
  /** For a single look, by large-sample theory, where the statistic has that. */
  analytic: number | null;
  size: number;
  steps: { size: number; power: number }[];
}

const MOST_STEPS = 8;

const sizeOf = ({ subjects, looks }: Scenario, goal: Goal) =>
  goal.for === 'subjects' ? subjects : (looks.events?.at(-1) ?? 0);

/** Whatever counts events or information grows with the size; so do the subjects, if they are what is sought. */
function resized(scenario: Scenario, goal: Goal, size: number): Scenario {
  const { boundary, design, looks } = scenario;
  const factor = size / sizeOf(scenario, goal);
  const clocked = <Rule extends Pick<Spending, 'spendingTime'>>(own: Rule): Rule => {
    const clock = own.spendingTime;
    const fixed = !clock || !('planned' in clock) || (clock.scale === 'subjects' && goal.for === 'events');
    return fixed
      ? own
      : { ...own, spendingTime: { ...clock, planned: Number((clock.planned * factor).toPrecision(12)) } };
  };
  const rule = familyOf(boundary.rule).resized?.(boundary.rule, factor) ?? boundary.rule;
  const events = looks.events?.reduce<number[]>(
    (all, count) => [...all, Math.max((all.at(-1) ?? 0) + 1, Math.round(count * factor))],
    [],
  );
  return {
    ...scenario,
    subjects: goal.for === 'subjects' ? size : scenario.subjects,
    looks: events ? { events } : looks,
    boundary: clocked({ ...boundary, rule }),
    bands: scenario.bands.map(clocked),
    design: design && { ...design, information: design.information.map((own) => own * factor) },
    solve: undefined,
  };
}

const unreachable = ({ power }: Goal, why: string) =>
  badInput(`solve.power: ${power} cannot be reached, because ${why}.`);

function largestSize(scenario: Scenario, goal: Goal): number {
  if (goal.for === 'subjects') return MOST_SUBJECTS;
  return Math.floor(
    Math.min(drawnIn(scenario) === 'events' ? MOST_SUBJECTS : scenario.subjects, attainableEvents(scenario) + 1e-6),
  );
}

const tooLarge = (scenario: Scenario, goal: Goal) =>
  unreachable(
    goal,
    goal.for === 'subjects'
      ? `it needs more than ${MOST_SUBJECTS} subjects`
      : `it needs more than the ${largestSize(scenario, goal)} events that ${scenario.subjects} subjects can give`,
  );

const neededDrift = ({ boundary }: Scenario, power: number) =>
  normalDeviate(boundary.alpha / boundary.sides) - normalDeviate(power);

function hasTheory({ statistic, measurements }: Scenario): boolean {
  const { onDrawnScale, rank, driftIsEstimated, margin } = traitsOf(statistic);
  if (!measurements) return Boolean(onDrawnScale ?? rank ?? driftIsEstimated);
  const isPlain = !measurements.thresholds && measurements.distribution !== 'logistic';
  return isPlain && statisticOf(statistic).contrast !== undefined && (margin === 0 || Boolean(onDrawnScale));
}

/** The least size whose last look has the drift that the power needs. Under a waning effect, drift can fall again. */
export function analyticSize(scenario: Scenario, goal: Goal): number {
  const driftAt = (size: number) => finalDrift(resized(scenario, goal, size));
  const [needed, most] = [neededDrift(scenario, goal.power), largestSize(scenario, goal)];
  let [low, high, best] = [4, 4, -Infinity];
  while ((best = Math.max(best, driftAt(high))) < needed) {
    if (high >= most)
      throw best < 1e-6
        ? unreachable(goal, 'the scenario does not favour the treatment')
        : driftAt(most) < best
          ? unreachable(goal, 'the effect wanes before there are enough events')
          : tooLarge(scenario, goal);
    [low, high] = [high, Math.min(most, Math.ceil(high * 1.2))];
  }
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    [low, high] = driftAt(middle) < needed ? [middle, high] : [low, middle];
  }
  return high;
}

/** Drift grows as the root of the size, so each step rescales by the drift seen, until power is within its own error. */
export async function findSize(
  scenario: Scenario,
  goal: Goal,
  simulate: (scenario: Scenario) => Promise<Characteristics>,
) {
  const [analytic, most] = [hasTheory(scenario) ? analyticSize(scenario, goal) : null, largestSize(scenario, goal)];
  const steps: Sizing['steps'] = [];
  for (let size = analytic ?? sizeOf(scenario, goal); ;) {
    const sized = resized(scenario, goal, size);
    const found = await simulate(sized);
    const { value: power, error } = found.stops.efficacy;
    steps.push({ size, power });
    const byChance = scenario.boundary.alpha / scenario.boundary.sides + 3 * error;
    if (analytic === null && size > 10 * steps[0].size && power < byChance)
      throw unreachable(goal, 'the scenario does not favour the treatment');
    const seen = Math.max(0.5, neededDrift(scenario, Math.min(0.9995, Math.max(0.001, power))));
    const next = Math.max(4, Math.min(most, Math.round(size * (neededDrift(scenario, goal.power) / seen) ** 2)));
    const near = Math.abs(power - goal.power) <= error;
    if (!near && size === most && power < goal.power) throw tooLarge(scenario, goal);
    if (!near && steps.length < MOST_STEPS && !steps.some((step) => step.size === next)) size = next;
    else if (goal.power - power > Math.max(0.02, 4 * error))
      throw unreachable(goal, `the search ended at ${power} with ${size} ${goal.for}`);
    else return { sized, found, sizing: { ...goal, analytic, size, steps } };
  }
}
