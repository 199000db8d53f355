// The weighted logrank test of Fleming and Harrington, stratified, for two arms, a trend or several arms at once.
import { Matrix } from 'ml-matrix';
import * as z from 'zod';
import { timeToEvent } from '../endpoints/time-to-event/index.ts';
import type { TimeToEventData } from '../endpoints/time-to-event/keys.ts';
import { survivalRows, type SurvivalRows } from '../endpoints/time-to-event/survival-rows.ts';
import { key } from '../keys/key.ts';
import { coxDesign } from '../models/cox/design.ts';
import { CoxModel } from '../models/cox/model.ts';
import { type RankOptions, RankScores } from '../models/rank-scores.ts';
import { indices } from '../numerics/arrays.ts';
import { independentColumns } from '../numerics/matrices.ts';
import { type Comparison, NO_CONTRAST, NO_EVENTS, type StatisticInput, unavailable } from './comparison.ts';
import { defineStatistic, ratio } from './definition.ts';
import { phrase, strata } from './shared/keys.ts';
import { fromScore } from './shared/score.ts';

type Input = Pick<StatisticInput<unknown, TimeToEventData>, 'snapshot' | 'coding'>;

/** The rank test on these rows' times, for the treatment variables that `coding` defines. */
export function rankTest({ snapshot, coding }: Input, rows: SurvivalRows, options: RankOptions): Comparison {
  if (rows.counts.events === 0) return unavailable(rows.counts, NO_EVENTS);
  const arms = coding.length;
  const scores = new RankScores(arms, options);
  const order = indices(rows.time.length).sort((a, b) => rows.time[a] - rows.time[b]);
  for (const own of Map.groupBy(order, (row) => rows.stratum[row]).values()) {
    const arm = own.map((row) => snapshot.arm[rows.subject[row]]);
    const atRisk = coding.map((_, each) => arm.filter((other) => other === each).length);
    scores.addStratum({
      count: own.length,
      time: own.map((row) => rows.time[row]),
      event: own.map((row) => Number(rows.event[row])),
      arm,
      atRisk,
    });
  }
  const width = coding.find(Boolean)?.length ?? 1;
  const codes = new Matrix(coding.map((code) => code ?? indices(width).map(() => 0))).transpose();
  const coded = (values: Float64Array) =>
    codes.mmul(Matrix.from1DArray(arms, arms, [...values])).mmul(codes.transpose());
  const [covariance, slope] = [coded(scores.covariance), coded(scores.slope)];
  const scales = codes.to2DArray().map((row) => Math.max(...row.map(Math.abs)) ** 2 * 1e-3);
  if (independentColumns(covariance, indices(width), scales).length < width)
    return unavailable(rows.counts, NO_CONTRAST);
  const comparison = fromScore(rows.counts, codes.mmul(Matrix.columnVector([...scores.score])), covariance);
  return { ...comparison, sensitivity: slope.get(0, 0) / covariance.get(0, 0) };
}

export const rank = defineStatistic({
  kind: 'rank',
  name: 'logrank test',
  endpoints: [timeToEvent],
  keys: {
    rho: key(z.number().min(0).default(0), {
      label: 'Rho',
      help: 'The exponent of S(t) in the weight, which stresses early events',
    }),
    gamma: key(z.number().min(0).default(0), {
      label: 'Weight gamma',
      help: 'The exponent of 1 − S(t), which stresses late events. Both 0 give the logrank test',
    }),
    variance: key(z.enum(['hypergeometric', 'pooled', 'by-arm', 'average']).default('hypergeometric'), {
      label: 'Variance',
      help: "The estimator of the score's variance",
    }),
    strata,
  },
  manyArms: true,
  measure: () => ratio('hazard ratio'),
  traits(statistic) {
    const weighted = statistic.rho + statistic.gamma > 0;
    return {
      hasEvents: true,
      weighted,
      perEvent: weighted ? 'under a quarter' : 'a quarter',
      cannotEndAtOne: statistic.gamma === 0,
      rank: statistic,
      sameAsRank: statistic.strata.length > 0 ? undefined : statistic,
    };
  },
  words: ({ rho, gamma, strata, variance }) => [
    rho + gamma > 0 && `weighted with rho ${rho} and gamma ${gamma}`,
    phrase('stratified by', strata),
    variance !== 'hypergeometric' && `${variance} variance`,
  ],
  /** Beside the test goes Cox's estimate, with the same strata and Breslow's rule for ties. */
  compute(input) {
    const rows = survivalRows(input, input.statistic.strata);
    const comparison = rankTest(input, rows, input.statistic);
    if (comparison.z === null || comparison.chiSquare || input.skipEstimate) return comparison;
    const { notes, ...fit } = new CoxModel(coxDesign(rows, input.codeOf, [])).estimate();
    return { ...comparison, ...fit, notes: [...comparison.notes, ...notes] };
  },
  examples: [{ rho: 1, gamma: 1, variance: 'average', strata: ['site'] }],
});
