// What the plan needs to know of each statistic. statistics/compare.ts has the table that computes them.
import { armNames, CONTROL, treatmentIndex } from './arms.ts';
import type { Endpoint, EndpointKind, Plan, Statistic, Test } from './schema.ts';

export interface Measure {
  /** What the estimate is shown as. */
  name: string;
  /** The estimate is its logarithm. */
  ratio: boolean;
  /** The values that the estimate can take, where they are bounded. */
  range?: [number, number];
}

interface Traits {
  name: string;
  endpoint: EndpointKind;
  measure: Measure;
  hasEvents?: true;
  /** It takes dose scores, or several treatments at once. */
  manyArms?: true;
}

const HAZARD_RATIO = { name: 'hazard ratio', ratio: true };
const difference = (name: string, range?: Measure['range']): Measure => ({ name, ratio: false, range });

export const STATISTICS: Record<Statistic['kind'], Traits> = {
  rank: { name: 'logrank test', endpoint: 'time-to-event', measure: HAZARD_RATIO, hasEvents: true, manyArms: true },
  'cox-score': {
    name: 'Cox score test',
    endpoint: 'time-to-event',
    measure: HAZARD_RATIO,
    hasEvents: true,
    manyArms: true,
  },
  'accelerated-life': {
    name: 'accelerated-life rank test',
    endpoint: 'time-to-event',
    measure: { name: 'time ratio', ratio: true },
    hasEvents: true,
  },
  rates: {
    name: 'robust test of event rates',
    endpoint: 'recurrent',
    measure: { name: 'rate ratio', ratio: true },
    hasEvents: true,
  },
  means: { name: 'comparison of means', endpoint: 'repeated', measure: difference('difference in means') },
  proportions: {
    name: 'comparison of proportions',
    endpoint: 'repeated',
    measure: difference('difference in proportions', [-1, 1]),
    hasEvents: true,
  },
  'mann-whitney': {
    name: 'Mann-Whitney test',
    endpoint: 'repeated',
    measure: difference('excess chance of a higher value', [-0.5, 0.5]),
  },
  'area-under-curve': {
    name: 'comparison of areas under the curve',
    endpoint: 'repeated',
    measure: difference('difference in areas'),
  },
  slopes: {
    name: 'comparison of random-effects slopes',
    endpoint: 'repeated',
    measure: difference('difference in slopes'),
  },
};

export function measureOf({ statistic, scores }: Pick<Test, 'statistic' | 'scores'>): Measure {
  const linear = statistic.kind === 'cox-score' && statistic.relativeRisk === 'linear';
  // The relative risk 1 + γZ cannot be negative in any arm.
  const doses = Object.values(scores ?? { treated: 1 });
  const range: Measure['range'] = [-1 / Math.max(0, ...doses), 1 / Math.abs(Math.min(0, ...doses))];
  const measure = linear ? difference('excess relative risk', range) : STATISTICS[statistic.kind].measure;
  return { ...measure, name: scores ? `${measure.name} per unit of dose` : measure.name };
}

/** A fit that runs to the end of its range stops just short of it, with a standard error that means nothing. */
export const isAtEdge = (test: Pick<Test, 'statistic' | 'scores'>, estimate: number) =>
  test.statistic.kind === 'cox-score' &&
  Boolean(measureOf(test).range?.some((edge) => Math.abs(estimate - edge) < 1e-4));

/** The estimate under the null hypothesis. */
export const nullValueOf = (statistic: Statistic) => ('margin' in statistic ? (statistic.margin ?? 0) : 0);

/** +1 if a larger estimate is better for the treatment, otherwise −1. */
export function directionOf(statistic: Statistic, better: Endpoint['better']): number {
  if (better === 'higher' || better === 'lower') return better === 'higher' ? 1 : -1;
  return (better === 'later') === (statistic.kind === 'accelerated-life') ? 1 : -1;
}

/** For each arm, its values of the treatment variables; undefined for an arm that the test leaves out. */
export function armCoding(plan: Plan, { treatment, treatments, scores }: Test): (number[] | undefined)[] {
  return armNames(plan).map((name, arm) => {
    if (scores) return Object.hasOwn(scores, name) ? [scores[name]] : undefined;
    const compared = treatments?.map((other) => treatmentIndex(plan, other)) ?? [treatmentIndex(plan, treatment)];
    return arm === CONTROL || compared.includes(arm) ? compared.map((other) => Number(other === arm)) : undefined;
  });
}

/** The most that the plan's tests can together reject falsely. Tests in a fixed order share their alpha. */
export function totalAlpha(tests: Test[], after?: string): number {
  const following = tests.filter((test) => test.after === after);
  return following.reduce((total, { id, boundary }) => total + Math.max(boundary.alpha, totalAlpha(tests, id)), 0);
}
