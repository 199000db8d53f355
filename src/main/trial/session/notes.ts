// Comments and minutes in the trial file. Each saving is one sealed record, with a slot such as "look 2/3".
import { type Held, type Meeting, meetingName } from '../../../core/rules/meetings.ts';
import { type Note, type Notes, notesThatStand } from '../../../core/rules/notes.ts';
import type { TrialFile } from '../../store/trial-file.ts';
import { signatureOf } from '../people/users.ts';
import { recordIn, recordsUnder, sealedJson } from './ledger.ts';
import type { Session } from './session.ts';

/** Even the topic is sealed: a comment on safety alone would tell an auditor something. */
export interface Saving {
  kind: 'comments' | 'minutes';
  /** The version of the look that stood. */
  revision: number;
  texts: { topic: string; text: string }[];
}

export const notesVersion = (file: TrialFile, meeting: Meeting) =>
  recordsUnder(file, 'note', meetingName(meeting)).length;

export const noteRecord = (file: TrialFile, meeting: Meeting, saving: Saving) =>
  sealedJson('note', `${meetingName(meeting)}/${notesVersion(file, meeting) + 1}`, saving);

/** Everything ever written, oldest first. The recommendation's signature covers the entries before its own. */
export function noteHistory(session: Session, meeting: Meeting): (Note & Omit<Saving, 'texts'> & { entry: number })[] {
  const { file } = session;
  const decided = recordIn(file, 'recommendation', meetingName(meeting))?.entry ?? Infinity;
  return recordsUnder(file, 'note', meetingName(meeting)).flatMap(({ id, entry }) => {
    const [{ texts, ...saving }, { by, time }] = [session.json<Saving>(id), signatureOf(file, entry)];
    return texts.map((own) => ({ ...own, ...saving, by, time, entry, late: entry > decided }));
  });
}

/** Comments belong to one version of a look, whose figures they speak of. Minutes belong to the meeting. */
export function notesOf(session: Session, { meeting, revision }: Held): Notes {
  const { comments = [], minutes = [] } = Object.groupBy(noteHistory(session, meeting), ({ kind }) => kind);
  return {
    version: notesVersion(session.file, meeting),
    comments: notesThatStand(comments.filter((own) => own.revision === revision)),
    outdated: notesThatStand(comments.filter((own) => own.revision < revision)),
    minutes: notesThatStand(minutes),
  };
}
