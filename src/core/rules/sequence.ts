// The rules between meetings.
import { refusal } from '../base/errors.ts';
import type { LookResult, TestResult } from '../look/result.ts';
import { crossedForBenefit, crossingCounts } from '../look/tests/gates.ts';
import { ruleWithoutRoom } from '../plan/extra-looks.ts';
import type { Plan } from '../plan/schema.ts';
import {
  type Amendment,
  type Held,
  type Look,
  type Meeting,
  meetingName,
  type Recommend,
  type Review,
  stops,
} from './meetings.ts';

export type Stage = 'draft' | 'ready' | 'awaiting-recommendation' | 'stopped' | 'final' | 'closed';

export interface Standing {
  /** The version in force. */
  plan: Plan;
  locked: boolean;
  closed: boolean;
  amendments: Amendment[];
  looks: Look[];
  reviews: Review[];
}

/** Looks and reviews in the order in which they were first held. */
export const meetingsOf = ({ looks, reviews }: Standing): Held[] =>
  [...looks, ...reviews].sort((a, b) => a.entry - b.entry);

export function stageOf(standing: Standing): Stage {
  const last = meetingsOf(standing).at(-1);
  if (standing.closed) return 'closed';
  if (!standing.locked) return 'draft';
  if (!last) return 'ready';
  if (!last.recommendation) return 'awaiting-recommendation';
  if (stops(last.recommendation.recommend)) return 'stopped';
  return standing.looks.at(-1)?.result.final ? 'final' : 'ready';
}

const lastName = (standing: Standing) =>
  meetingsOf(standing)
    .slice(-1)
    .map(({ meeting }) => meetingName(meeting))
    .join();

export function requireNotEnded(standing: Standing): void {
  const remedy = 'Its results and reports can still be read and exported.';
  const stage = stageOf(standing);
  if (stage === 'closed') throw refusal('Nothing follows the closing of a trial.', remedy);
  if (standing.looks.at(-1)?.result.final)
    throw refusal(`Nothing follows a final look, and look ${standing.looks.length} was final.`, remedy);
  if (stage === 'stopped')
    throw refusal(`Nothing follows a stop, and the board stopped the trial at ${lastName(standing)}.`, remedy);
}

/** A look and a safety review may share a cut-off; two of a kind may not. */
export function requireLaterCutoff(standing: Standing, kind: Meeting['kind'], cutoff: string): void {
  const earlier = meetingsOf(standing).findLast(
    ({ meeting, result }) => result.cutoff > cutoff || (result.cutoff === cutoff && meeting.kind === kind),
  );
  if (earlier)
    throw refusal(
      `Cut-offs must increase, and ${meetingName(earlier.meeting)} was cut at ${earlier.result.cutoff}.`,
      'Give a later cut-off.',
    );
}

function requireLocked({ locked }: Standing): void {
  if (!locked) throw refusal('No look may be prepared or taken before the plan is locked.', 'Lock the plan first.');
}

export function requireReady(standing: Standing): void {
  requireLocked(standing);
  requireNotEnded(standing);
  if (stageOf(standing) !== 'awaiting-recommendation') return;
  throw refusal(
    "A meeting needs the previous one's recommendation.",
    `Record the recommendation of ${lastName(standing)} first.`,
  );
}

/** The test or band that has no share for another interim look, if there is one. */
export const needsFinalLook = ({ plan, looks }: Standing) => ruleWithoutRoom(plan, looks.length + 1);

export function requireLookAllowed(standing: Standing, cutoff: string, final: boolean): void {
  requireReady(standing);
  requireLaterCutoff(standing, 'look', cutoff);
  const exhausted = final ? undefined : needsFinalLook(standing);
  if (exhausted === undefined) return;
  throw refusal(
    `The plan divides the alpha of "${exhausted}" among ${standing.plan.plannedLooks} looks, so it has none for another interim look.`,
    'Take this look as the final one, or amend the plan.',
  );
}

export function requireReviewAllowed(standing: Standing, cutoff: string): void {
  requireReady(standing);
  requireLaterCutoff(standing, 'review', cutoff);
  if (!standing.plan.safety)
    throw refusal(
      'A safety review needs adverse events, and the plan describes none.',
      'Amend the plan to add its "safety" key.',
    );
}

/** The look that a correction would repeat. */
export function correctableLook({ looks }: Standing): Look {
  const last = looks.at(-1);
  if (last && !last.recommendation) return last;
  const remedy = last
    ? 'Bring the mended data to the next look, and acknowledge the changes there.'
    : 'Take the first look.';
  throw refusal('Only the latest look can be corrected, and only before its recommendation.', remedy);
}

export function requireClosable(standing: Standing): void {
  const stage = stageOf(standing);
  if (stage === 'closed') throw refusal('The trial is already closed.', 'Its results can still be read and exported.');
  if (stage === 'stopped' || stage === 'final') return;
  throw refusal(
    'A trial is closed only after a stop, or after the recommendation of its final look.',
    'Record that recommendation first.',
  );
}

export function committed(standing: Standing, meeting: Meeting): Held {
  const held = (meeting.kind === 'look' ? standing.looks : standing.reviews).at(meeting.number - 1);
  if (held) return held;
  const remedy = meetingsOf(standing).length === 0 ? 'Take the first look.' : `The latest is ${lastName(standing)}.`;
  throw refusal(`No comparison is shown before it is committed, and there is no ${meetingName(meeting)}.`, remedy);
}

export const needsReasonToGoOn = ({ result }: Held) => 'tests' in result && !result.final && hasCrossing(result);

export function requireRecommendationAllowed(held: Held, recommend: Recommend, reason: string): void {
  if (held.recommendation) {
    throw refusal(
      `A recommendation is never changed, and ${meetingName(held.meeting)} has one.`,
      'Hold another meeting to record another.',
    );
  }
  if (reason === '' && !stops(recommend) && needsReasonToGoOn(held))
    throw refusal('Continuing past a crossing needs a reason.', "Give the board's reason.");
}

/** Under a guideline, benefit calls for a reason only once it is met. */
export function hasCrossing({ look, tests, bands, guideline }: LookResult): boolean {
  const isAgainst = (test: TestResult) =>
    test.harmCrossed || test.futilityCrossed || (test.crossed && !crossedForBenefit(test));
  if (guideline) return guideline.met || tests.some(isAgainst);
  return (
    tests.some(
      (test) => crossingCounts(test) || test.harmCrossed || test.futilityCrossed || test.rejectedAt === look,
    ) || bands.some(({ test }) => test?.rejected)
  );
}
