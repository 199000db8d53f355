// What a plan must satisfy across its keys, once each key has the right shape.
import { limitKindsFor } from '../bands/limits.ts';
import { dayOf } from '../data/dates.ts';
import { type Endpoint, hasEvents, kindOf, shapeOf } from '../endpoints/index.ts';
import { hasCompeting, NEEDS_COMPETING } from '../endpoints/time-to-event/keys.ts';
import { increasing, type Problems, quoted, repeats } from '../keys/problems.ts';
import { armNames } from './arms.ts';
import { clockProblems, ruleProblems } from './boundary-problems.ts';
import { componentKeys, curveShapeOf, isIncidence } from './components.ts';
import { graphProblems } from './graph.ts';
import { guidelineProblems } from './rule-problems.ts';
import { safetyProblems } from './safety-problems.ts';
import type { Band, CurveKeys, Plan, PlannedDomain } from './schema.ts';
import { tableProblems } from './tables.ts';
import { testProblems } from './test-problems.ts';

const endpointOf = (plan: Plan, id = ''): Endpoint | undefined =>
  Object.hasOwn(plan.endpoints, id) ? plan.endpoints[id] : undefined;

function* endpointProblems(prefix: string, endpoint: Endpoint): Problems {
  for (const { key, message } of kindOf(endpoint).problems?.(endpoint) ?? [])
    yield { key: key ? `${prefix}.${key}` : prefix, message };
  if (endpoint.kind === 'time-to-event' && !increasing([0, ...(endpoint.landmarks ?? [])]))
    yield { key: `${prefix}.landmarks`, message: 'must list times after 0 in increasing order, each once' };
}

function* referenceProblems(
  key: string,
  { endpoint, treatment, arm }: CurveKeys,
  plan: Plan,
  manyArms = false,
): Problems {
  const { treatments } = plan.arms;
  if (!endpointOf(plan, endpoint)) {
    yield { key: `${key}.endpoint`, message: `must be one of the endpoints: ${quoted(Object.keys(plan.endpoints))}` };
  }
  if (arm !== undefined) {
    if (treatment !== undefined) yield { key, message: 'takes "arm" or "treatment", not both' };
    if (!armNames(plan).includes(arm)) yield { key: `${key}.arm`, message: `must be one of ${quoted(armNames(plan))}` };
  } else if (treatment === undefined ? treatments.length > 1 && !manyArms : !treatments.includes(treatment)) {
    yield { key: `${key}.treatment`, message: `must name the arm to compare with control: ${quoted(treatments)}` };
  }
}

/** Why the times of a domain cannot be used, if they cannot. */
export function domainFault(domain: PlannedDomain): string | undefined {
  if ('from' in domain) return domain.to < domain.from ? 'ends before it starts' : undefined;
  const times = 'at' in domain ? domain.at : 'among' in domain ? domain.among : [];
  return increasing(times) ? undefined : 'must list its times in increasing order, each once';
}

function* domainProblems(key: string, { domains, arm }: CurveKeys, band: Band, plan: Plan): Problems {
  if (domains?.length !== plan.plannedLooks) {
    yield { key, message: `needs one entry for each of the ${plan.plannedLooks} planned looks` };
  }
  let dropped = false;
  for (const [index, domain] of (domains ?? []).entries()) {
    const problem = (message: string) => ({ key: `${key}[${index}]`, message });
    const fault = domainFault(domain);
    if (fault) yield problem(fault);
    if ('rule' in domain && arm !== undefined) yield problem('"largest-standardised" is for a difference, not one arm');
    if ('dropped' in domain && !band.components) yield problem('only a component of a joint band can be dropped');
    if (dropped && !('dropped' in domain)) yield problem('a dropped component cannot return');
    dropped ||= 'dropped' in domain;
  }
}

