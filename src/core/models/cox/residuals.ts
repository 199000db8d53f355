// Subjects' score residuals (Lin and Wei, 1989), and the sandwich variance that they give.
import { Matrix } from 'ml-matrix';
import type { CoxDesign } from './design.ts';
import { type CoxOptions, during, riskSetSums, risks, type Scratch } from './likelihood.ts';
import { addLingeringTerms } from './subdistribution.ts';

const fresh: Scratch = (_, length) => new Float64Array(length);

/** By subject number, the residual of Σ weight × score. It is linear in g, so one column z = Σ weight × g will do. */
export function scoreResiduals(
  design: CoxDesign,
  beta: number[],
  weights: number[],
  { ties, relativeRisk }: CoxOptions,
): Float64Array {
  const { rows, subject, eventAt, stratumStart } = design;
  const [p, times, efron] = [beta.length, stratumStart.length, ties === 'efron'];
  const own = risks(design, beta, relativeRisk === 'linear', fresh);
  if (!own) throw new RangeError('The coefficients are not those of a fit.');
  const { r, g } = own;
  const z = new Float64Array(rows);
  for (let row = 0; row < rows; row++) for (let j = 0; j < p; j++) z[row] += weights[j] * g[row * p + j];
  const { atRisk, failing, events } = riskSetSums(design, r, z, 1, efron, fresh);

  // The cumulative hazard, and what an event time's own events are spared of it; each also weighted by z's mean.
  const [hazard, meanHazard, spared, meanSpared, meanOfEvents] = [0, 1, 2, 3, 4].map(() => new Float64Array(times));
  for (let time = 0; time < times; time++) {
    if (stratumStart[time] < time) {
      hazard[time] = hazard[time - 1];
      meanHazard[time] = meanHazard[time - 1];
    }
    const steps = efron ? events[time] : 1;
    for (let step = 0; step < steps; step++) {
      const removed = step / steps;
      const total = atRisk[2 * time] - (step > 0 ? removed * failing[2 * time] : 0);
      const mean = (atRisk[2 * time + 1] - (step > 0 ? removed * failing[2 * time + 1] : 0)) / total;
      const jump = events[time] / steps / total;
      hazard[time] += jump;
      meanHazard[time] += jump * mean;
      spared[time] += removed * jump;
      meanSpared[time] += removed * jump * mean;
      meanOfEvents[time] += mean / steps;
    }
  }

  const terms = new Float64Array(subject.reduce((most, one) => Math.max(most, one), 0) + 1);
  for (let row = 0; row < rows; row++) {
    const at = eventAt[row];
    terms[subject[row]] +=
      r[row] * (during(design, row, meanHazard) - z[row] * during(design, row, hazard)) +
      (at < 0 ? 0 : z[row] - meanOfEvents[at] + r[row] * (z[row] * spared[at] - meanSpared[at]));
  }
  addLingeringTerms(terms, design, { r, z, atRisk, events });
  return terms;
}

export function termsBySubject({ subject }: CoxDesign, residuals: Float64Array[]): Map<number, number[]> {
  const terms = new Map<number, number[]>();
  for (const own of subject)
    if (!terms.has(own))
      terms.set(
        own,
        residuals.map((values) => values[own]),
      );
  return terms;
}

export const crossProducts = (residuals: Float64Array[]) =>
  new Matrix(residuals.map((a) => residuals.map((b) => a.reduce((total, term, at) => total + term * b[at], 0))));
