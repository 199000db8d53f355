// Subject columns as a model reads them.

import type { Values } from '../data/subjects.ts';

export interface Regressor {
  name: string;
  at: (index: number) => number;
}

/** A column of numbers is one regressor. Any other gives an indicator for each level but the first in order. */
export function regressorsOf(name: string, values: Values, used: number[], categorical: string[]): Regressor[] {
  if (!categorical.includes(name) && values.every((value) => typeof value !== 'string')) {
    return [{ name, at: (index) => Number(values[index]) }];
  }
  const levels = [...new Set(used.map((index) => values[index]))].sort();
  if (levels.length < 2) return [{ name, at: () => 0 }];
  return levels
    .slice(1)
    .map((level) => ({ name: `${name} = ${level}`, at: (index) => Number(values[index] === level) }));
}

/** Numbers the combinations of the columns' values from 0. */
export function stratumNumbers(columns: Values[], subjects: number[]): number[] {
  if (columns.length === 0) return subjects.map(() => 0);
  const numbers = new Map<string, number>();
  return subjects.map((subject) => {
    const key = JSON.stringify(columns.map((values) => values[subject]));
    if (!numbers.has(key)) numbers.set(key, numbers.size);
    return numbers.get(key) ?? 0;
  });
}

export const readAt = (regressors: Regressor[], places: number[]): Regressor[] =>
  regressors.map(({ name, at }) => ({ name, at: (spell) => at(places[spell]) }));

/** More coefficients than this come from a column that was not meant as categories. */
const MOST_REGRESSORS = 100;

export const tooMany = ({ length }: Regressor[]) =>
  length > MOST_REGRESSORS && `The covariates need ${length} coefficients, and at most ${MOST_REGRESSORS} are fitted.`;
