// What a plan may say, but probably should not. A warning stops nothing.
import { limitKindsFor, recommendedLimits } from '../bands/limits.ts';
import { fold } from '../data/table.ts';
import { kindOf } from '../endpoints/index.ts';
import { type Problem, type Problems, quoted } from '../keys/problems.ts';
import { componentKeys, curveShapeOf } from './components.ts';
import { informationMismatch } from './design-information.ts';
import { asDesigned, graphWarnings } from './graph.ts';
import { endpointInDisposition, endpointReading, endpointsAmong, endpointsInSafety } from './outcome-columns.ts';
import { splitWarnings } from './planned-cases.ts';
import { resizeWarnings } from './rule-problems.ts';
import type { Plan } from './schema.ts';
import { overspending } from './stated-level.ts';
import { modelsOf } from './subject-columns.ts';
import { mappingOf, unusedTables } from './tables.ts';

function* limitWarnings(plan: Plan): Problems {
  for (const [index, band] of plan.bands.entries()) {
    for (const [part, { endpoint = '', arm, limits, hazardRatio, estimator }] of componentKeys(band).entries()) {
      if (limits || hazardRatio) continue;
      const [shape, oneArm] = [curveShapeOf(plan.endpoints[endpoint], { estimator }), arm !== undefined];
      const [[assumed], recommended] = [limitKindsFor(shape, oneArm), recommendedLimits(shape, oneArm)];
      if (assumed === recommended) continue;
      const risk = oneArm
        ? 'can miss their stated level when some subjects have many events'
        : 'exclude the true curve too often when events are few or the arms are unequal';
      yield {
        key: `bands[${index}]${band.components ? `.components[${part}]` : ''}.limits`,
        message: `is not given, so it means "${assumed}". Such limits ${risk}. Write "limits": "${recommended}"`,
      };
    }
  }
}

function* designWarnings(plan: Plan): Problems {
  for (const [index, test] of plan.tests.entries()) {
    const mismatch = informationMismatch(asDesigned(plan, test));
    if (mismatch) yield { key: `tests[${index}].design.information`, message: mismatch.message };
  }
}

function* descriptionWarnings(plan: Plan): Problems {
  const [counted, adverse] = [endpointInDisposition(plan), endpointsInSafety(plan)];
  if (counted !== undefined) {
    yield {
      key: 'disposition.reason',
      message: `is a column that endpoint "${counted}" reads, so safety reviews and open reports will leave out the disposition. To show deaths in a review, use safety.fatal`,
    };
  }
  if (adverse.length > 0) {
    yield {
      key: 'safety.table',
      message: `also holds the outcomes of ${quoted(adverse)}, so a safety review will show them by arm and spend no alpha. Unless they measure harm, leave their rows out with safety.where`,
    };
  }
}

/** A laboratory value or a death may well be both a measure of harm and an endpoint, and only the planner can tell. */
function* reviewWarnings(plan: Plan): Problems {
  const { laboratory, vitals, deviations } = plan;
  const { deaths, exposure } = plan.safety ?? {};
  const filtered = (key: string) => `Unless they measure harm, leave their rows out with ${key}.where`;
  const parts = [
    ['laboratory', laboratory, [laboratory?.value], filtered('laboratory')],
    ['vitals', vitals, [vitals?.value], filtered('vitals')],
    ['deviations', deviations, [deviations?.date, deviations?.category], filtered('deviations')],
    ['safety.deaths', deaths, [deaths?.date, deaths?.cause], 'Keep it only if the charter allows that'],
    ['safety.exposure', exposure && {}, [exposure?.end], 'Keep it only if the charter allows that'],
  ] as const;
  for (const [key, part, columns, remedy] of parts) {
    const shown = part ? endpointsAmong(plan, part, [...columns]) : [];
    if (shown.length > 0)
      yield {
        key,
        message: `also reads the outcomes of ${quoted(shown)}, so a safety review will show them by arm and spend no alpha. ${remedy}`,
      };
  }
}

function* measurementWarnings({ laboratory, vitals }: Plan): Problems {
  for (const [key, part] of Object.entries({ laboratory, vitals })) {
    const kept = Object.entries(part?.where ?? {}).find(([column]) => fold(column) === fold(part?.test ?? ''))?.[1];
    const wanted = [...(part?.shown ?? []), ...Object.values((key === 'laboratory' && laboratory?.liver) || {})];
    const lost = wanted.map(String).filter((test) => kept?.every((code) => fold(String(code)) !== fold(test)));
    if (lost.length > 0)
      yield { key: `${key}.where`, message: `leaves out ${quoted([...new Set(lost)])}, which the plan asks to show` };
  }
}

/** A model is the protocol's, so it is fitted as it is written, whatever the plan says of its columns elsewhere. */
function* categoryWarnings(plan: Plan): Problems {
  const categories = [...(plan.categorical ?? []), ...modelsOf(plan).flatMap(({ categorical }) => categorical)];
  for (const { key, covariates, categorical } of modelsOf(plan)) {
    const linear = covariates.filter((name) => categories.includes(name) && !categorical.includes(name));
    if (linear.length === 0) continue;
    yield {
      key: `${key}.categorical`,
      message: `does not list ${quoted(linear)}, which the plan elsewhere calls categories. If it holds numbers, this model fits it as a straight line`,
    };
  }
}

/** "Week 12" recoded as 12 is day 12, unless the endpoint is in weeks. */
function* visitWarnings(plan: Plan): Problems {
  for (const [id, endpoint] of Object.entries(plan.endpoints)) {
    const { visit = '' } = kindOf(endpoint).columns(endpoint);
    const [, meanings = {}] =
      Object.entries(mappingOf(plan, endpoint.table ?? '').recode ?? {}).find(
        ([column]) => fold(column) === fold(visit),
      ) ?? [];
    for (const [label, time] of Object.entries(meanings)) {
      const unit = (['days', 'weeks', 'months', 'years'] as const).find((own) =>
        fold(label).includes(own.slice(0, -1)),
      );
      if (!unit || unit === endpoint.unit || !time || Number(/\d+/.exec(label)?.[0]) !== Number(time)) continue;
      yield {
        key: `endpoints.${id}.unit`,
        message: `is "${endpoint.unit}", but the visit "${label}" is recoded as ${time}, which looks like ${unit}`,
      };
      break;
    }
  }
}

function* populationWarnings(plan: Plan): Problems {
  for (const [index, { where = {} }] of plan.tests.entries())
    for (const column of Object.keys(where).filter((name) => endpointReading(plan, name)))
      yield {
        key: `tests[${index}].where.${column}`,
        message: `is read by the endpoint "${endpointReading(plan, column)}". Subjects chosen by an outcome are no longer compared as randomised`,
      };
}

function* labelWarnings({ tests }: Plan): Problems {
  for (const [index, { label = '' }] of tests.entries()) {
    const twin = tests.slice(0, index).find((other) => other.label && fold(other.label) === fold(label));
    if (twin)
      yield {
        key: `tests[${index}].label`,
        message: `is also that of "${twin.id}", so reports will not tell them apart`,
      };
  }
}

export const planWarnings = (plan: Plan): Problem[] => [
  ...designWarnings(plan),
  ...splitWarnings(plan),
  ...overspending(plan, false),
  ...graphWarnings(plan),
  ...resizeWarnings(plan),
  ...limitWarnings(plan),
  ...descriptionWarnings(plan),
  ...reviewWarnings(plan),
  ...measurementWarnings(plan),
  ...categoryWarnings(plan),
  ...unusedTables(plan),
  ...visitWarnings(plan),
  ...populationWarnings(plan),
  ...labelWarnings(plan),
];
