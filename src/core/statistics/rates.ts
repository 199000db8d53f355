// The robust pseudo-score for recurrent events (Cook and Lawless, 1996): a proportional-rates score whose
// variance, and whose covariance between looks, come from the subjects' residuals under the null.
import { recurrent } from '../endpoints/recurrent/index.ts';
import type { RecurrentData } from '../endpoints/recurrent/keys.ts';
import { coxDesign } from '../models/cox/design.ts';
import { CoxModel } from '../models/cox/model.ts';
import { indices } from '../numerics/arrays.ts';
import { type Comparison, NO_EVENTS, type StatisticInput, unavailable } from './comparison.ts';
import { defineStatistic, ratio } from './definition.ts';
import { scoreTest } from './shared/score-test.ts';

function compute({ snapshot, data, codeOf, skipEstimate }: StatisticInput<unknown, RecurrentData>): Comparison {
  const subjects = indices(data.followUp.length).filter(codeOf);
  const events = indices(data.subject.length).filter((row) => codeOf(data.subject[row]));
  const counts = { subjects: subjects.length, events: events.length, notes: [] };
  if (events.length === 0) return unavailable(counts, NO_EVENTS);
  // One spell at risk for each subject, and one of no length for each event.
  const times = events.map((row) => data.time[row]);
  const subject = [...subjects, ...events.map((row) => data.subject[row])];
  const spells = {
    subject,
    start: [...subjects.map(() => -1), ...times],
    time: [...subjects.map((own) => data.followUp[own]), ...times],
    event: subject.map((_, spell) => spell >= subjects.length),
    stratum: subject.map(() => 0),
  };
  return scoreTest(new CoxModel(coxDesign(spells, codeOf, []), { robust: true }), counts, snapshot.ids, {
    skipEstimate,
  });
}

export const rates = defineStatistic({
  kind: 'rates',
  name: 'robust test of event rates',
  endpoints: [recurrent],
  keys: {},
  measure: () => ratio('rate ratio'),
  // Overdispersion lowers what an event brings.
  traits: () => ({ hasEvents: true, byInfluence: true, onDrawnScale: true, perEvent: 'under a quarter' }),
  compute,
  examples: [{}],
});
