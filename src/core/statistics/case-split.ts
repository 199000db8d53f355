// The exact test for vaccines and other rare events: how the cases divide between the arms (Chan and Bohidar, 1998).
import * as z from 'zod';
import { significant } from '../base/words.ts';
import { zOfCount } from '../boundaries/counts.ts';
import { informationPerCase, splitAt } from '../boundaries/split.ts';
import { counted } from '../data/findings.ts';
import { DAYS_PER_UNIT } from '../data/times.ts';
import { timeToEvent } from '../endpoints/time-to-event/index.ts';
import type { TimeToEventData } from '../endpoints/time-to-event/keys.ts';
import type { Interval } from '../inference/interval.ts';
import { key } from '../keys/key.ts';
import { betaQuantile, gammaQuantile, normalTail, SMALLEST_PROBABILITY } from '../numerics/distributions.ts';
import { type Comparison, NO_EVENTS, type StatisticInput, unavailable } from './comparison.ts';
import { defineStatistic, ratio } from './definition.ts';
import type { Level } from './picture.ts';
import { margin } from './shared/keys.ts';

/** Clopper and Pearson's lower limit for the log odds of `own` against `other`; null for −∞. */
function leastLogOdds(own: number, other: number, tail: number): number | null {
  const share = own === 0 ? 0 : betaQuantile(tail, own, other + 1);
  return share > 0 ? Math.log(share / (1 - share)) : null;
}

/** Cases in 1,000 years at risk, with Garwood's exact interval. */
function rateOf(cases: number, years: number): Level {
  const limit = (shape: number, tail: 'lower' | 'upper') =>
    shape && (1000 * gammaQuantile(0.025, { mean: shape, variance: shape }, tail)) / years;
  return {
    value: (1000 * cases) / years,
    interval: [limit(cases, 'lower'), limit(cases + 1, 'upper')],
    basis: `${counted(cases, 'case')} in ${significant(years, 4)} person-years`,
  };
}

/** Times at risk are far from the allocation at a tenth apart, or where that alone moves z a quarter towards benefit. */
function allocationCautions(atRisk: number, allocation: number, information: number): string[] {
  const gap = Math.log(atRisk / allocation);
  if (Math.abs(gap) <= Math.log(1.1) && -gap * Math.sqrt(information) <= 0.25) return [];
  return [
    `The arms' times at risk are as ${significant(atRisk, 3)} to 1, but the test takes the planned allocation of ${significant(allocation, 3)} to 1. Its level rests on that, and the difference makes a crossing for ${gap < 0 ? 'benefit' : 'harm'} too easy and one for ${gap < 0 ? 'harm' : 'benefit'} too hard.`,
  ];
}

function compute(input: StatisticInput<{ allocation: number; margin?: number }, TimeToEventData>): Comparison {
  const { statistic, snapshot, data, codeOf } = input;
  // Treatment first.
  const [cases, times] = [new Int32Array(2), new Float64Array(2)];
  let subjects = 0;
  for (let row = 0; row < data.subject.length; row++) {
    const code = codeOf(data.subject[row]);
    if (!code) continue;
    const arm = code[0] ? 0 : 1;
    subjects++;
    times[arm] += data.time[row];
    if (data.event[row]) cases[arm]++;
  }
  const [treated, control] = cases;
  const total = treated + control;
  const counts = { subjects, events: total, notes: [] };
  const offset = Math.log(times[0] / times[1]);
  const split = {
    cases: { treatment: treated, total },
    offset,
    members: () =>
      data.subject
        .filter((subject, row) => data.event[row] && codeOf(subject))
        .map((subject) => `${snapshot.arm[subject]} ${snapshot.ids[subject]}`),
  };
  if (total === 0) return { ...unavailable(counts, NO_EVENTS), split };
  if (!Number.isFinite(offset)) return { ...unavailable(counts, 'An arm has no time at risk.'), split };

  const chances = splitAt(statistic.allocation, statistic.margin ?? 0);
  const finite = treated > 0 && control > 0;
  const comparison = {
    ...counts,
    split,
    z: -zOfCount(treated, total, chances.chance),
    information: total * informationPerCase(chances),
    estimate: finite ? Math.log(treated / control) - offset : null,
    standardError: finite ? Math.sqrt(1 / treated + 1 / control) : null,
    sensitivity: 1,
  };
  if (input.skipEstimate) return comparison;
  function interval(multiple: number): Interval {
    const tail = Math.max(SMALLEST_PROBABILITY, normalTail(Math.max(0, multiple)));
    const [lower, upper] = [leastLogOdds(treated, control, tail), leastLogOdds(control, treated, tail)];
    return [lower === null ? null : lower - offset, upper === null ? null : -upper - offset];
  }
  const rate = (arm: number) =>
    rateOf(cases[arm], (times[arm] * DAYS_PER_UNIT[input.endpoint.unit]) / DAYS_PER_UNIT.years);
  return {
    ...comparison,
    interval,
    notes: finite
      ? []
      : [
          treated === 0
            ? 'Every case is on control, so the rate ratio is 0 and its interval has only an upper limit.'
            : 'Every case is on treatment, so the rate ratio is infinite and its interval has only a lower limit. z is taken at half the chance of that split.',
        ],
    cautions: allocationCautions(times[0] / times[1], statistic.allocation, comparison.information),
    picture: { type: 'levels', label: 'Cases in 1,000 person-years', arms: [rate(0), rate(1)] },
  };
}

export const caseSplit = defineStatistic({
  kind: 'case-split',
  name: 'exact test of the case split',
  sizedBy: 'cases',
  endpoints: [timeToEvent],
  keys: {
    allocation: key(z.number().min(0.01).max(100).default(1), {
      label: 'Allocation',
      help: 'The subjects planned on treatment for each one on control',
    }),
    margin,
  },
  measure: () => ({ ...ratio('rate ratio'), complement: 'vaccine efficacy' }),
  traits: ({ allocation, margin: own = 0 }) => ({
    hasEvents: true,
    onDrawnScale: true,
    cannotEndAtOne: true,
    split: splitAt(allocation, own),
  }),
  words: ({ allocation }) => [allocation !== 1 && `allocated ${significant(allocation, 4)} to 1`],
  *problems({ margin: own = 0 }, { better }) {
    if (better === 'sooner') yield { key: 'kind', message: 'is for an event to be put off, not one to be hastened' };
    if (Math.abs(own) > 5)
      yield { key: 'margin', message: 'must lie between −5 and 5; it is the logarithm of 1 − the vaccine efficacy' };
  },
  compute,
  examples: [{}],
});
