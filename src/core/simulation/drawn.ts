// Which of the simulators a scenario needs.
import { kindOf } from '../endpoints/index.ts';
import type { RankOptions } from '../models/rank-scores.ts';
import { statisticOf, traitsOf } from '../statistics/index.ts';
import type { Scenario } from './scenario.ts';
import { isWholePlan, needsEstimate } from './tests.ts';

export const drawnIn = ({ statistic }: Pick<Scenario, 'statistic'>) =>
  kindOf(statisticOf(statistic).endpoints[0]).drawn;

/** The rank test of two arms whose sums give all that a board needs of this test, if there is one. */
export function rankOf(test: Pick<Scenario, 'statistic' | 'boundary'>): RankOptions | undefined {
  const { statistic } = test;
  // Drawn times are not tied, so the rule for ties makes no difference.
  const { sameAsRank, strata } = traitsOf('ties' in statistic ? { ...statistic, ties: 'breslow' } : statistic);
  return sameAsRank?.weight || strata.length > 0 || needsEstimate(test) ? undefined : sameAsRank;
}

/** Undefined unless it is a rank test of two arms and no more, which the kernel can draw. */
export function plainOf(scenario: Scenario): PlainScenario | undefined {
  const rank = rankOf(scenario);
  const plain =
    !isWholePlan(scenario) &&
    !scenario.doses &&
    !scenario.competing &&
    !scenario.correlation &&
    scenario.covariates.length + scenario.bands.length === 0;
  return rank && plain ? { ...scenario, rank } : undefined;
}

export type PlainScenario = Scenario & { rank: RankOptions };
