// Enrolment, disposition, completeness of follow-up and baseline, for any group of subjects.
import { isQuantity } from '../../data/categories.ts';
import type { Screening } from '../../data/conduct.ts';
import { dayOf } from '../../data/dates.ts';
import type { Values } from '../../data/subjects.ts';
import { fold } from '../../data/table.ts';
import { currencyAmong } from '../../endpoints/currency.ts';
import type { Currency } from '../../endpoints/definition.ts';
import { tablesReadBy } from '../../endpoints/index.ts';
import type { PooledSnapshot, Snapshot } from '../../endpoints/snapshot.ts';
import { countBelow, distinctAscending, indices, sum } from '../../numerics/arrays.ts';
import { armNames } from '../../plan/arms.ts';
import { endpointReading, type Withheld, withheldBy } from '../../plan/outcome-columns.ts';
import type { Plan } from '../../plan/schema.ts';
import { categoriesOf } from '../../plan/subject-columns.ts';
import { isOfSubjects } from '../../plan/tables.ts';
import { type Deviations, deviationsAmong } from './conduct-deviations.ts';
import { type Site, sitesOf } from './conduct-sites.ts';

export interface Quantity {
  mean: number;
  deviation: number | null;
  median: number;
  least: number;
  most: number;
}

export interface Baseline {
  column: string;
  missing: number;
  quantity?: Quantity | null;
  levels?: { level: string; subjects: number }[];
}

export interface GroupConduct {
  subjects: number;
  left: { reason: string; subjects: number }[] | null;
  followUp: (Currency & { endpoint: string })[];
  baseline: Baseline[];
  deviations?: Deviations;
}

/** Every randomised subject is in just one of these. */
export type Treatment = Record<'asRandomised' | 'another' | 'none' | 'notStarted', number>;

export type ConductWithheld = Withheld & { sites?: true; deviations?: true };

export interface Conduct {
  /** Cumulative subjects at days since 1970. */
  enrolment: { day: number; subjects: number }[];
  all: GroupConduct;
  /** `treated` is there only where the plan reads the treatment received, or exposure. */
  arms: (GroupConduct & { arm: string; treated?: Treatment })[];
  /** In each arm, those who had entered and whom the plan's filter drops. */
  filteredOut?: number[];
  screening?: Screening;
  sites?: Site[];
  /** Only in a safety review as it is shown, where it leaves something out. */
  withheld?: ConductWithheld;
}

export const levelsOf = (values: Values) =>
  [...new Set(values.filter((value) => value !== null))].sort((a, b) => (a < b ? -1 : 1));

export function quantityOf(values: Values): Quantity | null {
  const sorted = values.filter((value) => typeof value === 'number').sort((a, b) => a - b);
  const n = sorted.length;
  if (n === 0) return null;
  const mean = sum(sorted) / n;
  const deviation = n > 1 ? Math.sqrt(sum(sorted.map((value) => (value - mean) ** 2)) / (n - 1)) : null;
  return {
    mean,
    deviation,
    median: (sorted[(n - 1) >> 1] + sorted[n >> 1]) / 2,
    least: sorted[0],
    most: sorted[n - 1],
  };
}

/** Every group has the same levels, so that groups can stand side by side. */
function tally(all: Values, own: Values): { level: string; subjects: number }[] {
  const groups = Map.groupBy(own, (value) => value);
  return levelsOf(all).map((level) => ({ level: String(level), subjects: groups.get(level)?.length ?? 0 }));
}

export function groupConduct(
  plan: Plan,
  snapshot: PooledSnapshot,
  keep: (subject: number) => boolean = () => true,
): GroupConduct {
  const subjects = indices(snapshot.ids.length).filter(keep);
  const within = (values: Values) => subjects.map((subject) => values[subject]);
  const { disposition, conduct } = snapshot;
  return {
    subjects: subjects.length,
    left: disposition
      ? tally(disposition, within(disposition)).map(({ level, subjects: count }) => ({
          reason: level,
          subjects: count,
        }))
      : null,
    followUp: Object.entries(snapshot.endpoints).map(([endpoint, data]) => ({
      endpoint,
      ...currencyAmong(plan.endpoints[endpoint], data, snapshot)(subjects),
    })),
    baseline: plan.baseline.map((column) => {
      const [all, own] = [snapshot.columns[column], within(snapshot.columns[column])];
      if (isQuantity(column, all, categoriesOf(plan)))
        return { column, missing: own.filter((value) => typeof value !== 'number').length, quantity: quantityOf(own) };
      return { column, missing: own.filter((value) => value === null).length, levels: tally(all, own) };
    }),
    ...(conduct?.deviations && { deviations: deviationsAmong(conduct.deviations, keep) }),
  };
}

