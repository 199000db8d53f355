import type { Request } from '../../core/api.ts';
import { committedLook, requireRecommendationAllowed } from '../../core/plan/sequence.ts';
import { MEANINGS } from '../../core/present/meanings.ts';
import { lookName, sealedJson, standingOf, type StoredRecommendation } from './ledger.ts';
import type { Session } from './session.ts';

export function recordRecommendation(
  session: Session,
  { look, recommend, reason, passphrase }: Request<'decide'>,
): void {
  session.requireSignature('recommendation-recorded', passphrase);
  session.commit(() => {
    requireRecommendationAllowed(committedLook(standingOf(session), look), recommend, reason);
    const stored: StoredRecommendation = { recommend, reason };
    return {
      action: 'recommendation-recorded',
      meeting: lookName(look),
      detail: { meaning: MEANINGS.decide },
      records: [sealedJson('recommendation', lookName(look), stored)],
    };
  });
}
