// What the open report is made from. Neither its input nor its output has a place for an arm.
import type { Finding } from '../../data/findings.ts';
import { hasEvents } from '../../endpoints/index.ts';
import { eventSubjects, type PooledSnapshot } from '../../endpoints/snapshot.ts';
import { sum } from '../../numerics/arrays.ts';
import { type Withheld, withheldBy } from '../../plan/outcome-columns.ts';
import type { Plan } from '../../plan/schema.ts';
import { type Conduct, enrolmentOf, groupConduct, type GroupConduct, withoutWithheld } from './conduct.ts';

export interface PooledSummary extends Pick<GroupConduct, 'subjects' | 'baseline'> {
  cutoff: string;
  enrolment: Conduct['enrolment'];
  /** Without reasons, since death is one. */
  left: number | null;
  /** Shares alone: the number who await an event would give away the number of events. */
  upToDate: { endpoint: string; share: number | null }[];
  /** Only if the plan asks. A count is null where it would be of only some arms. */
  events: { endpoint: string; events: number | null }[] | null;
  findings: Record<'warnings' | 'changes', number>;
  withheld: Withheld;
  labels?: Record<string, string>;
}

export function pooledSummary(plan: Plan, snapshot: PooledSnapshot, findings: Finding[]): PooledSummary {
  const withheld = withheldBy(plan);
  const { subjects, baseline, left, followUp } = withoutWithheld(groupConduct(plan, snapshot), withheld);
  const unpooled = findings.flatMap((finding) => finding.unpooled ?? []);
  const counted = Object.entries(snapshot.endpoints).filter(([, data]) => hasEvents(data));
  // The warning of unpooled counts turns on who is in which arm.
  const count = (wanted: Finding['level']) => findings.filter((own) => own.level === wanted && !own.unpooled).length;
  return {
    cutoff: snapshot.cutoff,
    subjects,
    baseline,
    enrolment: enrolmentOf(snapshot),
    left: left && sum(left.map((own) => own.subjects)),
    upToDate: followUp.map(({ endpoint, expected, current }) => ({
      endpoint,
      share: expected > 0 ? Math.round((100 * current) / expected) / 100 : null,
    })),
    events: plan.openReport.pooledCounts
      ? counted.map(([endpoint, data]) => ({
          endpoint,
          events: unpooled.includes(endpoint) ? null : eventSubjects(data).length,
        }))
      : null,
    findings: { warnings: count('warning'), changes: count('change') },
    withheld,
    labels: snapshot.labels,
  };
}

/** Before a look, nothing is told of a part whose counts the check has withheld. */
export function summaryOfCheck(plan: Plan, snapshot: PooledSnapshot, findings: Finding[]): PooledSummary {
  const summary = pooledSummary(plan, snapshot, findings);
  const unpooled = findings.find((finding) => finding.unpooled)?.unpooled;
  if (!unpooled) return summary;
  return { ...summary, left: null, upToDate: summary.upToDate.filter(({ endpoint }) => !unpooled.includes(endpoint)) };
}
