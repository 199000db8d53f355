// Passing alpha between hypotheses (Bretz and others, 2009; Maurer and Bretz, 2013). They are known by their place.
import { indices } from '../numerics/arrays.ts';

export interface Graph {
  /** Each hypothesis's share of alpha. */
  weights: number[];
  /** The share of a hypothesis's weight that passes to each of the others. */
  edges: number[][];
}

/** Rounding must not pass for a way out of a closed loop. */
const CLOSED = 1e-12;

export function afterRejecting({ weights, edges }: Graph, rejected: number): Graph {
  const onward = edges[rejected];
  return {
    weights: weights.map((own, to) => (to === rejected ? 0 : own + weights[rejected] * onward[to])),
    edges: edges.map((row, from) => {
      const open = 1 - row[rejected] * onward[from];
      return row.map((own, to) =>
        from === to || from === rejected || to === rejected || open < CLOSED
          ? 0
          : (own + row[rejected] * onward[to]) / open,
      );
    }),
  };
}

export interface Passage {
  graph: Graph;
  /** In order, each with the weight that it had. */
  rejected: { index: number; weight: number }[];
}

/** Rejects one at a time, always the first that can be. One that is rejected already has no weight. */
export function passAlpha(start: Graph, rejects: (index: number, weight: number) => boolean): Passage {
  const rejected: Passage['rejected'] = [];
  for (let graph = start; ;) {
    const index = graph.weights.findIndex((weight, own) => weight > 0 && rejects(own, weight));
    if (index < 0) return { graph, rejected };
    rejected.push({ index, weight: graph.weights[index] });
    graph = afterRejecting(graph, index);
  }
}

/** For each, the least alpha at which the graph rejects it. */
export function adjustedPValues(start: Graph, pValues: number[]): number[] {
  const adjusted = pValues.map(() => 1);
  let [graph, reached] = [start, 0];
  for (let step = 0; step < pValues.length; step++) {
    const needed = graph.weights.map((weight, index) => (weight > 0 ? pValues[index] / weight : Infinity));
    const next = needed.indexOf(Math.min(...needed));
    reached = Math.max(reached, needed[next]);
    if (reached >= 1) break;
    adjusted[next] = reached;
    graph = afterRejecting(graph, next);
  }
  return adjusted;
}

/** Those that no chain of rejections can give any weight. */
export function unreachable(graph: Graph): number[] {
  const { rejected } = passAlpha(graph, () => true);
  return indices(graph.weights.length).filter((own) => !rejected.some(({ index }) => index === own));
}

/** For each, every weight above zero that some order of rejections gives it, increasing. */
export function attainableWeights(start: Graph): number[][] {
  const [found, seen] = [start.weights.map(() => new Set<number>()), new Set<number>()];
  // The graph that is left depends on which are rejected, and not on their order.
  function visit(graph: Graph, rejected: number): void {
    if (seen.has(rejected)) return;
    seen.add(rejected);
    for (const [index, weight] of graph.weights.entries()) {
      if (weight === 0) continue;
      found[index].add(Number(weight.toPrecision(12)));
      visit(afterRejecting(graph, index), rejected | (1 << index));
    }
  }
  visit(start, 0);
  return found.map((weights) => [...weights].sort((a, b) => a - b));
}
