// The board's conclusions, and the trial's end.
import { MEANINGS } from '../../../core/present/common/meanings.ts';
import { meetingName } from '../../../core/rules/meetings.ts';
import { committed, requireClosable, requireRecommendationAllowed } from '../../../core/rules/sequence.ts';
import type { Request } from '../../../core/service/api.ts';
import { sealedJson, standingOf, type StoredRecommendation } from '../session/ledger.ts';
import type { Session } from '../session/session.ts';

export function recordRecommendation(
  session: Session,
  { meeting, recommend, reason, passphrase }: Request<'decide'>,
): void {
  session.requireSignature('recommendation-recorded', passphrase);
  session.commit(() => {
    requireRecommendationAllowed(committed(standingOf(session), meeting), recommend, reason);
    const stored: StoredRecommendation = { recommend, reason };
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
