// The order of importance, in which every part of a report takes the endpoints and their tests.
import { componentsOf } from '../../plan/components.ts';
import type { Band, Plan, Test } from '../../plan/schema.ts';

const PLACES = { primary: 0, secondary: 1, other: 2 };

/** A joint band stands with its first curve. */
export const bandsOf = (plan: Plan, id: string): Band[] =>
  plan.bands.filter((band) => componentsOf(plan, band)[0].endpoint === id);

/** By their marks, then in the order of their tests, then of the plan. */
export function endpointsInOrder(plan: Plan): string[] {
  const ids = new Set([...plan.tests.map(({ endpoint }) => endpoint), ...Object.keys(plan.endpoints)]);
  const place = (id: string) => PLACES[plan.endpoints[id].importance ?? 'other'];
  return [...ids].sort((a, b) => place(a) - place(b));
}

export const testsInOrder = (plan: Plan): Test[] =>
  endpointsInOrder(plan).flatMap((id) => plan.tests.filter(({ endpoint }) => endpoint === id));
