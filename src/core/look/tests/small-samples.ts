// Where z is too far from normal for its boundary to keep its level.
import type { Verdict } from '../../boundaries/monitor.ts';
import { counted } from '../../data/findings.ts';
import { populationOf, type Snapshot } from '../../endpoints/snapshot.ts';
import { fisherTail } from '../../models/binomial.ts';
import { smallest, sum } from '../../numerics/arrays.ts';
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
  { crossed, boundary, harmCrossed, harmBoundary }: Verdict,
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
    if (ones && arms) cautions.push(onFewOfAKind(ones, arms, needed, harmCrossed || margin === 0));
    else if (arms) {
      const fewest = smallest(arms);
      cautions.push(
        fewest < FEW_SUBJECTS &&
          `The crossing rests on an arm of ${counted(fewest, 'subject')}. With so few, ${UNRELIABLE}.`,
      );
    } else {
      const isMember = populationOf(snapshot, test.id);
      const sizes = armCoding(plan, test).flatMap((code, arm) =>
        code ? [snapshot.arm.filter((own, subject) => own === arm && isMember(subject)).length] : [],
      );
      cautions.push(onFewEvents(comparison, sizes));
    }
  }
  return cautions.filter((caution) => typeof caution === 'string');
}
