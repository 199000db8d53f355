// Futile where conditional power falls to a threshold.
import { findRootFrom } from '../../numerics/roots.ts';
import { conditionalPower } from '../power.ts';
import { defineFamily } from './definition.ts';

export const lowPower = defineFamily({
  family: 'conditional-power',
  label: 'Conditional power',
  keys: ({ z, key }) => ({
    threshold: key(z.number().positive().lt(1), {
      label: 'Futile below a power of',
      help: 'The conditional power, between 0 and 1, below which the test is futile',
    }),
    under: key(z.enum(['design', 'trend']).default('design'), {
      label: 'Power under',
      help: 'The design effect, or the effect seen so far',
    }),
  }),
  words: ({ threshold, under }) =>
    `conditional power below ${threshold} under the ${under === 'trend' ? 'current trend' : 'design effect'}`,
  futile({ threshold, under }, { drift, information, remaining }) {
    const stages = remaining();
    const powerAt = (z: number) =>
      conditionalPower({ z, information }, stages, under === 'trend' ? z / Math.sqrt(information) : drift);
    return findRootFrom((z) => powerAt(z) - threshold, 0, 1, 30) ?? null;
  },
  byPower: ({ under }) => under,
  leastPower: ({ threshold }) => threshold,
});
