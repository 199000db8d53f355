import { conductForReview } from '../../../core/look/summaries/conduct.ts';
import { safetyForReview } from '../../../core/look/summaries/safety-review.ts';
import type { Plan } from '../../../core/plan/schema.ts';
import { categoriesOf } from '../../../core/plan/subject-columns.ts';
import type { Held } from '../../../core/rules/meetings.ts';
import { meetingsOf, type Standing } from '../../../core/rules/sequence.ts';
import type { Purpose } from './transfers.ts';

/** A review reads no endpoint. They are kept as `unread`, so that what they would read can be withheld. */
const reviewed = (plan: Plan): Plan & { unread: Plan['endpoints'] } => ({
  ...plan,
  endpoints: {},
  unread: plan.endpoints,
  tests: [],
  bands: [],
  categorical: categoriesOf(plan),
});

export const safetyReview = (plan: Plan, number: number, cutoff: string): Purpose => ({
  meeting: { kind: 'review', number },
  plan: reviewed(plan),
  cutoff,
  earlier: [],
});

export const nextReview = (standing: Standing, cutoff: string): Purpose => ({
  ...safetyReview(standing.plan, standing.reviews.length + 1, cutoff),
  follows: meetingsOf(standing),
});

/** A plan may still describe an endpoint's column, which a review must not show. A look is returned as it is. */
export const asShown = (held: Held): Held =>
  held.meeting.kind === 'review'
    ? {
        ...held,
        result: {
          ...held.result,
          conduct: conductForReview(held.plan, held.result.conduct),
          safety: safetyForReview(held.plan, held.result.safety),
        },
      }
    : held;
