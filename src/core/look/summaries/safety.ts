// Adverse events by treatment received. Every figure counts subjects, not events.
import { isoDate } from '../../data/dates.ts';
import { inOrderOfSeverity } from '../../data/severity.ts';
import type { AdverseEvent } from '../../data/safety.ts';
import type { Snapshot } from '../../endpoints/snapshot.ts';
import { sum } from '../../numerics/arrays.ts';
import { normalDeviate } from '../../numerics/distributions.ts';
import { armNames, CONTROL } from '../../plan/arms.ts';
import type { Plan } from '../../plan/schema.ts';

/** Subjects by the arm's name. */
type ByArm = Record<string, number>;

/** Treatment minus control, with a 95% interval that allows for neither the looks nor the many terms. */
export interface RiskDifference {
  arm: string;
  estimate: number;
  lower: number;
  upper: number;
}

export interface EventCounts {
  subjects: ByArm;
  /** By each subject's worst event, in the order of `severities`. */
  bySeverity: Record<string, number[]>;
  differences: RiskDifference[];
}

export interface SafetyResult {
  arms: { arm: string; subjects: number; withEvent: number; withSerious: number; deaths: number }[];
  severities: string[];
  overview: Record<'any' | 'serious' | 'fatal', EventCounts>;
  systems: (EventCounts & { system: string })[];
  terms: (EventCounts & { term: string; system: string })[];
  /** Serious and fatal events. */
  listing: (Pick<AdverseEvent, 'term' | 'severity' | 'fatal'> & { id: string; arm: string; date: string | null })[];
}

function wilson(count: number, total: number): [number, number] {
  const z = normalDeviate(0.025);
  const half = z * Math.sqrt((count * (total - count)) / total + z ** 2 / 4);
  return [(count + z ** 2 / 2 - half) / (total + z ** 2), (count + z ** 2 / 2 + half) / (total + z ** 2)];
}

/** Newcombe (1998), method 10. */
export function riskDifference(
  [count1, total1]: [number, number],
  [count0, total0]: [number, number],
): Omit<RiskDifference, 'arm'> {
  const [p1, p0, [lower1, upper1], [lower0, upper0]] = [
    count1 / total1,
    count0 / total0,
    wilson(count1, total1),
    wilson(count0, total0),
  ];
  return {
    estimate: p1 - p0,
    lower: p1 - p0 - Math.hypot(p1 - lower1, upper0 - p0),
    upper: p1 - p0 + Math.hypot(upper1 - p1, p0 - lower0),
  };
}

const commonestFirst = <Row extends EventCounts>(rows: Row[], name: (row: Row) => string) =>
  rows.sort((a, b) => sum(Object.values(b.subjects)) - sum(Object.values(a.subjects)) || (name(a) < name(b) ? -1 : 1));

export function summariseSafety(plan: Plan, { safety, ids }: Snapshot): SafetyResult | null {
  if (!safety) return null;
  const { received, events } = safety;
  const names = armNames(plan);
  const totals = names.map((_, arm) => received.filter((own) => own === arm).length);
  const severities = inOrderOfSeverity(
    events.map(({ severity }) => severity),
    plan.safety?.grades,
  );

  function countsOf(some: AdverseEvent[]): EventCounts {
    const worst = new Map<number, number>();
    for (const { subject, severity } of some)
      worst.set(subject, Math.max(worst.get(subject) ?? 0, severities.indexOf(severity)));
    const tallies = names.map(() => severities.map(() => 0));
    for (const [subject, severity] of worst) tallies[received[subject] ?? CONTROL][severity]++;
    const share = (arm: number): [number, number] => [sum(tallies[arm]), totals[arm]];
    return {
      subjects: Object.fromEntries(names.map((name, arm) => [name, sum(tallies[arm])])),
      bySeverity: Object.fromEntries(names.map((name, arm) => [name, tallies[arm]])),
      differences: names.flatMap((name, arm) =>
        arm !== CONTROL && totals[arm] * totals[CONTROL] > 0
          ? [{ arm: name, ...riskDifference(share(arm), share(CONTROL)) }]
          : [],
      ),
    };
  }

  const serious = events.filter((event) => event.serious);
  const overview = {
    any: countsOf(events),
    serious: countsOf(serious),
    fatal: countsOf(events.filter(({ fatal }) => fatal)),
  };
  const bySystem = [...Map.groupBy(events, ({ system }) => system)];
  const terms = bySystem.flatMap(([system, own]) =>
    [...Map.groupBy(own, ({ term }) => term)].map(([term, same]) => ({ term, system, ...countsOf(same) })),
  );
  return {
    arms: names.map((arm, index) => ({
      arm,
      subjects: totals[index],
      withEvent: overview.any.subjects[arm],
      withSerious: overview.serious.subjects[arm],
      deaths: overview.fatal.subjects[arm],
    })),
    severities,
    overview,
    systems: commonestFirst(
      bySystem.map(([system, own]) => ({ system, ...countsOf(own) })),
      ({ system }) => system,
    ),
    terms: commonestFirst(terms, ({ term }) => term),
    listing: serious.map(({ subject, day, term, severity, fatal }) => ({
      id: ids[subject],
      arm: names[received[subject] ?? CONTROL],
      date: day === null ? null : isoDate(day),
      term,
      severity,
      fatal,
    })),
  };
}
