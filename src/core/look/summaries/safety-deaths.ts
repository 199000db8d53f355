// Deaths from all sources, by treatment received.
import { dayOf, isoDate } from '../../data/dates.ts';
import { dateOfDeath, type DeathDates, deathsIn, type SafetyData, sourcesOf } from '../../data/safety.ts';
import type { Subjects } from '../../data/subjects.ts';
import { type RiskCurves, riskCurves } from './safety-times.ts';

export interface ListedDeath {
  id: string;
  /** Null for a subject who was not treated. */
  arm: string | null;
  dates: DeathDates<string>;
  cause: string | null;
  /** The fatal event began by the cut-off, and the death came after it. */
  later?: true;
}

export interface DeathsResult {
  arms: { arm: string; subjects: number }[];
  listing: ListedDeath[];
  /** Other subjects with a fatal event, in rows that `safety.where` leaves out. */
  filtered: number;
  /** From entry. */
  curves: RiskCurves | null;
  /** Only in a safety review as it is shown, where the reasons for leaving are not used. */
  withheld?: true;
}

export const deathsByArm = (names: string[], listing: ListedDeath[]) =>
  names.map((arm) => ({ arm, subjects: listing.filter((death) => death.arm === arm).length }));

export function summariseDeaths(names: string[], { ids, entry, cutoff }: Subjects, safety: SafetyData): DeathsResult {
  const deaths = new Map(deathsIn(safety).map((death) => [death.subject, death]));
  const listing = [...deaths.values()].map(({ subject, days, cause, later }): ListedDeath => ({
    id: ids[subject],
    arm: names[safety.received[subject] ?? -1] ?? null,
    dates: Object.fromEntries(
      Object.entries(days).map(([source, day]) => [source, day === null ? null : isoDate(day)]),
    ),
    cause,
    ...(later && { later }),
  }));
  const end = dayOf(cutoff);
  const curves = riskCurves(
    names,
    safety,
    (subject) => deaths.has(subject),
    (subject) => {
      const death = deaths.get(subject);
      const day = death ? (death.later ? end : dateOfDeath(death.days)) : (safety.left?.[subject] ?? end);
      return day === null ? null : { days: Math.max(1, day - entry[subject] + 1), event: !!death && !death.later };
    },
  );
  return { arms: deathsByArm(names, listing), listing, filtered: safety.filteredDeaths ?? 0, curves };
}

export function withoutLeaving({ arms, listing, filtered }: DeathsResult): DeathsResult {
  const kept = listing
    .map((death) => ({
      ...death,
      dates: Object.fromEntries(Object.entries(death.dates).filter(([source]) => source !== 'leaving')),
    }))
    .filter(({ dates }) => sourcesOf(dates).length > 0);
  const names = arms.map(({ arm }) => arm);
  return { arms: deathsByArm(names, kept), listing: kept, filtered, curves: null, withheld: true };
}
