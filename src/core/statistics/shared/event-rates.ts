// Each arm's recurrent events over its follow-up.
import { DAYS_PER_UNIT } from '../../data/times.ts';
import type { RecurrentData } from '../../endpoints/recurrent/keys.ts';
import { sum } from '../../numerics/arrays.ts';
import { normalDeviate } from '../../numerics/distributions.ts';
import type { StatisticInput } from '../comparison.ts';
import type { Level, Picture } from '../picture.ts';

/** By subject. */
export function eventCounts({ followUp, subject }: RecurrentData): Float64Array {
  const counts = new Float64Array(followUp.length);
  for (const own of subject) counts[own]++;
  return counts;
}

/** The interval is for the logarithm, with the variance of the subjects' residuals, or Poisson's if that is more. */
function rateOf(counts: number[], years: number[]): Level {
  const [events, time] = [sum(counts), sum(years)];
  const value = events / time;
  const variance = Math.max(events, sum(counts.map((count, row) => (count - value * years[row]) ** 2)));
  const factor = Math.exp((normalDeviate(0.025) * Math.sqrt(variance)) / events);
  return {
    value,
    interval: events > 0 ? [value / factor, value * factor] : null,
    basis: `${events} in ${time < 1 ? time.toPrecision(2) : time.toFixed(1)} years`,
  };
}

export function ratesPicture(
  { data, endpoint, codeOf, skipEstimate }: StatisticInput<unknown, RecurrentData>,
  subjects: number[],
): Picture | undefined {
  if (skipEstimate) return undefined;
  const [counts, inYears] = [eventCounts(data), DAYS_PER_UNIT[endpoint.unit] / DAYS_PER_UNIT.years];
  const [treated, control] = [1, 0].map((code) => {
    const own = subjects.filter((subject) => codeOf(subject)?.[0] === code);
    return rateOf(
      own.map((subject) => counts[subject]),
      own.map((subject) => data.followUp[subject] * inYears),
    );
  });
  return Number.isFinite(treated.value + control.value)
    ? { type: 'levels', label: 'Observed events a subject-year', arms: [treated, control] }
    : undefined;
}
