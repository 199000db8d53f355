// The covariate-adjusted score test of Gu and Ying (1995).
import { defineStatistic } from './definition.ts';
import { ON_COX_MODEL, withCoxModel } from './shared/cox.ts';
import { scoreTest } from './shared/score-test.ts';

export const coxScore = defineStatistic({
  kind: 'cox-score',
  name: 'Cox score test',
  sizedBy: 'events',
  ...ON_COX_MODEL,
  traits({ covariates, strata, timeDependent, margin, ties, variance, relativeRisk }) {
    const linear = relativeRisk === 'linear';
    const adjusted = covariates.length + strata.length > 0 || timeDependent || margin;
    const logrank = !adjusted && !linear && ties === 'breslow' && variance === 'model';
    return {
      hasEvents: true,
      onDrawnScale: true,
      perEvent: linear ? undefined : 'a quarter',
      stopsShort: linear,
      sameAsRank: logrank ? { rho: 0, gamma: 0, variance: 'pooled' } : undefined,
      sameAsCox: linear ? undefined : { test: 'score', ties, robust: variance === 'robust' },
    };
  },
  compute: (input) =>
    withCoxModel(input, (model, counts) => ({
      ...scoreTest(model, counts, input.snapshot.ids, {
        margin: input.statistic.margin,
        skipEstimate: input.skipEstimate,
      }),
      influence: undefined,
    })),
  examples: [
    { covariates: ['age', 'site'], ties: 'efron' },
    { covariates: ['age'], variance: 'robust' },
    { covariates: ['age'], relativeRisk: 'linear' },
  ],
});
