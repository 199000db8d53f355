// What the statistics of several visits share.
import { counted } from '../../data/findings.ts';
import { tied } from '../../data/times.ts';
import { key } from '../../keys/key.ts';
import { increasing, type Problems } from '../../keys/problems.ts';
import { times } from '../../keys/values.ts';
import type { StatisticInput } from '../comparison.ts';
import type { Measured } from './two-samples.ts';

/** Measurements in an arm, below which a variance is too rough for a normal or an approximate t law. */
const FEW_MEASUREMENTS = 15;

export const visits = key(times, { label: 'Visits', help: 'The visits analysed, in increasing order' });

export function* visitsProblems({ visits }: { visits: number[] }): Problems {
  if (!increasing(visits)) yield { key: 'visits', message: 'must increase' };
}

/** For each visit, every subject's value: NaN if they have none, or the test leaves them out. An outcome has no visit. */
export function valuesByVisit(
  { data, snapshot, codeOf }: StatisticInput<unknown, Measured>,
  visits: (number | undefined)[],
): Float64Array[] {
  const columns = visits.map(() => new Float64Array(snapshot.arm.length).fill(NaN));
  const times = 'visit' in data ? data.visit : undefined;
  const columnAt = (time: number) => columns.find((_, index) => tied(visits[index] ?? NaN, time));
  let column: Float64Array | undefined = columns[0];
  for (let row = 0; row < data.subject.length; row++) {
    if (times && (row === 0 || times[row] !== times[row - 1])) column = columnAt(times[row]);
    if (column && codeOf(data.subject[row])) column[data.subject[row]] = data.value[row];
  }
  return columns;
}

export function subjectsWithAny(columns: Float64Array[]): number[] {
  const subjects = [];
  for (let subject = 0; subject < columns[0].length; subject++) {
    let visit = 0;
    while (visit < columns.length && Number.isNaN(columns[visit][subject])) visit++;
    if (visit < columns.length) subjects.push(subject);
  }
  return subjects;
}

/** The treated, then the controls. */
export const splitByArm = (
  { codeOf }: Pick<StatisticInput<unknown, unknown>, 'codeOf'>,
  subjects: number[],
): [number[], number[]] => [
  subjects.filter((subject) => codeOf(subject)?.[0] === 1),
  subjects.filter((subject) => codeOf(subject)?.[0] === 0),
];

export const tooFewAt = (visit: number) => `An arm has fewer than two measurements at visit ${visit}.`;

export const cautionsAt = (visit: number, fewest: number) =>
  fewest < FEW_MEASUREMENTS
    ? [
        `An arm has only ${counted(fewest, 'measurement')} at visit ${visit}. With so few, the test can cross more often than its level allows.`,
      ]
    : [];
