// A test's rules as the boundary engine takes them.
import { familyOf } from '../boundaries/families/index.ts';
import type { Law } from '../boundaries/law.ts';
import { judgeAll, type Judged, type Rules, type Step, withBetaDrift } from '../boundaries/monitor.ts';
import { independentIncrements } from '../boundaries/recursion.ts';
import { spendingTimeOf } from '../boundaries/spending.ts';
import { indices } from '../numerics/arrays.ts';
import { normalDeviate } from '../numerics/distributions.ts';
import { traitsOf } from '../statistics/index.ts';
import { asDesigned } from './graph.ts';
import type { Plan, Test } from './schema.ts';
import { directionOf, nullValueOf } from './statistics.ts';
import { keeperOfTime, lastLookOf } from './turns.ts';

/** Events and subjects are taken to grow in step with information. That is given for every planned look, or for the test's own. */
export function designSteps(
  { schedule }: Pick<Plan, 'schedule'>,
  { boundary, looks }: Pick<Test, 'boundary' | 'looks'>,
  given: number[],
): Step[] {
  const scale = boundary.spendingTime?.scale;
  const information = looks && looks.length < given.length ? looks.map((look) => given[look - 1]) : given;
  return information.map((own, index) => {
    const look = looks?.[index] ?? index + 1;
    const cutoff = schedule?.dates?.[look - 1];
    const known = scale === 'information' || (scale === 'calendar' && cutoff !== undefined);
    const spendingTime = known
      ? spendingTimeOf(boundary, { cutoff: cutoff ?? '', information: own, events: 0, subjects: 0 })
      : own / information[information.length - 1];
    return { look, final: index === information.length - 1, information: own, spendingTime, z: null };
  });
}

/** A borrowed clock that goes on after the test's last look says nothing of where the test ends. */
const isOutlasted = (plan: Plan, test: Test) => lastLookOf(plan, test) < lastLookOf(plan, keeperOfTime(plan, test));

/** Such a clock is foreseen by its keeper's design, or else at equal steps. */
function onOwnClock(plan: Plan, test: Test, steps: Step[]): Step[] {
  if (!isOutlasted(plan, test)) return steps;
  const keeper = keeperOfTime(plan, test);
  const kept = designSteps(plan, keeper, keeper.design?.information ?? []);
  return steps.map((step) => ({
    ...step,
    spendingTime: kept.find(({ look }) => look === step.look)?.spendingTime ?? step.look / lastLookOf(plan, keeper),
  }));
}

/** Plain data, which can be handed to a thread. */
export function plainRulesOf(plan: Plan, test: Test, sensitivity: number): Omit<Rules, 'law'> {
  const { boundary, design, statistic, looks } = asDesigned(plan, test);
  const direction = directionOf(statistic, plan.endpoints[test.endpoint].better);
  // Weights change with follow-up, so this look tells neither what information later events will bring nor what
  // the effect will do to them; the design does.
  const { weighted, levelsOff, bySize, split } = traitsOf(statistic);
  const scale = isOutlasted(plan, test) ? undefined : boundary.spendingTime?.scale;
  const dated = scale === 'calendar' && plan.schedule?.dates !== undefined;
  const unforeseen = weighted || (levelsOff && !dated);
  const steps = design ? onOwnClock(plan, test, designSteps(plan, test, design.information)) : [];
  return {
    boundary,
    plannedLooks: plan.plannedLooks,
    looks,
    effect: { margin: nullValueOf(statistic), direction, sensitivity },
    bySize,
    split,
    timed: scale !== undefined,
    paced: scale !== undefined && (scale === 'information' || !unforeseen),
    dated,
    design: design && {
      steps,
      drift: weighted
        ? (normalDeviate(boundary.alpha / boundary.sides) - normalDeviate(design.power)) /
          Math.sqrt(steps[steps.length - 1].information)
        : direction * (design.effect - nullValueOf(statistic)) * sensitivity,
    },
  };
}

export const rulesOf = (plan: Plan, test: Test, law: Law, sensitivity: number): Rules =>
  withBetaDrift({ ...plainRulesOf(plan, test, sensitivity), law });

/** At the design's information, or else at equal steps. */
export function foreseenLooks(plan: Plan, test: Test): Judged[] {
  const { rule } = test.boundary;
  const { least, greatest } = familyOf(rule).window?.(rule) ?? {};
  const [count, end] = [test.looks?.at(-1) ?? plan.plannedLooks, greatest ?? (least === undefined ? 1 : 10 * least)];
  const steps = test.design
    ? designSteps(plan, test, test.design.information)
    : indices(count)
        .map((index) => {
          const spendingTime = (index + 1) / count;
          return { look: index + 1, final: spendingTime === 1, information: spendingTime * end, spendingTime, z: null };
        })
        .filter(({ look }) => test.looks?.includes(look) ?? true);
  return judgeAll(rulesOf(plan, test, independentIncrements, 1), [], onOwnClock(plan, test, steps));
}
