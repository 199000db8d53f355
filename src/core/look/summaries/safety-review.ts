// What a safety review may show. It is applied on showing, since a review is computed without the plan's endpoints.
import { kindOf } from '../../endpoints/index.ts';
import { fold } from '../../data/table.ts';
import { endpointReading, withheldBy } from '../../plan/outcome-columns.ts';
import type { Plan } from '../../plan/schema.ts';
import { isOfSubjects } from '../../plan/tables.ts';
import { withoutLeaving } from './safety-deaths.ts';
import type { SafetyResult } from './safety.ts';

/** Whether an endpoint reads the dates of death, so that their curve would be its own. */
function readsDeaths(plan: Plan): boolean {
  const { table = plan.subjects.table, date } = plan.safety?.deaths ?? {};
  if (date === undefined) return false;
  if (isOfSubjects(plan, table)) return endpointReading(plan, date) !== undefined;
  return Object.values(plan.endpoints).some((endpoint) =>
    [endpoint, ...(kindOf(endpoint).sources?.(endpoint) ?? [])].some((own) => fold(own.table ?? '') === fold(table)),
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
