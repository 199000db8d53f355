// The one thing that comes next, for the user who is signed in.
import { meetingName } from '../../rules/meetings.ts';
import { meetingHeading, type TrialStatus } from './status.ts';

export interface NextStep {
  /** What this user does, or waits for. */
  text: string;
  /** The step is someone else's, and the button only leads to something to read. */
  waiting: boolean;
  button: string;
  /** `meeting` is the latest, and `letter` the one whose letter is due. */
  leadsTo: 'plan' | 'data' | 'meeting' | 'letter' | 'trail' | 'close' | 'archive';
}

type Way = Pick<NextStep, 'button' | 'leadsTo'>;

const PLAN: Way = { button: 'Read the plan', leadsTo: 'plan' };
const TRAIL: Way = { button: 'Open the trail', leadsTo: 'trail' };

const own = (text: string, way: Way): NextStep => ({ text, waiting: false, ...way });
const waitFor = (text: string, way: Way): NextStep => ({ text, waiting: true, ...way });

/** It is given only the lock and whether the trial is closed, so it cannot depend on a result. */
function auditorsStep(isLocked: boolean, isClosed: boolean): NextStep {
  const others = isLocked
    ? ' Looks are taken by a statistician, and recommendations made by the board.'
    : ' A statistician must lock the plan.';
  return own(`Verify the file and review its trail.${isClosed ? '' : others}`, TRAIL);
}

export function nextStep({ stage, user, lock, meetings, letterDue }: TrialStatus): NextStep {
  if (user.role === 'auditor') return auditorsStep(lock !== null, stage === 'closed');
  if (user.chair && letterDue)
    return own(`Sign the letter to the sponsor about ${meetingName(letterDue)}.`, {
      button: 'Write the letter…',
      leadsTo: 'letter',
    });
  const last = meetings.at(-1);
  const read: Way = last ? { button: `Open ${meetingHeading(last).toLowerCase()}`, leadsTo: 'meeting' } : PLAN;
  const isStatistician = user.role === 'statistician';
  const look = `look ${meetings.filter(({ meeting }) => meeting.kind === 'look').length + 1}`;
  switch (stage) {
    case 'draft':
      return isStatistician
        ? own('Read the plan, then lock it.', PLAN)
        : waitFor('A statistician must lock the plan. You can read it meanwhile.', PLAN);
    case 'ready':
      return isStatistician
        ? own(`Load and check the data for ${look}.`, { button: 'Load the data', leadsTo: 'data' })
        : waitFor(`A statistician must load the data and take ${look}.`, read);
    case 'awaiting-recommendation':
      return own(`${isStatistician ? 'Present' : 'Read'} the results, then record what the board recommends.`, read);
    case 'stopped':
    case 'final':
      return isStatistician
        ? own('Close the trial, once its papers are signed.', { button: 'Close the trial…', leadsTo: 'close' })
        : waitFor('A statistician must close the trial.', read);
    case 'closed':
      return isStatistician
        ? own('Export the archive, if you have not yet.', { button: 'Export the archive…', leadsTo: 'archive' })
        : waitFor('A statistician exports the archive. Nothing more is asked of the board.', read);
    case 'blinded':
      return own('To go on, open the trial from a folder that you can write to.', PLAN);
  }
}
