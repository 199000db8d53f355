// What the window exports, and on which side each paper belongs. One that is not known to be open is closed.
import { type Meeting, meetingName } from '../core/rules/meetings.ts';
import type { Paper } from '../core/service/api.ts';

const OPEN = /^(open |letter$|audit trail$|findings$|(draft )?plan\b)/;

export const paperOf = (kind: string, ending: Paper['ending'] = '.pdf', meeting?: Meeting): Paper => ({
  title: meeting ? `${meetingName(meeting)} ${kind}` : kind,
  ending,
  side: OPEN.test(kind) ? 'open' : 'closed',
  appendix: kind === 'closed report' || kind === 'rehearsal',
});

/** It is encrypted, like the trial, and so belongs to neither side. */
export const backupPaper = (): Paper => ({ title: new Date().toISOString().slice(0, 10), ending: '.dsmb-backup' });

/** It holds nothing of any trial. */
export const VALIDATION_PAPER: Paper = { title: 'validation', ending: '.pdf' };
