// The covariate-adjusted score test of Gu and Ying (1995).
import { notAfter, tieSettler } from '../data/times.ts';
import type { CovariateHistory, TimeToEventData } from '../endpoints/snapshot.ts';
import { survivalRows, type SurvivalRows } from '../endpoints/time-to-event/survival-rows.ts';
import { coxDesign, type Spells } from '../models/cox/design.ts';
import { CoxModel } from '../models/cox/model.ts';
import { type Regressor, regressorsOf } from '../models/regressors.ts';
import { indices } from '../numerics/arrays.ts';
import { type Comparison, NO_EVENTS, type StatisticInput, unavailable } from './comparison.ts';
import { scoreTest } from './shared/score-test.ts';

/** More coefficients than this come from a column that was not meant as categories. */
const MOST_REGRESSORS = 100;

/** A subject's rows of the history up to a time; undefined unless they cover it without a gap or a missing value. */
function historyUpTo(history: CovariateHistory, rows: number[], time: number): number[] | undefined {
  const last = rows.findIndex((row) => notAfter(time, history.stop[row]));
  const used = rows.slice(0, last + 1);
  const joined = used.every((row, index) =>
    notAfter(history.start[row], index === 0 ? 0 : history.stop[used[index - 1]]),
  );
  return last >= 0 &&
    joined &&
    used.every((row) => Object.values(history.columns).every((values) => values[row] !== null))
    ? used
    : undefined;
}

const rowsBySubject = ({ subject }: CovariateHistory) => Map.groupBy(indices(subject.length), (row) => subject[row]);

/** Whether the history covers all the follow-up of a row of the data. */
export function hasHistory(history: CovariateHistory, data: TimeToEventData): (row: number) => boolean {
  const ownRows = rowsBySubject(history);
  return (row) => historyUpTo(history, ownRows.get(data.subject[row]) ?? [], data.time[row]) !== undefined;
}

/** One spell for each row of a subject's history; `source` is that row. */
function splitSpells(rows: SurvivalRows, history: CovariateHistory): Spells & { source: number[] } {
  const ownRows = rowsBySubject(history);
  const settle = tieSettler([...rows.time, ...history.stop]);
  const spells = rows.subject.flatMap((subject, row) =>
    (historyUpTo(history, ownRows.get(subject) ?? [], rows.time[row]) ?? []).map((source, index, all) => {
      const last = index === all.length - 1;
      // The first spell includes time 0, at which an event counts.
      const start = index === 0 ? -1 : settle(history.stop[all[index - 1]]);
      return {
        subject,
        source,
        start,
        time: settle(last ? rows.time[row] : history.stop[source]),
        event: last && rows.event[row],
        stratum: rows.stratum[row],
      };
    }),
  );
  const column = <Key extends keyof (typeof spells)[number]>(key: Key) => spells.map((spell) => spell[key]);
  return {
    subject: column('subject'),
    source: column('source'),
    start: column('start'),
    time: column('time'),
    event: column('event'),
    stratum: column('stratum'),
  };
}

export const readAt = (regressors: Regressor[], places: number[]): Regressor[] =>
  regressors.map(({ name, at }) => ({ name, at: (spell) => at(places[spell]) }));

export function coxScore(input: StatisticInput<'cox-score', TimeToEventData>): Comparison {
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
}
