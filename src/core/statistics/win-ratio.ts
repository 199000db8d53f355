// The win ratio of Pocock and others (2012) over all pairs, with the variance of Bebu and Lachin (2016).
import * as z from 'zod';
import { counted } from '../data/findings.ts';
import type { Endpoint, EndpointData } from '../endpoints/index.ts';
import { outcome } from '../endpoints/outcome/index.ts';
import { timeToEvent } from '../endpoints/time-to-event/index.ts';
import type { TimeToEventData } from '../endpoints/time-to-event/keys.ts';
import { key } from '../keys/key.ts';
import { type Problems, repeats } from '../keys/problems.ts';
import { text } from '../keys/values.ts';
import { type Ranges, reversed, type Tally, tallyPairs } from '../models/pairwise.ts';
import { sum } from '../numerics/arrays.ts';
import { type Comparison, fromEstimate, type StatisticInput, unavailable } from './comparison.ts';
import { defineStatistic, ratio } from './definition.ts';
import { margin } from './shared/keys.ts';

/** That of a log ratio of ten events to ten. */
const GREAT_VARIANCE = 0.2;
const FEW_SUBJECTS = 15;
/** Below this, the terms are rounding error. */
const NO_VARIANCE = 1e-20;

const THIS_LOOK = "The win ratio changes with follow-up, so an interval or a margin concerns this look's ratio.";

interface Own {
  then: string[];
  margin?: number;
}

/** A subject without a row could lie anywhere, so beats nobody and is beaten by nobody. */
function rangesOf(data: EndpointData, { better }: Endpoint, subjects: number[], everyone: number) {
  const rowOf = new Int32Array(everyone).fill(-1);
  data.subject.forEach((subject, row) => (rowOf[subject] = row));
  const [low, high] = [-Infinity, Infinity].map((end) => new Float64Array(subjects.length).fill(end));
  let unknown = 0;
  subjects.forEach((subject, place) => {
    const row = rowOf[subject];
    if (row < 0) unknown++;
    else if ('value' in data) low[place] = high[place] = data.value[row];
    else if ('event' in data && data.event[row]) low[place] = high[place] = data.time[row];
    // One who is censored at a time is free of the event until the very next number.
    else low[place] = data.time[row] * (1 + Number.EPSILON) + Number.MIN_VALUE;
  });
  const ranges: Ranges = { low, high };
  return { ...(better === 'later' || better === 'higher' ? ranges : reversed(ranges)), unknown };
}

/** (w(i) / W − l(i) / L) / n, in which the numbers of pairs cancel. */
const termsOf = ({ won, lost }: Pick<Tally, 'won' | 'lost'>, wins: number, losses: number) =>
  won.map((own, place) => own / wins - lost[place] / losses);

