// A band's limits and its test, once the critical value is known.
import { cautionFor } from '../../bands/cautions.ts';
import { type CriticalValue, ERROR_GOAL } from '../../bands/critical-value.ts';
import { limitsFor, possibleRange } from '../../bands/limits.ts';
import type { BandResult, ComponentResult, CurvePoint, Stretch } from '../result.ts';
import type { PreparedBand, PreparedComponent } from './prepare.ts';

/** `end` is where the last point of a step curve stops holding; a curve on separate times has none. */
function stretchesExcluding(curve: CurvePoint[], value: number, end: number | null): Stretch[] {
  const stretches: Stretch[] = [];
  let open: Stretch | undefined;
  curve.forEach(({ time, lower, upper }, index) => {
    const side = lower !== null && lower > value ? 'above' : upper !== null && upper < value ? 'below' : undefined;
    const to = end === null ? time : (curve.at(index + 1)?.time ?? end);
    if (open && open.side === side) open.to = to;
    else {
      open = side && { from: time, to, side };
      if (open) stretches.push(open);
    }
  });
  return stretches;
}

function finishComponent(prepared: PreparedComponent, criticalValue?: number): ComponentResult {
  const { component, shape, points, domain, dropped, silence, selection, atRisk } = prepared;
  const limits = limitsFor(component.limits, shape);
  const curve = points.map((point) => {
    const interval = criticalValue === undefined ? null : limits(point, criticalValue * point.weight);
    const { time, estimate, standardError } = point;
    return {
      time,
      estimate: Number.isNaN(estimate) ? null : estimate,
      standardError,
      lower: interval?.[0] ?? null,
      upper: interval?.[1] ?? null,
    };
  });
  // What is excluded is read from the limits as computed, so clipping them changes no decision.
  const [least, most] = possibleRange(component, shape);
  const clip = (limit: number | null) => (limit === null ? null : Math.min(most, Math.max(least, limit)));
  const end = shape !== 'mean' && domain && 'to' in domain ? domain.to : null;
  return {
    id: component.id,
    silence,
    caution: criticalValue === undefined ? null : (cautionFor(component, shape, points, prepared.unit) ?? null),
    domain,
    dropped,
    selection,
    atRisk,
    curve: curve.map((point) => ({ ...point, lower: clip(point.lower), upper: clip(point.upper) })),
    excludesZero: component.arms.length === 2 ? stretchesExcluding(curve, 0, end).length > 0 : null,
    stretches: component.nullValue === null ? [] : stretchesExcluding(curve, component.nullValue, end),
  };
}

/** Stagewise ordering: an earlier rejection is more extreme than anything later, and a larger statistic within a look. */
function testOf(
  band: PreparedBand,
  components: ComponentResult[],
  { observedShare }: CriticalValue,
): BandResult['test'] {
  const statistic = band.question?.observed ?? null;
  if (statistic === null || observedShare === null) return null;
  const rejected = components.some(({ stretches }) => stretches.length > 0);
  const simulated = band.spent + (1 - band.spent) * observedShare;
  // Monte Carlo error must not put the p-value on the other side of the decision.
  const pValue = rejected ? Math.min(simulated, band.cumulative) : Math.max(simulated, band.cumulative * (1 + 1e-6));
  return { statistic, rejected, pValue: band.earlierPValue ?? pValue };
}

export function finishBand({ band, found }: { band: PreparedBand; found?: CriticalValue }): BandResult {
  const components = band.components.map((component) => finishComponent(component, found?.value));
  const notes = [...band.notes];
  if (band.question && !found) notes.push('Too few replicates repeat the choices of domain to give a critical value.');
  if (!found) notes.push('The band says nothing at this look and spends nothing.');
  else if (found.error >= ERROR_GOAL)
    notes.push(`The critical value's Monte Carlo error could not be brought under ${ERROR_GOAL}.`);
  const test = found ? testOf(band, components, found) : null;
  if (test && !test.rejected && band.earlierPValue !== null)
    notes.push("The band's test rejected at an earlier look, though not at this one. Its p-value stays that look's.");
  return {
    id: band.id,
    spendingTime: band.spendingTime,
    alphaSpent: found ? band.cumulative : band.spent,
    criticalValue: found?.value ?? null,
    monteCarloError: found?.error ?? null,
    replicates: found?.replicates ?? 0,
    method: found?.method ?? null,
    test,
    components,
    notes,
  };
}
