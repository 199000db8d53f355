// What a safety review may show. It is applied on showing, since a review is computed without the plan's endpoints.
import { endpointReading, endpointsAmong, withheldBy } from '../../plan/outcome-columns.ts';
import type { Plan } from '../../plan/schema.ts';
import { isOfSubjects } from '../../plan/tables.ts';
import { withoutLeaving } from './safety-deaths.ts';
import type { SafetyResult } from './safety.ts';

/** Whether an endpoint reads the dates of death, so that their curve would be its own. */
function readsDeaths(plan: Plan): boolean {
  const { deaths } = plan.safety ?? {};
  if (!deaths) return false;
  const isOwn = isOfSubjects(plan, deaths.table ?? plan.subjects.table);
  return (
    (isOwn && endpointReading(plan, deaths.date) !== undefined) ||
    endpointsAmong(plan, deaths, [deaths.date]).length > 0
  );
}

/** Deaths that the plan names under `safety` are always counted. Reasons for leaving that an endpoint reads are not used. */
export function safetyForReview(plan: Plan, safety: SafetyResult | null): SafetyResult | null {
  if (!safety?.deaths) return safety;
  if (!withheldBy(plan).disposition)
    return readsDeaths(plan) ? { ...safety, deaths: { ...safety.deaths, curves: null } } : safety;
  // Without an exposure, those at risk in a group's curve are those who have not left.
  const special = safety.exposure ? safety.special : safety.special?.map((group) => ({ ...group, curves: null }));
  return { ...safety, deaths: withoutLeaving(safety.deaths), ...(special && { special }) };
}
