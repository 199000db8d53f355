// For each statistic, a world with no effect, and where it has a margin one whose effect is exactly at it.
import { normalTail } from '../../src/core/numerics/distributions.ts';

const [RATE, RIVAL, RATIO, TIME, SHIFT, CUT] = [0.06, 0.02, 1.3, 9, 0.3, 0.6];
const from0 = (value) => [{ from: 0, value }];
const covariates = [
  { name: 'age', distribution: 'normal', effect: 0.5 },
  { name: 'site', distribution: 'binary', effect: 0.5 },
];
const adjusted = { covariates: ['age', 'site'] };

const survival = (keys) => (atMargin) => ({
  hazard: [{ from: 0, rate: RATE }],
  hazardRatio: from0(atMargin ? RATIO : 1),
  dropout: 0.005,
  looks: { times: [12, 18, 27] },
  ...(typeof keys === 'function' ? keys(atMargin) : keys),
});
const counts = (keys) => survival({ frailty: 0.7, ...keys });
const measured = (measurements, keys) => (atMargin) => ({
  measurements: {
    visits: [0, 1, 2, 3],
    deviation: 1,
    difference: [...from0(0), { from: 1, value: atMargin ? SHIFT : 0 }],
    ...measurements,
  },
  dropout: 0.03,
  looks: { times: [7, 11, 16] },
  ...keys,
});
const sloped = (atMargin) =>
  measured({ difference: [0, 1, 2, 3].map((from) => ({ from, value: atMargin ? from * SHIFT : 0 })) })();

/** The treated arm's figure less the control's, from the figure at a hazard. */
const gap = (atRate) => atRate(RATE * RATIO) - atRate(RATE);
const [risk0, risk1] = [normalTail(CUT), normalTail(CUT - SHIFT)];
const logRatio = Math.log(RATIO);
const visits = [1, 2, 3];

/** Name, statistic, world, margin. */
export const WORLDS = [
  ['Logrank', { kind: 'rank' }, survival()],
  ['Rank, normal scores', { kind: 'rank', weight: { score: 'normal' } }, survival()],
  ['Rank, modest weights', { kind: 'rank', weight: { modest: 6 } }, survival()],
  ['Rank, weights by time', { kind: 'rank', weight: { byTime: [...from0(0.25), { from: 4, value: 1 }] } }, survival()],
  ['Cox score', { kind: 'cox-score', ...adjusted }, survival({ covariates }), logRatio],
  ['Cox Wald', { kind: 'cox-wald', ...adjusted }, survival({ covariates }), logRatio],
  ['Accelerated life', { kind: 'accelerated-life', covariates: ['age'] }, survival({ covariates })],
  ['Buckley-James', { kind: 'accelerated-life', covariates: ['age'], fit: 'buckley-james' }, survival({ covariates })],
  ['Survival at a time', { kind: 'survival-at', time: TIME }, survival(), gap((rate) => Math.exp(-rate * TIME))],
  [
    'Restricted mean',
    { kind: 'restricted-mean', time: TIME },
    survival(),
    gap((rate) => -Math.expm1(-rate * TIME) / rate),
  ],
  [
    'Cumulative incidence',
    { kind: 'cumulative-incidence', time: TIME },
    survival({ competing: { rate: RIVAL } }),
    gap((rate) => (-rate * Math.expm1(-(rate + RIVAL) * TIME)) / (rate + RIVAL)),
  ],
  [
    'Fine-Gray',
    { kind: 'fine-gray', ...adjusted },
    survival({
      covariates,
      hazard: [
        { from: 0, rate: RATE },
        { from: 15, rate: 0 },
      ],
      competing: { rate: 0.05, subdistribution: true },
    }),
    logRatio,
  ],
  // With independent endpoints and one hazard ratio for both, the win ratio is its inverse at any follow-up.
  [
    'Win ratio',
    { kind: 'win-ratio', then: ['second'] },
    survival((atMargin) => ({
      endpoints: {
        second: { kind: 'time-to-event', hazard: [{ from: 0, rate: 0.1 }], hazardRatio: from0(atMargin ? RATIO : 1) },
      },
    })),
    -logRatio,
  ],
  ['Case split', { kind: 'case-split' }, survival({ hazard: [{ from: 0, rate: 0.008 }] }), logRatio],
  ['Rates', { kind: 'rates', strata: ['site'] }, counts({ covariates }), logRatio],
  ['Negative binomial', { kind: 'negative-binomial', ...adjusted }, counts({ covariates }), logRatio],
  ['Proportions', { kind: 'proportions', visit: 3 }, measured({ threshold: CUT })],
  ['Risk difference', { kind: 'risk-difference', visit: 3 }, measured({ threshold: CUT }), risk1 - risk0],
  ['Risk ratio', { kind: 'risk-ratio', visit: 3 }, measured({ threshold: CUT }), Math.log(risk1 / risk0)],
  [
    'Logistic',
    { kind: 'logistic', visit: 3, ...adjusted },
    measured({ threshold: 1, distribution: 'logistic' }, { covariates }),
    SHIFT,
  ],
  [
    'Proportional odds',
    { kind: 'proportional-odds', visit: 3, ...adjusted },
    measured({ thresholds: [-1.5, -0.3, 0.8, 2], distribution: 'logistic' }, { covariates }),
    SHIFT,
  ],
  ['Mann-Whitney', { kind: 'mann-whitney', visit: 3 }, measured()],
  ['Means', { kind: 'means', visit: 3 }, measured(), SHIFT],
  ['ANCOVA', { kind: 'ancova', visit: 3, baselineVisit: 0, ...adjusted }, measured({}, { covariates }), SHIFT],
  ['MMRM', { kind: 'mmrm', visit: 3, visits, baselineVisit: 0, ...adjusted }, measured({}, { covariates }), SHIFT],
  ['Marginal means', { kind: 'marginal-means', visits }, measured(), SHIFT],
  ['Marginal ranks', { kind: 'marginal-ranks', visits }, measured(), normalTail(-SHIFT / Math.SQRT2) - 0.5],
  ['Area under the curve', { kind: 'area-under-curve', visits }, measured(), 2 * SHIFT],
  ['Slopes', { kind: 'slopes' }, sloped, SHIFT],
];
