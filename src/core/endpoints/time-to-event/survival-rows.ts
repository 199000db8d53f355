import { leftOut } from '../../data/findings.ts';
import type { Subjects } from '../../data/subjects.ts';
import { stratumNumbers } from '../../models/regressors.ts';
import { indices } from '../../numerics/arrays.ts';
import type { TimeToEventData } from './keys.ts';

/** The subjects of a time-to-event test, one entry each. */
export interface SurvivalRows {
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
  const compared = indices(data.subject.length).filter((row) => codeOf(data.subject[row]));
  const complete = new Uint8Array(snapshot.ids.length).fill(1);
  for (const values of columns)
    for (let at = values.indexOf(null); at >= 0; at = values.indexOf(null, at + 1)) complete[at] = 0;
  const rows = compared.filter((row) => complete[data.subject[row]] && (isComplete?.(row) ?? true));
  const subject = rows.map((row) => data.subject[row]);
  const event = rows.map((row) => data.event[row]);
  const notes = leftOut(compared.length - rows.length, 'a missing covariate or stratum');
  return {
    subject,
    event,
    time: rows.map((row) => data.time[row]),
    stratum: stratumNumbers(columns.slice(0, strata.length), subject),
    counts: { subjects: rows.length, events: event.filter(Boolean).length, notes },
  };
}
