// The trial under the plan that its first look had.
import { differ } from '../../base/differences.ts';
import { ruleWithoutRoom } from '../../plan/extra-looks.ts';
import { isInGraph } from '../../plan/graph.ts';
import { type LookInput, type LookResult, sittingsOf } from '../result.ts';
import { earlyFinalReason, endingOf, endpointsOf, runsAhead, type Spender, spendersOf } from './choices.ts';

/** How one test or band is computed, and where a look's result keeps it. */
export interface Replayer<Result> {
  analyse(input: LookInput): Promise<Result>;
  within(look: LookResult): Result;
  asLook(result: Result): Partial<LookResult>;
  /** In a graph, any test's early end frees alpha for the others. */
  clocks?(result: Result): [Spender, spendingTime: number | null][];
  /** Whether the locked plan allows no look after it. */
  stops?(result: Result): boolean;
}

/**
 * Its result at each look that the locked plan would have taken, or null if that plan cannot read the files. There, a
 * look that was declared final too early is an interim one, and the calendar does not run past the day of the look.
 */
export async function replay<Result extends { spendingTime: number | null }>(
  input: LookInput,
  spender: Spender,
  replayer: Replayer<Result>,
): Promise<Result[] | null> {
  const sittings = sittingsOf(input);
  const { plan } = sittings[0];
  const [earlier, results]: [LookInput['earlier'], Result[]] = [[], []];
  const together = spender.kind === 'test' && isInGraph(plan, plan.tests[spender.index]);
  const read = spendersOf(plan)
    .filter(({ kind, index }) =>
      together
        ? kind === 'test' && isInGraph(plan, plan.tests[index])
        : kind === spender.kind && index === spender.index,
    )
    .flatMap((own) => endpointsOf(plan, own));
  let departed = false;
  for (const [index, sitting] of sittings.entries()) {
    const { declarations, takenOn = '' } = sitting;
    const ahead = index > 0 && runsAhead({ ...sitting, plan, cutoff: sitting.snapshot.cutoff }, spender);
    departed ||= ahead || differ(sitting.plan, plan);
    const remapped = sittings.slice(0, index + 1).flatMap((own) => own.remapped ?? []);
    const data = read.some((id) => remapped.includes(id)) ? sitting.lockedData : sitting.snapshot;
    if (!data) return null;
    const snapshot = ahead ? { ...data, cutoff: takenOn } : data;
    const taken = (final: boolean) =>
      replayer.analyse({ plan, snapshot, final, declarations, earlier, dropped: input.dropped });
    const [stored, forced] = [
      departed ? undefined : input.earlier.at(index),
      ruleWithoutRoom(plan, index + 1) !== undefined,
    ];
    let result = stored ? replayer.within(stored.result) : await taken(forced || sitting.final);
    const early = (replayer.clocks?.(result) ?? [[spender, result.spendingTime]]).some(
      ([own, time]) =>
        endingOf(plan, own, index + 1, sitting.final) === 'declared' && earlyFinalReason(plan, index + 1, time),
    );
    if (early && !forced) result = await taken(false);
    results.push(result);
    if (forced || replayer.stops?.(result)) break;
    earlier.push({ snapshot, result: replayer.asLook(result) as LookResult });
  }
  return results;
}
