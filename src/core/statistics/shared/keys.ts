// Keys that mean the same in every statistic that has them. The check reads the columns that they name.
import * as z from 'zod';
import { series } from '../../base/words.ts';
import { key } from '../../keys/key.ts';
import { type Problems, quoted } from '../../keys/problems.ts';
import { columns, time, where } from '../../keys/values.ts';
import { text } from '../../keys/values.ts';

export const COVARIATE_KEYS = {
  covariates: key(columns, { label: 'Covariates', help: 'Subject columns to adjust for', input: 'subject-columns' }),
  categorical: key(columns, {
    label: 'Numbers that are categories',
    help: 'The covariates that are categories though they hold numbers',
    among: 'covariates',
  }),
};

export const strata = key(columns, {
  label: 'Strata',
  help: 'Subject columns; each combination of their values is a stratum',
  input: 'subject-columns',
});

export const margin = key(z.number().optional(), {
  label: 'Margin, on the scale of the estimate',
  help: 'The effect under the null hypothesis; for a ratio, its logarithm',
  absent: '0',
});

export const visit = key(time.optional(), {
  label: 'Visit',
  help: 'The visit compared. Required for a repeated measure; an outcome has none',
});

export const timeDependent = z
  .strictObject({
    table: key(text, {
      label: 'Table of time-dependent covariates',
      help: 'A table with one row for each spell of a subject',
    }),
    where: key(where, { label: 'Its rows where', help: 'A row filter', input: 'where', absent: 'all rows' }),
    start: key(text, { label: 'Its start column', help: 'The column of times at which spells start' }),
    stop: key(text, { label: 'Its stop column', help: 'The column of times at which spells stop' }),
    covariates: key(z.array(text).min(1), { label: 'Its covariates', help: 'Its columns to adjust for' }),
  })
  .optional();

export type TimeDependent = NonNullable<z.output<typeof timeDependent>>;

export interface SharedKeys {
  covariates: string[];
  categorical: string[];
  strata: string[];
  margin: number;
  timeDependent?: TimeDependent;
}

export const phrase = (opening: string, names: string[] = []) => names.length > 0 && `${opening} ${series(names)}`;

export const adjustedFor = ({ covariates, categorical }: Pick<SharedKeys, 'covariates' | 'categorical'>) =>
  phrase(
    'adjusted for',
    covariates.map((name) => name + (categorical.includes(name) ? ' (categories)' : '')),
  );

export function* categoricalProblems(keys: Pick<SharedKeys, 'covariates' | 'categorical' | 'timeDependent'>): Problems {
  const all = [...keys.covariates, ...(keys.timeDependent?.covariates ?? [])];
  const stray = keys.categorical.filter((name) => !all.includes(name));
  if (stray.length > 0) yield { key: 'categorical', message: `names no covariate: ${quoted(stray)}` };
}
