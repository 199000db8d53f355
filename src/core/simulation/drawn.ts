// Which of the simulators a scenario needs.
import { kindOf } from '../endpoints/index.ts';
import type { RankOptions } from '../models/rank-scores.ts';
import { statisticOf, traitsOf } from '../statistics/index.ts';
import type { Scenario } from './scenario.ts';
import { isWholePlan, needsEstimate } from './tests.ts';

export const drawnIn = ({ statistic }: Pick<Scenario, 'statistic'>) =>
  kindOf(statisticOf(statistic).endpoints[0]).drawn;

/** Undefined unless it is a rank test of two arms and no more, which the kernel can draw. */
export function plainOf(scenario: Scenario): PlainScenario | undefined {
  const { rank } = traitsOf(scenario.statistic);
  const plain =
    !isWholePlan(scenario) &&
    !needsEstimate(scenario) &&
    !scenario.doses &&
    !scenario.competing &&
    !scenario.correlation &&
    scenario.covariates.length + scenario.bands.length === 0;
  return rank && plain ? { ...scenario, rank } : undefined;
}

export type PlainScenario = Scenario & { rank: RankOptions };
