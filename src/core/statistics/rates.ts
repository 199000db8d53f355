// The robust pseudo-score for recurrent events (Cook and Lawless, 1996): a proportional-rates score whose
// variance, and whose covariance between looks, come from the subjects' residuals under the null.
import * as z from 'zod';
import { recurrent } from '../endpoints/recurrent/index.ts';
import type { RecurrentData } from '../endpoints/recurrent/keys.ts';
import { key } from '../keys/key.ts';
import { text } from '../keys/values.ts';
import { coxDesign } from '../models/cox/design.ts';
import { CoxModel } from '../models/cox/model.ts';
import { stratumNumbers } from '../models/regressors.ts';
import { indices } from '../numerics/arrays.ts';
import { type Comparison, NO_EVENTS, type StatisticInput, unavailable } from './comparison.ts';
import { defineStatistic, ratio } from './definition.ts';
import { ratesPicture } from './shared/event-rates.ts';
import { margin, phrase } from './shared/keys.ts';
import { completeSubjects } from './shared/regression.ts';
import { scoreTest } from './shared/score-test.ts';

function compute(input: StatisticInput<{ strata?: string[]; margin?: number }, RecurrentData>): Comparison {
  const {
    statistic: { strata = [], margin },
    snapshot,
    data,
    codeOf,
    skipEstimate,
  } = input;
  const { subjects, notes } = completeSubjects(snapshot, indices(data.followUp.length).filter(codeOf), strata);
  const stratumOf = new Int32Array(data.followUp.length).fill(-1);
  const columns = strata.map((name) => snapshot.columns[name]);
  stratumNumbers(columns, subjects).forEach((stratum, row) => (stratumOf[subjects[row]] = stratum));
  const events = indices(data.subject.length).filter((row) => stratumOf[data.subject[row]] >= 0);
  const counts = { subjects: subjects.length, events: events.length, notes };
  if (events.length === 0) return unavailable(counts, NO_EVENTS);
  // One spell at risk for each subject, and one of no length for each event.
  const times = events.map((row) => data.time[row]);
  const subject = [...subjects, ...events.map((row) => data.subject[row])];
  const spells = {
    subject,
    start: [...subjects.map(() => -1), ...times],
    time: [...subjects.map((own) => data.followUp[own]), ...times],
    event: subject.map((_, spell) => spell >= subjects.length),
    stratum: subject.map((own) => stratumOf[own]),
  };
  const model = new CoxModel(coxDesign(spells, codeOf, []), { robust: true });
  return {
    ...scoreTest(model, counts, snapshot.ids, { margin, skipEstimate }),
    picture: ratesPicture(input, subjects),
  };
}

export const rates = defineStatistic({
  kind: 'rates',
  name: 'robust test of event rates',
  endpoints: [recurrent],
  keys: {
    // With no default, a statistic that has no strata stays equal to its copy in a stored simulation.
    strata: key(z.array(text).optional(), {
      label: 'Strata',
      help: 'Subject columns; each combination of their values is a stratum',
      input: 'subject-columns',
      absent: 'none',
    }),
    margin,
  },
  measure: () => ratio('rate ratio'),
  // Overdispersion lowers what an event brings.
  traits: () => ({ hasEvents: true, byInfluence: true, onDrawnScale: true, perEvent: 'under a quarter' }),
  words: ({ strata }) => [phrase('stratified by', strata)],
  compute,
  examples: [{}, { strata: ['site'] }],
});
