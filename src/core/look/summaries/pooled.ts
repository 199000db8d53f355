// What the open report is made from. Neither its input nor its output has a place for an arm.
import type { Finding } from '../../data/findings.ts';
import { hasEvents } from '../../endpoints/index.ts';
import { eventSubjects, type PooledSnapshot } from '../../endpoints/snapshot.ts';
import { sum } from '../../numerics/arrays.ts';
import type { Plan } from '../../plan/schema.ts';
import { namesAnArm } from '../../transfer/conduct-deviations.ts';
import { type OpenSite, openSite, sitesOf } from './conduct-sites.ts';
import {
  type Conduct,
  type ConductWithheld,
  conductWithheld,
  enrolmentOf,
  groupConduct,
  type GroupConduct,
  withoutWithheld,
} from './conduct.ts';

export interface PooledSummary
  extends Pick<GroupConduct, 'subjects' | 'baseline' | 'deviations'>, Pick<Conduct, 'screening'> {
  cutoff: string;
  enrolment: Conduct['enrolment'];
  /** Without reasons, since death is one. */
  left: number | null;
  /** Shares alone: the number who await an event would give away the number of events. */
  upToDate: { endpoint: string; share: number | null }[];
  /** Only if the plan asks. A count is null where it would be of only some arms. */
  events: { endpoint: string; events: number | null }[] | null;
  findings: Record<'warnings' | 'changes', number>;
  sites?: OpenSite[];
  withheld: ConductWithheld;
  labels?: Record<string, string>;
}

function withoutArmNames(plan: Plan, snapshot: PooledSnapshot): PooledSnapshot {
  if (!snapshot.conduct?.deviations) return snapshot;
  const deviations = snapshot.conduct.deviations.map((own) =>
    namesAnArm(plan, own.category) ? { ...own, category: 'Categories that name a treatment' } : own,
  );
  return { ...snapshot, conduct: { ...snapshot.conduct, deviations } };
}

export function pooledSummary(plan: Plan, snapshot: PooledSnapshot, findings: Finding[]): PooledSummary {
  const withheld = conductWithheld(plan);
  const { subjects, baseline, left, followUp, deviations } = withoutWithheld(
    groupConduct(plan, withoutArmNames(plan, snapshot)),
    withheld,
  );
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
    screening: snapshot.conduct?.screening,
    sites: snapshot.conduct?.sites && !withheld.sites ? sitesOf(plan, snapshot).map(openSite) : undefined,
    deviations,
    withheld,
    labels: snapshot.labels,
  };
}

/** Before a look, nothing is told of a part whose counts the check has withheld. */
export function summaryOfCheck(plan: Plan, snapshot: PooledSnapshot, findings: Finding[]): PooledSummary {
  const summary = pooledSummary(plan, snapshot, findings);
  const unpooled = findings.find((finding) => finding.unpooled)?.unpooled;
  if (!unpooled) return summary;
  const isPooled = ({ endpoint }: { endpoint: string }) => !unpooled.includes(endpoint);
  const sites = summary.sites?.map((site) => ({ ...site, upToDate: site.upToDate.filter(isPooled) }));
  return { ...summary, left: null, deviations: undefined, upToDate: summary.upToDate.filter(isPooled), sites };
}
