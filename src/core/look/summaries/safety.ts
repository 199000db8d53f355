// Adverse events by treatment received. Every figure counts subjects, not events.
import { isoDate } from '../../data/dates.ts';
import { inOrderOfSeverity } from '../../data/severity.ts';
import { type AdverseEvent, deathsIn } from '../../data/safety.ts';
import type { Snapshot } from '../../endpoints/snapshot.ts';
import { sum } from '../../numerics/arrays.ts';
import { normalDeviate } from '../../numerics/distributions.ts';
import { armNames, CONTROL } from '../../plan/arms.ts';
import type { Plan } from '../../plan/schema.ts';
import { type DeathsResult, summariseDeaths } from './safety-deaths.ts';
import { eventsOfGroup, FLAGS } from './safety-subjects.ts';
import {
  type ArmExposure,
  exposureByArm,
  firstDays,
  type Rate,
  ratesOf,
  type RiskCurves,
  timesToFirst,
} from './safety-times.ts';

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

export type ListedEvent = Pick<AdverseEvent, 'term' | 'severity' | 'fatal' | 'related'> & {
  id: string;
  arm: string;
  date: string | null;
};

export type Flag = keyof typeof FLAGS;

/** A part is absent where the plan lacks its key, and in results stored before there was one. */
export interface SafetyResult {
  arms: {
    arm: string;
    subjects: number;
    withEvent: number;
    withSerious: number;
    /** By `safety.fatal` or `safety.deaths`. */
    deaths: number;
    withRelated?: number;
    discontinued?: number;
    years?: number;
  }[];
  severities: string[];
  overview: Record<'any' | 'serious' | 'fatal', EventCounts> & Partial<Record<Flag, EventCounts>>;
  systems: (EventCounts & { system: string })[];
  terms: (EventCounts & { term: string; system: string })[];
  /** Serious and fatal events. */
  listing: ListedEvent[];
  /** Events that ended treatment. */
  endings?: ListedEvent[];
  deaths?: DeathsResult;
  exposure?: ArmExposure[];
  rates?: { flag: Flag; arms: Rate[] }[];
  /** Events of special interest. */
  special?: { name: string; arms: Rate[]; curves: RiskCurves | null }[];
  /** The figures of `special` again, by the group's name and the arm's. */
  groups?: Record<string, Record<string, Omit<Rate, 'arm'>>>;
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

export function summariseSafety(plan: Plan, snapshot: Snapshot): SafetyResult | null {
  const { safety, ids } = snapshot;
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

  const { related, discontinued, serious, fatal, groups } = plan.safety ?? {};
  const flagged = (flag: Flag) => events.filter(FLAGS[flag]);
  const overview: SafetyResult['overview'] = {
    any: countsOf(events),
    serious: countsOf(flagged('serious')),
    fatal: countsOf(flagged('fatal')),
    ...(related && { related: countsOf(flagged('related')) }),
    ...(related && (serious ?? fatal) && { seriousRelated: countsOf(flagged('seriousRelated')) }),
    ...(discontinued && { discontinued: countsOf(flagged('discontinued')) }),
  };
  const listed = (flag: Flag) =>
    flagged(flag).map((event): ListedEvent => ({
      id: ids[event.subject],
      arm: names[received[event.subject] ?? CONTROL],
      date: event.day === null ? null : isoDate(event.day),
      term: event.term,
      severity: event.severity,
      fatal: event.fatal,
      ...(related && { related: event.related }),
    }));
  const exposure = exposureByArm(names, safety);
  const dead = deathsIn(safety).filter(({ days }) => days.record !== undefined || days.event !== undefined);
  const special = Object.entries(groups ?? {}).map(([name, codes]) => {
    const first = firstDays(eventsOfGroup(events, codes));
    return { name, arms: ratesOf(names, safety, first), curves: timesToFirst(names, snapshot, safety, first) };
  });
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
      deaths: dead.filter(({ subject }) => received[subject] === index).length,
      ...(overview.related && { withRelated: overview.related.subjects[arm] }),
      ...(overview.discontinued && { discontinued: overview.discontinued.subjects[arm] }),
      ...(exposure && { years: exposure[index].years }),
    })),
    severities,
    overview,
    systems: commonestFirst(
      bySystem.map(([system, own]) => ({ system, ...countsOf(own) })),
      ({ system }) => system,
    ),
    terms: commonestFirst(terms, ({ term }) => term),
    listing: listed('serious'),
    ...(discontinued && { endings: listed('discontinued') }),
    deaths: summariseDeaths(names, snapshot, safety),
    ...(exposure && {
      exposure,
      rates: (Object.keys(overview) as Flag[]).map((flag) => ({
        flag,
        arms: ratesOf(names, safety, firstDays(flagged(flag))),
      })),
    }),
    ...(groups && {
      special,
      groups: Object.fromEntries(
        special.map(({ name, arms }) => [name, Object.fromEntries(arms.map(({ arm, ...rate }) => [arm, rate]))]),
      ),
    }),
  };
}
