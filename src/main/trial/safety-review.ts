import type { Plan } from '../../core/plan/schema.ts';
import type { Purpose } from './transfers.ts';

/** A review reads no endpoint, so it cannot hold an efficacy result. */
export const safetyReview = (plan: Plan, number: number, cutoff: string): Purpose => ({
  meeting: { kind: 'review', number },
  plan: { ...plan, endpoints: {}, tests: [], bands: [] },
  cutoff,
  earlier: [],
});
