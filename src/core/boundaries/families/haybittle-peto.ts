// One value at every interim look, and the rest of alpha at the last: Lai and Su (2008), section 2.2, (7) and (18).
import { significant } from '../../base/words.ts';
import { equalStepBoundaries } from '../constants.ts';
import { defineFamily } from './definition.ts';

export const haybittlePeto = defineFamily({
  family: 'haybittle-peto',
  label: 'Haybittle-Peto',
  keys: ({ z, key }) => ({
    interim: key(z.number().min(1).max(30).default(3), {
      label: 'Interim value',
      help: 'The z needed at each interim look',
    }),
    last: key(z.number().min(1).max(30).optional(), {
      label: 'Last value',
      help: 'The z needed at the last look, in place of the one that spends the rest of alpha',
      absent: 'exact',
    }),
    leastInformation: key(z.number().positive().optional(), {
      label: 'No test below information',
      help: 'A look with less information has no boundary',
    }),
    greatestInformation: key(z.number().positive().optional(), {
      label: 'End at information',
      help: 'The first look with this much information is the last',
    }),
  }),
  words: ({ interim, last, leastInformation, greatestInformation }) =>
    [
      `Haybittle-Peto rule with ${interim} at interim looks and ${last ?? 'the value for the exact level'} at the last`,
      leastInformation && `no test below information ${leastInformation}`,
      greatestInformation && `ending at information ${greatestInformation}`,
    ]
      .filter(Boolean)
      .join(', '),
  *problems({ leastInformation = 0, greatestInformation = Infinity }) {
    if (leastInformation >= greatestInformation)
      yield { key: 'leastInformation', message: 'must be below the greatest' };
  },
  demand({ interim, last, leastInformation = 0, greatestInformation = Infinity }, { alpha }, { final, information }) {
    if (final || information >= greatestInformation)
      return last === undefined ? { level: alpha, closes: true } : { value: last, closes: true };
    if (information < leastInformation) return { reason: 'Information is below the least at which the plan tests.' };
    return { value: interim, level: alpha, closes: false };
  },
  outright: true,
  endsOnAValue: ({ last }) => last !== undefined,
  window: ({ leastInformation, greatestInformation }) => ({ least: leastInformation, greatest: greatestInformation }),
  resized: (rule, factor) => ({
    ...rule,
    leastInformation: rule.leastInformation && rule.leastInformation * factor,
    greatestInformation: rule.greatestInformation && rule.greatestInformation * factor,
  }),
});

/** The value at which equal steps spend `early` before the last look. */
const interimValue = (early: number, sides: number, looks: number) =>
  equalStepBoundaries(early, sides, Math.max(1, looks - 1), 0.5)[0];

export const modifiedHaybittlePeto = defineFamily({
  family: 'modified-haybittle-peto',
  label: 'Modified Haybittle-Peto',
  keys: ({ z, key }) => ({
    epsilon: key(z.number().positive().lt(1), {
      label: 'Share spent before the end',
      help: 'Between 0 and 1: the share of alpha, or of beta, that the interim looks spend',
    }),
  }),
  words: ({ epsilon }) => `modified Haybittle-Peto rule with epsilon ${significant(epsilon, 4)}`,
  demand: ({ epsilon }, { alpha, sides, plannedLooks }, { final }) => ({
    level: alpha,
    closes: final,
    value: final ? undefined : interimValue(epsilon * alpha, sides, plannedLooks),
  }),
  // (6b): significantly short of the design effect.
  futile: ({ epsilon }, { beta, plannedLooks, drift, information }) =>
    drift * Math.sqrt(information) - interimValue(epsilon * beta, 1, plannedLooks),
  atEqualSteps: true,
  outright: true,
});
