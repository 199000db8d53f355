import { conductForReview } from '../../core/look/conduct.ts';
import type { Held } from '../../core/meetings.ts';
import type { Plan } from '../../core/plan/schema.ts';
import type { Purpose } from './transfers.ts';

/** A review reads no endpoint. */
export const safetyReview = (plan: Plan, number: number, cutoff: string): Purpose => ({
  meeting: { kind: 'review', number },
  plan: { ...plan, endpoints: {}, tests: [], bands: [] },
  cutoff,
  earlier: [],
});

/** A plan may still describe an endpoint's column, which a review must not show. A look is returned as it is. */
export const asShown = (held: Held): Held =>
  held.meeting.kind === 'review'
    ? { ...held, result: { ...held.result, conduct: conductForReview(held.plan, held.result.conduct) } }
    : held;
