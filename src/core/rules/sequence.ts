// The rules between meetings.
import { badInput, refusal } from '../base/errors.ts';
import { series } from '../base/words.ts';
import type { DroppedArm } from '../look/dropped.ts';
import type { LookResult, Overrun, TestResult } from '../look/result.ts';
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

const stopOf = (standing: Standing) =>
  meetingsOf(standing).find(({ recommendation }) => recommendation && stops(recommendation.recommend));

export const isOverrun = ({ result }: Held) => 'overrun' in result;

/** In the order in which they were dropped, up to the meeting with this entry. */
export const droppedArms = (standing: Standing, upTo = Infinity): DroppedArm[] =>
  meetingsOf(standing)
    .filter(({ entry }) => entry <= upTo)
    .flatMap(({ meeting, entry, recommendation }) =>
      (recommendation?.dropArms ?? []).map((arm) => ({
        arm,
        at: meetingName(meeting),
        afterLooks: standing.looks.filter((look) => look.entry <= entry).length,
      })),
    );

export function stageOf(standing: Standing): Stage {
  const last = meetingsOf(standing).at(-1);
  if (standing.closed) return 'closed';
  if (!standing.locked) return 'draft';
  if (!last) return 'ready';
  if (stopOf(standing)) return 'stopped';
  if (!last.recommendation) return 'awaiting-recommendation';
  return standing.looks.at(-1)?.result.final ? 'final' : 'ready';
}

const lastName = (standing: Standing) =>
  meetingsOf(standing)
    .slice(-1)
    .map(({ meeting }) => meetingName(meeting))
    .join();

const STILL_READABLE = 'Its results and reports can still be read and exported.';

export function requireNotClosed({ closed }: Standing): void {
  if (closed) throw refusal('Nothing follows the closing of a trial.', STILL_READABLE);
}

function requireNoFinalLook({ looks }: Standing): void {
  if (looks.some((look) => look.result.final && !isOverrun(look)))
    throw refusal(`Nothing follows a final look, and look ${looks.length} was final.`, STILL_READABLE);
}

export function requireNotEnded(standing: Standing): void {
  requireNotClosed(standing);
  requireNoFinalLook(standing);
  const stop = stopOf(standing);
  if (!stop) return;
  throw refusal(
    `Nothing follows a stop, and the board stopped the trial at ${meetingName(stop.meeting)}.`,
    standing.looks.some(isOverrun)
      ? STILL_READABLE
      : `${STILL_READABLE} Data that came in meanwhile may have one overrunning analysis.`,
  );
}

/** None follows a final look: the trail says which look was final, so a later one would tell an auditor of the stop. */
export function allowedOverrun(standing: Standing, cutoff: string): Overrun {
  requireNotClosed(standing);
  requireNoFinalLook(standing);
  const stop = stopOf(standing)?.meeting;
  if (!stop)
    throw refusal(
      'An overrunning analysis follows a recommendation to stop, and there is none.',
      'Take an ordinary look.',
    );
  if (standing.looks.some(isOverrun))
    throw refusal(
      `A stop has one overrunning analysis, and that was look ${standing.looks.length}.`,
      'If its data were wrong, correct it.',
    );
  requireLaterCutoff(standing, 'look', cutoff);
  return { stoppedAt: meetingName(stop), deletedLook: stop.kind === 'look' ? stop.number : null };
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
export function correctableLook(standing: Standing): Look {
  const last = standing.looks.at(-1);
  if (last && isOverrun(last)) requireNotClosed(standing);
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
  if (isOverrun(held))
    throw refusal('An overrunning analysis changes no decision, so it takes no recommendation.', 'The stop stands.');
  if (held.recommendation) {
    throw refusal(
      `A recommendation is never changed, and ${meetingName(held.meeting)} has one.`,
      'Hold another meeting to record another.',
    );
  }
  if (reason === '' && !stops(recommend) && needsReasonToGoOn(held))
    throw refusal('Continuing past a crossing needs a reason.', "Give the board's reason.");
}

/** The treatments that go on. */
export const armsLeft = ({ arms }: Plan, dropped: DroppedArm[]) =>
  arms.treatments.filter((name) => !dropped.some(({ arm }) => arm === name));

export function requireDroppable(standing: Standing, { result }: Held, recommend: Recommend, arms: string[]): void {
  const { plan } = standing;
  if (recommend !== 'modify') throw badInput('An arm is dropped only by the recommendation "modify".');
  if ('final' in result && result.final)
    throw refusal('No arm is dropped at a final look, since every test ends there.', 'Record it without the arm.');
  const dropped = droppedArms(standing);
  for (const arm of arms) {
    const earlier = dropped.find((own) => own.arm === arm);
    if (arm === plan.arms.control) throw refusal('The control arm cannot be dropped.', 'Name a treatment.');
    if (earlier) throw refusal(`"${arm}" was already dropped at ${earlier.at}.`, 'Leave it out.');
    if (!plan.arms.treatments.includes(arm))
      throw badInput(
        `The plan has no arm "${arm}". Its treatments are ${series(plan.arms.treatments.map((own) => `"${own}"`))}.`,
      );
  }
  if (armsLeft(plan, dropped).every((arm) => arms.includes(arm)))
    throw refusal('To drop the last treatment is to stop the trial.', 'Recommend a stop instead.');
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
