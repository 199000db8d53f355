// The plan's graph at one look: each test's level, and which are rejected.
import { type Hypothesis, testGraph } from '../../inference/graph-test.ts';
import { graphOf, graphTests } from '../../plan/graph.ts';
import type { LookInput } from '../result.ts';
import { positionOf } from './position.ts';

export type { Hypothesis };

/** By test. */
export function passAlphaAt(input: LookInput): Record<string, Hypothesis> {
  const { plan, earlier } = input;
  if (!plan.graph) return {};
  const tests = graphTests(plan);
  const standing = tests.map((test) => {
    const { history, step, rules, planned } = positionOf(test, input, true);
    return { last: history.at(-1), rules, looks: [...history, step], planned: planned.map(({ rule }) => rule) };
  });
  const hypotheses = testGraph(graphOf(plan), plan.graph, earlier.length + 1, standing);
  return Object.fromEntries(tests.map(({ id }, index) => [id, hypotheses[index]]));
}
