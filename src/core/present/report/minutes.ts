// The minutes of the closed and the open session, as documents apart.
import { type Meeting, meetingName, recommendationName, type Signed } from '../../rules/meetings.ts';
import { NO_NOTES, type Note } from '../../rules/notes.ts';
import { isOverrun } from '../../rules/sequence.ts';
import type { Plan } from '../../plan/schema.ts';
import { alert, facts, type Section, text } from '../common/document.ts';
import { signedText } from '../common/format.ts';
import { withLabels } from '../meeting/coding.ts';
import type { Dossier } from '../meeting/meeting.ts';
import { minutesSections } from '../meeting/notes.ts';
import { framing, type Report } from './reports.ts';

/** All that the open minutes may know of a meeting. */
interface Occasion {
  trial: Plan['trial'];
  meeting: Meeting;
  cutoff: string;
  /** Who signed the recommendation, and when. An overrunning analysis awaits none. */
  signed: Signed | 'awaited' | null;
}

function occasionOf({ held }: Dossier): Occasion {
  const { plan, meeting, result, recommendation } = held;
  const signed = recommendation ? { by: recommendation.by, time: recommendation.time } : null;
  return { trial: plan.trial, meeting, cutoff: result.cutoff, signed: signed ?? (isOverrun(held) ? null : 'awaited') };
}

function framed({ trial, meeting, cutoff, signed }: Occasion, which: string, sections: Section[]) {
  const standing =
    signed &&
    (signed === 'awaited'
      ? alert('Draft. The meeting has no recommendation yet, so these minutes may still be rewritten.')
      : text(`What is not marked as added later was signed with the recommendation, by ${signedText(signed)}.`));
  return {
    title: `${which} minutes: ${meetingName(meeting)}`,
    ...framing(trial, meeting, cutoff),
    sections: [...(standing ? [{ title: 'Status', blocks: [standing] }] : []), ...sections],
    ...(signed === 'awaited' && { watermark: 'DRAFT' }),
  };
}

const openMinutes = (occasion: Occasion, minutes: Note[]): Report => ({
  ...framed(occasion, 'Open', minutesSections(minutes, 'open')),
  confidentiality: 'Confidential: the open session only',
});

function closedMinutes(dossier: Dossier, minutes: Note[]): Report {
  const { recommendation } = dossier.held;
  const concluded = recommendation && [
    facts([
      ['Recommendation', recommendationName(recommendation)],
      ['What is to change', recommendation.modification],
      ['Reason', recommendation.reason],
    ]),
  ];
  return {
    ...framed(occasionOf(dossier), 'Closed', [
      ...minutesSections(minutes, 'closed'),
      ...(concluded ? [{ title: 'Recommendation', blocks: concluded }] : []),
    ]),
    confidentiality: 'Confidential: unblinded, for the closed session only',
  };
}

export function minutesReport(dossier: Dossier, open: boolean): Report {
  const { minutes } = dossier.notes ?? NO_NOTES;
  return open ? openMinutes(occasionOf(dossier), minutes) : closedMinutes(withLabels(dossier), minutes);
}
