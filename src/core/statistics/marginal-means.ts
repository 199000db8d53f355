// Wei, Su and Lachin (1990): the average over visits of the difference in means.
import { defineStatistic, difference } from './definition.ts';
import { compareMarginally, MARGINAL, type VisitComparison } from './shared/marginal.ts';
import { meanOf } from './shared/two-samples.ts';
import { visitsProblems } from './shared/visits.ts';

const byMeans: VisitComparison = (treated, control) => ({
  estimate: meanOf(treated) - meanOf(control),
  scores: [treated, control.map((value) => -value)],
});

export const marginalMeans = defineStatistic({
  ...MARGINAL,
  traits: (keys) => ({ ...MARGINAL.traits(keys), onDrawnScale: true }),
  kind: 'marginal-means',
  name: 'marginal comparison of means',
  measure: () => difference('average difference in means'),
  problems: visitsProblems,
  compute: (input) => compareMarginally(input, byMeans, 'The measurements do not vary.'),
  examples: [{ visits: [0, 1, 2] }],
});
