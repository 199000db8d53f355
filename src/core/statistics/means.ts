// The difference in means at one visit, with Welch's variance.
import { scoreAgainstMargin } from '../models/binomial.ts';
import { defineStatistic, difference } from './definition.ts';
import { margin, visit } from './shared/keys.ts';
import { AT_ONE_VISIT, compareSamples, rowsAt, valuesAt, visitsOf, welch } from './shared/two-samples.ts';

const NOT_FOR_BINARY =
  'compares means with a margin, and every value is 0 or 1. With few events its variance is too small, so it overstates the evidence of non-inferiority. The statistic "risk-difference" is made for such data.';

export const means = defineStatistic({
  ...AT_ONE_VISIT,
  kind: 'means',
  name: 'comparison of means',
  sizedBy: 'subjects',
  keys: { visit, margin },
  measure: () => difference('difference in means'),
  traits: (statistic) => ({ visits: visitsOf(statistic), rangeOnBinary: [-1, 1], onDrawnScale: true }),
  compute: (input) => compareSamples(input, valuesAt(input, input.statistic.visit), welch(input.statistic.margin)),
  // Wald's variance shrinks to nothing as an arm's events do, though the variance at the margin does not.
  doubt({ visit, margin }, data) {
    const values = rowsAt(data, visit).map((row) => data.value[row]);
    return margin && values.length > 0 && values.every((value) => value === 0 || value === 1)
      ? NOT_FOR_BINARY
      : undefined;
  },
  cautionOnBinary({ margin = 0 }, { ones, arms, direction, boundary, sides }) {
    if (margin === 0 || Math.abs(margin) >= 1) return undefined;
    const score = direction * scoreAgainstMargin(ones, arms, margin);
    const reaches = boundary !== null && (sides === 2 ? Math.abs(score) : score) >= boundary;
    return (
      `The values are all 0 or 1, and against a margin a comparison of means does not hold its level on such data. ` +
      `Miettinen and Nurminen's z for the same margin is ${score.toFixed(3)}${boundary === null ? '' : `, which ${reaches ? 'crosses' : 'does not cross'} the boundary`}. ` +
      `The statistic "risk-difference" makes that test.`
    );
  },
  examples: [{ visit: 0 }],
});
