// The stagewise ordering for a case split, exactly (Jennison and Turnbull, 2000, section 12.1).
import { countsAt, type Gate, massUpTo, shiftOdds } from '../boundaries/counts.ts';
import { findRootFrom } from '../numerics/roots.ts';

/**
 * Drifts are falls in the log odds from `chance`. Each limit counts the observed outcome against itself, as Clopper and
 * Pearson's do, and the estimate counts half of it.
 */
export function splitStagewise(gates: Gate[], count: number, total: number, chance: number, level: number) {
  /** The chance of a better outcome, with this share of the observed one. */
  function better(drift: number, share: number): number {
    const { masses, below } = countsAt(total, gates, shiftOdds(chance, -drift));
    return below + massUpTo(masses, count - 1) + share * masses[count];
  }
  const guess = Math.log((chance / (1 - chance)) * ((total - count + 0.5) / (count + 0.5)));
  const driftWith = (wanted: number, share: number) =>
    findRootFrom((drift) => better(drift, share) - wanted, guess, 0.5, 15, 1e-9) ?? null;
  const interval: [number | null, number | null] = [driftWith((1 - level) / 2, 1), driftWith((1 + level) / 2, 0)];
  return { pValue: Math.min(1, better(0, 1)), estimate: driftWith(0.5, 0.5), interval };
}
