import { armNames, CONTROL, treatmentIndex } from './arms.ts';
import type { Band, CurveKeys, EndpointKind, HazardRatioCurve, Plan, PlannedDomain } from './schema.ts';

export type LimitKind = NonNullable<CurveKeys['limits']>;
export type Estimator = NonNullable<CurveKeys['estimator']>;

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

/** The first of each list is the default. */
export function limitKindsFor(kind: EndpointKind, oneArm: boolean): LimitKind[] {
  if (kind === 'repeated') return ['student', 'linear'];
  if (!oneArm) return ['linear', 'gamma', 'mid-gamma'];
  return kind === 'recurrent' ? ['gamma', 'linear', 'mid-gamma'] : ['gamma', 'linear'];
}

/**
 * The limits that hold their level best, for new plans; the defaults stay, so that a locked plan keeps its meaning.
 * A log hazard ratio has no choice of limits.
 */
export function recommendedLimits(kind: EndpointKind, oneArm: boolean): LimitKind {
  if (kind === 'repeated') return 'student';
  return oneArm && kind === 'time-to-event' ? 'gamma' : 'mid-gamma';
}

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
      limits: keys.limits ?? limitKindsFor(plan.endpoints[endpoint].kind, oneArm)[0],
      estimator: keys.estimator ?? 'kaplan-meier',
      hazardRatio: keys.hazardRatio,
      weight: keys.weight ?? [{ from: 0, value: 1 }],
      nullValue: keys.margin ?? (oneArm ? null : 0),
    };
  });
}
