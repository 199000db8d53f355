// What the tests on Cox's model share.
import * as z from 'zod';
import { capitalised } from '../../base/words.ts';
import { hasHistory, splitSpells } from '../../endpoints/time-to-event/history.ts';
import { timeToEvent } from '../../endpoints/time-to-event/index.ts';
import type { TimeToEventData } from '../../endpoints/time-to-event/keys.ts';
import { survivalRows, type SurvivalRows } from '../../endpoints/time-to-event/survival-rows.ts';
import { key, type Tagged } from '../../keys/key.ts';
import type { Problems } from '../../keys/problems.ts';
import { coxDesign } from '../../models/cox/design.ts';
import { CoxModel } from '../../models/cox/model.ts';
import { readAt, regressorsOf, tooMany } from '../../models/regressors.ts';
import { type Comparison, type Counts, NO_EVENTS, type StatisticInput, unavailable } from '../comparison.ts';
import { difference, ratio } from '../definition.ts';
import { adjustedFor, categoricalProblems, COVARIATE_KEYS, margin, phrase, strata, timeDependent } from './keys.ts';

const KEYS = {
  ...COVARIATE_KEYS,
  strata,
  ties: key(z.enum(['breslow', 'efron']).default('breslow'), {
    label: 'Ties',
    help: 'The rule for events at the same time',
  }),
  timeDependent,
  margin,
  relativeRisk: key(z.enum(['exponential', 'linear']).default('exponential'), {
    label: 'Relative risk',
    help: 'With `linear`, the estimate is the excess relative risk',
  }),
  variance: key(z.enum(['model', 'robust']).default('model'), {
    label: 'Variance',
    help: "The model's own, or a sandwich that does not rest on it",
  }),
};

type Cox = Tagged<'kind', string, typeof KEYS>;

export const ON_COX_MODEL = {
  endpoints: [timeToEvent],
  keys: KEYS,
  manyArms: true,
  // The relative risk 1 + γZ cannot be negative in any arm.
  measure: ({ relativeRisk }: Cox, doses: number[]) =>
    relativeRisk === 'linear'
      ? difference('excess relative risk', [-1 / Math.max(0, ...doses), 1 / Math.abs(Math.min(0, ...doses))])
      : ratio('hazard ratio'),
  words: (statistic: Cox) => [
    adjustedFor(statistic),
    phrase(`with time-dependent, from table ${statistic.timeDependent?.table},`, statistic.timeDependent?.covariates),
    phrase('stratified by', statistic.strata),
    `${capitalised(statistic.ties)}'s rule for ties`,
    statistic.relativeRisk === 'linear' && 'linear relative risk',
    statistic.variance === 'robust' && 'robust variance',
  ],
  *problems(statistic: Cox): Problems {
    if (statistic.relativeRisk === 'linear' && (statistic.margin ?? 0) <= -1)
      yield { key: 'margin', message: 'must be above −1 for a linear relative risk' };
    yield* categoricalProblems(statistic);
  },
};

/** Runs a test on the statistic's model, once there is one. */
export function withCoxModel(
  input: StatisticInput<Cox, TimeToEventData>,
  test: (model: CoxModel, counts: Counts, rows: SurvivalRows) => Comparison,
): Comparison {
  const { statistic, snapshot, data } = input;
  const { covariates, categorical, strata } = statistic;
  const history = statistic.timeDependent && snapshot.histories[input.testId];
  const rows = survivalRows(input, strata, covariates, history && hasHistory(history, data));
  if (rows.counts.events === 0) return unavailable(rows.counts, NO_EVENTS);
  const spells = history ? splitSpells(rows, history) : { ...rows, source: [] };
  const fixed = covariates.flatMap((name) => regressorsOf(name, snapshot.columns[name], rows.subject, categorical));
  const varying = Object.entries(history?.columns ?? {}).flatMap(([name, values]) =>
    regressorsOf(name, values, spells.source, categorical),
  );
  const regressors = [...readAt(fixed, spells.subject), ...readAt(varying, spells.source)];
  const reason = tooMany(regressors);
  if (reason) return unavailable(rows.counts, reason);
  const options = { ...statistic, robust: statistic.variance === 'robust' };
  return test(new CoxModel(coxDesign(spells, input.codeOf, regressors), options), rows.counts, rows);
}
