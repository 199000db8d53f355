// The difference of Kaplan and Meier's (1958) estimates at one time, with Greenwood's variance.
import { timeToEvent } from '../endpoints/time-to-event/index.ts';
import { finalSurvival } from '../models/life-table.ts';
import { defineStatistic, difference } from './definition.ts';
import { AT_A_TIME, compareCurves, marginWithin } from './shared/arm-curves.ts';

export const survivalAt = defineStatistic({
  kind: 'survival-at',
  name: 'comparison of Kaplan-Meier estimates',
  endpoints: [timeToEvent],
  keys: AT_A_TIME,
  measure: () => difference('difference in the proportion event-free', [-1, 1]),
  traits: () => ({ hasEvents: true, levelsOff: true, ofTimes: true }),
  words: ({ time }) => [`at time ${time}`],
  scope: ({ time }, unit) => ` at ${time} ${unit}`,
  problems: ({ margin }) => marginWithin(1, margin),
  compute: (input) => compareCurves(input, 'survival', finalSurvival),
  examples: [{ time: 1 }],
});
