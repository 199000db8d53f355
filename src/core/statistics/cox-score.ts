// The covariate-adjusted score test of Gu and Ying (1995).
import * as z from 'zod';
import { capitalised } from '../base/words.ts';
import { hasHistory, splitSpells } from '../endpoints/time-to-event/history.ts';
import { timeToEvent } from '../endpoints/time-to-event/index.ts';
import { survivalRows } from '../endpoints/time-to-event/survival-rows.ts';
import { key } from '../keys/key.ts';
import { coxDesign } from '../models/cox/design.ts';
import { CoxModel } from '../models/cox/model.ts';
import { readAt, regressorsOf } from '../models/regressors.ts';
import { NO_EVENTS, unavailable } from './comparison.ts';
import { defineStatistic, difference, ratio } from './definition.ts';
import {
  adjustedFor,
  categoricalProblems,
  COVARIATE_KEYS,
  margin,
  phrase,
  strata,
  timeDependent,
} from './shared/keys.ts';
import { scoreTest } from './shared/score-test.ts';

/** More coefficients than this come from a column that was not meant as categories. */
const MOST_REGRESSORS = 100;

export const coxScore = defineStatistic({
  kind: 'cox-score',
  name: 'Cox score test',
  endpoints: [timeToEvent],
  keys: {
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
  },
  manyArms: true,
  // The relative risk 1 + γZ cannot be negative in any arm.
  measure: ({ relativeRisk }, doses) =>
    relativeRisk === 'linear'
      ? difference('excess relative risk', [-1 / Math.max(0, ...doses), 1 / Math.abs(Math.min(0, ...doses))])
      : ratio('hazard ratio'),
  traits({ covariates, strata, timeDependent, margin, ties, variance, relativeRisk }) {
    const linear = relativeRisk === 'linear';
    const adjusted = covariates.length + strata.length > 0 || timeDependent || margin;
    const logrank = !adjusted && !linear && ties === 'breslow' && variance === 'model';
    return {
      hasEvents: true,
      onDrawnScale: true,
      perEvent: linear ? undefined : 'a quarter',
      stopsShort: linear,
      sameAsRank: logrank ? { rho: 0, gamma: 0, variance: 'pooled' } : undefined,
    };
  },
  words: (statistic) => [
    adjustedFor(statistic),
    phrase(`with time-dependent, from table ${statistic.timeDependent?.table},`, statistic.timeDependent?.covariates),
    phrase('stratified by', statistic.strata),
    `${capitalised(statistic.ties)}'s rule for ties`,
    statistic.relativeRisk === 'linear' && 'linear relative risk',
    statistic.variance === 'robust' && 'robust variance',
  ],
  *problems(statistic) {
    if (statistic.relativeRisk === 'linear' && (statistic.margin ?? 0) <= -1)
      yield { key: 'margin', message: 'must be above −1 for a linear relative risk' };
    yield* categoricalProblems(statistic);
  },
  compute(input) {
    const { statistic, snapshot, data } = input;
    const { covariates, categorical, strata, margin } = statistic;
    const history = statistic.timeDependent && snapshot.histories[input.testId];
    const rows = survivalRows(input, strata, covariates, history && hasHistory(history, data));
    if (rows.counts.events === 0) return unavailable(rows.counts, NO_EVENTS);
    const spells = history ? splitSpells(rows, history) : { ...rows, source: [] };
    const fixed = covariates.flatMap((name) => regressorsOf(name, snapshot.columns[name], rows.subject, categorical));
    const varying = Object.entries(history?.columns ?? {}).flatMap(([name, values]) =>
      regressorsOf(name, values, spells.source, categorical),
    );
    const regressors = [...readAt(fixed, spells.subject), ...readAt(varying, spells.source)];
    if (regressors.length > MOST_REGRESSORS) {
      return unavailable(
        rows.counts,
        `The covariates need ${regressors.length} coefficients, and at most ${MOST_REGRESSORS} are fitted.`,
      );
    }
    const model = new CoxModel(coxDesign(spells, input.codeOf, regressors), {
      ...statistic,
      robust: statistic.variance === 'robust',
    });
    return {
      ...scoreTest(model, rows.counts, snapshot.ids, { margin, skipEstimate: input.skipEstimate }),
      influence: undefined,
    };
  },
  examples: [
    { covariates: ['age', 'site'], ties: 'efron' },
    { covariates: ['age'], variance: 'robust' },
    { covariates: ['age'], relativeRisk: 'linear' },
  ],
});
