// The check before a look. Its type has no place for an arm.
import { spendingTimeOf } from '../boundaries/spending.ts';
import { changesSince } from '../data/changes.ts';
import { cutData, tablesOf } from '../data/cut.ts';
import type { Finding } from '../data/findings.ts';
import { eventSubjects, type Snapshot } from '../data/snapshot.ts';
import { fold, type Table } from '../data/table.ts';
import type { Plan } from '../plan/schema.ts';
import { needsFinalLook, type Standing } from '../plan/sequence.ts';

export interface PooledEndpoint {
  id: string;
  subjects: number;
  events: number | null;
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

const LEVELS: Finding['level'][] = ['error', 'change', 'warning', 'information'];

function pooledEndpoints({ endpoints, ids }: Snapshot): PooledEndpoint[] {
  return Object.entries(endpoints).map(([id, data]) => ({
    id,
    subjects: data.kind === 'recurrent' ? ids.length : new Set(data.subject).size,
    events: data.kind === 'repeated' ? null : eventSubjects(data).length,
    measurements: data.kind === 'repeated' ? data.subject.length : null,
  }));
}

/** With several treatments a test counts only its own arms, so the pooled figure is an upper bound. */
function closingWarnings(plan: Plan, snapshot: Snapshot): Finding[] {
  const verb = plan.arms.treatments.length === 1 ? 'has' : 'may have';
  return plan.tests.flatMap(({ id, endpoint, boundary }): Finding[] => {
    const events = eventSubjects(snapshot.endpoints[endpoint]).length;
    const time = spendingTimeOf(boundary, {
      cutoff: snapshot.cutoff,
      events,
      subjects: snapshot.ids.length,
      information: 0,
    });
    if (time === null || time < 1) return [];
    const message = `Test "${id}" ${verb} reached the end of its spending time. It then spends the rest of its alpha at this look and closes.`;
    return [{ level: 'warning', message }];
  });
}

export interface Transfer {
  tables: Table[];
  /** What reading the files found. */
  findings: Finding[];
  cutoff: string;
  today: string;
}

export function checkTransfer(
  standing: Standing,
  transfer: Transfer,
  previous?: Snapshot,
): { check: PooledCheck; snapshot?: Snapshot } {
  const { plan } = standing;
  const { tables, cutoff } = transfer;
  const readable = !transfer.findings.some(({ level }) => level === 'error');
  const { snapshot, findings: found } = readable
    ? cutData(plan, tables, cutoff)
    : { snapshot: undefined, findings: [] };
  const findings = [...transfer.findings, ...found];
  if (snapshot)
    findings.push(...(previous ? changesSince(previous, snapshot) : []), ...closingWarnings(plan, snapshot));
  if (cutoff > transfer.today) findings.push({ level: 'warning', message: 'The cut-off is in the future.' });
  const used = tablesOf(plan).map(fold);
  for (const { file } of tables.filter(({ name }) => !used.includes(fold(name)))) {
    findings.push({
      level: 'information',
      file,
      message: 'The plan does not use this file. It is kept with the look.',
    });
  }
  const check = {
    look: standing.looks.length + 1,
    cutoff,
    subjects: snapshot?.ids.length ?? null,
    endpoints: snapshot ? pooledEndpoints(snapshot) : [],
    mustBeFinal: needsFinalLook(standing) !== undefined,
    findings: findings.sort((a, b) => LEVELS.indexOf(a.level) - LEVELS.indexOf(b.level)),
  };
  return { check, snapshot };
}