function* curveProblems(key: string, keys: CurveKeys, band: Band, plan: Plan): Problems {
  yield* referenceProblems(key, keys, plan);
  yield* domainProblems(`${key}.domains`, keys, band, plan);
  if (keys.weight && (keys.weight[0].from !== 0 || !increasing(keys.weight.map(({ from }) => from)))) {
    yield { key: `${key}.weight`, message: 'must start from 0 and list its pieces in increasing order' };
  }
  const endpoint = endpointOf(plan, keys.endpoint);
  if (!endpoint) return;
  const { kind } = endpoint;
  if (kindOf({ kind }).values) {
    yield {
      key: `${key}.endpoint`,
      message: 'has one value a subject, so no curve for a band. Its test has repeated intervals',
    };
    return;
  }
  const survival = shapeOf({ kind }) === 'survival';
  if (keys.hazardRatio && (!survival || keys.arm !== undefined || keys.estimator)) {
    yield {
      key: `${key}.hazardRatio`,
      message: 'compares two arms on a time-to-event endpoint, and takes no estimator',
    };
  }
  if (keys.hazardRatio && (keys.hazardRatio.intervals[0] !== 0 || !increasing(keys.hazardRatio.intervals))) {
    yield {
      key: `${key}.hazardRatio.intervals`,
      message: 'must list the starts of the intervals in increasing order, from 0',
    };
  }
  const allowed = keys.hazardRatio ? ['linear'] : limitKindsFor(curveShapeOf(endpoint, keys), keys.arm !== undefined);
  if (keys.limits && !allowed.includes(keys.limits)) {
    yield { key: `${key}.limits`, message: `must be one of ${quoted(allowed)} for this curve` };
  }
  if (keys.estimator && !survival) {
    yield { key: `${key}.estimator`, message: 'is only for a time-to-event endpoint' };
  }
  if (isIncidence(keys) && endpoint.kind === 'time-to-event' && !hasCompeting(endpoint)) {
    yield { key: `${key}.estimator`, message: NEEDS_COMPETING };
  }
  const least = keys.arm === undefined ? -1 : 0;
  if (survival && !keys.hazardRatio && keys.margin !== undefined && !(keys.margin > least && keys.margin < 1)) {
    yield { key: `${key}.margin`, message: `is on the scale of a probability, so must lie between ${least} and 1` };
  }
  if (!hasEvents({ kind }) && band.spendingTime?.scale === 'events') {
    yield { key: `${key}.endpoint`, message: 'has no events, so the band must spend by subjects or the calendar' };
  }
}

function* bandProblems(key: string, band: Band, plan: Plan): Problems {
  yield* ruleProblems(`${key}.`, band.alpha, band.rule, plan.plannedLooks, band.spendingTime !== undefined);
  yield* clockProblems(`${key}.`, band.spendingTime);
  yield* repeats(`${key}.components`, band.components?.map(({ id }) => id) ?? []);
  if (band.spendingTime?.scale === 'information') {
    yield {
      key: `${key}.spendingTime.scale`,
      message: 'must be events, subjects or calendar: a curve has no single information',
    };
  }
  const fault = band.mayDeclare?.domain && domainFault(band.mayDeclare.domain);
  if (fault) yield { key: `${key}.mayDeclare.domain`, message: fault };
  if (band.mayDeclare?.drop && !band.components) {
    yield { key: `${key}.mayDeclare.drop`, message: 'is only for a joint band' };
  }
  for (const [index, keys] of componentKeys(band).entries()) {
    yield* curveProblems(band.components ? `${key}.components[${index}]` : key, keys, band, plan);
  }
}

function* scheduleProblems({ schedule: { dates, accrual } = {}, plannedLooks }: Plan): Problems {
  if (dates && (dates.length !== plannedLooks || !increasing(dates.map(dayOf)))) {
    yield { key: 'schedule.dates', message: `needs one increasing date for each of the ${plannedLooks} planned looks` };
  }
  const falls = accrual?.some(({ subjects }, index) => index > 0 && subjects < accrual[index - 1].subjects);
  if (accrual && (falls || !increasing(accrual.map(({ date }) => dayOf(date))))) {
    yield { key: 'schedule.accrual', message: 'needs increasing dates, each with the total entered by then' };
  }
}

/** These are shown pooled, in the open report. */
function* baselineProblems({ baseline, subjects, safety }: Plan): Problems {
  const arms = baseline.filter((name) =>
    [subjects.arm, safety?.arm].some((own) => own?.toLowerCase() === name.toLowerCase()),
  );
  if (arms.length > 0) yield { key: 'baseline', message: `must not list a column of arms: ${quoted(arms)}` };
}

export function* inconsistencies(plan: Plan): Problems {
  yield* tableProblems(plan);
  yield* safetyProblems(plan);
  yield* baselineProblems(plan);
  yield* repeats('arms', armNames(plan));
  yield* repeats('report.sections', plan.report?.sections ?? []);
  yield* repeats(
    'tests',
    plan.tests.map(({ id }) => id),
  );
  yield* repeats(
    'bands',
    plan.bands.map(({ id }) => id),
  );
  for (const [id, endpoint] of Object.entries(plan.endpoints)) yield* endpointProblems(`endpoints.${id}`, endpoint);
  for (const [index, test] of plan.tests.entries()) {
    yield* referenceProblems(`tests[${index}]`, test, plan, Boolean(test.treatments ?? test.scores));
    yield* testProblems(index, endpointOf(plan, test.endpoint), plan);
  }
  yield* graphProblems(plan);
  yield* guidelineProblems(plan);
  yield* scheduleProblems(plan);
  for (const [index, band] of plan.bands.entries()) yield* bandProblems(`bands[${index}]`, band, plan);
}
