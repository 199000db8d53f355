// A stored result beside the same one computed today.
import { type Difference, differences } from '../../base/differences.ts';
import { CORRECTIONS, type Recomputed } from './corrections.ts';

/** JavaScript engines may differ in the last bits of exp and log, which an optimiser's stopping point magnifies. */
export const agree = (a: unknown, b: unknown) =>
  a === b ||
  (typeof a === 'number' &&
    typeof b === 'number' &&
    Math.abs(a - b) <= 1e-6 * Math.max(Math.abs(a), Math.abs(b)) + 1e-12);

/** Wording may change between versions; figures may not. */
const WORDING = ['notes', 'reason', 'reasons', 'caution', 'cautions', 'silence', 'absent'];

/** A later version may add figures; only those that were stored can differ, and a level that is not held. */
export function changedFigures(stored: object, fresh: object): Difference[] {
  return differences(stored, fresh, agree).flatMap((difference) => {
    const { key, path, before, after } = difference;
    if (before !== undefined) return path.some((name) => WORDING.includes(name)) ? [] : [difference];
    const lost = path.at(-1) === 'level' && (after as { held?: boolean } | undefined)?.held === false;
    return lost ? [{ ...difference, key: `${key}.held`, after: false }] : [];
  });
}

/** By the name of the correction since this edition that explains them; under undefined, those that none does. */
export function changesByCorrection(meeting: Recomputed, edition: number): Map<string | undefined, Difference[]> {
  const since = CORRECTIONS.filter((correction) => correction.edition > edition);
  return Map.groupBy(
    changedFigures(meeting.stored, meeting.fresh),
    (difference) => since.find((correction) => correction.explains(difference, meeting))?.name,
  );
}
