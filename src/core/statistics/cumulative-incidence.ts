// The difference of Aalen and Johansen's (1978) estimates at one time, with the variance from subjects' influence terms.
import { timeToEvent } from '../endpoints/time-to-event/index.ts';
import { finalIncidence } from '../models/life-table.ts';
import { defineStatistic, difference } from './definition.ts';
import { AT_A_TIME, compareCurves, competingProblems, marginWithin } from './shared/arm-curves.ts';

export const cumulativeIncidence = defineStatistic({
  kind: 'cumulative-incidence',
  name: 'comparison of cumulative incidences',
  endpoints: [timeToEvent],
  keys: AT_A_TIME,
  measure: () => difference('difference in cumulative incidence', [-1, 1]),
  traits: () => ({ hasEvents: true, levelsOff: true }),
  words: ({ time }) => [`at time ${time}`],
  scope: ({ time }, unit) => ` at ${time} ${unit}`,
  *problems({ margin }, endpoint) {
    yield* competingProblems(endpoint, 'survival-at');
    yield* marginWithin(1, margin);
  },
  compute: (input) => compareCurves(input, 'incidence', finalIncidence),
  examples: [{ time: 1 }],
});
