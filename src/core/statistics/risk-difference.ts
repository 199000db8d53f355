// The difference in risks, by Miettinen and Nurminen's score test.
import { RISK_DIFFERENCE } from '../models/binomial.ts';
import { defineStatistic, difference } from './definition.ts';
import { binaryProblems } from './shared/binary.ts';
import { compareRisks, OF_RISKS } from './shared/risks.ts';

export const riskDifference = defineStatistic({
  ...OF_RISKS,
  kind: 'risk-difference',
  name: 'Miettinen-Nurminen test of the risk difference',
  measure: () => difference('risk difference', [-1, 1]),
  *problems(statistic, endpoint) {
    yield* binaryProblems(statistic, endpoint);
    if (Math.abs(statistic.margin ?? 0) >= 1)
      yield { key: 'margin', message: 'must be between −1 and 1; ten percentage points are 0.1' };
  },
  compute: (input) => compareRisks(input, RISK_DIFFERENCE),
  examples: [{ visit: 0, strata: ['site'] }],
});
