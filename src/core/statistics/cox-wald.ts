// Wald's test on the full fit of Cox's (1972) model.
import { largest, smallest } from '../numerics/arrays.ts';
import { unavailable } from './comparison.ts';
import { defineStatistic } from './definition.ts';
import { ON_COX_MODEL, withCoxModel } from './shared/cox.ts';
import { waldTest, withOneSidedEvents } from './shared/wald-test.ts';

/** A fit that runs to a linear relative risk of zero stops within this of it. */
const EDGE = 1e-4;

const SKEWED =
  "The estimate of an excess relative risk is skewed, so Wald's test of it can miss its level. The score test keeps it better.";

export const coxWald = defineStatistic({
  kind: 'cox-wald',
  name: 'Cox Wald test',
  sizedBy: 'events',
  ...ON_COX_MODEL,
  traits: ({ relativeRisk, ties, variance }) => ({
    hasEvents: true,
    onDrawnScale: true,
    perEvent: relativeRisk === 'linear' ? undefined : 'a quarter',
    sameAsCox: relativeRisk === 'linear' ? undefined : { test: 'wald', ties, robust: variance === 'robust' },
  }),
  compute: (input) =>
    withCoxModel(input, (model, counts, rows) => {
      const { margin, relativeRisk } = input.statistic;
      const doses = input.coding.flatMap((code) => code ?? []);
      const comparison = waldTest(model, counts, { margin, span: largest(doses) - smallest(doses) });
      if (comparison.z === null) return withOneSidedEvents(comparison, rows, input);
      if (relativeRisk !== 'linear') return comparison;
      const fit = model.fullFit();
      return typeof fit === 'string' || fit.estimates.some((own) => doses.some((dose) => 1 + own * dose < EDGE))
        ? unavailable(counts, "An arm's relative risk is estimated as zero, so Wald's test cannot be made.")
        : { ...comparison, cautions: [...(comparison.cautions ?? []), SKEWED] };
    }),
  examples: [
    { covariates: ['age', 'site'], ties: 'efron' },
    { strata: ['site'], variance: 'robust' },
  ],
});
