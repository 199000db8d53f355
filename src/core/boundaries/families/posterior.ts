// A Bayesian rule on the split of cases, as vaccine protocols have it.
import { series } from '../../base/words.ts';
import { increasing } from '../../keys/problems.ts';
import { betaTail } from '../../numerics/distributions.ts';
import { largestWith } from '../counts.ts';
import { defineFamily } from './definition.ts';

const posteriorChance = (
  { prior: [a, b] }: { prior: number[] },
  { treatment, total, chance }: Record<'treatment' | 'total' | 'chance', number>,
) => betaTail(chance, a + treatment, b + total - treatment, 'lower');

export const posterior = defineFamily({
  family: 'posterior',
  label: 'Posterior chance, for a case split',
  keys: ({ z, key }) => ({
    prior: key(z.array(z.number().min(1e-6).max(1e6)).length(2), {
      label: 'Beta prior',
      help: 'The two parameters of the beta prior on the chance that a case is on treatment',
      example: '0.700102, 1',
    }),
    thresholds: key(z.array(z.number().min(0.5).lt(1)).min(1), {
      label: 'Thresholds, one a look',
      help: 'The posterior chance of being better than the margin that each planned look must exceed',
      example: '0.995, 0.995, 0.986',
    }),
    cases: key(z.array(z.number().int().min(1).max(100_000)).min(1).optional(), {
      label: 'Planned cases, one a look',
      help: "The cases expected by each planned look, from which the rule's whole level is foreseen",
      example: '62, 120, 164',
    }),
  }),
  words: ({ prior: [a, b], thresholds }) =>
    `posterior chance above ${series(thresholds.map(String))}, from a beta(${a}, ${b}) prior`,
  *problems({ thresholds, cases }, _, looks) {
    if (thresholds.length !== looks)
      yield { key: 'thresholds', message: `needs one value for each of the ${looks} planned looks` };
    if (cases && (cases.length !== looks || !increasing(cases)))
      yield { key: 'cases', message: `needs one increasing number for each of the ${looks} planned looks` };
  },
  posteriorChance,
  mostCases(rule, cases, { look, final }) {
    const { thresholds } = rule;
    const threshold = thresholds[(final ? thresholds.length : Math.min(look, thresholds.length)) - 1];
    return largestWith((treatment) => posteriorChance(rule, { ...cases, treatment }) > threshold, cases.total);
  },
  plannedCases: ({ cases }) => cases,
  tied: true,
  outright: true,
  endsOnAValue: () => true,
});
