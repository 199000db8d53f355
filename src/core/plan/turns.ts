// When a test is made, and by whose clock.
import type { Step } from '../boundaries/monitor.ts';
import type { Plan, Test } from './schema.ts';

/**
 * The last planned look is the trial's final one, whenever that comes; so an extra look is none of a test's own.
 * A trial that ends early brings forward the last look of every test that has not had it.
 */
export function turnOf(
  { plannedLooks }: Pick<Plan, 'plannedLooks'>,
  { looks }: Pick<Test, 'looks'>,
  look: number,
  final: boolean,
): Pick<Step, 'final' | 'idle'> {
  if (!looks) return { final };
  const last = looks[looks.length - 1];
  if (last < plannedLooks && look > last) return { final: true, idle: `The test had its last look at look ${last}.` };
  if (final) return { final };
  if (look >= plannedLooks || !looks.includes(look)) return { final, idle: 'The plan does not test it at this look.' };
  return { final: look === last };
}

/** The test whose spending time it borrows, or else itself. */
export function keeperOfTime({ tests }: Pick<Plan, 'tests'>, test: Test): Test {
  const clock = test.boundary.spendingTime;
  return (clock?.scale === 'test' && tests.find(({ id }) => id === clock.test)) || test;
}

export const lastLookOf = ({ plannedLooks }: Pick<Plan, 'plannedLooks'>, { looks }: Pick<Test, 'looks'>) =>
  looks?.at(-1) ?? plannedLooks;

export const guidelineTests = ({ stopWhen }: Pick<Plan, 'stopWhen'>) => stopWhen?.all ?? stopWhen?.any ?? [];
