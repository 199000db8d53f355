// Keeps each band of a draft on the limits that are recommended for its curve, unless its author chose others.
import type { LimitKind } from '../../core/bands/limits.ts';
import { endpointKind } from './catalogue.ts';

/** The part of a draft's band, or of a joint band's curve, that bears on its limits. */
interface Curve {
  endpoint?: string;
  arm?: string;
  hazardRatio?: object;
  limits?: string;
  components?: Curve[];
}

interface PlanDraft {
  endpoints?: Record<string, { kind?: string } | undefined>;
  bands?: Curve[];
}

interface Advice {
  allowed: LimitKind[];
  /** Undefined for a joint band's curve that can follow its band. */
  limits: LimitKind | undefined;
}

function adviceFor(draft: PlanDraft, { endpoint = '', arm, hazardRatio }: Curve): Advice | undefined {
  const kind = endpointKind(draft.endpoints?.[endpoint]?.kind);
  if (!kind) return undefined;
  if (hazardRatio) return { allowed: ['linear'], limits: 'linear' };
  const { allowed, recommended } = kind.limits[arm === undefined ? 'twoArms' : 'oneArm'];
  return { allowed, limits: recommended };
}

/** By band and curve; those whose endpoint is not yet known are left out. */
export function limitAdvice(draft: PlanDraft): Map<Curve, Advice> {
  const advice = new Map<Curve, Advice>();
  for (const band of draft.bands ?? []) {
    const shared = adviceFor(draft, band);
    if (shared) advice.set(band, shared);
    for (const curve of band.components ?? []) {
      const own = adviceFor(draft, { ...band, ...curve });
      if (own) advice.set(curve, own.limits === shared?.limits ? { ...own, limits: undefined } : own);
    }
  }
  return advice;
}

/** Only a new curve, or one whose advice an edit has changed, is touched: an amendment must not gain a change unasked. */
export function followLimitAdvice(draft: PlanDraft, before: Map<Curve, Advice>): void {
  for (const [curve, { allowed, limits }] of limitAdvice(draft)) {
    const earlier = before.get(curve);
    if (earlier && earlier.limits === limits) continue;
    const chosen = curve.limits !== earlier?.limits && allowed.some((kind) => kind === curve.limits);
    if (chosen) continue;
    if (limits) curve.limits = limits;
    else delete curve.limits;
  }
}
