// The plan's parts in words.
import { armNames } from '../../plan/arms.ts';
import type { Component } from '../../plan/components.ts';
import type {
  Boundary,
  BoundaryRule,
  Endpoint,
  EndpointKind,
  Futility,
  Plan,
  PlannedDomain,
  Statistic,
  Test,
} from '../../plan/schema.ts';
import { measureOf, nullValueOf, STATISTICS } from '../../plan/statistics.ts';
import type { Declaration } from '../../rules/declarations.ts';
import { capitalised, longDate, series, significant } from './format.ts';

export const CURVE_NAMES: Record<EndpointKind, string> = {
  'time-to-event': 'proportion event-free',
  recurrent: 'mean number of events',
  repeated: 'mean',
};

export const endpointName = (plan: Plan, id: string) => plan.endpoints[id].label ?? id;

/** Whether a higher curve is the better one. */
export function higherIsBetter({ better }: Endpoint, { hazardRatio }: Component): boolean {
  return better === (hazardRatio ? 'sooner' : 'later') || better === 'higher';
}

function statisticDetails(statistic: Statistic): (string | false | undefined)[] {
  const listing = (phrase: string, names: string[] = []) => names.length > 0 && `${phrase} ${series(names)}`;
  return [
    'visit' in statistic && `at visit ${statistic.visit}`,
    'visits' in statistic && listing('over visits', statistic.visits.map(String)),
    'rho' in statistic &&
      statistic.rho + statistic.gamma > 0 &&
      `weighted with rho ${statistic.rho} and gamma ${statistic.gamma}`,
    'covariates' in statistic &&
      listing(
        'adjusted for',
        statistic.covariates.map((name) => name + (statistic.categorical.includes(name) ? ' (categories)' : '')),
      ),
    'timeDependent' in statistic &&
      listing(
        `with time-dependent, from table ${statistic.timeDependent?.table},`,
        statistic.timeDependent?.covariates,
      ),
    'strata' in statistic && listing('stratified by', statistic.strata),
    'ties' in statistic && `${capitalised(statistic.ties)}'s rule for ties`,
    'relativeRisk' in statistic && statistic.relativeRisk === 'linear' && 'linear relative risk',
    'variance' in statistic &&
      !['hypergeometric', 'model'].includes(statistic.variance) &&
      `${statistic.variance} variance`,
  ];
}

export function statisticName(test: Test): string {
  const { statistic, scores } = test;
  const margin = nullValueOf(statistic);
  const { name, ratio } = measureOf(test);
  const details = [
    ...statisticDetails(statistic),
    scores && `dose scores ${series(Object.entries(scores).map(([arm, score]) => `${score} for ${arm}`))}`,
    margin !== 0 && `against a margin of ${significant(ratio ? Math.exp(margin) : margin, 4)} for the ${name}`,
  ];
  return [STATISTICS[statistic.kind].name, ...details].filter(Boolean).join(', ');
}

export const treatmentName = (plan: Plan, { treatment, treatments, scores }: Test) =>
  scores ? 'higher doses' : series(treatments ?? [treatment ?? plan.arms.treatments[0]]);

export const comparisonName = (plan: Plan, test: Test) =>
  `${endpointName(plan, test.endpoint)}: ${test.scores ? 'trend with dose' : `${treatmentName(plan, test)} against ${plan.arms.control}`}`;

export const curveName = (plan: Plan, { endpoint, hazardRatio }: Component) =>
  hazardRatio ? 'log hazard ratio' : CURVE_NAMES[plan.endpoints[endpoint].kind];

export function componentName(plan: Plan, component: Component): string {
  const names = component.arms.map((arm) => armNames(plan)[arm]);
  return `${endpointName(plan, component.endpoint)}, ${curveName(plan, component)}: ${names.join(component.hazardRatio ? ' against ' : ' minus ')}`;
}

export function familyName(rule: BoundaryRule | Futility['rule']): string {
  switch (rule.family) {
    case 'obrien-fleming':
      return "O'Brien-Fleming type spending, on each side";
    case 'obrien-fleming-total':
      return "O'Brien-Fleming type spending of the total";
    case 'pocock':
      return 'Pocock type spending';
    case 'power':
      return `power-family spending with theta ${rule.theta}`;
    case 'hwang-shih-decani':
      return `Hwang-Shih-DeCani spending with gamma ${rule.gamma}`;
    case 'classical-pocock':
      return "Pocock's classical boundary";
    case 'classical-obrien-fleming':
      return "O'Brien and Fleming's classical boundary";
    case 'wang-tsiatis':
      return `Wang-Tsiatis boundary with delta ${rule.delta}`;
    case 'haybittle-peto':
      return [
        `Haybittle-Peto rule with ${rule.interim} at interim looks and ${rule.last ?? 'the value for the exact level'} at the last`,
        rule.leastInformation && `no test below information ${rule.leastInformation}`,
        rule.greatestInformation && `ending at information ${rule.greatestInformation}`,
      ]
        .filter(Boolean)
        .join(', ');
    case 'modified-haybittle-peto':
      return `modified Haybittle-Peto rule with epsilon ${significant(rule.epsilon, 4)}`;
    case 'conditional-power':
      return `conditional power below ${rule.threshold} under the ${rule.under === 'trend' ? 'current trend' : 'design effect'}`;
    case 'per-look':
      return `fixed shares of ${series(rule.values.map(String))}`;
  }
}

export function spendingName({ rule, spendingTime: clock }: Pick<Boundary, 'rule' | 'spendingTime'>): string {
  if (!clock) return familyName(rule);
  const by =
    clock.scale === 'calendar'
      ? `the calendar from ${longDate(clock.start)} to ${longDate(clock.end)}`
      : `${clock.scale} (${clock.planned} planned)`;
  return `${familyName(rule)}, by ${by}`;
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
