// `dsmb bounds` for a graph: each test's boundaries at every level that it can reach, and what its z's reject.
import * as z from 'zod';
import { attainableWeights } from '../boundaries/graph.ts';
import { atLevel } from '../boundaries/monitor.ts';
import { type Hypothesis, testGraph } from '../inference/graph-test.ts';
import { parseJson } from '../keys/parse.ts';
import { type Problems, repeats } from '../keys/problems.ts';
import { text } from '../keys/values.ts';
import { designProblems, designSchema, rulesOfDesign } from './design-file.ts';
import { graphBoundaryProblems, graphOf, isInGraph, shapeProblems } from './graph.ts';
import { graphSchema } from './schema.ts';

/** Every set of rejections is tried. */
const MOST_TESTS = 12;

const member = designSchema
  .omit({ resize: true, level: true, effect: true, harm: true, futility: true })
  .extend({ id: text });
const fileSchema = z.strictObject({ graph: graphSchema, tests: z.array(member).min(1).max(MOST_TESTS) });

export type GraphDesign = z.output<typeof fileSchema>;

const alone = ({ graph }: GraphDesign, test: GraphDesign['tests'][number]) => ({
  ...test,
  alpha: graph.alpha,
  level: 0.95,
});

function* fileProblems(design: GraphDesign): Problems {
  const { tests } = design;
  yield* repeats(
    'tests',
    tests.map(({ id }) => id),
  );
  yield* shapeProblems(design);
  for (const [index, test] of tests.entries()) {
    const prefix = `tests[${index}].`;
    if (!isInGraph(design, test)) yield { key: `${prefix}id`, message: 'must be in graph.weights' };
    yield* graphBoundaryProblems(prefix, test);
    for (const { key, message } of designProblems(alone(design, test))) yield { key: prefix + key, message };
    for (const key of ['information', 'z'] as const)
      if (test[key]?.length !== tests[0][key]?.length)
        yield { key: prefix + key, message: "must be as long as the first test's" };
  }
}

export const parseGraphDesign = (source: string, file: string) =>
  parseJson(source, file, 'design', fileSchema, fileProblems);

export function computeGraphBounds(design: GraphDesign) {
  const [graph, tests] = [graphOf(design), design.tests.map((test) => rulesOfDesign(alone(design, test)))];
  let standing: Hypothesis[] = [];
  for (let look = 1; look <= (design.tests[0].z?.length ?? 0); look++) {
    const contenders = tests.map(({ rules, steps }, index) => ({
      rules,
      looks: steps.slice(0, look),
      planned: [],
      last: standing.at(index),
    }));
    standing = testGraph(graph, design.graph, look, contenders);
  }
  return {
    tests: attainableWeights(graph).map((weights, index) => ({
      id: design.tests[index].id,
      ...standing.at(index),
      levels: weights.map((weight) => {
        const [alpha, { rules, steps }] = [weight * design.graph.alpha, tests[index]];
        return { alpha, boundaries: atLevel(rules, alpha, steps, []).map(({ boundary }) => boundary) };
      }),
    })),
  };
}

export type GraphBounds = ReturnType<typeof computeGraphBounds>;
