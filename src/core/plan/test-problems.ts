import { familyOf, writtenIn } from '../boundaries/families/index.ts';
import type { Endpoint } from '../endpoints/index.ts';
import { increasing, type Problems, quoted } from '../keys/problems.ts';
import { kindsWhere, statisticOf, traitsOf } from '../statistics/index.ts';
import { armNames, isArmColumn } from './arms.ts';
import { boundaryProblems, clockProblems, exactnessProblems } from './boundary-problems.ts';
import { asDesigned } from './graph.ts';
import { MOST_CASES, plannedCases } from './planned-cases.ts';
import { testRuleProblems } from './rule-problems.ts';
import type { Plan, Test } from './schema.ts';
import { directionOf, measureOf, nullValueOf } from './statistics.ts';

function* armProblems(key: string, test: Test, plan: Plan): Problems {
  const { treatment, treatments, scores, statistic, boundary } = test;
  if ([treatment, treatments, scores].filter(Boolean).length > 1)
    yield { key, message: 'takes only one of "treatment", "treatments" and "scores"' };
  if ((treatments || scores) && !statisticOf(statistic).manyArms) {
    yield {
      key: `${key}.statistic`,
      message: `must be ${kindsWhere(({ manyArms }) => manyArms)} to compare more than two arms`,
    };
  }
  const unknown = Object.keys(scores ?? {}).filter((arm) => !armNames(plan).includes(arm));
  if (unknown.length > 0) yield { key: `${key}.scores`, message: `names no arm of the plan: ${quoted(unknown)}` };
  if (scores && new Set(Object.values(scores)).size < 2)
    yield { key: `${key}.scores`, message: 'needs two different scores' };
  if (!treatments) return;
  if (new Set(treatments.filter((arm) => plan.arms.treatments.includes(arm))).size < treatments.length) {
    yield { key: `${key}.treatments`, message: `must list different ones of ${quoted(plan.arms.treatments)}` };
  }
  if (
    boundary.sides !== 2 ||
    boundary.futility ||
    test.design ||
    test.subgroups.length > 0 ||
    nullValueOf(statistic) !== 0 ||
    familyOf(boundary.rule).atEqualSteps
  ) {
    yield {
      key,
      message:
        'as a global test, must be two-sided with a spending or Haybittle-Peto rule, and no futility, design, subgroups or margin',
    };
  }
}

function* statisticProblems(
  key: string,
  { statistic, boundary, endpoint: id }: Test,
  endpoint: Endpoint,
  plan: Plan,
): Problems {
  const [definition, { hasEvents, byInfluence }] = [statisticOf(statistic), traitsOf(statistic)];
  const needed = definition.endpoints.map(({ kind }) => kind);
  if (!needed.includes(endpoint.kind))
    yield {
      key: `${key}.statistic`,
      message: `needs a ${needed.join(' or ')} endpoint, and "${id}" is ${endpoint.kind}`,
    };
  if (boundary.spendingTime?.scale === 'events' && !hasEvents) {
    yield { key: `${key}.boundary.spendingTime.scale`, message: 'cannot be events for a statistic that has none' };
  }
  if (byInfluence && boundary.futility?.binding) {
    yield {
      key: `${key}.boundary.futility.binding`,
      message: `is not available for ${statistic.kind}, whose increments are not independent`,
    };
  }
  for (const own of definition.problems?.(statistic, endpoint, plan.endpoints) ?? [])
    yield { ...own, key: `${key}.statistic.${own.key}` };
}

function* designProblems(key: string, test: Test, endpoint: Endpoint, plan: Plan): Problems {
  const { design, statistic } = test;
  if (!design) {
    const { futility } = test.boundary;
    if (futility && !writtenIn(futility.rule)) yield { key: `${key}.design`, message: 'is required for futility' };
    return;
  }
  if (![plan.plannedLooks, test.looks?.length].includes(design.information.length) || !increasing(design.information)) {
    yield {
      key: `${key}.design.information`,
      message: `needs one increasing figure for each of the ${plan.plannedLooks} planned looks${test.looks ? ", or for each of the test's own" : ''}`,
    };
  }
  if (directionOf(statistic, endpoint.better) * (design.effect - nullValueOf(statistic)) <= 0) {
    const { name, ratio } = measureOf(test);
    yield {
      key: `${key}.design.effect`,
      message: `must favour the treatment${nullValueOf(statistic) === 0 ? '' : ' more than the margin does'}; it is the ${ratio ? 'logarithm of the ' : ''}${name}`,
    };
  }
}

export function* testProblems(index: number, endpoint: Endpoint | undefined, plan: Plan): Problems {
  const [key, test] = [`tests[${index}]`, plan.tests[index]];
  const { boundary, after } = asDesigned(plan, test);
  yield* boundaryProblems(`${key}.boundary.`, boundary, plan.plannedLooks, boundary.spendingTime !== undefined);
  yield* clockProblems(`${key}.boundary.`, boundary.spendingTime);
  const { split } = traitsOf(test.statistic);
  yield* exactnessProblems(`${key}.boundary.`, boundary, split !== undefined);
  if (split && plannedCases(test, split, plan.plannedLooks)?.some((cases) => cases > MOST_CASES))
    yield { key, message: `plans more than ${MOST_CASES} cases, too many for an exact test of their split` };
  yield* armProblems(key, test, plan);
  if (after !== undefined && !plan.tests.slice(0, index).some(({ id }) => id === after)) {
    yield { key: `${key}.after`, message: 'must be the id of a test listed before this one' };
  }
  for (const column of Object.keys(test.where ?? {}))
    if (isArmColumn(plan, column))
      yield {
        key: `${key}.where.${column}`,
        message: 'cannot choose subjects by their arm; name the test\'s "treatment"',
      };
  if (!endpoint) return;
  yield* statisticProblems(key, test, endpoint, plan);
  yield* designProblems(key, test, endpoint, plan);
  for (const own of testRuleProblems(plan, test, endpoint)) yield { ...own, key: `${key}.${own.key}` };
}
