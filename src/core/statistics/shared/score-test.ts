import type { Matrix } from 'ml-matrix';
import type { CoxModel } from '../../models/cox/model.ts';
import { type Comparison, type Counts, NO_CONTRAST, unavailable } from '../comparison.ts';
import { fromScore } from './score.ts';

/** The score test of a model at a null effect, with the full fit beside it. */
export function scoreTest(
  model: CoxModel,
  counts: Counts,
  ids: string[],
  { margin = 0, skipEstimate = false },
): Comparison {
  const noted = { ...counts, notes: [...counts.notes, ...model.notes] };
  if (!model.identifiable) return unavailable(noted, NO_CONTRAST);
  const profile = model.profile(margin);
  if (!profile) return unavailable(noted, 'The fit of the covariates does not converge.');
  if (profile.fit.infinite.length > 0) {
    noted.notes.push(
      "A covariate's coefficient is infinite, as when one of its levels has no events. The test is taken at that limit.",
    );
  }
  const vanishes = (matrix: Matrix) => !(matrix.get(0, 0) > 1e-7 * profile.fit.scales[0]);
  if (vanishes(profile.information) || vanishes(profile.covariance)) return unavailable(noted, NO_CONTRAST);
  const comparison = fromScore(noted, profile.score, profile.covariance, profile.information);
  if (comparison.z === null || comparison.chiSquare) return comparison;
  const influence =
    profile.influence && new Map([...profile.influence].map(([subject, [term]]) => [ids[subject], term]));
  if (skipEstimate) return { ...comparison, influence };
  const { notes, estimate, standardError } = model.estimate();
  const limit = (z: number) =>
    estimate !== null && standardError !== null && standardError > 0
      ? model.effectAt(z, estimate - z * standardError, 0.05 * standardError)
      : model.effectAt(z, margin, 0.25);
  return {
    ...comparison,
    estimate,
    standardError,
    influence,
    notes: [...noted.notes, ...notes],
    invert: (boundary) => [limit(boundary), limit(-boundary)],
  };
}
