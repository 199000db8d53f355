// Wald's test in Fine and Gray's (1999) model of the subdistribution hazard, with their sandwich variance.
import { timeToEvent } from '../endpoints/time-to-event/index.ts';
import { survivalRows } from '../endpoints/time-to-event/survival-rows.ts';
import { CoxModel } from '../models/cox/model.ts';
import { subdistributionDesign } from '../models/cox/subdistribution.ts';
import { regressorsOf, tooMany } from '../models/regressors.ts';
import { NO_EVENTS, unavailable } from './comparison.ts';
import { defineStatistic, ratio } from './definition.ts';
import { competingProblems, curvesOf } from './shared/arm-curves.ts';
import { adjustedFor, categoricalProblems, COVARIATE_KEYS, margin } from './shared/keys.ts';
import { waldTest, withOneSidedEvents } from './shared/wald-test.ts';

export const fineGray = defineStatistic({
  kind: 'fine-gray',
  name: 'Fine-Gray test',
  sizedBy: 'events',
  endpoints: [timeToEvent],
  keys: { ...COVARIATE_KEYS, margin },
  measure: () => ratio('subdistribution hazard ratio'),
  traits: () => ({ hasEvents: true, perEvent: 'a quarter' }),
  words: (statistic) => [adjustedFor(statistic)],
  *problems(statistic, endpoint) {
    yield* competingProblems(endpoint, 'cox-wald');
    yield* categoricalProblems(statistic);
  },
  compute(input) {
    const { statistic, snapshot, data } = input;
    const { covariates, categorical } = statistic;
    const rows = survivalRows(input, [], covariates);
    if (rows.counts.events === 0) return unavailable(rows.counts, NO_EVENTS);
    const regressors = covariates.flatMap((name) =>
      regressorsOf(name, snapshot.columns[name], rows.subject, categorical),
    );
    const reason = tooMany(regressors);
    if (reason) return unavailable(rows.counts, reason);
    const competing = rows.row.map((row) => data.competing?.[row] ?? false);
    const design = subdistributionDesign({ ...rows, competing }, input.codeOf, regressors);
    return {
      ...withOneSidedEvents(waldTest(new CoxModel(design, { robust: true }), rows.counts, statistic), rows, input),
      picture: input.skipEstimate ? undefined : curvesOf(input, 'incidence', { rows: rows.row }),
    };
  },
  examples: [{}, { covariates: ['age', 'site'] }],
});