function compute(input: StatisticInput<Own, TimeToEventData>): Comparison {
  const { statistic, snapshot, data, endpoint, endpoints, codeOf, skipEstimate } = input;
  const arms = [1, 0].map((code) => data.subject.filter((subject) => codeOf(subject)?.[0] === code));
  const criteria = [
    { id: Object.keys(endpoints).find((id) => endpoints[id] === endpoint) ?? '', data, endpoint },
    ...statistic.then.map((id) => ({ id, data: snapshot.endpoints[id], endpoint: endpoints[id] })),
  ];
  const [treated, control] = arms.map((subjects) =>
    criteria.map((own) => rangesOf(own.data, own.endpoint, subjects, snapshot.ids.length)),
  );
  const counts = {
    subjects: arms[0].length + arms[1].length,
    events: data.subject.filter((subject, row) => data.event[row] && codeOf(subject)).length,
    notes: criteria.flatMap(({ id, data: own }, level) => {
      const unknown = treated[level].unknown + control[level].unknown;
      const competing =
        'event' in own ? own.subject.filter((subject, row) => own.competing?.[row] && codeOf(subject)).length : 0;
      return [
        unknown > 0 && `"${id}" decides no pair of the ${counted(unknown, 'subject')} with no value for it.`,
        competing > 0 &&
          `On "${id}", a competing event only ends follow-up, and is no loss; ${counted(competing, 'subject')} had one.`,
      ].filter((note) => note !== false);
    }),
  };
  const tally = tallyPairs(treated, control);
  const [wins, losses] = [sum(tally.levels.map((own) => own.wins)), sum(tally.levels.map((own) => own.losses))];
  const ties = arms[0].length * arms[1].length - wins - losses;
  const levels = tally.levels.map((own, level) => ({ endpoint: criteria[level].id, ...own }));
  const shown: Pick<Comparison, 'reported' | 'picture'> = {
    reported: { wins, losses, ties },
    picture: skipEstimate || wins + losses + ties === 0 ? undefined : { type: 'wins', levels, ties },
  };
  const without = (reason: string) => ({ ...unavailable(counts, reason), ...shown });
  const fewest = Math.min(arms[0].length, arms[1].length);
  if (fewest < 2) return without('An arm has fewer than two subjects.');
  if (wins + losses === 0) return without('No pair has been decided yet.');
  if (wins === 0 || losses === 0)
    return without(
      `The ${wins === 0 ? 'control' : 'treatment'} has won every pair that is decided, so the win ratio has no finite logarithm.`,
    );

  const opposed = tallyPairs(control, treated);
  const terms = [termsOf(tally, wins, losses), termsOf({ won: opposed.lost, lost: opposed.won }, wins, losses)];
  const variance = sum(terms.map((own) => own.reduce((total, term) => total + term * term, 0)));
  if (variance < NO_VARIANCE) return without("The subjects' shares of wins and losses do not vary.");
  const influence = new Map<string, number>();
  arms.forEach((own, arm) => own.forEach((subject, place) => influence.set(snapshot.ids[subject], terms[arm][place])));
  return {
    ...fromEstimate({ ...counts, notes: [...counts.notes, THIS_LOOK] }, Math.log(wins / losses), variance, statistic),
    ...shown,
    influence,
    cautions:
      variance > GREAT_VARIANCE || fewest < FEW_SUBJECTS
        ? ['The wins or the losses rest on few subjects, so the normal approximation to the win ratio is rough.']
        : [],
  };
}

function* problems({ then }: Own, first: Endpoint, endpoints: Record<string, Endpoint>): Problems {
  yield* repeats('then', then);
  for (const [index, id] of then.entries()) {
    const [key, endpoint] = [`then[${index}]`, Object.hasOwn(endpoints, id) ? endpoints[id] : undefined];
    if (!endpoint) yield { key, message: `names no endpoint of the plan: "${id}"` };
    else if (endpoint === first) yield { key, message: "is the test's own endpoint, on which pairs are judged first" };
    else if (endpoint.kind !== timeToEvent.kind && endpoint.kind !== outcome.kind)
      yield { key, message: `needs a time-to-event or outcome endpoint, and "${id}" is ${endpoint.kind}` };
  }
}

export const winRatio = defineStatistic({
  kind: 'win-ratio',
  name: 'win ratio test',
  endpoints: [timeToEvent],
  keys: {
    then: key(z.array(text).max(20).default([]), {
      label: 'Then these endpoints',
      help: 'The ids of the times to event and outcomes on which a pair that is still undecided is judged, in order',
      input: 'endpoints',
    }),
    margin,
  },
  measure: () => ratio('win ratio'),
  traits: ({ then }) => ({ hasEvents: true, byInfluence: true, ofBenefit: true, alsoReads: then }),
  words: ({ then }) => [then.length > 0 && `with undecided pairs judged on ${then.join(', then ')}`],
  scope: ({ then }, _, nameOf) => then.map((id) => `, then ${nameOf(id)}`).join(''),
  problems,
  compute,
  examples: [{ then: ['grade'] }],
});
