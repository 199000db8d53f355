// A mean as a picture shows it.
import { counted } from '../../data/findings.ts';
import { studentDeviate } from '../../numerics/distributions.ts';
import type { Level } from '../picture.ts';

export function levelOfMean(value: number, standardError: number, degrees: number, subjects: number): Level {
  const half = degrees >= 1 ? studentDeviate(0.025, degrees) * standardError : NaN;
  return {
    value,
    interval: half > 0 && half < Infinity ? [value - half, value + half] : null,
    basis: counted(subjects, 'subject'),
  };
}
