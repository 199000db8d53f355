// The difference in proportions at one visit. The pooled variance gives z and the information; the unpooled one gives
// the interval.
import { sum } from '../numerics/arrays.ts';
import { fromEstimate } from './comparison.ts';
import { defineStatistic, difference } from './definition.ts';
import { visit } from './shared/keys.ts';
import { AT_ONE_VISIT, compareSamples, meanOf, valuesAt, visitProblems, visitsOf } from './shared/two-samples.ts';

export const proportions = defineStatistic({
  ...AT_ONE_VISIT,
  kind: 'proportions',
  name: 'comparison of proportions',
  keys: { visit },
  measure: () => difference('difference in proportions', [-1, 1]),
  traits: (statistic) => ({ visits: visitsOf(statistic), hasEvents: true, binary: true }),
  *problems(statistic, endpoint) {
    yield* visitProblems(statistic, endpoint);
    if ('levels' in endpoint && (endpoint.levels?.length ?? 2) > 2)
      yield { key: 'kind', message: 'cannot be "proportions" for an outcome with more than two levels' };
  },
  compute(input) {
    const values = valuesAt(input, input.statistic.visit);
    const events = sum([...values.values()]);
    const comparison = compareSamples(input, values, (treated, control, counts) => {
      const [p1, p0, pooled] = [meanOf(treated), meanOf(control), events / values.size];
      const nullVariance = pooled * (1 - pooled) * (1 / treated.length + 1 / control.length);
      return fromEstimate(counts, p1 - p0, (p1 * (1 - p1)) / treated.length + (p0 * (1 - p0)) / control.length, {
        nullVariance,
      });
    });
    return { ...comparison, events };
  },
  examples: [{ visit: 0 }],
});
