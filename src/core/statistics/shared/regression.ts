// What every regression on the arm and subjects' covariates starts from.
import { leftOut } from '../../data/findings.ts';
import type { Subjects } from '../../data/subjects.ts';
import { regressorsOf, tooMany } from '../../models/regressors.ts';
import { dot } from '../../numerics/arrays.ts';
import { COLLINEAR } from '../../numerics/matrices.ts';
import type { SharedKeys } from './keys.ts';

type Columns = Pick<Subjects, 'columns'>;

/** Of these subjects, those with a value in each of the columns, and a note of the rest. */
export function completeSubjects({ columns }: Columns, candidates: number[], names: string[]) {
  const subjects = names.reduce((kept, name) => kept.filter((own) => columns[name][own] !== null), candidates);
  return { subjects, notes: leftOut(candidates.length - subjects.length, 'a missing covariate or stratum') };
}

/** Each column has one entry for each subject, in the order given. The intercept is implied. */
export interface Regression {
  /** 1 for treatment, 0 for control. */
  arm: Float64Array;
  /**
   * Uncorrelated columns of mean 0 and variance 1 that span the covariates. The arm's coefficient is the same as with the
   * covariates themselves, whatever their scales, and an intercept is a fit at their means.
   */
  covariates: Float64Array[];
  notes: string[];
  /** Why the arm's effect cannot be fitted. */
  reason?: string;
}

/** Makes a column into what it adds to the basis, by Gram and Schmidt's method. False if that is nothing. */
function orthonormalise(column: Float64Array, basis: Float64Array[]): boolean {
  const [rows, first] = [column.length, column[0]];
  let [spread, mean] = [0, 0];
  for (let row = 0; row < rows; row++) spread = Math.max(spread, Math.abs(column[row] - first));
  if (!(spread > 0)) return false;
  // Scaled first, so that no square overflows or vanishes.
  for (let row = 0; row < rows; row++) mean += column[row] = (column[row] - first) / spread;
  for (let row = 0; row < rows; row++) column[row] -= mean / rows;
  const whole = dot(column, column);
  for (const earlier of basis) {
    const slope = dot(column, earlier) / rows;
    for (let row = 0; row < rows; row++) column[row] -= slope * earlier[row];
  }
  const left = dot(column, column);
  if (!(left > COLLINEAR * whole)) return false;
  const scale = Math.sqrt(rows / left);
  for (let row = 0; row < rows; row++) column[row] *= scale;
  return true;
}

interface Source {
  statistic: Pick<SharedKeys, 'covariates' | 'categorical'>;
  snapshot: Columns;
  codeOf: (subject: number) => number[] | undefined;
}

/** For complete subjects of the compared arms. `more` are further covariates, such as a baseline value, read by subject. */
export function regressionOf(
  { statistic, snapshot, codeOf }: Source,
  subjects: number[],
  more: { name: string; at: (subject: number) => number }[] = [],
): Regression {
  const read = (at: (subject: number) => number) => {
    const column = new Float64Array(subjects.length);
    for (let row = 0; row < column.length; row++) column[row] = at(subjects[row]);
    return column;
  };
  const arm = read((subject) => codeOf(subject)?.[0] ?? 0);
  const refused = (reason: string) => ({ arm, covariates: [], notes: [], reason });
  if (!arm.includes(0) || !arm.includes(1)) return refused('An arm has no subject to analyse.');
  const regressors = [
    ...more,
    ...statistic.covariates.flatMap((name) =>
      regressorsOf(name, snapshot.columns[name], subjects, statistic.categorical),
    ),
  ];
  const excess = tooMany(regressors);
  if (excess) return refused(excess);
  const covariates: Float64Array[] = [];
  const dropped: string[] = [];
  for (const { name, at } of regressors) {
    const column = read(at);
    if (orthonormalise(column, covariates)) covariates.push(column);
    else dropped.push(name);
  }
  if (covariates.length > 0 && !orthonormalise(arm.slice(), covariates))
    return refused('The covariates explain the arms.');
  const notes =
    dropped.length > 0
      ? [`Not adjusted for, being constant or a combination of other covariates: ${dropped.join(', ')}.`]
      : [];
  return { arm, covariates, notes };
}
