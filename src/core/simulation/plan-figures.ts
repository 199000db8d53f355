// What many simulated trials say of a whole plan.
import type { Resize } from '../boundaries/resize.ts';
import type { Characteristics, Estimate } from './characteristics.ts';
import { planOf, type Scenario } from './scenario.ts';
import { isWholePlan } from './tests.ts';
import { trueNulls } from './truth.ts';

/** Names in the tally, each of which is followed there by a look. So is the name of a zone. */
export const MARKS = {
  test: (index: number) => `test ${index}`,
  any: 'any rejected',
  all: 'all rejected',
  error: 'true null rejected',
  guideline: 'guideline met',
};

export interface PlanFigures {
  /** `nullIsTrue` is null where the scenario does not tell. `looks` has the chance that each concludes the rejection. */
  hypotheses: { id: string; nullIsTrue: boolean | null; rejection: Estimate; looks: Estimate[] }[];
  anyRejected: Estimate;
  allRejected: Estimate;
  /** The chance of rejecting any true null hypothesis; null unless it is known of each whether it is true. */
  familyWiseError: Estimate | null;
  guidelineMet: Estimate | null;
  /** A trial that stops at its first look is in none. */
  zones: Record<Resize['zone'], Estimate> | null;
}

/** Nothing for a scenario of one test. `rejection` stays that of the scenario's own. */
export function planFigures(
  scenario: Scenario,
  chance: (mark: string, at?: number[]) => Estimate,
  looks: number[],
): Partial<Pick<Characteristics, 'rejection' | 'plan'>> {
  if (!isWholePlan(scenario)) return {};
  const plan = planOf(scenario);
  const nulls = trueNulls(scenario, plan);
  const hypotheses = plan.tests.map(({ id }, index) => ({
    id,
    nullIsTrue: nulls[index],
    rejection: chance(MARKS.test(index)),
    looks: looks.map((look) => chance(MARKS.test(index), [look])),
  }));
  return {
    rejection: hypotheses[0].rejection,
    plan: {
      hypotheses,
      anyRejected: chance(MARKS.any),
      allRejected: chance(MARKS.all),
      familyWiseError: nulls.includes(null) ? null : chance(MARKS.error),
      guidelineMet: plan.stopWhen ? chance(MARKS.guideline) : null,
      zones: plan.tests.some(({ resize }) => resize)
        ? { unfavourable: chance('unfavourable'), promising: chance('promising'), favourable: chance('favourable') }
        : null,
    },
  };
}
