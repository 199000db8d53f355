// The weighted logrank test, stratified, for two arms, a trend or several arms at once.
import { Matrix } from 'ml-matrix';
import * as z from 'zod';
import { timeToEvent } from '../endpoints/time-to-event/index.ts';
import type { TimeToEventData } from '../endpoints/time-to-event/keys.ts';
import { survivalRows, type SurvivalRows } from '../endpoints/time-to-event/survival-rows.ts';
import { key } from '../keys/key.ts';
import { increasing, type Problems } from '../keys/problems.ts';
import { time } from '../keys/values.ts';
import { coxDesign } from '../models/cox/design.ts';
import { CoxModel } from '../models/cox/model.ts';
import { type RankOptions, RankScores } from '../models/rank-scores.ts';
import type { RankWeight, Weighting } from '../models/rank-weights.ts';
import { indices } from '../numerics/arrays.ts';
import { independentColumns } from '../numerics/matrices.ts';
import { type Comparison, NO_CONTRAST, NO_EVENTS, type StatisticInput, unavailable } from './comparison.ts';
import { defineStatistic, ratio } from './definition.ts';
import { phrase, strata } from './shared/keys.ts';
import { fromScore } from './shared/score.ts';

type Input = Pick<StatisticInput<unknown, TimeToEventData>, 'snapshot' | 'coding'>;

const NO_WEIGHT = 'No event has happened at a time with weight, while the compared arms were at risk together.';
/** Only the ratios of weights matter to z. Beyond these, information would be lost in rounding. */
const [LEAST_WEIGHT, GREATEST_WEIGHT] = [0.001, 1000];

const weight = z
  .strictObject({
    score: key(z.enum(['normal']).optional(), {
      label: 'Or these scores',
      help: 'Normal scores, which suit a shift in log-normal times. Give one kind of weight, in place of `rho` and `gamma`',
    }),
    modest: key(time.optional(), {
      label: 'Or modest weights, rising until',
      help: "The time until which Magirr and Burman's weight, 1 / S(t), rises",
    }),
    byTime: key(
      z
        .array(
          z.strictObject({
            from: key(time, { label: 'From', help: 'The time since entry at which the step starts; 0 for the first' }),
            value: key(z.number().min(0).max(GREATEST_WEIGHT), { label: 'Weight', help: 'The weight from then on' }),
          }),
        )
        .min(1)
        .max(100)
        .optional(),
      { label: 'Or weights by time', help: 'Steps in the time since entry' },
    ),
  })
  .optional();

function* weightProblems({ rho, gamma, weight }: Weighting): Problems {
  if (!weight) return;
  const { score, modest, byTime } = weight;
  if (rho + gamma > 0) yield { key: 'weight', message: 'takes the place of "rho" and "gamma"; give one or the other' };
  if ([score, modest, byTime].filter((own) => own !== undefined).length !== 1)
    yield { key: 'weight', message: 'needs exactly one of "score", "modest" and "byTime"' };
  if (!byTime) return;
  if (byTime[0].from !== 0 || !increasing(byTime.map(({ from }) => from)))
    yield { key: 'weight.byTime', message: 'must start from 0 and go forward in time' };
  if (byTime.every(({ value }) => value < LEAST_WEIGHT))
    yield { key: 'weight.byTime', message: `needs a value of at least ${LEAST_WEIGHT}` };
}

const weightWords = ({ score, modest, byTime }: RankWeight = {}) => [
  score && 'weighted by normal scores',
  modest !== undefined && `modestly weighted until time ${modest}`,
  phrase(
    'weighted by',
    byTime?.map(({ from, value }) => `${value} from time ${from}`),
  ),
];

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
    return unavailable(rows.counts, options.weight?.byTime ? NO_WEIGHT : NO_CONTRAST);
  const comparison = fromScore(rows.counts, codes.mmul(Matrix.columnVector([...scores.score])), covariance);
  return { ...comparison, sensitivity: slope.get(0, 0) / covariance.get(0, 0) };
}

export const rank = defineStatistic({
  kind: 'rank',
  name: 'logrank test',
  sizedBy: 'events',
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
    weight,
    variance: key(z.enum(['hypergeometric', 'pooled', 'by-arm', 'average']).default('hypergeometric'), {
      label: 'Variance',
      help: "The estimator of the score's variance",
    }),
    strata,
  },
  manyArms: true,
  measure: () => ratio('hazard ratio'),
  traits(statistic) {
    const { rho, gamma, weight } = statistic;
    const weighted = rho + gamma > 0 || weight !== undefined;
    return {
      hasEvents: true,
      weighted,
      // These weights can exceed 1.
      perEvent: weight ? undefined : weighted ? 'under a quarter' : 'a quarter',
      cannotEndAtOne: gamma === 0 && !weight?.byTime,
      rank: weight ? undefined : statistic,
      sameAsRank: statistic,
    };
  },
  words: ({ rho, gamma, weight, strata, variance }) => [
    rho + gamma > 0 && `weighted with rho ${rho} and gamma ${gamma}`,
    ...weightWords(weight),
    phrase('stratified by', strata),
    variance !== 'hypergeometric' && `${variance} variance`,
  ],
  problems: weightProblems,
  /** Beside the test goes Cox's estimate, with the same strata and Breslow's rule for ties. */
  compute(input) {
    const rows = survivalRows(input, input.statistic.strata);
    const comparison = rankTest(input, rows, input.statistic);
    if (comparison.z === null || comparison.chiSquare || input.skipEstimate) return comparison;
    const { notes, ...fit } = new CoxModel(coxDesign(rows, input.codeOf, [])).estimate();
    return { ...comparison, ...fit, notes: [...comparison.notes, ...notes] };
  },
  examples: [
    { rho: 1, gamma: 1, variance: 'average', strata: ['site'] },
    { weight: { score: 'normal' }, strata: ['site'] },
    { weight: { modest: 1 } },
    {
      weight: {
        byTime: [
          { from: 0, value: 0.5 },
          { from: 1, value: 2 },
        ],
      },
    },
  ],
});
