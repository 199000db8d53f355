// A status or a refusal can tell a user of a stop or a crossing. So the trail says who had access to each, before they could ask.
import type { Action } from '../../../core/rules/roles.ts';
import type { NewEntry, TrialFile } from '../../store/trial-file.ts';

/** Each shows that its user could know how the trial then stood. */
const INFORMED: Action[] = [
  'signed-in',
  'look-committed',
  'look-corrected',
  'review-committed',
  'recommendation-recorded',
  'results-viewed',
  'closed-report-exported',
  'letter-exported',
  'trial-closed',
];

function latestUnseen(file: TrialFile, user: string, kinds: string[]): number | undefined {
  const latest = Math.max(0, ...kinds.flatMap((kind) => file.records(kind).map(({ entry }) => entry)));
  if (latest === 0) return undefined;
  const informed = file
    .trail()
    .some((row) => row.entry >= latest && row.user === user && INFORMED.includes(row.action as Action));
  return informed ? undefined : latest;
}

/** Due once for each user after each result or recommendation. It rests only on what is in clear, so it tells an auditor nothing. */
export function accessEntryDue(file: TrialFile, user: string): NewEntry | undefined {
  const entry = latestUnseen(file, user, ['result', 'review', 'recommendation']);
  if (entry === undefined) return undefined;
  return {
    action: 'signed-in',
    meeting: file.entry(entry)?.meeting ?? undefined,
    detail: { access: 'how the trial stands' },
  };
}

export const hasUnseenRecommendation = (file: TrialFile, user: string) =>
  latestUnseen(file, user, ['recommendation']) !== undefined;
