import { capitalised } from '../../base/words.ts';
import type { Stage } from '../../rules/sequence.ts';
import type { Plan } from '../../plan/schema.ts';
import {
  type Meeting,
  meetingName,
  type Person,
  type Recommend,
  RECOMMENDATIONS,
  type Signed,
} from '../../rules/meetings.ts';
import { ROLE_NAMES } from '../../rules/roles.ts';
import { type Block, facts, table, words } from '../common/document.ts';
import { longDate, signedText } from '../common/format.ts';

export interface TrialStatus {
  file: string;
  trial: Plan['trial'];
  plannedLooks: number;
  /** The looks' dates, if the plan has them. */
  schedule: string[];
  hasSafety: boolean;
  user: Person;
  /** An auditor cannot tell whether the board has stopped the trial. */
  stage: Stage | 'blinded';
  lock: Signed | null;
  meetings: {
    meeting: Meeting;
    cutoff: string;
    final: boolean;
    decided: boolean;
    recommendation: Recommend | null;
    /** Told only to those who are told of the stop. */
    overrun?: true;
  }[];
  /** The latest meeting, once decided, until the chair signs its letter. Not told to an auditor. */
  letterDue?: Meeting;
  /** The time of the trail's last entry, if this computer's clock is before it. */
  clockBehind: string | null;
  /** For a shipped example: its published passphrase and its next look. */
  example: { passphrase: string; next: { cutoff: string; final: boolean } | null } | null;
}

export interface UserView extends Person {
  revoked: boolean;
  fingerprint: string;
}

type Summary = TrialStatus['meetings'][number];

export const mayChangePlan = ({ stage }: TrialStatus) => ['draft', 'ready', 'awaiting-recommendation'].includes(stage);

export const mayOverrun = ({ stage, meetings }: TrialStatus) =>
  stage === 'stopped' && !meetings.some(({ final, overrun }) => final || overrun);

export function stageText({ stage, meetings, user }: TrialStatus): string {
  const last = meetings
    .filter(({ overrun }) => !overrun)
    .slice(-1)
    .map(({ meeting }) => meetingName(meeting))
    .join();
  switch (stage) {
    case 'draft':
      return 'The plan is a draft. Read it, then lock it.';
    case 'ready':
      return `The plan is locked. Look ${meetings.filter(({ meeting }) => meeting.kind === 'look').length + 1} comes next.`;
    case 'awaiting-recommendation':
      return `${capitalised(last)} awaits the board's recommendation.`;
    case 'stopped':
      return `The board recommended stopping at ${last}.${meetings.at(-1)?.overrun ? ' The overrunning data have been analysed.' : ''}`;
    case 'final':
      return 'The final look has been taken.';
    case 'closed':
      return 'The trial is closed.';
    case 'blinded':
      return user.role === 'auditor'
        ? 'As an auditor you see the plan and the trail, and no result.'
        : 'The file is read-only and cannot record your access, so it shows no result or recommendation.';
  }
}

export const meetingHeading = ({ meeting, final, overrun }: Summary) =>
  capitalised(meetingName(meeting)) + (overrun ? ' (overrunning)' : final ? ' (final)' : '');

export const recommendationText = ({ decided, recommendation, overrun }: Summary) =>
  overrun
    ? 'Takes no recommendation'
    : recommendation
      ? RECOMMENDATIONS[recommendation]
      : decided
        ? 'Recommendation recorded'
        : 'No recommendation yet';

export function statusBlocks(status: TrialStatus): Block[] {
  const { trial, lock, meetings } = status;
  const summary = facts([
    ['Trial', `${trial.id}: ${trial.title}`],
    ['Plan locked by', lock && signedText(lock)],
    ['State', stageText(status)],
  ]);
  const history = table('Meetings', meetings, [
    words('Meeting', meetingHeading),
    words('Cut-off', ({ cutoff }) => longDate(cutoff)),
    words('Recommendation', recommendationText),
  ]);
  return meetings.length > 0 ? [summary, history] : [summary];
}

export const usersTable = (users: UserView[]): Block =>
  table('Users', users, [
    words('User', ({ user }) => user),
    words('Printed name', ({ name }) => name),
    words('Organisation', ({ organisation }) => organisation),
    words(
      'Role',
      ({ role, chair, revoked }) => ROLE_NAMES[role] + (chair ? ', chair' : '') + (revoked ? ' (revoked)' : ''),
    ),
    words('Certificate SHA-256', ({ fingerprint }) => fingerprint),
  ]);
