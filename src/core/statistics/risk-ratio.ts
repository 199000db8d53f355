// The ratio of risks, by Miettinen and Nurminen's score test.
import { LOG_RISK_RATIO } from '../models/binomial.ts';
import { defineStatistic, ratio } from './definition.ts';
import { binaryProblems } from './shared/binary.ts';
import { compareRisks, OF_RISKS } from './shared/risks.ts';

/** A ratio of 22,000: no trial's margin, and perhaps a percentage. */
const LARGEST_MARGIN = 10;

export const riskRatio = defineStatistic({
  ...OF_RISKS,
  kind: 'risk-ratio',
  name: 'Miettinen-Nurminen test of the risk ratio',
  measure: () => ratio('risk ratio'),
  *problems(statistic, endpoint) {
    yield* binaryProblems(statistic, endpoint);
    if (Math.abs(statistic.margin ?? 0) >= LARGEST_MARGIN)
      yield {
        key: 'margin',
        message: `must be between −${LARGEST_MARGIN} and ${LARGEST_MARGIN}; it is the logarithm of a ratio`,
      };
  },
  compute: (input) => compareRisks(input, LOG_RISK_RATIO),
  examples: [{ visit: 0, strata: ['site'] }],
});
