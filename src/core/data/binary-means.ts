import type { Snapshot } from '../endpoints/snapshot.ts';
import { indices } from '../numerics/arrays.ts';
import type { Plan } from '../plan/schema.ts';
import type { Finding } from './findings.ts';
import { tied } from './times.ts';

/** Wald's variance shrinks to nothing as an arm's events do, though the variance at the margin does not. */
export function binaryMeansWarnings({ tests }: Plan, endpoints: Snapshot['endpoints']): Finding[] {
  return tests.flatMap(({ id, endpoint, statistic }): Finding[] => {
    const data = Object.hasOwn(endpoints, endpoint) ? endpoints[endpoint] : undefined;
    if (statistic.kind !== 'means' || !statistic.margin || data?.kind !== 'repeated') return [];
    const rows = indices(data.visit.length).filter((row) => tied(data.visit[row], statistic.visit));
    if (rows.length === 0 || rows.some((row) => data.value[row] !== 0 && data.value[row] !== 1)) return [];
    const message = `Test "${id}" compares means with a margin, and every value is 0 or 1. With few events its variance is too small, so it overstates the evidence of non-inferiority. Confirm a crossing with a score test for proportions.`;
    return [{ level: 'warning', message }];
  });
}
