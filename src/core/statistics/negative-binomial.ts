// The log rate ratio from each subject's count of events, with log follow-up as offset and Wald's test.
import { counted, leftOut } from '../data/findings.ts';
import { recurrent } from '../endpoints/recurrent/index.ts';
import type { RecurrentData } from '../endpoints/recurrent/keys.ts';
import { fitNegativeBinomial } from '../models/negative-binomial.ts';
import { indices, smallest, sum } from '../numerics/arrays.ts';
import { type Comparison, NO_EVENTS, type StatisticInput, unavailable } from './comparison.ts';
import { defineStatistic, ratio } from './definition.ts';
import { eventCounts, ratesPicture } from './shared/event-rates.ts';
import { adjustedFor, categoricalProblems, COVARIATE_KEYS, margin, type SharedKeys } from './shared/keys.ts';
import { completeSubjects, regressionOf } from './shared/regression.ts';
import { columnsOf, waldTest, withoutFiniteEstimate } from './shared/wald.ts';

type Input = StatisticInput<Pick<SharedKeys, 'covariates' | 'categorical'> & { margin?: number }, RecurrentData>;

const dispersionNote = (dispersion: number) =>
  dispersion === 0
    ? "The dispersion is estimated as zero, so the model is Poisson's."
    : `The dispersion is estimated as ${dispersion.toPrecision(3)}: a count's variance is its mean plus that times the mean squared.`;

function compare(input: Input, subjects: number[], notes: string[]): Comparison {
  const bySubject = eventCounts(input.data);
  const events = subjects.map((subject) => bySubject[subject]);
  const counts = { subjects: subjects.length, events: sum(events), notes };
  if (counts.events === 0) return unavailable(counts, NO_EVENTS);
  const regression = regressionOf(input, subjects);
  if (regression.reason) return unavailable(counts, regression.reason);
  const affected = regression.arm.filter((_, row) => events[row] > 0);
  const fewest = smallest([0, 1].map((arm) => affected.filter((own) => own === arm).length));
  if (fewest === 0)
    return withoutFiniteEstimate(counts, 'The rate ratio has no finite estimate: an arm has no events.');
  const exposure = new Float64Array(subjects.map((subject) => input.data.followUp[subject]));
  const fit = fitNegativeBinomial(new Float64Array(events), exposure, columnsOf(regression));
  const test = waldTest(counts, regression, fit, {
    margin: input.statistic.margin,
    telling: [affected.length, 'with an event'],
    fewest: [fewest, `${counted(fewest, 'subject')} with an event`],
  });
  return fit && test.z !== null ? { ...test, notes: [...test.notes, dispersionNote(fit.dispersion)] } : test;
}

export const negativeBinomial = defineStatistic({
  kind: 'negative-binomial',
  name: 'negative binomial regression',
  endpoints: [recurrent],
  keys: { ...COVARIATE_KEYS, margin },
  measure: () => ratio('rate ratio'),
  traits: () => ({ hasEvents: true, perEvent: 'under a quarter', needsFollowUp: true, onDrawnScale: true }),
  words: (statistic) => [adjustedFor(statistic)],
  problems: categoricalProblems,
  compute(input: Input) {
    const { statistic, snapshot, data, codeOf } = input;
    const compared = indices(data.followUp.length).filter(codeOf);
    const followed = compared.filter((subject) => data.followUp[subject] > 0);
    const { subjects, notes } = completeSubjects(snapshot, followed, statistic.covariates);
    notes.push(...leftOut(compared.length - followed.length, 'having no follow-up'));
    return { ...compare(input, subjects, notes), picture: ratesPicture(input, subjects) };
  },
  examples: [{ covariates: ['age', 'site'] }],
});
