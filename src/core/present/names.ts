// The plan's parts in words.
import { armNames } from '../plan/arms.ts';
import type { Component } from '../plan/components.ts';
import type { Declaration } from '../plan/declarations.ts';
import type { Endpoint, EndpointKind, Plan, PlannedDomain, Spending, SpendingRule, Test } from '../plan/schema.ts';
import { longDate, series, significant } from './format.ts';

export const CURVE_NAMES: Record<EndpointKind, string> = {
  'time-to-event': 'proportion event-free',
  recurrent: 'mean number of events',
  repeated: 'mean',
};

export const endpointName = (plan: Plan, id: string) => plan.endpoints[id].label ?? id;

/** Whether a higher curve is the better one. */
export const higherIsBetter = ({ better }: Endpoint) => better === 'later' || better === 'higher';

export function statisticName({ statistic: { rho, gamma, variance, strata } }: Test): string {
  const name = rho === 0 && gamma === 0 ? 'logrank test' : `weighted logrank test (rho ${rho}, gamma ${gamma})`;
  const stratified = strata.length > 0 ? `, stratified by ${series(strata)}` : '';
  return name + stratified + (variance === 'hypergeometric' ? '' : `, ${variance} variance`);
}

export const treatmentName = (plan: Plan, { treatment }: Test) => treatment ?? plan.arms.treatments[0];

export function componentName(plan: Plan, { endpoint, arms }: Component): string {
  const names = arms.map((arm) => armNames(plan)[arm]);
  return `${endpointName(plan, endpoint)}, ${CURVE_NAMES[plan.endpoints[endpoint].kind]}: ${names.join(' minus ')}`;
}

function familyName(rule: SpendingRule): string {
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
    case 'per-look':
      return `fixed shares of ${series(rule.values.map(String))}`;
  }
}

export function spendingName({ rule, spendingTime: clock }: Spending): string {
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
