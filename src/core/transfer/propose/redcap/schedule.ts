// The planned times of a REDCap project's events, as far as their names tell them.
import { type Unit, unitNamed, UNITS } from '../../../data/time-scale.ts';
import { DAYS_PER_UNIT } from '../../../data/times.ts';
import { partsOfEvent } from './fields.ts';

export interface Schedule {
  unit?: Unit;
  /** By event. Null for one before entry, or of no fixed time; absent where it is still to be decided. */
  times: Map<string, number | null>;
}

/** REDCap cuts an event's name to this length, perhaps within a number. */
const LONGEST_NAME = 18;

/** "week_12", "6_month_follow_up" and "visit_2_day_14" tell a time; "cycle_2_day_1" and "week_4_6" do not. */
export function timeInName(event: string): { count: number; unit: Unit } | undefined {
  if (event.length >= LONGEST_NAME && /\d$/.test(event)) return undefined;
  const words: string[] = event.replace(/^(visit|v)_?\d+_(?=[a-z]+_?\d|\d)/, '').match(/[a-z]+|\d+/g) ?? [];
  const [numbers, units] = [words.filter((word) => /^\d/.test(word)), words.filter(unitNamed)];
  if (numbers.length !== 1 || units.length !== 1) return undefined;
  // "Month 0.5" and "Day minus 7" lose their meaning in a name.
  if (/^0\d/.test(numbers[0]) || words.some((word) => /^(minus|pre|before|prior)$/.test(word))) return undefined;
  // "2 weeks post op" runs from something other than entry.
  if (/(^|_)(post|after)(?!_?(rand|enrol|base))/.test(event)) return undefined;
  const unit = unitNamed(units[0]);
  const adjoin = Math.abs(words.indexOf(numbers[0]) - words.indexOf(units[0])) === 1;
  return unit && adjoin ? { count: Number(numbers[0]), unit } : undefined;
}

/** `events` are in order, and `entry` are those in which subjects enter. */
export function scheduleOf(events: string[], entry: string[], note: (text: string) => void): Schedule {
  const first = events.findIndex((event) => entry.includes(event));
  const times: Schedule['times'] = new Map();
  for (const [index, event] of events.entries()) {
    if (entry.includes(event)) times.set(event, 0);
    else if (index < first || /^unsched/.test(event)) times.set(event, null);
  }
  const named = events.flatMap((event) => {
    const time = times.has(event) ? undefined : timeInName(partsOfEvent(event)[0]);
    return time ? [{ event, ...time, days: time.count * DAYS_PER_UNIT[time.unit] }] : [];
  });
  // A name drops signs and points, so "Month 1.5" is month_15. The order shows it.
  const told = named.filter(({ days }, index) =>
    named.every((other, at) => at === index || (at < index ? other.days < days : other.days > days)),
  );
  const unit = UNITS.find((own) => told.some((time) => time.unit === own));
  if (unit) for (const { event, days } of told) times.set(event, Number((days / DAYS_PER_UNIT[unit]).toFixed(2)));
  const settled = events.filter((event) => times.has(event));
  if (settled.length > 0)
    note(
      `Check the events' times since entry${unit ? `, in ${unit} by their names` : ''}: ${settled.map((event) => `${event} ${times.get(event) ?? 'left out'}`).join(', ')}.`,
    );
  return { unit, times };
}
