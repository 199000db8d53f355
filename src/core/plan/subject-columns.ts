// The subject columns that a plan's models read.
import type { Plan } from './schema.ts';

export interface Model {
  key: string;
  strata: string[];
  covariates: string[];
  categorical: string[];
}

function modelOf(key: string, keys: object = {}): Model {
  const { strata = [], covariates = [], categorical = [] } = keys as Partial<Model>;
  return { key, strata, covariates, categorical };
}

export const modelOfTest = ({ tests }: Plan, index: number) =>
  modelOf(`tests[${index}].statistic`, tests[index].statistic);

export const modelsOf = (plan: Plan): Model[] => [
  ...plan.tests.map((_, index) => modelOfTest(plan, index)),
  ...plan.bands.flatMap((band, index) =>
    [band, ...(band.components ?? [])].map(({ hazardRatio }) => modelOf(`bands[${index}].hazardRatio`, hazardRatio)),
  ),
];

export const modelColumnsOf = (plan: Plan) =>
  modelsOf(plan).flatMap(({ strata, covariates }) => [...strata, ...covariates]);

/** The columns that the plan calls categories anywhere, though they may hold numbers. */
export const categoriesOf = (plan: Plan): string[] => [
  ...(plan.categorical ?? []),
  ...modelsOf(plan).flatMap(({ strata, categorical }) => [...strata, ...categorical]),
];
