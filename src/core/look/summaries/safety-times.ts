// Time on treatment, rates by time at risk, and the time to a first event.
import { dayOf } from '../../data/dates.ts';
import { type AdverseEvent, dateOfDeath, deathsIn, type SafetyData } from '../../data/safety.ts';
import type { Subjects } from '../../data/subjects.ts';
import { DAYS_PER_UNIT } from '../../data/times.ts';
import { countBelow, indices, largest, sum } from '../../numerics/arrays.ts';
import { ticksReaching } from '../../numerics/ticks.ts';
import { type Quantity, quantityOf } from './conduct.ts';

export interface ArmExposure {
  arm: string;
  started: number;
  years: number;
  days: Quantity | null;
}

/** `years` are at risk of a first event, and `rate` is subjects for each 100 of them. Both need an exposure. */
export interface Rate {
  arm: string;
  subjects: number;
  years: number | null;
  rate: number | null;
}

/** One minus the Kaplan–Meier estimate. The first day is day 1. */
export interface RiskCurves {
  /** The days at which those at risk are counted. */
  times: number[];
  arms: { arm: string; steps: { day: number; risk: number }[]; atRisk: number[] }[];
  /** Subjects whose event has no date, or lies outside their time at risk. */
  omitted: number;
}

/** By subject, the day of the first event; null where none of theirs has a date. */
export type FirstDays = Map<number, number | null>;

export function firstDays(events: AdverseEvent[]): FirstDays {
  const first: FirstDays = new Map();
  for (const { subject, day } of events) {
    const known = first.get(subject) ?? null;
    first.set(subject, known === null ? day : Math.min(known, day ?? known));
  }
  return first;
}

export const treatedWith = ({ received }: SafetyData, arm: number) =>
  indices(received.length).filter((subject) => received[subject] === arm);

export function exposureByArm(names: string[], safety: SafetyData): ArmExposure[] | undefined {
  const { exposure } = safety;
  if (!exposure) return undefined;
  return names.map((arm, index) => {
    const days = treatedWith(safety, index)
      .flatMap((subject) => exposure[subject] ?? [])
      .map(({ start, end }) => end - start + 1);
    return { arm, started: days.length, years: sum(days) / DAYS_PER_UNIT.years, days: quantityOf(days) };
  });
}

export function ratesOf(names: string[], safety: SafetyData, first: FirstDays): Rate[] {
  const daysAtRisk = (subject: number) => {
    const own = safety.exposure?.[subject];
    return own ? Math.max(0, Math.min(own.end, first.get(subject) ?? Infinity) - own.start + 1) : 0;
  };
  return names.map((arm, index) => {
    const treated = treatedWith(safety, index);
    const subjects = treated.filter((subject) => first.has(subject)).length;
    const years = safety.exposure ? sum(treated.map(daysAtRisk)) / DAYS_PER_UNIT.years : null;
    return { arm, subjects, years, rate: years ? (100 * subjects) / years : null };
  });
}

type Spell = { days: number; event: boolean };

/** `spellOf` gives null for a subject who was never at risk. */
export function riskCurves(
  names: string[],
  safety: SafetyData,
  withEvent: (subject: number) => boolean,
  spellOf: (subject: number) => Spell | null,
): RiskCurves {
  const treated = names.map((_, arm) => treatedWith(safety, arm));
  const spells = treated.map((own) => own.flatMap((subject) => spellOf(subject) ?? []));
  const longest = largest([1, ...spells.flat().map(({ days }) => days)]);
  const times = ticksReaching(longest).filter((time) => time <= longest && Number.isInteger(time));
  const arms = spells.map((own, index) => {
    const exits = Float64Array.from(own, ({ days }) => days).sort();
    const atRisk = (day: number) => exits.length - countBelow(exits, day);
    const byDay = Map.groupBy(
      own.filter(({ event }) => event),
      ({ days }) => days,
    );
    let free = 1;
    const steps = [...byDay]
      .sort(([a], [b]) => a - b)
      .map(([day, { length }]) => ({ day, risk: 1 - (free *= 1 - length / atRisk(day)) }));
    const last = { day: exits.at(-1) ?? 0, risk: 1 - free };
    return { arm: names[index], steps: [{ day: 0, risk: 0 }, ...steps, last], atRisk: times.map(atRisk) };
  });
  const drawn = spells.flat().filter(({ event }) => event).length;
  return { times, arms, omitted: treated.flat().filter(withEvent).length - drawn };
}

/** On treatment where the plan has an exposure; otherwise from entry until leaving, death or the cut-off. */
export function timesToFirst(names: string[], subjects: Subjects, safety: SafetyData, first: FirstDays): RiskCurves {
  const cutoff = dayOf(subjects.cutoff);
  const died = new Map(deathsIn(safety).map(({ subject, days, later }) => [subject, later ? null : dateOfDeath(days)]));
  const inTrial = (subject: number) => {
    const start = subjects.entry[subject];
    return { start, end: Math.max(start, Math.min(safety.left?.[subject] ?? cutoff, died.get(subject) ?? cutoff)) };
  };
  return riskCurves(
    names,
    safety,
    (subject) => first.has(subject),
    (subject) => {
      const [span, day] = [safety.exposure ? safety.exposure[subject] : inTrial(subject), first.get(subject)];
      if (!span || day === null || (day ?? Infinity) < span.start) return null;
      return { days: Math.min(span.end, day ?? Infinity) - span.start + 1, event: (day ?? Infinity) <= span.end };
    },
  );
}