/** Sites and deviations are efficacy results too, where an endpoint is read from them. */
export function conductWithheld(plan: Plan): ConductWithheld {
  const { sites, deviations, endpoints } = plan;
  const isAnOutcome = ({ table, date, category, important }: NonNullable<Plan['deviations']>) =>
    isOfSubjects(plan, table)
      ? [date, category, important?.column].some((column) => column && endpointReading(plan, column))
      : Object.entries(endpoints).some(([id, own]) =>
          tablesReadBy(id, own).some((read) => fold(read.table) === fold(table)),
        );
  return {
    ...withheldBy(plan),
    ...(sites && endpointReading(plan, sites) ? { sites: true } : {}),
    ...(deviations && isAnOutcome(deviations) && { deviations: true }),
  };
}

export const withoutWithheld = <Group extends GroupConduct>(group: Group, withheld: ConductWithheld): Group => ({
  ...group,
  ...(withheld.deviations && { deviations: undefined }),
  left: withheld.disposition ? null : group.left,
  baseline: group.baseline.filter(({ column }) => !withheld.baseline.includes(column)),
});

/** What a safety review may show. It is applied on showing, so that it covers reviews that are stored, and they still recompute. */
export function conductForReview(plan: Plan, conduct: Conduct): Conduct {
  const withheld = conductWithheld(plan);
  if (withheld.baseline.length === 0 && !withheld.disposition && !withheld.sites && !withheld.deviations)
    return conduct;
  const [all, arms] = [
    withoutWithheld(conduct.all, withheld),
    conduct.arms.map((arm) => withoutWithheld(arm, withheld)),
  ];
  const sites = conduct.sites?.map((site) => ({
    ...site,
    leftEarly: withheld.disposition ? null : site.leftEarly,
    deviations: withheld.deviations ? null : site.deviations,
  }));
  return { ...conduct, all, arms, sites: withheld.sites ? undefined : sites, withheld };
}

export function enrolmentOf({ entry, cutoff }: PooledSnapshot): Conduct['enrolment'] {
  const days = Float64Array.from(entry).sort();
  return distinctAscending([...entry, dayOf(cutoff)]).map((day) => ({ day, subjects: countBelow(days, day + 1) }));
}

function treatmentOf(plan: Plan, { arm: randomised, safety }: Snapshot, arm: number): { treated?: Treatment } {
  if (!safety || !(plan.safety?.arm ?? safety.exposure)) return {};
  const treated = { asRandomised: 0, another: 0, none: 0, notStarted: 0 };
  for (const [subject, received] of safety.received.entries()) {
    if (randomised[subject] !== arm) continue;
    if (received === null) treated.none++;
    else if (safety.exposure?.[subject] === null) treated.notStarted++;
    else treated[received === arm ? 'asRandomised' : 'another']++;
  }
  return { treated };
}

export const conductOf = (plan: Plan, snapshot: Snapshot): Conduct => ({
  enrolment: enrolmentOf(snapshot),
  all: groupConduct(plan, snapshot),
  arms: armNames(plan).map((arm, index) => ({
    arm,
    ...groupConduct(plan, snapshot, (subject) => snapshot.arm[subject] === index),
    ...treatmentOf(plan, snapshot, index),
  })),
  ...(snapshot.filteredOut && { filteredOut: snapshot.filteredOut }),
  ...(snapshot.conduct?.screening && { screening: snapshot.conduct.screening }),
  ...(snapshot.conduct?.sites && { sites: sitesOf(plan, snapshot) }),
});

/** The plan's cumulative accrual on a day, by straight lines between its dates. */
export function plannedAccrual({ schedule }: Plan, day: number): number | undefined {
  const points = schedule?.accrual?.map(({ date, subjects }) => ({ day: dayOf(date), subjects }));
  const next = points?.findIndex((point) => point.day > day) ?? 0;
  if (!points || next <= 0) return points?.at(next)?.subjects;
  const [from, to] = [points[next - 1], points[next]];
  return from.subjects + ((to.subjects - from.subjects) * (day - from.day)) / (to.day - from.day);
}
