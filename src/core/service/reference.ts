// Figures from elsewhere (R, or a paper's table), and their comparison with what the product computes.
import { splitAt } from '../boundaries/split.ts';
import type { Table } from '../data/table.ts';
import { analyseLook } from '../look/analyse.ts';
import type { LookInput } from '../look/result.ts';
import { computeBounds, parseDesign } from '../plan/design-file.ts';
import { parsePlan } from '../plan/parse.ts';
import { splitBounds } from '../plan/planned-cases.ts';
import type { Plan, Test } from '../plan/schema.ts';
import type { Figure } from '../present/report/validation.ts';
import { cutData } from '../transfer/cut.ts';
import type { Compute } from './tasks.ts';

export interface ReferenceCase {
  name: string;
  source: string;
  /** Relative above 1. A figure written {value, tolerance} has an absolute one of its own. */
  tolerance: number;
  expected: object;
  /** Either a design for `dsmb bounds`… */
  design?: object;
  /** …or the boundaries of a case split at these numbers of cases… */
  split?: Pick<Test['boundary'], 'alpha' | 'rule'> & { allocation: number; margin: number; cases: number[] };
  /** …or one test or band on an example's data, at the last of these cut-offs. */
  example?: string;
  cutoffs?: string[];
  plannedLooks?: number;
  /** In place of the example's own. */
  endpoints?: object;
  test?: object;
  band?: object;
}

export type LoadExample = (example: string) => { planText: string; tables: (plan: Plan) => Table[] };

async function observe(reference: ReferenceCase, load: LoadExample, compute: Compute): Promise<unknown> {
  const { design, example = '', cutoffs = [], plannedLooks = cutoffs.length, test, band } = reference;
  if (design) return computeBounds(parseDesign(JSON.stringify(design), reference.name));
  const { split } = reference;
  if (split) return splitBounds(splitAt(split.allocation, split.margin), split, split.cases);
  const { planText, tables } = load(example);
  const { format, trial, subjects, arms, endpoints } = JSON.parse(planText) as Plan;
  const [tests, bands] = [test, band].map((item) => (item ? [{ id: 'reference', ...item }] : []));
  const plan = parsePlan(
    JSON.stringify({
      format,
      trial,
      subjects,
      arms,
      endpoints: reference.endpoints ?? endpoints,
      plannedLooks,
      tests,
      bands,
    }),
    reference.name,
  );
  const earlier: LookInput['earlier'] = [];
  for (const cutoff of cutoffs) {
    const { snapshot } = cutData(plan, tables(plan), cutoff);
    if (!snapshot) return undefined;
    earlier.push({
      snapshot,
      result: await analyseLook(
        { plan, snapshot, final: earlier.length + 1 === plannedLooks, declarations: [], earlier },
        compute,
      ),
    });
  }
  const { result } = earlier[earlier.length - 1];
  return test ? result.tests[0] : { ...result.bands[0].components[0], ...result.bands[0] };
}

function* compare(
  expected: unknown,
  observed: unknown,
  key: string,
  relative: number,
): Generator<Omit<Figure, 'case' | 'source'>> {
  const { value, tolerance: absolute } = (typeof expected === 'object' ? expected : { value: expected }) as {
    value?: number | boolean;
    tolerance?: number;
  };
  if (value === undefined) {
    for (const [name, own] of Object.entries(expected as object)) {
      yield* compare(
        own,
        (observed as Record<string, unknown> | null | undefined)?.[name],
        Array.isArray(expected) ? `${key}[${name}]` : `${key}${key && '.'}${name}`,
        relative,
      );
    }
    return;
  }
  const tolerance = typeof value === 'number' ? (absolute ?? relative * Math.max(1, Math.abs(value))) : 0;
  const agrees =
    typeof value === 'number' && typeof observed === 'number'
      ? Math.abs(observed - value) <= tolerance
      : observed === value;
  yield { key, expected: value, observed: observed ?? null, tolerance, agrees };
}

export async function checkCase(reference: ReferenceCase, load: LoadExample, compute: Compute): Promise<Figure[]> {
  const figures = compare(reference.expected, await observe(reference, load, compute), '', reference.tolerance);
  return [...figures].map((figure) => ({ case: reference.name, source: reference.source, ...figure }));
}
