// What the comparisons of a binary outcome share.
import type { Endpoint } from '../../endpoints/index.ts';
import type { Problems } from '../../keys/problems.ts';
import { wilsonInterval } from '../../models/binomial.ts';
import { normalDeviate } from '../../numerics/distributions.ts';
import type { Counts } from '../comparison.ts';
import type { Picture } from '../picture.ts';
import { type LevelsInput, valuedSubjects } from './levels.ts';
import { visitProblems, visitsOf } from './two-samples.ts';

export const ONLY_EVENTS = 'Every subject has the event.';

export const binaryTraits = (statistic: { visit?: number }) => ({
  visits: visitsOf(statistic),
  hasEvents: true,
  binary: true,
  bySize: true,
});

export function* binaryProblems(statistic: { kind: string; visit?: number }, endpoint: Endpoint): Problems {
  yield* visitProblems(statistic, endpoint);
  if ('levels' in endpoint && (endpoint.levels?.length ?? 2) > 2)
    yield { key: 'kind', message: `cannot be "${statistic.kind}" for an outcome with more than two levels` };
}

export function binarySubjects(input: LevelsInput, columns: string[]) {
  const found = valuedSubjects(input, columns);
  const ones: [number, number] = [0, 0];
  found.values.forEach((value, row) => (ones[found.places[row]] += value));
  return { ...found, counts: { ...found.counts, ones, events: ones[0] + ones[1] } };
}

/** Each arm's own risk, whatever the test adjusts for. */
export function risksPicture({ endpoint, skipEstimate }: LevelsInput, { ones, arms }: Counts): Picture | undefined {
  if (skipEstimate || !ones || !arms || arms.includes(0)) return undefined;
  const levelOf = (arm: number) => ({
    value: ones[arm] / arms[arm],
    interval: wilsonInterval(ones[arm], arms[arm], normalDeviate(0.025)),
    basis: `${ones[arm]} of ${arms[arm]}`,
  });
  const code = 'levels' in endpoint ? endpoint.levels?.[1] : undefined;
  const label = `Observed share with ${code === undefined ? 'the value 1' : `"${code}"`}`;
  return { type: 'levels', label, share: true, arms: [levelOf(0), levelOf(1)] };
}
