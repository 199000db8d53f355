// The log odds ratio of a binary outcome, by maximum likelihood, with Wald's test.
import { counted } from '../data/findings.ts';
import { fitCumulativeLogit } from '../models/cumulative-logit.ts';
import { smallest } from '../numerics/arrays.ts';
import { type Comparison, NO_EVENTS, unavailable } from './comparison.ts';
import { defineStatistic, ratio } from './definition.ts';
import { binaryProblems, binarySubjects, binaryTraits, ONLY_EVENTS, risksPicture } from './shared/binary.ts';
import { adjustedFor, categoricalProblems, COVARIATE_KEYS, margin, type SharedKeys, visit } from './shared/keys.ts';
import type { LevelsInput } from './shared/levels.ts';
import { regressionOf } from './shared/regression.ts';
import { AT_ONE_VISIT } from './shared/two-samples.ts';
import { columnsOf, waldTest, withoutFiniteEstimate } from './shared/wald.ts';

type Input = LevelsInput<Pick<SharedKeys, 'covariates' | 'categorical'>>;

function compare(input: Input, { subjects, values, counts }: ReturnType<typeof binarySubjects>): Comparison {
  const regression = regressionOf(input, subjects);
  if (regression.reason) return unavailable(counts, regression.reason);
  const [events, others] = [counts.events, counts.subjects - counts.events];
  if (events === 0 || others === 0) return unavailable(counts, events === 0 ? NO_EVENTS : ONLY_EVENTS);
  const [withIt, withoutIt] = [
    smallest(counts.ones),
    smallest(counts.ones.map((ones, arm) => counts.arms[arm] - ones)),
  ];
  if (withIt === 0 || withoutIt === 0)
    return withoutFiniteEstimate(
      counts,
      'The odds ratio has no finite estimate: an arm has no events, or only events.',
    );
  const fit = fitCumulativeLogit(new Int32Array(values), [others, events], columnsOf(regression));
  return waldTest(counts, regression, fit, {
    margin: input.statistic.margin,
    telling: events <= others ? [events, 'with the event'] : [others, 'without the event'],
    fewest:
      withIt <= withoutIt
        ? [withIt, counted(withIt, 'event')]
        : [withoutIt, `${counted(withoutIt, 'subject')} without the event`],
  });
}

export const logistic = defineStatistic({
  ...AT_ONE_VISIT,
  kind: 'logistic',
  name: 'logistic regression',
  keys: { visit, ...COVARIATE_KEYS, margin },
  measure: () => ratio('odds ratio'),
  traits: binaryTraits,
  words: (statistic) => [...AT_ONE_VISIT.words(statistic), adjustedFor(statistic)],
  *problems(statistic, endpoint) {
    yield* binaryProblems(statistic, endpoint);
    yield* categoricalProblems(statistic);
  },
  compute(input) {
    const found = binarySubjects(input, input.statistic.covariates);
    return { ...compare(input, found), picture: risksPicture(input, found.counts) };
  },
  examples: [{ visit: 0, covariates: ['age', 'site'] }],
});
