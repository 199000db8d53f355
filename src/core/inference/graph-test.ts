// Several one-sided tests that pass alpha along a graph, at one look (Maurer and Bretz, 2013).
import type { BoundaryRule } from '../boundaries/families/index.ts';
import { adjustedPValues, afterRejecting, type Graph, passAlpha } from '../boundaries/graph.ts';
import { atLevel, type Rules, type Step } from '../boundaries/monitor.ts';
import { sequentialPValue } from './sequential-p.ts';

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

export interface Contender {
  rules: Rules;
  /** Every look so far, and the rule that each had. */
  looks: Step[];
  planned: BoundaryRule[];
  /** How it stood after the look before. */
  last?: Partial<Hypothesis>;
}

export function testGraph(
  first: Graph,
  { alpha, lookBack }: { alpha: number; lookBack: boolean },
  look: number,
  standing: Contender[],
): Hypothesis[] {
  function crossingAt(index: number, weight: number): number | undefined {
    const { rules, looks, planned } = standing[index];
    // A look that comes after it has closed, or brings it no new data, is not its latest.
    const made = atLevel(rules, weight * alpha, looks, planned).filter(({ boundary }) => boundary !== null);
    return (lookBack ? made : made.slice(-1)).findLast(({ crossed }) => crossed)?.look;
  }
  const start = standing.reduce(
    (graph, { last }, index) => (last?.rejected ? afterRejecting(graph, index) : graph),
    first,
  );
  const { graph, rejected } = passAlpha(start, (index, weight) => crossingAt(index, weight) !== undefined);
  const sequential = standing.map(({ rules, looks, planned }) =>
    lookBack ? sequentialPValue(rules, looks, planned) : null,
  );
  const adjusted = adjustedPValues(
    first,
    sequential.map((p) => p ?? 1),
  );
  return standing.map(({ last }, index): Hypothesis => {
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
      rejectedAt: now ? look : null,
      rejectedBy: (now && crossingAt(index, now.weight)) ?? null,
      ...pValues,
    };
  });
}
