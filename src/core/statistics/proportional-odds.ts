// The log odds ratio of a higher level of an ordinal outcome, with Wald's test on the observed information.
import { fitCumulativeLogit } from '../models/cumulative-logit.ts';
import { countBelow, distinctAscending, indices, largest } from '../numerics/arrays.ts';
import { type Comparison, unavailable } from './comparison.ts';
import { defineStatistic, ratio } from './definition.ts';
import type { Picture } from './picture.ts';
import { adjustedFor, categoricalProblems, COVARIATE_KEYS, margin, type SharedKeys, visit } from './shared/keys.ts';
import { type LevelsInput, valuedSubjects } from './shared/levels.ts';
import { regressionOf } from './shared/regression.ts';
import { AT_ONE_VISIT, visitProblems, visitsOf } from './shared/two-samples.ts';
import { columnsOf, waldTest } from './shared/wald.ts';

/** A scale from 0 to 100. */
const MOST_LEVELS = 101;

type Input = LevelsInput<Pick<SharedKeys, 'covariates' | 'categorical'>>;
type Found = ReturnType<typeof valuedSubjects>;

/** An outcome shows every level of its plan, and a repeated measure those that were seen. */
function stacked(
  { endpoint, skipEstimate }: Input,
  { values, places, counts }: Found,
  seen: number[],
): Picture | undefined {
  if (skipEstimate || counts.arms.includes(0)) return undefined;
  const planned = 'levels' in endpoint ? endpoint.levels : undefined;
  const shown = planned ? indices(planned.length) : seen;
  const arms: [number[], number[]] = [shown.map(() => 0), shown.map(() => 0)];
  values.forEach((value, row) => arms[places[row]][countBelow(shown, value)]++);
  return { type: 'stacked', levels: (planned ?? seen).map(String), arms };
}

function compare(input: Input, { subjects, values, counts }: Found, seen: number[]): Comparison {
  const regression = regressionOf(input, subjects);
  if (regression.reason) return unavailable(counts, regression.reason);
  if (seen.length < 2) return unavailable(counts, 'Every subject is at the same level.');
  const level = new Int32Array(values.map((value) => countBelow(seen, value)));
  const tallies = seen.map(() => 0);
  for (const own of level) tallies[own]++;
  return waldTest(counts, regression, fitCumulativeLogit(level, tallies, columnsOf(regression)), {
    margin: input.statistic.margin,
    telling: [subjects.length - largest(tallies), 'outside the commonest level'],
  });
}

export const proportionalOdds = defineStatistic({
  ...AT_ONE_VISIT,
  kind: 'proportional-odds',
  name: 'proportional-odds regression',
  keys: { visit, ...COVARIATE_KEYS, margin },
  measure: () => ratio('odds ratio of a higher level'),
  traits: (statistic) => ({ visits: visitsOf(statistic), bySize: true }),
  words: (statistic) => [...AT_ONE_VISIT.words(statistic), adjustedFor(statistic)],
  *problems(statistic, endpoint) {
    yield* visitProblems(statistic, endpoint);
    yield* categoricalProblems(statistic);
    if (endpoint.kind === 'outcome' && !endpoint.levels)
      yield { key: 'kind', message: 'cannot be "proportional-odds" for an outcome without "levels"' };
  },
  compute(input) {
    const found = valuedSubjects(input, input.statistic.covariates);
    const seen = distinctAscending(found.values);
    if (seen.length > MOST_LEVELS) {
      const reason = `There are ${seen.length} different values, and at most ${MOST_LEVELS} levels are fitted.`;
      return unavailable(found.counts, reason);
    }
    return { ...compare(input, found, seen), picture: stacked(input, found, seen) };
  },
  examples: [{ visit: 0, covariates: ['age'] }],
});
