// The check before a look. Its type has no place for an arm.
import { spendingTimeOf } from '../boundaries/spending.ts';
import { changesSince } from '../data/changes.ts';
import { type Currency, currencyOf } from '../data/currency.ts';
import { cutData } from '../data/cut.ts';
import type { Finding } from '../data/findings.ts';
import { eventSubjects, type Snapshot } from '../data/snapshot.ts';
import type { Table } from '../data/table.ts';
import type { Plan } from '../plan/schema.ts';

interface PooledEndpoint extends Currency {
  id: string;
  subjects: number;
  events: number | null;
  /** By the first test that spends by this endpoint's events, in the arms that it compares. */
  plannedEvents: number | null;
  measurements: number | null;
}

export interface PooledCheck {
  look: number;
  cutoff: string;
  /** Null, with no endpoints, while there are errors. */
  subjects: number | null;
  endpoints: PooledEndpoint[];
  mustBeFinal: boolean;
  findings: Finding[];
}

export interface Occasion extends Pick<PooledCheck, 'look' | 'cutoff' | 'mustBeFinal'> {
  plan: Plan;
  today: string;
  previous?: Snapshot;
}

const LEVELS: Finding['level'][] = ['error', 'change', 'warning', 'information'];

function pooledEndpoints(plan: Plan, snapshot: Snapshot): PooledEndpoint[] {
  return Object.entries(snapshot.endpoints).map(([id, data]) => {
    const clock = plan.tests.find(
      ({ endpoint, boundary }) => endpoint === id && boundary.spendingTime?.scale === 'events',
    )?.boundary.spendingTime;
    return {
      id,
      subjects: data.kind === 'recurrent' ? snapshot.ids.length : new Set(data.subject).size,
      events: data.kind === 'repeated' ? null : eventSubjects(data).length,
      plannedEvents: clock && 'planned' in clock ? clock.planned : null,
      measurements: data.kind === 'repeated' ? data.subject.length : null,
      ...currencyOf(plan.endpoints[id], data, snapshot),
    };
  });
}

/** With several treatments a test counts only its own arms, and a repeated measure only its visit, so the pooled figure is an upper bound. */
function closingWarnings(plan: Plan, snapshot: Snapshot): Finding[] {
  return plan.tests.flatMap(({ id, endpoint, boundary }): Finding[] => {
    const data = snapshot.endpoints[endpoint];
    const time = spendingTimeOf(boundary, {
      cutoff: snapshot.cutoff,
      events: eventSubjects(data).length,
      subjects: snapshot.ids.length,
      information: 0,
    });
    if (time === null || time < 1) return [];
    const certain =
      boundary.spendingTime?.scale === 'calendar' || (plan.arms.treatments.length === 1 && data.kind !== 'repeated');
    const message = `Test "${id}" ${certain ? 'has' : 'may have'} reached the end of its spending time. It then spends the rest of its alpha at this look and closes.`;
    return [{ level: 'warning', message }];
  });
}

export function checkTransfer(
  occasion: Occasion,
  read: { tables: Table[]; findings: Finding[] },
): { check: PooledCheck; snapshot?: Snapshot } {
  const { plan, look, cutoff, mustBeFinal, previous } = occasion;
  const cut = cutData(plan, read.tables, cutoff, read.findings);
  const { snapshot, findings } = cut;
  if (snapshot)
    findings.push(...(previous ? changesSince(plan, previous, snapshot) : []), ...closingWarnings(plan, snapshot));
  if (cutoff > occasion.today) findings.push({ level: 'warning', message: 'The cut-off is in the future.' });
  findings.sort((a, b) => LEVELS.indexOf(a.level) - LEVELS.indexOf(b.level));
  const counts = { subjects: snapshot?.ids.length ?? null, endpoints: snapshot ? pooledEndpoints(plan, snapshot) : [] };
  return { check: { look, cutoff, ...counts, mustBeFinal, findings }, snapshot };
}
