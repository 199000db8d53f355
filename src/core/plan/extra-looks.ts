import { isTiedToPlannedLooks } from '../boundaries/families/index.ts';
import type { Plan } from './schema.ts';

/** The test or band that has no share for this look as an interim one, if there is one. */
export function ruleWithoutRoom(plan: Plan, look: number): string | undefined {
  if (look < plan.plannedLooks) return undefined;
  const ofTests = plan.tests.flatMap(({ id, boundary: { rule, harm, futility } }) =>
    [rule, harm?.rule, futility?.rule].map((own) => ({ id, rule: own })),
  );
  const tied = [...ofTests, ...plan.bands].find(({ rule }) => rule && isTiedToPlannedLooks(rule));
  return (tied ?? plan.tests.find(({ resize }) => resize))?.id;
}
