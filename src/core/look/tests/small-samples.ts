// Where z is too far from normal for its boundary to keep its level.
import type { Judged } from '../../boundaries/monitor.ts';
import { counted } from '../../data/findings.ts';
import { populationOf, type Snapshot } from '../../endpoints/snapshot.ts';
import { fisherTail } from '../../models/binomial.ts';
import { largest, smallest, sum } from '../../numerics/arrays.ts';
import { normalTail } from '../../numerics/distributions.ts';
import type { Plan, Test } from '../../plan/schema.ts';
import { armCoding, directionOf, nullValueOf } from '../../plan/statistics.ts';
import type { Comparison } from '../../statistics/comparison.ts';
import { statisticOf } from '../../statistics/index.ts';

/** Events expected in the smallest arm under no effect. Boundaries lie far out in the tail, so twice Cochran's five. */
const FEW_EVENTS = 10;
/** Measurements in the smaller arm. */
const FEW_SUBJECTS = 15;

const UNRELIABLE = 'the normal approximation can cross more often than its level allows';

function onFewEvents(comparison: Comparison, arms: number[]): string | false {
  const events = comparison.eventsUsed ?? comparison.events;
  const few = events !== null && (events * smallest(arms)) / sum(arms) < FEW_EVENTS;
  return (
    few && `The crossing rests on ${counted(events, 'event')}. With so few for arms of these sizes, ${UNRELIABLE}.`
  );
}

const onFewSubjects = (arms: number[]) =>
  smallest(arms) < FEW_SUBJECTS &&
  `The crossing rests on an arm of ${counted(smallest(arms), 'subject')}. With so few, ${UNRELIABLE}.`;

/** Unequal arms skew z. At 2:1 that has moved a 2.5% tail by up to this much z (bench/level.js). */
const SKEW = 0.2;
const [UNEQUAL, PLENTY] = [1.4, 300];

function onUnequalArms(
  { events, eventsUsed, subjects }: Comparison,
  arms: number[],
  clearance: number,
): string | false {
  const inSmallest = ((eventsUsed ?? events ?? subjects) * smallest(arms)) / sum(arms);
  return (
    largest(arms) >= UNEQUAL * smallest(arms) &&
    inSmallest < PLENTY &&
    clearance < SKEW &&
    `The crossing is narrow, and the arms are unequal. That skews z, so ${UNRELIABLE}.`
  );
}

function onFewOfAKind(ones: [number, number], arms: [number, number], needed: number, exact: boolean): string | false {
  const [events, subjects] = [sum(ones), sum(arms)];
  const rarer = Math.min(events, subjects - events);
  if ((rarer * smallest(arms)) / subjects >= FEW_EVENTS) return false;
  const what = rarer === events ? counted(rarer, 'event') : `${counted(rarer, 'subject')} without the event`;
  const caution = `The crossing rests on ${what}. With so few for arms of these sizes, ${UNRELIABLE}.`;
  const [p, nominal] = [fisherTail(ones, arms), normalTail(needed)];
  return exact
    ? `${caution} Fisher's exact one-sided p is ${p.toPrecision(2)}, ${p <= nominal ? 'within' : 'short of'} the boundary's ${nominal.toPrecision(2)}.`
    : caution;
}

export function smallSampleCautions(
  plan: Plan,
  test: Test,
  snapshot: Snapshot,
  comparison: Comparison,
  { crossed, boundary, harmCrossed, harmBoundary, zAgainstControl }: Judged,
): string[] {
  const { ones, arms, z, split } = comparison;
  // Its law is exact.
  if (split) return [];
  const margin = nullValueOf(test.statistic);
  const cautions: (string | false | undefined)[] = [];
  if (ones && arms && z !== null) {
    const direction = directionOf(test.statistic, plan.endpoints[test.endpoint].better);
    const look = { ones, arms, direction, boundary, sides: test.boundary.sides };
    cautions.push(statisticOf(test.statistic).cautionOnBinary?.(test.statistic, look));
  }
  if (crossed || harmCrossed) {
    const needed = Math.abs((harmCrossed ? harmBoundary : boundary) ?? 0);
    const isMember = populationOf(snapshot, test.id);
    const sizes = armCoding(plan, test).flatMap((code, arm) =>
      code ? [snapshot.arm.filter((own, subject) => own === arm && isMember(subject)).length] : [],
    );
    const onFew =
      ones && arms
        ? onFewOfAKind(ones, arms, needed, harmCrossed || margin === 0)
        : arms
          ? onFewSubjects(arms)
          : onFewEvents(comparison, sizes);
    const reached = Math.abs((harmCrossed ? (zAgainstControl ?? z) : z) ?? 0);
    cautions.push(onFew || onUnequalArms(comparison, arms ?? sizes, reached - needed));
  }
  return cautions.filter((caution) => typeof caution === 'string');
}
