// The board's conclusions, and the trial's end.
import { badInput } from '../../../core/base/errors.ts';
import { MEANINGS } from '../../../core/present/common/meanings.ts';
import { armCodes } from '../../../core/present/meeting/coding.ts';
import { meetingName } from '../../../core/rules/meetings.ts';
import {
  committed,
  requireClosable,
  requireDroppable,
  requireRecommendationAllowed,
} from '../../../core/rules/sequence.ts';
import type { Request } from '../../../core/service/api.ts';
import { sealedJson, standingOf, type StoredRecommendation } from '../session/ledger.ts';
import { notesVersion } from '../session/notes.ts';
import type { Session } from '../session/session.ts';
import { requireNotesSeen } from './notes.ts';
import { codeOrder } from './views.ts';

export function recordRecommendation(
  session: Session,
  { meeting, recommend, reason, modification, notesSeen, dropArms = [], coded, passphrase }: Request<'decide'>,
): void {
  session.requireSignature('recommendation-recorded', passphrase);
  session.commit(() => {
    const standing = standingOf(session);
    const held = committed(standing, meeting);
    requireRecommendationAllowed(held, recommend, reason);
    requireNotesSeen(session, { meeting, notesSeen });
    if (modification && recommend !== 'modify')
      throw badInput('Only the recommendation "modify" says what is to change.');
    const codes = coded ? armCodes(held.plan, codeOrder(session)) : [];
    const arms = [...new Set(dropArms.map((name) => codes.find(([, code]) => code === name)?.[0] ?? name))];
    if (arms.length > 0) requireDroppable(standing, held, recommend, arms);
    const stored: StoredRecommendation = {
      recommend,
      reason,
      ...(arms.length > 0 && { dropArms: arms }),
      ...(modification && { modification }),
    };
    const name = meetingName(meeting);
    return {
      action: 'recommendation-recorded',
      meeting: name,
      detail: { meaning: notesVersion(session.file, meeting) > 0 ? MEANINGS.decideWithNotes : MEANINGS.decide },
      records: [sealedJson('recommendation', name, stored)],
    };
  });
}

export function closeTrial(session: Session, { passphrase }: Request<'close'>): void {
  session.requireSignature('trial-closed', passphrase);
  session.commit(() => {
    requireClosable(standingOf(session));
    return {
      action: 'trial-closed',
      detail: { meaning: MEANINGS.close },
      records: [{ kind: 'closure', slot: '', clear: {} }],
    };
  });
}
