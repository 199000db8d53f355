// Values that are fixed in advance for equal steps: Wang and Tsiatis (1987), and its two classical members.
import { equalStepBoundaries } from '../constants.ts';
import { type Budget, defineFamily, type Demand, type Occasion } from './definition.ts';

function valueAt(delta: number, { alpha, sides, plannedLooks }: Budget, { look, final }: Occasion): Demand {
  const values = equalStepBoundaries(alpha, sides, plannedLooks, delta);
  return { value: values[final ? plannedLooks - 1 : Math.min(look, plannedLooks) - 1], closes: final };
}

const FIXED = { tied: true, atEqualSteps: true, endsOnAValue: () => true };

export const classicalPocock = defineFamily({
  family: 'classical-pocock',
  label: 'Classical Pocock',
  words: () => "Pocock's classical boundary",
  demand: (_, budget, now) => valueAt(0.5, budget, now),
  ...FIXED,
});

export const classicalObrienFleming = defineFamily({
  family: 'classical-obrien-fleming',
  label: "Classical O'Brien-Fleming",
  words: () => "O'Brien and Fleming's classical boundary",
  demand: (_, budget, now) => valueAt(0, budget, now),
  ...FIXED,
});

export const wangTsiatis = defineFamily({
  family: 'wang-tsiatis',
  label: 'Wang-Tsiatis',
  keys: ({ z, key }) => ({
    delta: key(z.number().min(-0.5).max(1), {
      label: 'Delta',
      help: "From −0.5 to 1. 0 is O'Brien and Fleming's boundary, and 0.5 Pocock's",
    }),
  }),
  words: ({ delta }) => `Wang-Tsiatis boundary with delta ${delta}`,
  demand: ({ delta }, budget, now) => valueAt(delta, budget, now),
  ...FIXED,
});
