import type { CurveShape } from '../bands/arm-curve.ts';
import { type LimitKind, limitKindsFor } from '../bands/limits.ts';
import type { Estimator } from '../endpoints/definition.ts';
import { type EndpointKind, shapeOf } from '../endpoints/index.ts';
import type { HazardRatioCurve } from '../endpoints/time-to-event/hazard-ratio.ts';
import { armNames, CONTROL, treatmentIndex } from './arms.ts';
import type { Band, CurveKeys, Plan, PlannedDomain } from './schema.ts';

/** One curve of a band, with every default filled in. Only a joint band has more than one. */
export interface Component {
  id: string;
  endpoint: string;
  /** One arm, or the treatment and then the control. */
  arms: number[];
  domains: PlannedDomain[];
  minAtRisk: number;
  limits: LimitKind;
  estimator: Estimator;
  /** The curve is then the log hazard ratio, not a difference. */
  hazardRatio?: HazardRatioCurve;
  weight: { from: number; value: number }[];
  /** The value that the band's test is against; one arm has no test without a margin. */
  nullValue: number | null;
}

const DEFAULT_MIN_AT_RISK = 10;

export const isIncidence = ({ estimator }: Pick<CurveKeys, 'estimator'>) => estimator === 'aalen-johansen';

/** A band's curve has its endpoint's shape, unless its estimator turns it over. */
export const curveShapeOf = (endpoint: { kind: EndpointKind }, keys: Pick<CurveKeys, 'estimator'>): CurveShape =>
  shapeOf(endpoint) === 'survival' && isIncidence(keys) ? 'incidence' : shapeOf(endpoint);

export const componentKeys = (band: Band): (CurveKeys & { id: string })[] =>
  band.components?.map((own) => ({ ...band, ...own })) ?? [band];

export function componentsOf(plan: Plan, band: Band): Component[] {
  return componentKeys(band).map(({ id, endpoint, domains, arm, ...keys }) => {
    if (endpoint === undefined || domains === undefined) throw new Error(`Band ${band.id} was not validated.`);
    const oneArm = arm !== undefined;
    return {
      id,
      endpoint,
      arms: oneArm ? [armNames(plan).indexOf(arm)] : [treatmentIndex(plan, keys.treatment), CONTROL],
      domains,
      minAtRisk: keys.minAtRisk ?? DEFAULT_MIN_AT_RISK,
      limits: keys.limits ?? limitKindsFor(curveShapeOf(plan.endpoints[endpoint], keys), oneArm)[0],
      estimator: keys.estimator ?? 'kaplan-meier',
      hazardRatio: keys.hazardRatio,
      weight: keys.weight ?? [{ from: 0, value: 1 }],
      nullValue: keys.margin ?? (oneArm ? null : 0),
    };
  });
}

/** The last entry is the final look's, whenever that comes; extra interim looks repeat the last interim entry. */
export function plannedDomain({ domains }: Component, look: number, final: boolean): PlannedDomain {
  return domains[final ? domains.length - 1 : Math.max(0, Math.min(look, domains.length - 1) - 1)];
}
