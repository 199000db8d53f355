// The plan's graph at one look: each test's level, and which are rejected.
import { adjustedPValues, afterRejecting, passAlpha } from '../../boundaries/graph.ts';
import { atLevel } from '../../boundaries/monitor.ts';
import { sequentialPValue } from '../../inference/sequential-p.ts';
import { graphOf, graphTests } from '../../plan/graph.ts';
import type { LookInput } from '../result.ts';
import { positionOf } from './position.ts';

export interface Hypothesis {
  /** Its level now, and as this look began. A rejected test keeps the level that it had. */
  alpha: number;
  alphaBefore: number;
  rejected: boolean;
  /** The look at which that was concluded, and the one whose z reached its boundary. */
  rejectedAt: number | null;
  rejectedBy: number | null;
  sequentialPValue: number | null;
  adjustedPValue: number | null;
}

/** By test. */
export function passAlphaAt(input: LookInput): Record<string, Hypothesis> {
  const { plan, earlier } = input;
  if (!plan.graph) return {};
  const [{ alpha, lookBack }, tests] = [plan.graph, graphTests(plan)];
  const standing = tests.map((test) => {
    const { history, step, rules, planned } = positionOf(test, input, true);
    return { last: history.at(-1), rules, looks: [...history, step], planned: planned.map(({ rule }) => rule) };
  });
  function crossingAt(index: number, weight: number): number | undefined {
    const { rules, looks, planned } = standing[index];
    const made = atLevel(rules, weight * alpha, looks, planned).filter(({ idle }) => !idle);
    return (lookBack ? made : made.slice(-1)).findLast(({ crossed }) => crossed)?.look;
  }
  const start = standing.reduce(
    (graph, { last }, index) => (last?.rejected ? afterRejecting(graph, index) : graph),
    graphOf(plan),
  );
  const { graph, rejected } = passAlpha(start, (index, weight) => crossingAt(index, weight) !== undefined);
  const sequential = standing.map(({ rules, looks, planned }) =>
    lookBack ? sequentialPValue(rules, looks, planned) : null,
  );
  const adjusted = adjustedPValues(
    graphOf(plan),
    sequential.map((p) => p ?? 1),
  );
  const hypotheses = standing.map(({ last }, index): Hypothesis => {
    const pValues = { sequentialPValue: sequential[index], adjustedPValue: sequential[index] && adjusted[index] };
    if (last?.rejected) {
      const { alpha: kept = 0, rejectedAt = null, rejectedBy = null } = last;
      return { alpha: kept, alphaBefore: kept, rejected: true, rejectedAt, rejectedBy, ...pValues };
    }
    const now = rejected.find((own) => own.index === index);
    return {
      alpha: alpha * (now?.weight ?? graph.weights[index]),
      alphaBefore: alpha * start.weights[index],
      rejected: now !== undefined,
      rejectedAt: now ? earlier.length + 1 : null,
      rejectedBy: (now && crossingAt(index, now.weight)) ?? null,
      ...pValues,
    };
  });
  return Object.fromEntries(tests.map(({ id }, index) => [id, hypotheses[index]]));
}
