import { leftOut } from '../../data/findings.ts';
import type { Subjects } from '../../data/subjects.ts';
import { stratumNumbers } from '../../models/regressors.ts';
import type { TimeToEventData } from './keys.ts';

/** The subjects of a time-to-event test, one entry each. */
export interface SurvivalRows {
  /** Their rows of the endpoint's data. */
  row: number[];
  subject: number[];
  time: number[];
  event: boolean[];
  stratum: number[];
  counts: { subjects: number; events: number; notes: string[] };
}

interface Source {
  snapshot: Subjects;
  data: TimeToEventData;
  codeOf: (subject: number) => number[] | undefined;
}

/** Those in the compared arms with every stratum and covariate, and whatever else `isComplete` asks. */
export function survivalRows(
  { snapshot, data, codeOf }: Source,
  strata: string[],
  covariates: string[] = [],
  isComplete?: (row: number) => boolean,
): SurvivalRows {
  const columns = [...strata, ...covariates].map((name) => snapshot.columns[name]);
  const complete = new Uint8Array(snapshot.ids.length).fill(1);
  for (const values of columns)
    for (let at = values.indexOf(null); at >= 0; at = values.indexOf(null, at + 1)) complete[at] = 0;
  const kept: Omit<SurvivalRows, 'stratum' | 'counts'> = { row: [], subject: [], time: [], event: [] };
  let [incomplete, events] = [0, 0];
  for (let row = 0; row < data.subject.length; row++) {
    const subject = data.subject[row];
    if (!codeOf(subject)) continue;
    if (!complete[subject] || isComplete?.(row) === false) {
      incomplete++;
      continue;
    }
    kept.row.push(row);
    kept.subject.push(subject);
    kept.time.push(data.time[row]);
    kept.event.push(data.event[row]);
    if (data.event[row]) events++;
  }
  return {
    ...kept,
    stratum: stratumNumbers(columns.slice(0, strata.length), kept.subject),
    counts: { subjects: kept.row.length, events, notes: leftOut(incomplete, 'a missing covariate or stratum') },
  };
}
