// A snapshot's adverse events, exposure and deaths.

export interface AdverseEvent {
  subject: number;
  day: number | null;
  term: string;
  system: string;
  severity: string;
  serious: boolean;
  fatal: boolean;
  /** Each only where the plan has its key. */
  related?: boolean;
  discontinued?: boolean;
}

/** `safety.deaths`, a reason for leaving and a fatal event, in the order in which their dates are trusted. */
export const DEATH_SOURCES = ['record', 'leaving', 'event'] as const;
export type DeathSource = (typeof DEATH_SOURCES)[number];

/** Each source that tells of a death, with its date or null. An event's is its onset. */
export type DeathDates<Day> = Partial<Record<DeathSource, Day | null>>;

export interface Death {
  subject: number;
  days: DeathDates<number>;
  cause: string | null;
  /** The fatal event began by the cut-off, and another source dates the death after it. */
  later?: true;
}

export interface SafetyData {
  /** Each subject's arm by treatment received; null for one who was not treated. */
  received: (number | null)[];
  events: AdverseEvent[];
  /** Each subject's first and last day, cut at the cut-off; null for one who had not started. */
  exposure?: ({ start: number; end: number } | null)[];
  /** Of the untreated too. Older snapshots lack them. */
  deaths?: Death[];
  /** Other subjects with a fatal event, in rows that `safety.where` leaves out. */
  filteredDeaths?: number;
  /** The day on which each subject left the trial, if by the cut-off. */
  left?: (number | null)[];
}

export const sourcesOf = (dates: DeathDates<unknown>) => DEATH_SOURCES.filter((source) => dates[source] !== undefined);

export const dateOfDeath = <Day>(dates: DeathDates<Day>) =>
  DEATH_SOURCES.map((source) => dates[source] ?? null).find((day) => day !== null) ?? null;

/** One for each subject, dated by the last of their fatal events and put down to them all. */
export function deathsAmong(events: Pick<AdverseEvent, 'subject' | 'day' | 'term' | 'fatal'>[]): Death[] {
  const fatal = Map.groupBy(
    events.filter((event) => event.fatal),
    ({ subject }) => subject,
  );
  return [...fatal].map(([subject, own]) => ({
    subject,
    days: {
      event:
        own
          .flatMap(({ day }) => day ?? [])
          .sort((a, b) => b - a)
          .at(0) ?? null,
    },
    cause: [...new Set(own.map(({ term }) => term))].sort().join(' + '),
  }));
}

export const deathsIn = ({ deaths, events }: SafetyData) => deaths ?? deathsAmong(events);
