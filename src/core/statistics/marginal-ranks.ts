// Su and Lachin (1992): the average over visits of P(treated > control) + P(tie) / 2 − 1/2.
import { defineStatistic, difference } from './definition.ts';
import { compareMarginally, MARGINAL, type VisitComparison } from './shared/marginal.ts';
import { meanOf, placements } from './shared/two-samples.ts';
import { visitsProblems } from './shared/visits.ts';

const byRanks: VisitComparison = (treated, control) => {
  const above = placements(treated, control);
  return { estimate: meanOf(above) - 0.5, scores: [above, placements(control, treated).map((share) => 1 - share)] };
};

const NO_VARIANCE = 'The ranks have no variance: the arms do not overlap, or the measurements do not vary.';

export const marginalRanks = defineStatistic({
  ...MARGINAL,
  kind: 'marginal-ranks',
  name: 'marginal rank test',
  measure: () => difference('average excess chance of a higher value', [-0.5, 0.5]),
  *problems(statistic) {
    yield* visitsProblems(statistic);
    if (Math.abs(statistic.margin ?? 0) >= 0.5) yield { key: 'margin', message: 'must lie between -0.5 and 0.5' };
  },
  compute: (input) => compareMarginally(input, byRanks, NO_VARIANCE),
  examples: [{ visits: [0, 1, 2] }],
});
