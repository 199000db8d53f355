// Covariates that change during follow-up.
import type { Subjects } from '../../data/subjects.ts';
import { notAfter, tieSettler } from '../../data/times.ts';
import type { Spells } from '../../models/cox/design.ts';
import { indices } from '../../numerics/arrays.ts';
import type { TimeToEventData } from './keys.ts';
import type { SurvivalRows } from './survival-rows.ts';

/** Time-dependent covariates: one row a spell (start, stop], by subject and then start. */
export interface CovariateHistory {
  subject: number[];
  start: number[];
  stop: number[];
  columns: Subjects['columns'];
}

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
export function splitSpells(rows: SurvivalRows, history: CovariateHistory): Spells & { source: number[] } {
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
