// The z of one treatment variable in Cox's model, and nothing else, for resampling.
import type { CoxDesign } from './cox/design.ts';
import { CoxModel } from './cox/model.ts';

/** A variance below this share of its scale is rounding error. */
const VANISHED = 1e-7;

export interface CoxTest {
  test: 'score' | 'wald';
  ties: 'breslow' | 'efron';
  robust: boolean;
}

/** z rises with the treated arm's hazard. Undefined where the test is unavailable. */
export function coxZ(design: CoxDesign, options: CoxTest, margin: number) {
  const model = new CoxModel(design, options);
  if (!model.identifiable) return undefined;
  if (options.test === 'wald') {
    const fit = model.fullFit();
    if (typeof fit !== 'string') {
      const variance = fit.covariance.get(0, 0);
      if (!(variance > VANISHED * fit.modelled.get(0, 0))) return undefined;
      return { z: (fit.estimates[0] - margin) / Math.sqrt(variance), information: 1 / variance };
    }
    // There is no test, but an infinite estimate still lies on the side of its score.
    const score = new CoxModel(design, options).profile(margin)?.score.get(0, 0);
    return score ? { beyond: score * Infinity } : undefined;
  }
  const profile = model.profile(margin);
  if (!profile) return undefined;
  const [variance, information] = [profile.covariance.get(0, 0), profile.information.get(0, 0)];
  if (!(Math.min(variance, information) > VANISHED * profile.fit.scales[0])) return undefined;
  return { z: profile.score.get(0, 0) / Math.sqrt(variance), information };
}
