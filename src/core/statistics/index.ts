// Every statistic.
import type { EndpointData } from '../endpoints/index.ts';
import { acceleratedLife } from './accelerated-life.ts';
import { ancova } from './ancova.ts';
import { areaUnderCurve } from './area-under-curve.ts';
import { caseSplit } from './case-split.ts';
import { coxScore } from './cox-score.ts';
import { coxWald } from './cox-wald.ts';
import { cumulativeIncidence } from './cumulative-incidence.ts';
import type { Behaviour, StatisticOf, Traits } from './definition.ts';
import { fineGray } from './fine-gray.ts';
import { logistic } from './logistic.ts';
import { mannWhitney } from './mann-whitney.ts';
import { marginalMeans } from './marginal-means.ts';
import { marginalRanks } from './marginal-ranks.ts';
import { means } from './means.ts';
import { mmrm } from './mmrm.ts';
import { negativeBinomial } from './negative-binomial.ts';
import { proportionalOdds } from './proportional-odds.ts';
import { proportions } from './proportions.ts';
import { rank } from './rank.ts';
import { rates } from './rates.ts';
import { restrictedMean } from './restricted-mean.ts';
import { riskDifference } from './risk-difference.ts';
import { riskRatio } from './risk-ratio.ts';
import type { SharedKeys } from './shared/keys.ts';
import { slopes } from './slopes.ts';
import { survivalAt } from './survival-at.ts';
import { winRatio } from './win-ratio.ts';

/** The first for each kind of endpoint is the one that the editor starts with. */
export const STATISTICS = [
  rank,
  coxScore,
  coxWald,
  survivalAt,
  restrictedMean,
  cumulativeIncidence,
  fineGray,
  acceleratedLife,
  rates,
  means,
  proportions,
  mannWhitney,
  areaUnderCurve,
  slopes,
  winRatio,
  ancova,
  mmrm,
  marginalMeans,
  marginalRanks,
  riskDifference,
  riskRatio,
  logistic,
  proportionalOdds,
  negativeBinomial,
  caseSplit,
];

export type Statistic = StatisticOf<(typeof STATISTICS)[number]>;

const BY_KIND = new Map<string, unknown>(STATISTICS.map((own) => [own.kind, own]));

/** A plan's validation pairs each statistic with its own keys and its own kind of endpoint. */
export const statisticOf = ({ kind }: Pick<Statistic, 'kind'>) =>
  BY_KIND.get(kind) as Behaviour<Statistic, EndpointData>;

export function traitsOf(statistic: Statistic): Traits & SharedKeys {
  const {
    covariates = [],
    categorical = [],
    strata = [],
    margin = 0,
    timeDependent,
  } = statistic as Partial<SharedKeys>;
  return { covariates, categorical, strata, margin, timeDependent, ...statisticOf(statistic).traits?.(statistic) };
}

/** As `"rank" or "cox-score"`. */
export const kindsWhere = (has: (definition: Behaviour<Statistic, EndpointData>) => boolean | undefined) =>
  STATISTICS.filter((own) => has(statisticOf(own)))
    .map(({ kind }) => `"${kind}"`)
    .join(' or ');
