import { fold } from '../data/table.ts';
import type { Plan } from './schema.ts';

/** Data refer to an arm by its place in this list, so the control is arm 0. */
export const armNames = ({ arms }: Plan) => [arms.control, ...arms.treatments];

export const CONTROL = 0;

export function countByArm(plan: Plan, arms: Iterable<number>): number[] {
  const counts = armNames(plan).map(() => 0);
  for (const arm of arms) counts[arm]++;
  return counts;
}

export const treatmentIndex = (plan: Plan, treatment: string | undefined) =>
  treatment === undefined ? 1 : armNames(plan).indexOf(treatment);

/** Whether any of these cells is an arm's name. An arm may be called "1" or "Yes", as may any code. */
export function spellsArms(plan: Plan, cells: string[]): boolean {
  const telling = armNames(plan)
    .map(fold)
    .filter((arm) => !/^([\d.]+|\p{L}|yes|no|none)$/u.test(arm));
  return cells.some((cell) => telling.includes(fold(cell)));
}

/** The column of the arm, or of the treatment received. */
export const isArmColumn = ({ subjects, safety }: Plan, name: string) =>
  [subjects.arm, safety?.arm].some((own) => own && fold(own) === fold(name));
