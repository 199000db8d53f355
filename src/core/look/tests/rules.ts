// A test's rules as the boundary engine takes them.
import type { Law } from '../../boundaries/law.ts';
import { type Rules, type Step, withBetaDrift } from '../../boundaries/monitor.ts';
import { independentIncrements } from '../../boundaries/recursion.ts';
import { chiSquareLaw, correlatedLaw } from '../../boundaries/simulated-laws.ts';
import { spendingTimeOf } from '../../boundaries/spending.ts';
import { normalDeviate } from '../../numerics/distributions.ts';
import type { Plan, Test } from '../../plan/schema.ts';
import { directionOf, nullValueOf } from '../../plan/statistics.ts';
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

/** Events and subjects are taken to grow in step with information. */
export function designSteps(
  { schedule }: Pick<Plan, 'schedule'>,
  { boundary }: Pick<Test, 'boundary'>,
  information: number[],
): Step[] {
  const scale = boundary.spendingTime?.scale;
  return information.map((own, index) => {
    const cutoff = schedule?.dates?.[index];
    const known = scale === 'information' || (scale === 'calendar' && cutoff !== undefined);
    const spendingTime = known
      ? spendingTimeOf(boundary, { cutoff: cutoff ?? '', information: own, events: 0, subjects: 0 })
      : own / information[information.length - 1];
    return { look: index + 1, final: index === information.length - 1, information: own, spendingTime, z: null };
  });
}

/** Plain data, which can be handed to a thread. */
export function plainRulesOf(plan: Plan, test: Test, sensitivity: number): Omit<Rules, 'law'> {
  const { boundary, design, statistic } = test;
  const direction = directionOf(statistic, plan.endpoints[test.endpoint].better);
  // Weights change with follow-up, so this look tells neither what information later events will bring nor what
  // the effect will do to them; the design does.
  const { weighted, bySize, split } = traitsOf(statistic);
  const scale = boundary.spendingTime?.scale;
  return {
    boundary,
    plannedLooks: plan.plannedLooks,
    bySize,
    split,
    timed: scale !== undefined,
    paced: scale !== undefined && (scale === 'information' || !weighted),
    dated: scale === 'calendar' && plan.schedule?.dates !== undefined,
    design: design && {
      steps: designSteps(plan, test, design.information),
      drift: weighted
        ? (normalDeviate(boundary.alpha / boundary.sides) - normalDeviate(design.power)) /
          Math.sqrt(design.information[plan.plannedLooks - 1])
        : direction * (design.effect - nullValueOf(statistic)) * sensitivity,
    },
  };
}

export const rulesOf = (plan: Plan, test: Test, law: Law, sensitivity: number): Rules =>
  withBetaDrift({ ...plainRulesOf(plan, test, sensitivity), law });
