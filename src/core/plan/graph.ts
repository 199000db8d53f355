// The plan's graph: its tests, their levels, and what it must satisfy.
import { spendsByTime } from '../boundaries/families/index.ts';
import { type Graph, unreachable } from '../boundaries/graph.ts';
import { type Problems, quoted } from '../keys/problems.ts';
import { sum } from '../numerics/arrays.ts';
import { traitsOf } from '../statistics/index.ts';
import type { Plan, Test } from './schema.ts';

type Graphed<Member> = Pick<Plan, 'graph'> & { tests: Member[] };

type Named = Pick<Test, 'id'>;

export const isInGraph = ({ graph }: Pick<Plan, 'graph'>, { id }: Pick<Test, 'id'>) =>
  graph !== undefined && Object.hasOwn(graph.weights, id);

/** In the order of `tests`, which is that of `graphOf`. */
export const graphTests = <Member extends Named>(plan: Graphed<Member>) =>
  plan.tests.filter((test) => isInGraph(plan, test));

export function graphOf(plan: Graphed<Named>): Graph {
  const [ids, { weights = {}, edges = [] }] = [graphTests(plan).map(({ id }) => id), plan.graph ?? ({} as never)];
  const weightOf = (from: string, to: string) => edges.find((own) => own.from === from && own.to === to)?.weight ?? 0;
  return { weights: ids.map((id) => weights[id]), edges: ids.map((from) => ids.map((to) => weightOf(from, to))) };
}

export const withAlpha = (test: Test, alpha: number): Test => ({ ...test, boundary: { ...test.boundary, alpha } });

/** With the level that its design is taken to be for: in a graph its first, or the whole if it starts with none. */
export const asDesigned = (plan: Pick<Plan, 'graph'>, test: Test) =>
  plan.graph && isInGraph(plan, test) ? withAlpha(test, plan.graph.alpha * (plan.graph.weights[test.id] || 1)) : test;

const exceedsOne = (shares: number[]) => sum(shares) > 1 + 1e-9;
const totalText = (shares: number[]) => `add up to ${Number(sum(shares).toPrecision(10))}, which is more than 1`;

/** Maurer and Bretz's proof needs boundaries that fall as the level rises, and that nothing else has moved. */
export function* graphBoundaryProblems(prefix: string, boundary: Omit<Test['boundary'], 'spendingTime'>): Problems {
  const faults = {
    alpha: boundary.alpha > 0 && 'must be left out, since the graph gives the test its level',
    sides: boundary.sides === 2 && 'must be 1 for a test in the graph',
    'rule.family': !spendsByTime(boundary.rule) && 'must be a spending function for a test in the graph',
    'futility.binding': boundary.futility?.binding && 'is not for a test in the graph',
    afterOverrule: boundary.afterOverrule === 'retrieve' && 'must be "keep", since a rejection stands for good',
  };
  for (const [key, message] of Object.entries(faults)) if (message) yield { key: prefix + key, message };
}

function* memberProblems(plan: Plan, test: Test): Problems {
  const { boundary, after, resize, statistic } = test;
  yield* graphBoundaryProblems(`tests[${plan.tests.indexOf(test)}].boundary.`, boundary);
  const faults = {
    after: after !== undefined && 'is not for a test in the graph; draw an edge instead',
    resize: resize && 'is not for a test in the graph, whose level can change after the first look',
    statistic:
      traitsOf(statistic).split && 'cannot be in the graph: a crossing in whole cases need not stand at a larger alpha',
  };
  for (const [key, message] of Object.entries(faults))
    if (message) yield { key: `tests[${plan.tests.indexOf(test)}].${key}`, message };
}

export function* shapeProblems(plan: Graphed<Named>): Problems {
  if (!plan.graph) return;
  const { weights, edges } = plan.graph;
  const ids = Object.keys(weights);
  for (const id of ids.filter((own) => !plan.tests.some((test) => test.id === own)))
    yield {
      key: `graph.weights.${id}`,
      message: `is not one of the tests: ${quoted(plan.tests.map((test) => test.id))}`,
    };
  if (exceedsOne(Object.values(weights))) yield { key: 'graph.weights', message: totalText(Object.values(weights)) };
  if (sum(Object.values(weights)) === 0) yield { key: 'graph.weights', message: 'must give some test a weight' };
  for (const [index, edge] of edges.entries()) {
    const key = `graph.edges[${index}]`;
    for (const end of (['from', 'to'] as const).filter((own) => !ids.includes(edge[own])))
      yield { key: `${key}.${end}`, message: `must be one of the tests in graph.weights: ${quoted(ids)}` };
    if (edge.from === edge.to) yield { key, message: 'leads from a test to itself' };
    if (edges.findIndex(({ from, to }) => from === edge.from && to === edge.to) < index)
      yield { key, message: 'repeats an earlier edge' };
  }
  for (const [from, own] of Map.groupBy(edges, (edge) => edge.from)) {
    const shares = own.map(({ weight }) => weight);
    if (exceedsOne(shares)) yield { key: 'graph.edges', message: `from "${from}" ${totalText(shares)}` };
  }
}

export function* graphProblems(plan: Plan): Problems {
  yield* shapeProblems(plan);
  const ids = graphTests(plan).map(({ id }) => id);
  for (const test of graphTests(plan)) yield* memberProblems(plan, test);
  for (const [index, { after = '' }] of plan.tests.entries())
    if (ids.includes(after) && !ids.includes(plan.tests[index].id))
      yield { key: `tests[${index}].after`, message: 'cannot name a test in the graph; put this one in the graph too' };
}

export function* graphWarnings(plan: Plan): Problems {
  if (!plan.graph) return;
  const [graph, tests] = [graphOf(plan), graphTests(plan)];
  for (const index of unreachable(graph))
    yield {
      key: `graph.weights.${tests[index].id}`,
      message: 'is 0, and no edge brings it any, so it can never be rejected',
    };
  if (sum(graph.weights) < 1 - 1e-9)
    yield { key: 'graph.weights', message: 'add up to less than 1, so some alpha is never used' };
}
