import { solveBoundary, type Stage } from '../boundaries/recursion.ts';
import { cumulativeAlpha, nothingToSpend, shareOf, spendingTimeOf } from '../boundaries/spending.ts';
import { compareArms, type Comparison } from '../statistics/compare.ts';
import type { Test } from '../plan/schema.ts';
import type { LookInput, TestResult } from './result.ts';

/** Relative growth in information below which two looks are the same look. */
const LEAST_GROWTH = 1e-5;

function withoutNewInformation({ information, events }: Comparison, stages: Stage[]): string | undefined {
  if (events === 0) return 'There are no events yet.';
  if (information === 0) return 'The data hold no information on the comparison.';
  if (information > (stages.at(-1)?.information ?? 0) * (1 + LEAST_GROWTH)) return undefined;
  return 'Information has not grown since the last boundary.';
}

/** A test against its boundary. Earlier boundaries are read from their results and never solved again. */
export function monitorTest(test: Test, { plan, snapshot, final, earlier }: LookInput): TestResult {
  const history = earlier.flatMap(({ result }) => result.tests.filter(({ id }) => id === test.id));
  const stages = history.flatMap(({ information, boundary }) => (boundary === null ? [] : [{ information, boundary }]));
  const spent = history.at(-1)?.alphaSpent ?? 0;
  const comparison = compareArms(plan, test, snapshot);
  const { z, information, estimate, standardError } = comparison;
  const { sides } = test.boundary;
  const spendingTime = spendingTimeOf(test.boundary, { ...comparison, cutoff: snapshot.cutoff });
  const cumulative = cumulativeAlpha(test.boundary, sides, { look: earlier.length + 1, final, spendingTime });
  const share = shareOf(cumulative, spent);
  const reason = share === 0 ? nothingToSpend(test.boundary, spent) : undefined;
  const skipped = withoutNewInformation(comparison, stages) ?? reason;
  const boundary = skipped ? null : solveBoundary(stages, sides, information, share);
  const notes = [...comparison.notes];
  if (skipped) notes.push(`${skipped} The test has no boundary here and spends nothing.`);
  else if (!final && cumulative === test.boundary.alpha)
    notes.push('The test has spent the last of its alpha and is closed.');
  const bounded = boundary !== null && estimate !== null && standardError !== null;
  return {
    id: test.id,
    ...comparison,
    spendingTime,
    alphaSpent: skipped ? spent : cumulative,
    boundary,
    crossed: boundary !== null && z !== null && (sides === 2 ? Math.abs(z) : z) >= boundary,
    repeatedInterval: bounded
      ? [estimate - boundary * standardError, estimate + boundary * standardError]
      : [null, null],
    notes,
  };
}
