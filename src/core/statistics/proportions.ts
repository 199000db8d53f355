// The difference in proportions at one visit. The pooled variance gives z and the information; the unpooled one gives
// the interval.
import { sum } from '../numerics/arrays.ts';
import { fromEstimate } from './comparison.ts';
import { defineStatistic, difference } from './definition.ts';
import { binaryProblems, risksPicture } from './shared/binary.ts';
import { visit } from './shared/keys.ts';
import { AT_ONE_VISIT, compareSamples, meanOf, valuesAt, visitsOf } from './shared/two-samples.ts';

export const proportions = defineStatistic({
  ...AT_ONE_VISIT,
  kind: 'proportions',
  name: 'comparison of proportions',
  keys: { visit },
  measure: () => difference('difference in proportions', [-1, 1]),
  traits: (statistic) => ({ visits: visitsOf(statistic), hasEvents: true, binary: true }),
  problems: binaryProblems,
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
    return { ...comparison, events, picture: risksPicture(input, comparison) };
  },
  examples: [{ visit: 0 }],
});
