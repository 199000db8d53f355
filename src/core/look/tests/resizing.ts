// A test that may be resized: the new total at its first look, and the weighted statistic at its last.
import type { Horizon } from '../../boundaries/horizon.ts';
import type { Stage } from '../../boundaries/law.ts';
import type { Judged, Rules, Step } from '../../boundaries/monitor.ts';
import {
  equivalentStage,
  finalStep,
  finalVerdict,
  isFirstStage,
  type Resize,
  resizeOf,
  weighting,
} from '../../boundaries/resize.ts';
import type { Interval } from '../../inference/interval.ts';
import type { Test } from '../../plan/schema.ts';
import { type Comparison, unavailable } from '../../statistics/comparison.ts';

/** What is still to come of a test. */
export interface Outlook extends Horizon {
  projected: Judged[];
  /** What conditional power counts. */
  remaining?: Stage[];
  resize?: Resize;
}

export function resizedOutlook(
  test: Test,
  rules: Rules,
  now: Judged,
  { events, subjects }: Comparison,
): Outlook | undefined {
  const clock = test.boundary.spendingTime;
  if (!test.resize || !clock || !('planned' in clock) || !isFirstStage(now)) return undefined;
  const [verdict, reached] = [finalVerdict(rules, now), clock.scale === 'events' ? (events ?? 0) : subjects];
  if (verdict.boundary === null) return undefined;
  const resize = resizeOf(test.resize, now, verdict.boundary, reached, clock.planned);
  const information = (now.information * resize.planned) / reached;
  const step = { ...finalStep(now), information, spendingTime: resize.planned / clock.planned };
  const remaining = [equivalentStage(now, verdict.boundary, information)];
  return { basis: 'spending-time', steps: [step], projected: [{ ...step, ...verdict }], remaining, resize };
}

interface Weighable {
  history: Judged[];
  step: Step;
  comparison: Comparison;
  rules: Rules;
}

/** The position as it is, unless this look follows one at which the test could have been resized. */
export function withWeighting<Position extends Weighable>(test: Test, position: Position): Position {
  const { history, step, comparison, rules } = position;
  const [first] = history;
  if (!test.resize || history.length !== 1 || !isFirstStage(first) || step.idle || step.z === null) return position;
  const weights = weighting(first, step);
  if (!weights) {
    const reason = 'The data have not grown since the first look, so there is no second stage to weight.';
    return { ...position, comparison: unavailable(comparison, reason), step: { ...step, z: null, information: 0 } };
  }
  const { weighted, driftFactor, earlierFactor } = weights;
  const { margin = 0, direction = 1, sensitivity = 1 } = rules.effect ?? {};
  const z = weighted(first.z, step.z);
  // Against the effect θ, the weighted z is less by θ × driftFactor.
  const interval = (multiple: number): Interval => [
    margin + (direction * z - multiple) / (driftFactor * sensitivity),
    margin + (direction * z + multiple) / (driftFactor * sensitivity),
  ];
  const [before, after] = [first.zAgainstControl, step.zAgainstControl];
  const zAgainstControl = typeof before === 'number' && typeof after === 'number' ? weighted(before, after) : after;
  const note = `z weights the two stages as first planned, whatever their sizes, and the intervals and p-values follow it. Unweighted, z would be ${step.z.toFixed(3)}; the estimate is the unweighted one.`;
  return {
    ...position,
    comparison: { ...comparison, z, interval, invert: undefined, notes: [...comparison.notes, note] },
    step: { ...step, ...finalStep(first), z, zAgainstControl, driftFactor, earlierFactor },
  };
}
