// The picture of the graph that passes alpha: as planned, or as it stands after a look.
import { series, significant } from '../../base/words.ts';
import { afterRejecting, type Graph } from '../../boundaries/graph.ts';
import type { TestResult } from '../../look/result.ts';
import { graphOf, graphTests } from '../../plan/graph.ts';
import type { Plan, Test } from '../../plan/schema.ts';
import type { GraphNode } from '../charts/spec.ts';
import { type Block, figure } from '../common/document.ts';
import { shareText } from '../common/shares.ts';

/** As much of a plan as the picture needs, which a draft may have before it is complete. */
export interface Drawn extends Pick<Plan, 'graph'> {
  tests: Pick<Test, 'id' | 'label' | 'endpoint'>[];
  endpoints: Record<string, { label?: string } | undefined>;
}

/** Beyond this many arrows, a weight that they all have is said once. */
const MOST_ALIKE = 6;

export const alphaText = (alpha = 0) => (alpha === 0 ? '0' : significant(alpha, 4));

const namesOf = (plan: Drawn) =>
  graphTests(plan).map(({ id, label: own, endpoint }) => {
    if (own) return { name: own };
    const label = plan.endpoints[endpoint]?.label ?? endpoint;
    return { name: id, detail: label === id ? undefined : label };
  });

function graphFigure(title: string, nodes: GraphNode[], graph: Graph, more = ''): Block {
  const edges = graph.edges.flatMap((row, from) =>
    row.flatMap((weight, to) => (weight > 0 && from !== to ? { from, to, text: shareText(weight) } : [])),
  );
  const alike = edges.length > MOST_ALIKE && edges.every(({ text }) => text === edges[0].text);
  const arrows =
    edges.length === 0
      ? 'No test has another to pass its level to.'
      : `An arrow carries ${alike ? edges[0].text : 'the stated share'} of a test's level to another, once the first is rejected.`;
  const description = nodes.map(({ name, level, state }, index) => {
    const passes = edges.filter(({ from }) => from === index).map(({ to, text }) => `${text} to ${nodes[to].name}`);
    return [`${name}: ${level}`, state, passes.length > 0 && `Passes ${series(passes)}`].filter(Boolean).join('. ');
  });
  const axis = { label: '', min: 0, max: 1 };
  return figure(arrows + more, [
    {
      title,
      description: `${title}. ${description.join('. ')}.`,
      x: axis,
      y: axis,
      series: [],
      graph: { nodes, edges: alike ? edges.map(({ from, to }) => ({ from, to })) : edges },
    },
  ]);
}

export function plannedGraph(plan: Drawn): Block[] {
  const [graph, alpha] = [graphOf(plan), plan.graph?.alpha];
  if (alpha === undefined || graph.weights.length === 0) return [];
  const nodes = namesOf(plan).map((names, index) => ({
    ...names,
    level: `Level ${alphaText(alpha * graph.weights[index])} at first`,
    state: `Weight ${shareText(graph.weights[index])}`,
    rejected: false,
  }));
  return [graphFigure('The graph as planned', nodes, graph)];
}

type Standing = Pick<TestResult, 'alpha' | 'alphaBefore' | 'rejectedAt'>;

/** `results` are those of the graph's tests, in order. */
export function graphAfterLook(plan: Drawn, results: Standing[]): Block {
  const nodes = namesOf(plan).map((names, index) => {
    const { alpha, alphaBefore, rejectedAt } = results[index];
    const [before, now] = [alphaText(alphaBefore), alphaText(alpha)];
    return {
      ...names,
      level: before === now ? `Level ${now}, as before` : `Level was ${before}, now ${now}`,
      state: rejectedAt ? `Rejected at look ${rejectedAt}` : 'Not rejected',
      rejected: Boolean(rejectedAt),
    };
  });
  const graph = nodes.reduce(
    (own, { rejected }, index) => (rejected ? afterRejecting(own, index) : own),
    graphOf(plan),
  );
  const gone = nodes.some(({ rejected }) => rejected)
    ? ' A rejected test is square. It has passed its level on, and arrows that led through it now go direct.'
    : '';
  return graphFigure('The graph after this look', nodes, graph, gone);
}
