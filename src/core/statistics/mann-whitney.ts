// The estimate is P(treated > control) + P(tie) / 2 − 1/2, with DeLong's variance; z has the tie-corrected null variance.
import { countBelow } from '../numerics/arrays.ts';
import { fromEstimate } from './comparison.ts';
import { defineStatistic, difference } from './definition.ts';
import { visit } from './shared/keys.ts';
import { AT_ONE_VISIT, compareSamples, meanOf, valuesAt, varianceOfMean, visitsOf } from './shared/two-samples.ts';

/** Each value's share of the others that lie below it, ties counting half. */
function placements(values: number[], others: number[]): number[] {
  const [ascending, descending] = [
    Float64Array.from(others).sort(),
    Float64Array.from(others, (value) => -value).sort(),
  ];
  return values.map(
    (value) => 0.5 + (countBelow(ascending, value) - countBelow(descending, -value)) / (2 * others.length),
  );
}

export const mannWhitney = defineStatistic({
  ...AT_ONE_VISIT,
  kind: 'mann-whitney',
  name: 'Mann-Whitney test',
  keys: { visit },
  measure: () => difference('excess chance of a higher value', [-0.5, 0.5]),
  traits: (statistic) => ({ visits: visitsOf(statistic) }),
  compute: (input) =>
    compareSamples(input, valuesAt(input, input.statistic.visit), (treated, control, counts) => {
      const all = [...treated, ...control];
      const [above, below] = [placements(treated, control), placements(control, treated)];
      const nullVariance = (varianceOfMean(placements(all, all)) * all.length ** 2) / (treated.length * control.length);
      return fromEstimate(counts, meanOf(above) - 0.5, varianceOfMean(above) + varianceOfMean(below), { nullVariance });
    }),
  examples: [{ visit: 0 }],
});
