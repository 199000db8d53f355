// What follows from a test's statistic together with the rest of the plan.
import type { Endpoint } from '../endpoints/index.ts';
import type { Measure } from '../statistics/definition.ts';
import { type Statistic, statisticOf, traitsOf } from '../statistics/index.ts';
import { armNames, CONTROL, treatmentIndex } from './arms.ts';
import type { Plan, Test } from './schema.ts';

export function measureOf({ statistic, scores }: Pick<Test, 'statistic' | 'scores'>): Measure {
  const measure = statisticOf(statistic).measure(statistic, Object.values(scores ?? { treated: 1 }));
  return { ...measure, name: scores ? `${measure.name} per unit of dose` : measure.name };
}

export const isAtEdge = (test: Pick<Test, 'statistic' | 'scores'>, estimate: number) =>
  Boolean(
    traitsOf(test.statistic).stopsShort && measureOf(test).range?.some((edge) => Math.abs(estimate - edge) < 1e-4),
  );

export const endpointsOfTest = ({ endpoint, statistic }: Test) => [endpoint, ...(traitsOf(statistic).alsoReads ?? [])];

/** The estimate under the null hypothesis. */
export const nullValueOf = (statistic: Statistic) => traitsOf(statistic).margin;

/** The visits at which some test takes this endpoint's values to be 0 or 1. */
export const binaryVisitsOf = ({ tests }: Plan, id: string) =>
  tests.flatMap(({ endpoint, statistic }) => {
    const { binary, visits = [0] } = traitsOf(statistic);
    return endpoint === id && binary ? visits : [];
  });

/** +1 if a larger estimate is better for the treatment, otherwise −1. */
export function directionOf(statistic: Statistic, better: Endpoint['better']): number {
  if (traitsOf(statistic).ofBenefit) return 1;
  if (better === 'higher' || better === 'lower') return better === 'higher' ? 1 : -1;
  return (better === 'later') === Boolean(traitsOf(statistic).ofTimes) ? 1 : -1;
}

/** For each arm, its values of the treatment variables; undefined for an arm that the test leaves out. */
export function armCoding(plan: Plan, { treatment, treatments, scores }: Test): (number[] | undefined)[] {
  return armNames(plan).map((name, arm) => {
    if (scores) return Object.hasOwn(scores, name) ? [scores[name]] : undefined;
    const compared = treatments?.map((other) => treatmentIndex(plan, other)) ?? [treatmentIndex(plan, treatment)];
    return arm === CONTROL || compared.includes(arm) ? compared.map((other) => Number(other === arm)) : undefined;
  });
}

/** The most that tests outside a graph can together reject falsely. Those in a fixed order share their alpha. */
export function totalAlpha(tests: Test[], after?: string): number {
  const following = tests.filter((test) => test.after === after);
  return following.reduce((total, { id, boundary }) => total + Math.max(boundary.alpha, totalAlpha(tests, id)), 0);
}

export const familyAlpha = ({ tests, graph }: Plan) => totalAlpha(tests) + (graph?.alpha ?? 0);
