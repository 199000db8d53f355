// The parts of an unfinished plan that are sound already.
import * as z from 'zod';
import { validate } from '../keys/parse.ts';
import type { Problem } from '../keys/problems.ts';
import { inconsistencies } from './consistency.ts';
import { graphSchema, type Plan, planSchema } from './schema.ts';

type Draft = Partial<Record<string, unknown>>;

const entriesOf = (value: unknown): [string, unknown][] => Object.entries(value ?? {});

/** Where an endpoint's data lie does not bear on a boundary. */
function soundEndpoint([id, given]: [string, unknown]): [string, unknown][] {
  const { kind, better } = (given ?? {}) as Draft;
  const columns = [{}, { table: '-' }, { table: '-', value: '-' }, { table: '-', value: '-', visit: '-' }];
  const sound = [given, ...columns.map((own) => ({ kind, better, ...own }))].find(
    (own) => planSchema.shape.endpoints.safeParse({ [id]: own }).success,
  );
  return sound ? [[id, sound]] : [];
}

/** A plan of that test alone, with stand-ins for whatever does not bear on its boundaries; or the test's problems. */
export function trialOfTest(draft: Draft, given: unknown): { data?: Plan; problems: Problem[] } {
  const { shape } = planSchema;
  const { data, problems } = validate({ tests: [given] }, planSchema.pick({ tests: true }), () => []);
  const test = data?.tests[0];
  if (!test) return { problems };
  const graph = graphSchema.pick({ alpha: true, weights: true }).strip().safeParse(draft.graph).data;
  const alone = {
    format: 1,
    trial: { id: '-', title: '-' },
    subjects: { table: '-', id: '-', arm: '-', entry: '-' },
    plannedLooks: draft.plannedLooks,
    arms: shape.arms.safeParse(draft.arms).data ?? { control: 'control', treatments: ['treatment'] },
    endpoints: Object.fromEntries(entriesOf(draft.endpoints).flatMap(soundEndpoint)),
    tests: [{ ...test, after: undefined }],
    graph,
    schedule: test.boundary.spendingTime?.scale === 'calendar' ? draft.schedule : undefined,
  };
  // The test whose time it borrows is not there, and its foreseen looks do not need it.
  const bears = (key: string) => /^(tests|schedule)\b/.test(key) && !key.endsWith('spendingTime.test');
  return validate(alone, planSchema, (plan) => [...inconsistencies(plan)].filter(({ key }) => bears(key)));
}

const graphed = z.object({
  graph: graphSchema,
  tests: z.array(
    z.object({
      id: z.string().catch(''),
      label: z.string().optional().catch(undefined),
      endpoint: z.string().catch(''),
    }),
  ),
  endpoints: z.record(z.string(), z.object({ label: z.string().optional() }).catch({})).catch({}),
});

/** The graph and the names of its tests. */
export const graphOfDraft = (draft: Draft) => graphed.safeParse(draft).data;
