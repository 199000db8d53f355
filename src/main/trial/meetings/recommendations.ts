// The board's conclusions, and the trial's end.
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
import type { Session } from '../session/session.ts';
import { codeOrder } from './views.ts';

export function recordRecommendation(
  session: Session,
  { meeting, recommend, reason, dropArms = [], coded, passphrase }: Request<'decide'>,
): void {
  session.requireSignature('recommendation-recorded', passphrase);
  session.commit(() => {
    const standing = standingOf(session);
    const held = committed(standing, meeting);
    requireRecommendationAllowed(held, recommend, reason);
    const codes = coded ? armCodes(held.plan, codeOrder(session)) : [];
    const arms = [...new Set(dropArms.map((name) => codes.find(([, code]) => code === name)?.[0] ?? name))];
    if (arms.length > 0) requireDroppable(standing, held, recommend, arms);
    const stored: StoredRecommendation = { recommend, reason, ...(arms.length > 0 && { dropArms: arms }) };
    const name = meetingName(meeting);
    return {
      action: 'recommendation-recorded',
      meeting: name,
      detail: { meaning: MEANINGS.decide },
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
