// The plan's parts in words.
import { series, significant } from '../../base/words.ts';
import type { Boundary } from '../../boundaries/boundary.ts';
import { type AnyRule, familyOf } from '../../boundaries/families/index.ts';
import { type Endpoint, kindOf } from '../../endpoints/index.ts';
import { armNames } from '../../plan/arms.ts';
import { type Component, isIncidence } from '../../plan/components.ts';
import type { Declaration } from '../../plan/declaration.ts';
import type { Plan, PlannedDomain, Test } from '../../plan/schema.ts';
import { measureOf, nullValueOf } from '../../plan/statistics.ts';
import { columnLabel } from '../../plan/tables.ts';
import { guidelineTests } from '../../plan/turns.ts';
import { statisticOf } from '../../statistics/index.ts';
import { longDate } from './format.ts';

export const endpointName = (plan: Plan, id: string) => plan.endpoints[id].label ?? id;

/** Whether a higher curve is the better one. */
export function higherIsBetter({ better }: Endpoint, component: Component): boolean {
  return better === (component.hazardRatio || isIncidence(component) ? 'sooner' : 'later') || better === 'higher';
}

const COLUMN_KEYS = ['covariates', 'categorical', 'strata'];

/** With the plan, columns go by their labels. */
export function statisticName(test: Test, plan?: Plan): string {
  const { scores } = test;
  const labelled = Object.entries(test.statistic).map(([key, value]: [string, unknown]) =>
    plan && COLUMN_KEYS.includes(key)
      ? [key, (value as string[] | undefined)?.map((column) => columnLabel(plan, column))]
      : [key, value],
  );
  const statistic = Object.fromEntries(labelled) as Test['statistic'];
  const margin = nullValueOf(statistic);
  const { name, ratio } = measureOf(test);
  const details = [
    ...(statisticOf(statistic).words?.(statistic) ?? []),
    scores && `dose scores ${series(Object.entries(scores).map(([arm, score]) => `${score} for ${arm}`))}`,
    margin !== 0 && `against a margin of ${significant(ratio ? Math.exp(margin) : margin, 4)} for the ${name}`,
  ];
  return [statisticOf(statistic).name, ...details].filter(Boolean).join(', ');
}

export const treatmentName = (plan: Plan, { treatment, treatments, scores }: Test) =>
  scores ? 'higher doses' : series(treatments ?? [treatment ?? plan.arms.treatments[0]]);

function populationName(plan: Plan, { where = {} }: Test): string {
  const conditions = Object.entries(where).map(
    ([column, codes]) => `${columnLabel(plan, column)} is ${codes.join(' or ')}`,
  );
  return conditions.length > 0 ? `, where ${series(conditions)}` : '';
}

const scopeName = (plan: Plan, { statistic, endpoint }: Test) =>
  statisticOf(statistic).scope?.(statistic, plan.endpoints[endpoint].unit, (id) => endpointName(plan, id)) ?? '';

export const comparisonName = (plan: Plan, test: Test) =>
  `${endpointName(plan, test.endpoint)}${scopeName(plan, test)}: ${test.scores ? 'trend with dose' : `${treatmentName(plan, test)} against ${plan.arms.control}`}${populationName(plan, test)}`;

/** What sets a test apart from any other of the same comparison. */
function distinction(plan: Plan, test: Test): string {
  const alike = plan.tests.filter((other) => comparisonName(plan, other) === comparisonName(plan, test));
  const ways = [
    (own: Test) => statisticOf(own.statistic).name,
    (own: Test) => statisticName(own, plan),
    ({ id }: Test) => id,
  ];
  const way = ways.find((name) => alike.filter((other) => name(other) === name(test)).length === 1);
  return alike.length > 1 && way ? ` (${way(test)})` : '';
}

export const testName = (plan: Plan, test: Test) => test.label ?? comparisonName(plan, test) + distinction(plan, test);

/** For a table that has a column for each arm. */
export const shortTestName = (plan: Plan, test: Test) =>
  test.label ??
  endpointName(plan, test.endpoint) + scopeName(plan, test) + populationName(plan, test) + distinction(plan, test);

/** Within a sentence. */
export function quotedTest(plan: Plan, id?: string): string {
  const test = plan.tests.find((own) => own.id === id);
  return `“${test ? (plan.arms.treatments.length > 1 ? testName : shortTestName)(plan, test) : id}”`;
}

export function curveName(plan: Plan, component: Component): string {
  if (component.hazardRatio) return 'log hazard ratio';
  return isIncidence(component) ? 'cumulative incidence' : kindOf(plan.endpoints[component.endpoint]).curve.name;
}

export function componentName(plan: Plan, component: Component): string {
  const names = component.arms.map((arm) => armNames(plan)[arm]);
  return `${endpointName(plan, component.endpoint)}, ${curveName(plan, component)}: ${names.join(component.hazardRatio ? ' against ' : ' minus ')}`;
}

export const familyName = (rule: AnyRule) => familyOf(rule).words(rule);

export function spendingName(
  { rule, spendingTime: clock, sides }: Pick<Boundary, 'rule' | 'spendingTime'> & { sides?: number },
  plan?: Plan,
): string {
  const family = sides === 1 ? familyName(rule).replace(/, on each side| of the total/, '') : familyName(rule);
  if (!clock) return family;
  const by =
    clock.scale === 'calendar'
      ? `the calendar from ${longDate(clock.start)} to ${longDate(clock.end)}`
      : clock.scale === 'test'
        ? `the spending time of ${plan ? quotedTest(plan, clock.test) : `test ${clock.test}`}`
        : `${clock.scale} (${clock.planned} planned)`;
  return `${family}, by ${by}`;
}

export const timeText = (time: number) => significant(time, 4);

export function domainName(domain: PlannedDomain | null, unit = ''): string {
  if (!domain) return 'none';
  if ('dropped' in domain) return 'dropped';
  if ('rule' in domain)
    return `the largest standardised difference among ${series(domain.among.map(timeText))} ${unit}`.trim();
  return `${'at' in domain ? series(domain.at.map(timeText)) : `${timeText(domain.from)} to ${timeText(domain.to)}`} ${unit}`.trim();
}

export function declarationText({ band, domain, component, alpha, drop, reason }: Declaration): string {
  const parts = [
    domain && `the domain ${domainName(domain)}${component ? ` for ${component}` : ''}`,
    alpha !== undefined && `a share of alpha of ${alpha}`,
    drop && `dropping ${series(drop)}`,
  ].filter((part) => typeof part === 'string');
  return `Declared for band ${band} before the data were loaded: ${series(parts)}. Reason: ${reason}`;
}

/** To follow "that". */
export function guidelineName(plan: Plan): string {
  const ids = guidelineTests(plan).map((id) => quotedTest(plan, id));
  if (ids.length === 1) return `${ids[0]} cross for benefit`;
  return plan.stopWhen?.all ? `${series(ids)} cross for benefit at one look` : `${ids.join(' or ')} cross for benefit`;
}
