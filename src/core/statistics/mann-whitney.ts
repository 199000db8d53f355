// The estimate is P(treated > control) + P(tie) / 2 − 1/2, with DeLong's variance; z has the tie-corrected null variance.
import { fromEstimate } from './comparison.ts';
import { defineStatistic, difference } from './definition.ts';
import { visit } from './shared/keys.ts';
import {
  AT_ONE_VISIT,
  compareSamples,
  meanOf,
  placements,
  valuesAt,
  varianceOfMean,
  visitsOf,
} from './shared/two-samples.ts';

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
