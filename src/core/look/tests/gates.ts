// Tests in a fixed order. There is no look-back: a crossing counts only if its gate was open at that look.
import { isAfterItsEnd } from '../../boundaries/ledger.ts';
import { reversalOf } from '../../inference/stagewise.ts';
import type { Plan, Test } from '../../plan/schema.ts';
import { guidelineTests } from '../../plan/turns.ts';
import type { TestResult } from '../result.ts';

/** What the order and the guideline read of a test at one look. */
export type Crossings = Pick<TestResult, 'look' | 'z' | 'crossed' | 'harmCrossed' | 'futilityCrossed'> &
  Partial<Pick<TestResult, 'chiSquare' | 'final'>>;

/** A chi-square has no sign, so it is for benefit unless every treatment looks worse than control. */
export const crossedForBenefit = ({ crossed, z, chiSquare }: Crossings) =>
  crossed && (chiSquare ? chiSquare.anyBetter !== false : (z ?? 0) > 0);

/**
 * Whether a test counts at each look so far, as things now stand; undefined for a test without a gate.
 * A crossing opens nothing once its alpha has been retrieved, or a later look has reversed it.
 */
export function gateOf(plan: Plan, test: Test, looksOf: (id: string) => Crossings[]): boolean[] | undefined {
  const keeper = plan.tests.find(({ id }) => id === test.after);
  if (!keeper) return undefined;
  const [looks, counted] = [looksOf(keeper.id), gateOf(plan, keeper, looksOf)];
  const standing =
    keeper.boundary.afterOverrule === 'keep'
      ? looks
      : looks.filter((look) => look.final === true || look === looks.findLast((own) => !isAfterItsEnd(own)));
  const opening = standing.find(
    (look) => crossedForBenefit(look) && (counted?.[look.look - 1] ?? true) && !reversalOf(looks, look),
  );
  return looks.map(({ look }) => opening !== undefined && look >= opening.look);
}

/** A crossing towards harm needs no gate. */
export const crossingCounts = ({ crossed, z, counts }: Pick<TestResult, 'crossed' | 'z' | 'counts'>) =>
  crossed && (counts || (z ?? 0) < 0);

/** Whether the tests that the guideline names have crossed for benefit at this look. An earlier crossing does not count. */
export function guidelineOf(
  plan: Plan,
  tests: (Crossings & Pick<TestResult, 'id' | 'counts'>)[],
): { met: boolean } | undefined {
  const crossed = guidelineTests(plan).map((id) =>
    tests.some((own) => own.id === id && own.counts && crossedForBenefit(own)),
  );
  return plan.stopWhen && { met: plan.stopWhen.all ? crossed.every(Boolean) : crossed.some(Boolean) };
}
