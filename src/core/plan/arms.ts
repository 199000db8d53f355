import type { Plan } from './schema.ts';

/** Data refer to an arm by its place in this list, so the control is arm 0. */
export const armNames = ({ arms }: Plan) => [arms.control, ...arms.treatments];

export const CONTROL = 0;

export const treatmentIndex = (plan: Plan, treatment: string | undefined) =>
  treatment === undefined ? 1 : armNames(plan).indexOf(treatment);
