// Marginal models (DeMets and Lan, 1994): the arms are compared at each visit on all its values, and the comparisons are
// averaged. Each subject's terms are summed before they are squared, so no law is assumed for the visits of one subject.
import { repeated } from '../../endpoints/repeated/index.ts';
import type { RepeatedData } from '../../endpoints/repeated/keys.ts';
import { smallest, sum } from '../../numerics/arrays.ts';
import { type Comparison, type Counts, fromEstimate, type StatisticInput, unavailable } from '../comparison.ts';
import type { ByArm } from '../picture.ts';
import { margin, phrase } from './keys.ts';
import { levelOfMean } from './levels-of-means.ts';
import { meanOf, varianceOfMean } from './two-samples.ts';
import { cautionsAt, splitByArm, subjectsWithAny, tooFewAt, valuesByVisit, visits } from './visits.ts';

interface Keys {
  visits: number[];
  margin?: number;
}

/** A visit's estimate, and a score for each value. A subject's term is (score − their arm's mean score) / n. */
export type VisitComparison = (treated: number[], control: number[]) => { estimate: number; scores: ByArm<number[]> };

/** Terms that cancel across visits leave only rounding, which is below this share of their squares. */
const CANCELLED = 1e-20;

const plainMean = (values: number[]) =>
  levelOfMean(meanOf(values), Math.sqrt(varianceOfMean(values)), values.length - 1, values.length);

export function compareMarginally(
  input: StatisticInput<Keys, RepeatedData>,
  compare: VisitComparison,
  noVariance: string,
): Comparison {
  const { visits, margin } = input.statistic;
  const columns = valuesByVisit(input, visits);
  const subjects = subjectsWithAny(columns);
  const arms = splitByArm(input, subjects);
  const seen = columns.map((column) => arms.map((own) => own.filter((subject) => !Number.isNaN(column[subject]))));
  const values = seen.map((byArm, at) => byArm.map((own) => own.map((subject) => columns[at][subject])));
  // The harmonic mean grows with every visit, and is held down by the thinnest, as the information is.
  const amount = (arm: number) => visits.length / sum(seen.map((byArm) => 1 / byArm[arm].length));
  const counts: Counts = {
    subjects: subjects.length,
    events: null,
    notes: [],
    arms: [arms[0].length, arms[1].length],
    amounts: [amount(0), amount(1)],
  };
  const fewest = seen.map(([treated, control]) => Math.min(treated.length, control.length));
  const thinnest = fewest.indexOf(smallest(fewest));
  if (fewest[thinnest] < 2) return unavailable(counts, tooFewAt(visits[thinnest]));

  const terms = new Float64Array(columns[0].length);
  let [estimate, squares] = [0, 0];
  values.forEach(([treated, control], at) => {
    const comparison = compare(treated, control);
    estimate += comparison.estimate / visits.length;
    comparison.scores.forEach((scores, arm) => {
      const mean = meanOf(scores);
      for (let place = 0; place < scores.length; place++) {
        const term = (scores[place] - mean) / (scores.length * visits.length);
        terms[seen[at][arm][place]] += term;
        squares += term * term;
      }
    });
  });
  const variance = terms.reduce((total, term) => total + term * term, 0);
  if (!(variance > CANCELLED * squares && 1 / variance < Infinity)) return unavailable(counts, noVariance);

  const influence = new Map<string, number>();
  for (const subject of subjects) influence.set(input.snapshot.ids[subject], terms[subject]);
  const meansOf = (arm: number) => values.map((byArm) => plainMean(byArm[arm]));
  return {
    ...fromEstimate(counts, estimate, variance, { margin }),
    influence,
    cautions: cautionsAt(visits[thinnest], fewest[thinnest]),
    picture: input.skipEstimate ? undefined : { type: 'visits', label: 'Mean', visits, arms: [meansOf(0), meansOf(1)] },
  };
}

/** What both marginal statistics say of themselves. */
export const MARGINAL = {
  endpoints: [repeated],
  keys: { visits, margin },
  traits: ({ visits }: Keys) => ({ visits, anyVisit: true, byInfluence: true }),
  words: ({ visits }: Keys) => [phrase(visits.length > 1 ? 'over visits' : 'at visit', visits.map(String))],
  contrast: ({ visits }: Keys) => visits.map((visit) => ({ visit, weight: 1 / visits.length })),
};
