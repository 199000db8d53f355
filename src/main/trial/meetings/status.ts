import type { Anchor } from '../../../core/present/report/reports.ts';
import { type Meeting, meetingName } from '../../../core/rules/meetings.ts';
import { committed, isOverrun, meetingsOf, stageOf } from '../../../core/rules/sequence.ts';
import type { TrialStatus } from '../../../core/service/api.ts';
import { personOf } from '../people/users.ts';
import { EXAMPLE_PASSPHRASE, exampleOf } from '../plan/examples.ts';
import { currentPlan, lockOf, meetingHeaders, recordIn, standingOf } from '../session/ledger.ts';
import { clockBehind, type Session } from '../session/session.ts';

const hasLetter = ({ file }: Session, meeting: Meeting) =>
  file.records('report').some(({ clear }) => {
    const anchor = JSON.parse(clear) as Anchor;
    return anchor.kind === 'letter' && anchor.meeting === meetingName(meeting);
  });

/** Where the trial stands. Recommendations and a stop are told only to a user whose access to them is in the trail. */
export function statusOf(session: Session): TrialStatus {
  const { file } = session;
  const { plan } = currentPlan(file);
  const standing = session.recordAccess() ? standingOf(session) : undefined;
  const headers = [...meetingHeaders(file, 'result'), ...meetingHeaders(file, 'review')]
    .filter(({ revision }) => revision === 1)
    .sort((a, b) => a.entry - b.entry);
  const example = exampleOf(file);
  const next = example?.looks.at(standing?.looks.length ?? 0);
  const latest = standing && !standing.closed && meetingsOf(standing).findLast((held) => !isOverrun(held));
  return {
    file: file.path,
    trial: plan.trial,
    plannedLooks: plan.plannedLooks,
    schedule: plan.schedule?.dates ?? [],
    hasSafety: plan.safety !== undefined,
    user: personOf(session.user),
    stage: standing ? stageOf(standing) : file.records('closure').length > 0 ? 'closed' : 'blinded',
    lock: lockOf(file),
    meetings: headers.map(({ meeting, cutoff, final }) => ({
      meeting,
      cutoff,
      final,
      decided: recordIn(file, 'recommendation', meetingName(meeting)) !== undefined,
      recommendation: (standing && committed(standing, meeting).recommendation?.recommend) ?? null,
      ...(standing && isOverrun(committed(standing, meeting)) && { overrun: true as const }),
    })),
    ...(latest && latest.recommendation && !hasLetter(session, latest.meeting) && { letterDue: latest.meeting }),
    clockBehind: clockBehind(file, session.environment.now()) ?? null,
    example: example
      ? { passphrase: EXAMPLE_PASSPHRASE, next: next ? { cutoff: next.cutoff, final: next.final } : null }
      : null,
  };
}
