// Enrolment, follow-up and deviations at each site, over all arms.
import { isoDate } from '../../data/dates.ts';
import { fold } from '../../data/table.ts';
import { currencyAmong } from '../../endpoints/currency.ts';
import type { Currency } from '../../endpoints/definition.ts';
import type { PooledSnapshot } from '../../endpoints/snapshot.ts';
import { indices, largest, smallest } from '../../numerics/arrays.ts';
import type { Plan } from '../../plan/schema.ts';
import { countDeviations, type DeviationCounts, isClassified } from './conduct-deviations.ts';

export interface Site {
  /** Null for the subjects who have none. */
  site: string | null;
  subjects: number;
  firstEntry: string;
  lastEntry: string;
  /** For any reason but completing the trial. */
  leftEarly: number | null;
  followUp: (Currency & { endpoint: string })[];
  deviations: DeviationCounts | null;
}

/** Site 9 comes before site 10, on any machine. */
const sortKey = (site: string) => site.replace(/\d+/g, (digits) => digits.padStart(20, '0')) + site;

export function sitesOf(plan: Plan, snapshot: PooledSnapshot): Site[] {
  const { entry, disposition, conduct: { sites = [], deviations } = {} } = snapshot;
  const members = Map.groupBy(indices(sites.length), (subject) => sites[subject]);
  const deviationsAt = Map.groupBy(deviations ?? [], ({ subject }) => sites[subject]);
  const classified = isClassified(deviations ?? []);
  const currencies = Object.entries(snapshot.endpoints).map(([endpoint, data]) => ({
    endpoint,
    among: currencyAmong(plan.endpoints[endpoint], data, snapshot),
  }));
  const isEarly = (reason: string | null) => reason !== null && !/^((study|trial) )?complet/.test(fold(reason));
  return [...members]
    .sort(([a], [b]) => (a !== null && (b === null || sortKey(a) < sortKey(b)) ? -1 : 1))
    .map(([site, subjects]) => {
      const days = subjects.map((subject) => entry[subject]);
      return {
        site,
        subjects: subjects.length,
        firstEntry: isoDate(smallest(days)),
        lastEntry: isoDate(largest(days)),
        leftEarly: disposition ? subjects.filter((subject) => isEarly(disposition[subject])).length : null,
        followUp: currencies.map(({ endpoint, among }) => ({ endpoint, ...among(subjects) })),
        deviations: deviations ? countDeviations(deviationsAt.get(site) ?? [], classified) : null,
      };
    });
}

export interface OpenSite extends Pick<Site, 'site' | 'subjects' | 'firstEntry' | 'lastEntry'> {
  /** The highest of `OPEN_GRADES` that the share reaches; null at a small site. */
  upToDate: { endpoint: string; atLeast: number | null }[];
}

export const SMALLEST_OPEN_SITE = 20;
export const OPEN_GRADES = [0.9, 0.75, 0];

/**
 * An exact share would give away how many await an event, and so how many have had one; at a small site, who.
 * Where nothing is due nothing is late, which must not be told apart from follow-up that is complete.
 */
export const openSite = ({ site, subjects, firstEntry, lastEntry, followUp }: Site): OpenSite => ({
  site,
  subjects,
  firstEntry,
  lastEntry,
  upToDate: followUp.map(({ endpoint, expected, current }) => ({
    endpoint,
    atLeast:
      subjects < SMALLEST_OPEN_SITE
        ? null
        : (OPEN_GRADES.find((grade) => expected === 0 || current / expected >= grade) ?? 0),
  })),
});
