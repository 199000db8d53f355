import type { TrialStatus } from '../../core/api.ts';
import { stageOf } from '../../core/plan/sequence.ts';
import { EXAMPLE_USER, exampleOf } from './examples.ts';
import { lockOf, standingOf } from './ledger.ts';
import type { Session } from './session.ts';
import { personOf } from './users.ts';

/** Where the trial stands. It holds no comparison, so reading it is no entry in the trail. */
export function statusOf(session: Session): TrialStatus {
  const { file } = session;
  const standing = standingOf(session);
  const example = exampleOf(file);
  const next = example?.looks.at(standing.looks.length);
  return {
    file: file.path,
    trial: standing.plan.trial,
    plannedLooks: standing.plan.plannedLooks,
    user: personOf(session.user),
    stage: stageOf(standing),
    lock: lockOf(file),
    looks: standing.looks.map(({ result: { look, cutoff, final }, recommendation }) => ({
      look,
      cutoff,
      final,
      recommendation: recommendation?.recommend ?? null,
    })),
    example: example
      ? { passphrase: EXAMPLE_USER.passphrase, next: next ? { cutoff: next.cutoff, final: next.final } : null }
      : null,
  };
}
