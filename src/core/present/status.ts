import type { TrialStatus } from '../api.ts';
import { RECOMMENDATIONS } from '../meetings.ts';
import { type Block, facts, figures, table, words } from './document.ts';
import { longDate, signedText } from './format.ts';

export function stageText({ stage, looks }: TrialStatus): string {
  switch (stage) {
    case 'draft':
      return 'The plan is a draft. Read it, then lock it.';
    case 'ready':
      return `The plan is locked. Look ${looks.length + 1} comes next.`;
    case 'awaiting-recommendation':
      return `Look ${looks.length} awaits the board's recommendation.`;
    case 'stopped':
      return `The board recommended stopping at look ${looks.length}.`;
    case 'final':
      return 'The final look has been taken.';
  }
}

export function statusBlocks(status: TrialStatus): Block[] {
  const { trial, lock, looks } = status;
  const summary = facts([
    ['Trial', `${trial.id}: ${trial.title}`],
    ['Plan locked by', lock && signedText(lock)],
    ['State', stageText(status)],
  ]);
  const history = table('Looks', looks, [
    figures('Look', ({ look }) => String(look)),
    words('Cut-off', ({ cutoff, final }) => longDate(cutoff) + (final ? ' (final)' : '')),
    words('Recommendation', ({ recommendation }) =>
      recommendation ? RECOMMENDATIONS[recommendation] : 'Not yet recorded',
    ),
  ]);
  return looks.length > 0 ? [summary, history] : [summary];
}
