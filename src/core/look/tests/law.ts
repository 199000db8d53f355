// How a test's looks correlate.
import type { Law } from '../../boundaries/law.ts';
import { independentIncrements } from '../../boundaries/recursion.ts';
import { chiSquareLaw, correlatedLaw } from '../../boundaries/simulated-laws.ts';
import type { Test } from '../../plan/schema.ts';
import type { Comparison } from '../../statistics/comparison.ts';
import { traitsOf } from '../../statistics/index.ts';

function covariance(a: Map<string, number>, b: Map<string, number>): number {
  let total = 0;
  for (const [id, term] of a) total += term * (b.get(id) ?? 0);
  return total;
}

/** `comparisonAt` is called only for the laws that need more of an earlier look than its information. */
export function lawOf(test: Test, comparisonAt: (look: number) => Pick<Comparison, 'influence' | 'chiSquare'>): Law {
  if (test.treatments) return chiSquareLaw((look) => comparisonAt(look).chiSquare?.information ?? []);
  if (!traitsOf(test.statistic).byInfluence) return independentIncrements;
  const known = new Map<string, number>();
  return correlatedLaw((look, other) => {
    const key = `${look} ${other}`;
    const [a, b] = [look, other].map((each) => comparisonAt(each).influence ?? new Map<string, number>());
    if (!known.has(key)) known.set(key, covariance(a, b) / Math.sqrt(covariance(a, a) * covariance(b, b)));
    return known.get(key) ?? 0;
  });
}
