// The difference of the areas under the arms' Kaplan-Meier curves up to a time.
import { timeToEvent } from '../endpoints/time-to-event/index.ts';
import { areaUpTo } from '../models/life-table.ts';
import { defineStatistic, difference } from './definition.ts';
import { AT_A_TIME, compareCurves, marginWithin } from './shared/arm-curves.ts';

export const restrictedMean = defineStatistic({
  kind: 'restricted-mean',
  name: 'comparison of restricted mean times',
  endpoints: [timeToEvent],
  keys: AT_A_TIME,
  measure: ({ time }) => ({ ...difference('difference in mean time event-free', [-time, time]), timed: true }),
  traits: () => ({ hasEvents: true, levelsOff: true, ofTimes: true }),
  words: ({ time }) => [`up to time ${time}`],
  scope: ({ time }, unit) => ` up to ${time} ${unit}`,
  problems: ({ time, margin }) => marginWithin(time, margin),
  compute: (input) => compareCurves(input, 'survival', (steps) => areaUpTo(steps, input.statistic.time), 'areas'),
  examples: [{ time: 1 }],
});
