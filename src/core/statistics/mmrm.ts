// The mixed model for repeated measures: the arms' contrast at one visit, with an unstructured covariance over all.
import { repeated } from '../endpoints/repeated/index.ts';
import type { RepeatedData } from '../endpoints/repeated/keys.ts';
import { key } from '../keys/key.ts';
import { time } from '../keys/values.ts';
import { type Failure, fitUnstructured } from '../models/unstructured/fit.ts';
import { MOST_VISITS } from '../models/unstructured/patterns.ts';
import { sum } from '../numerics/arrays.ts';
import { type Comparison, type Counts, type StatisticInput, unavailable } from './comparison.ts';
import { defineStatistic, difference } from './definition.ts';
import {
  adjustedData,
  adjustmentWords,
  baselineProblems,
  baselineVisit,
  differenceAfterBaseline,
  fromStudent,
  NO_RESIDUAL,
  withBaseline,
} from './shared/adjusted-means.ts';
import { categoricalProblems, COVARIATE_KEYS, margin, phrase } from './shared/keys.ts';
import { levelOfMean } from './shared/levels-of-means.ts';
import { cautionsAt, tooFewAt, visits, visitsProblems } from './shared/visits.ts';

type Keys = Parameters<typeof adjustmentWords>[0] & { visit: number; visits: number[] };

const REASONS: Record<Failure, string> = {
  'no residual': `${NO_RESIDUAL} One such visit is enough to leave no covariance to estimate.`,
  confounded: 'A covariate cannot be told apart from the means of the visits.',
  'no maximum':
    'The covariance of the visits does not converge. Too few subjects may have a visit or a pair of visits, or one visit may follow from the others.',
};

/** The treated and the control subjects with a value. */
function sizesAt(values: Float64Array, arm: Float64Array): number[] {
  const sizes = [0, 0];
  for (let row = 0; row < arm.length; row++) if (!Number.isNaN(values[row])) sizes[1 - arm[row]]++;
  return sizes;
}

function compute(input: StatisticInput<Keys, RepeatedData>): Comparison {
  const { visit, visits, margin } = input.statistic;
  const { values, design, counts: analysed } = adjustedData(input, visits);
  const [sizes, target] = [values.map((own) => sizesAt(own, design.arm)), visits.indexOf(visit)];
  // Earlier visits are in long before the information is, so to count them would overstate the looks' correlations.
  const amount = (side: number) => sum(sizes.slice(target).map((own) => own[side]));
  const counts: Counts = { ...analysed, amounts: [amount(0), amount(1)] };
  const fewest = Math.min(...sizes[target]);
  if (fewest < 2) return unavailable(counts, tooFewAt(visit));
  if (design.reason) return unavailable(counts, design.reason);
  const fit = fitUnstructured({ values, arm: design.arm, covariates: design.covariates });
  if (typeof fit === 'string') return unavailable(counts, REASONS[fit]);

  const comparison = fromStudent(counts, fit.contrast(target), margin);
  if (input.skipEstimate || comparison.z === null) return comparison;
  const meansOf = (arm: number) =>
    visits.map((_, at) => {
      const mean = fit.mean(at, arm);
      return mean ? levelOfMean(mean.estimate, mean.standardError, mean.degrees, sizes[at][1 - arm]) : null;
    });
  const unseen = visits.filter((_, at) => Math.max(...sizes[at]) < 2).map(String);
  const note = phrase('Not in the model, for want of two measurements in either arm: visit', unseen);
  return {
    ...comparison,
    notes: note ? [...counts.notes, `${note}.`] : counts.notes,
    cautions: cautionsAt(visit, fewest),
    picture: { type: 'visits', label: 'Adjusted mean', visits, arms: [meansOf(1), meansOf(0)] },
  };
}

export const mmrm = defineStatistic({
  kind: 'mmrm',
  name: 'mixed model for repeated measures',
  endpoints: [repeated],
  keys: {
    visit: key(time, { label: 'Visit', help: 'The one of `visits` at which the arms are compared' }),
    visits,
    baselineVisit,
    ...COVARIATE_KEYS,
    margin,
  },
  measure: () => difference('adjusted difference in means'),
  traits: (keys) => ({ anyVisit: true, onDrawnScale: true, ...withBaseline(keys, keys.visits) }),
  words: (keys) => [`at visit ${keys.visit}`, phrase('over visits', keys.visits.map(String)), adjustmentWords(keys)],
  *problems(keys) {
    yield* visitsProblems(keys);
    if (keys.visits.length > MOST_VISITS) yield { key: 'visits', message: `can have at most ${MOST_VISITS} visits` };
    if (!keys.visits.includes(keys.visit)) yield { key: 'visit', message: 'must be one of "visits"' };
    yield* baselineProblems(keys, keys.visits[0]);
    yield* categoricalProblems(keys);
  },
  compute,
  contrast: ({ visit }) => [{ visit, weight: 1 }],
  differenceAtMargin: differenceAfterBaseline,
  examples: [{ visit: 2, visits: [1, 2], baselineVisit: 0, covariates: ['age'] }],
});
