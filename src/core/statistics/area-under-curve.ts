// Trapezoids over the planned visits. Only subjects with all of them count, which keeps increments independent.
import { leftOut } from '../data/findings.ts';
import { repeated } from '../endpoints/repeated/index.ts';
import { key } from '../keys/key.ts';
import { increasing } from '../keys/problems.ts';
import { times } from '../keys/values.ts';
import { sum } from '../numerics/arrays.ts';
import { defineStatistic, difference } from './definition.ts';
import { margin, phrase } from './shared/keys.ts';
import { compareSamples, valuesAt, welch } from './shared/two-samples.ts';

export const areaUnderCurve = defineStatistic({
  kind: 'area-under-curve',
  name: 'comparison of areas under the curve',
  endpoints: [repeated],
  keys: { visits: key(times.min(2), { label: 'Visits', help: 'Two or more increasing visits' }), margin },
  measure: () => difference('difference in areas'),
  traits: ({ visits }) => ({ visits, onDrawnScale: true }),
  words: ({ visits }) => [phrase('over visits', visits.map(String))],
  *problems({ visits }) {
    if (!increasing(visits)) yield { key: 'visits', message: 'must increase' };
  },
  compute(input) {
    const { visits, margin } = input.statistic;
    const values = visits.map((visit) => valuesAt(input, visit));
    const finished = [...values[values.length - 1].keys()];
    const complete = finished.filter((subject) => values.every((atVisit) => atVisit.has(subject)));
    const valueOf = (subject: number, index: number) => values[index].get(subject) ?? 0;
    const area = (subject: number) =>
      sum(
        visits
          .slice(1)
          .map(
            (visit, index) => ((visit - visits[index]) * (valueOf(subject, index) + valueOf(subject, index + 1))) / 2,
          ),
      );
    const notes = leftOut(finished.length - complete.length, 'a missed visit before their last');
    return compareSamples(input, new Map(complete.map((subject) => [subject, area(subject)])), welch(margin), notes);
  },
  contrast: ({ visits }) =>
    visits.map((visit, index) => ({
      visit,
      weight: (visits[Math.min(index + 1, visits.length - 1)] - visits[Math.max(index - 1, 0)]) / 2,
    })),
  differenceAtMargin: ({ margin = 0, visits }) => margin / (visits[visits.length - 1] - visits[0]),
  examples: [{ visits: [0, 1] }],
});
