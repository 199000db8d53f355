// Hu and Lagakos (1999), section 3: where a band speaks at each look.
import { countFrom, justAfter, notAfter } from '../data/times.ts';
import { distinctAscending, largest } from '../numerics/arrays.ts';
import type { ArmCurve } from './arm-curve.ts';
import type { Contrast, ContrastPoint } from './contrast.ts';

export type FixedDomain = { from: number; to: number } | { at: number[] };

/** The candidates that `largest-standardised` compared at the previous look, and its choice. */
export interface Selection {
  among: number[];
  chosen: number;
}

/** The `largest-standardised` choice, made on the previous look's curve; null if no candidate could be judged. */
export function selectLargest(previous: Contrast, candidates: number[]): Selection | null {
  const points = candidates
    .filter((time) => previous.hasEnoughAtRisk(time))
    .map((time) => previous.at(time))
    .filter(({ standardError }) => standardError > 0);
  if (points.length === 0) return null;
  const sizes = points.map(({ estimate, standardError }) => Math.abs(estimate / standardError));
  return { among: points.map(({ time }) => time), chosen: points[sizes.indexOf(largest(sizes))].time };
}

function visitsWithin(contrast: Contrast, from: number, to: number): number[] {
  return contrast.arms[0].jumps.filter(
    (time) => notAfter(from, time) && notAfter(time, to) && contrast.hasEnoughAtRisk(time),
  );
}

/** The part of a domain where every arm involved has enough subjects; null if there is none. */
export function clipDomain(contrast: Contrast, domain: FixedDomain): FixedDomain | null {
  if ('at' in domain) {
    const at = domain.at.filter((time) => contrast.hasEnoughAtRisk(time));
    return at.length > 0 ? { at } : null;
  }
  if (contrast.shape === 'mean') {
    const visits = visitsWithin(contrast, domain.from, domain.to);
    return visits.length > 0 ? { from: visits[0], to: visits[visits.length - 1] } : null;
  }
  if (!contrast.hasEnoughAtRisk(domain.from)) return null;
  const reaches = contrast.arms.map(({ exits }) => exits[exits.length - contrast.options.minAtRisk]);
  return { from: domain.from, to: Math.max(domain.from, Math.min(domain.to, ...reaches)) };
}

/**
 * Gamma limits depend on the number at risk, which counts those who leave at that very time. A point's limits
 * hold until the next point, so where over a tenth leave at once there is another just after.
 */
function riskChanges(arm: ArmCurve): number[] {
  const atRisk = (time: number) => countFrom(arm.exits, time);
  return distinctAscending(arm.exits).flatMap((time) =>
    atRisk(justAfter(time)) < 0.9 * atRisk(time) ? [time, justAfter(time)] : [time],
  );
}

/** The curve over a clipped domain: a point at its start and wherever the estimate or the limits change. */
export function pointsOn(contrast: Contrast, domain: FixedDomain): ContrastPoint[] {
  if ('at' in domain) return domain.at.map((time) => contrast.at(time));
  const { from, to } = domain;
  if (contrast.shape === 'mean') return visitsWithin(contrast, from, to).map((time) => contrast.at(time));
  const changes = [
    ...contrast.terms.flatMap(({ jumps }) => jumps),
    ...contrast.options.weight.map((piece) => piece.from),
    ...(contrast.options.limits !== 'linear' ? [...contrast.arms.flatMap(riskChanges), to] : []),
  ];
  const inside = changes.filter((time) => !notAfter(time, from) && notAfter(time, to));
  return distinctAscending([from, ...inside]).map((time) => contrast.at(time));
}
