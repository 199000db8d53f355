// The documents that are signed and exported.
import { capitalised, series } from '../../base/words.ts';
import { type DroppedArm, dropOfTest } from '../../look/dropped.ts';
import type { TestResult } from '../../look/result.ts';
import type { Plan } from '../../plan/schema.ts';
import {
  type Meeting,
  meetingName,
  type Recommendation,
  RECOMMENDATIONS,
  type Signed,
  stops,
} from '../../rules/meetings.ts';
import { detail, facts, heading, note, type Section, text } from '../common/document.ts';
import { longDate, signedText, whole } from '../common/format.ts';
import { type Dossier, dossierTitle, meetingSections } from '../meeting/meeting.ts';
import { paragraphs, withMessage } from '../meeting/notes.ts';
import { meetingTitle } from '../meeting/summary.ts';
import { amendmentBlocks } from '../plan/amendments.ts';
import { planSections } from '../plan/plan.ts';
import { withAppendix } from './appendix.ts';
import { type TrailEntry, trailTable } from './trail.ts';

/** The trail's head when a report was made. A file that lacks that entry has been rolled back. */
export interface Anchor {
  uid: string;
  entry: number;
  hash: string;
  trial: string;
  /** Such as "closed report". */
  kind: string;
  meeting: string | null;
}

export interface Provenance {
  plan: { version: number; sha256: string };
  lock: Signed | null;
  anchor: Anchor;
  software: string;
  signature: Signed & { meaning: string; fingerprint: string };
  /** Of the appendix, where that is a document of its own. */
  appendixSha256?: string;
}

export interface Report {
  title: string;
  subtitle: string;
  /** On every page. */
  confidentiality: string;
  runningTitle: string;
  sections: Section[];
  /** The first section has a page to itself. */
  coverPage?: boolean;
  /** The section that starts its appendix, or else that as a document of its own. */
  appendixFrom?: number;
  appendix?: Report;
  /** Across every page. */
  watermark?: string;
}

export function provenanceSection({ plan, lock, anchor, software, signature, appendixSha256 }: Provenance): Section {
  const blocks = [
    facts([
      ['Plan locked by', lock && signedText(lock)],
      [`Plan version ${plan.version}, SHA-256`, plan.sha256],
      ['Appendix, SHA-256', appendixSha256],
      ['Made with', software],
      [`Head of the trail, entry ${anchor.entry}`, anchor.hash],
      ['Signed by', signedText(signature)],
      ['Meaning', signature.meaning],
      ['Certificate SHA-256', signature.fingerprint],
    ]),
    note('Any further signatures are listed by a PDF reader, or by "dsmb inspect".'),
  ];
  return { title: 'Signature', blocks };
}

export const framing = ({ id, title }: Plan['trial'], meeting: Meeting, cutoff: string) => ({
  subtitle: `${id}: ${title}`,
  runningTitle: `${id} · ${capitalised(meetingName(meeting))} · Cut-off ${longDate(cutoff)}`,
});

export function closedReport(dossier: Dossier): Report {
  const { held, amendments } = dossier;
  const sections = meetingSections(dossier);
  const methods = [...planSections(held.plan).flatMap(({ blocks }) => blocks), ...amendments.flatMap(amendmentBlocks)];
  return withAppendix({
    title: `Closed report: ${meetingTitle(held).toLowerCase()}`,
    ...framing(held.plan.trial, held.meeting, held.result.cutoff),
    confidentiality: 'Confidential: unblinded, for the closed session only',
    sections: sections.toSpliced(-1, 0, { title: 'Methods as planned', blocks: detail(...methods) }),
    coverPage: true,
    ...(dossier.rehearsal && {
      title: dossierTitle(dossier),
      confidentiality: 'REHEARSAL: the arms are dummies, and no figure by arm is a result',
      watermark: 'REHEARSAL',
    }),
  });
}

/** The totals that resizing has set, with neither the zone nor the power. */
export const newSizes = (
  plan: Plan,
  results: Pick<TestResult, 'resize' | 'final'>[],
  dropped: DroppedArm[] = [],
): string[] =>
  results.flatMap(({ resize, final }, index) => {
    const { tests } = plan;
    const clock = tests[index].boundary.spendingTime;
    const which = tests.filter((test) => test.resize).length > 1 ? ` of test ${tests[index].id}` : '';
    return resize && clock && !final && !dropOfTest(plan, tests[index], dropped)
      ? `The final analysis${which} is to be at ${whole(resize.planned)} ${clock.scale}.`
      : [];
  });

/** It takes the recommendation without its reason, which may hold results. */
export function sponsorLetter(
  trial: Plan['trial'],
  meeting: Meeting,
  cutoff: string,
  { recommend, time, dropArms, modification }: Omit<Recommendation, 'reason' | 'by'>,
  message: string,
  sizes: string[] = [],
): Report {
  const blocks = [
    text(`To the sponsor of trial ${trial.id}`),
    text(
      `The data and safety monitoring board has reviewed the trial at ${meetingName(meeting)}, with data to ${longDate(cutoff)}. On ${longDate(time)} it recorded this recommendation:`,
    ),
    heading(`${RECOMMENDATIONS[recommend]}.`),
    ...(dropArms ? [text(`The board recommends dropping ${series(dropArms)}. The other arms go on.`)] : []),
    ...(modification ? paragraphs(`What is to change: ${modification}`) : []),
    ...(stops(recommend) ? [] : sizes.map(text)),
    text('The results that the board saw remain confidential.'),
  ];
  return {
    title: 'Recommendation to the sponsor',
    ...framing(trial, meeting, cutoff),
    confidentiality: 'Confidential: for the sponsor; holds no results',
    sections: [{ title: 'Letter', blocks: withMessage(blocks, message) }],
  };
}

export function trailReport({ id, title }: Plan['trial'], entries: TrailEntry[], filter: string): Report {
  return {
    title: 'Audit trail',
    subtitle: `${id}: ${title}`,
    confidentiality: 'Confidential: holds no results',
    runningTitle: `${id} · Audit trail`,
    sections: [
      {
        title: 'Entries',
        blocks: [text(filter ? `Only entries with ${filter}.` : 'Every entry.'), trailTable(entries)],
      },
    ],
  };
}
