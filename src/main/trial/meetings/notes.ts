// Writing the statistician's comments and the minutes.
import { badInput, refusal } from '../../../core/base/errors.ts';
import { series } from '../../../core/base/words.ts';
import { MEANINGS } from '../../../core/present/common/meanings.ts';
import { meetingSections } from '../../../core/present/meeting/meeting.ts';
import { meetingName } from '../../../core/rules/meetings.ts';
import { MINUTES_PARTS, type MinutesPart, minutesTopic, type Sitting, SITTINGS } from '../../../core/rules/notes.ts';
import { committed, requireNotClosed } from '../../../core/rules/sequence.ts';
import type { Request } from '../../../core/service/api.ts';
import { standingOf } from '../session/ledger.ts';
import { noteRecord, notesVersion, type Saving } from '../session/notes.ts';
import type { Session } from '../session/session.ts';
import { storedDossier } from './views.ts';

const ACTIONS = { comments: 'comment-written', minutes: 'minutes-written' } as const;

/** So that nobody overwrites or signs a text that they have not seen. */
export function requireNotesSeen(
  { file }: Session,
  { meeting, notesSeen }: Pick<Request<'decide'>, 'meeting' | 'notesSeen'>,
) {
  if (notesSeen === undefined || notesSeen === notesVersion(file, meeting)) return;
  throw refusal(
    'The comments or minutes were changed elsewhere after they were shown to you.',
    'Open the meeting again and read them. What you typed is kept.',
  );
}

function save(
  session: Session,
  { meeting, passphrase, notesSeen }: Pick<Request<'comment'>, 'meeting' | 'passphrase' | 'notesSeen'>,
  kind: Saving['kind'],
  textsOf: () => Saving['texts'],
): void {
  const action = ACTIONS[kind];
  if (passphrase === undefined) session.require(action);
  else session.requireSignature(action, passphrase);
  session.commit(() => {
    const standing = standingOf(session);
    const { recommendation, revision } = committed(standing, meeting);
    requireNotClosed(standing);
    requireNotesSeen(session, { meeting, notesSeen });
    const texts = textsOf();
    if (recommendation && passphrase === undefined)
      throw refusal('What was signed with the recommendation is never changed.', 'Sign this as an addition.');
    if (recommendation && texts.some(({ text }) => text === ''))
      throw refusal('What was signed with the recommendation is never withdrawn.', 'Add a text that corrects it.');
    return {
      action,
      meeting: meetingName(meeting),
      ...(recommendation && { detail: { meaning: MEANINGS.addition } }),
      records: [noteRecord(session.file, meeting, { kind, revision, texts })],
    };
  });
}

export function writeComment(session: Session, { section, text, ...request }: Request<'comment'>): void {
  save(session, request, 'comments', () => {
    const ids = meetingSections(storedDossier(session, request)).flatMap(({ id }) => id ?? []);
    if (ids.includes(section)) return [{ topic: section, text }];
    throw badInput(
      `There is no section "${section}" at ${meetingName(request.meeting)}. Its sections are ${series(ids.map((id) => `"${id}"`))}.`,
    );
  });
}

export function writeMinutes(session: Session, request: Request<'writeMinutes'>): void {
  save(session, request, 'minutes', () => {
    const texts = (Object.keys(SITTINGS) as Sitting[]).flatMap((sitting) =>
      (Object.keys(MINUTES_PARTS) as MinutesPart[]).flatMap((part) => {
        const text = request[sitting]?.[part];
        return text === undefined ? [] : [{ topic: minutesTopic(sitting, part), text }];
      }),
    );
    if (texts.length === 0) throw badInput('Give the attendance, the conflicts declared or the minutes.');
    return texts;
  });
}
