// Cox's partial likelihood with a general relative risk r (Gu and Ying, 1995, section 2). With g = ∂ log r / ∂β,
// the score sums g − ḡ over events, and the information (2) sums g's covariance over their risk sets.
import { Matrix } from 'ml-matrix';
import type { CoxDesign } from './design.ts';

export interface CoxOptions {
  ties?: 'breslow' | 'efron';
  relativeRisk?: 'exponential' | 'linear';
}

export interface Evaluation {
  beta: number[];
  logLikelihood: number;
  score: number[];
  information: Matrix;
  /** Each column's information about zero, not its mean: the scale on which it can vanish. */
  scales: number[];
  /** Each subject's score residual (Lin and Wei, 1989). */
  residuals(): Map<number, number[]>;
}

/** Gives a zeroed array for a purpose. */
export type Scratch = (purpose: string, length: number) => Float64Array;

const fresh: Scratch = (_, length) => new Float64Array(length);

/** A fit evaluates the likelihood many times, and new megabytes each time would cost more than the sums. */
export function reusedScratch(): Scratch {
  const arrays = new Map<string, Float64Array>();
  return (purpose, length) =>
    arrays.get(purpose)?.fill(0) ??
    arrays.set(purpose, new Float64Array(length)).get(purpose) ??
    fresh(purpose, length);
}

/** Each spell's r and g; undefined where a linear relative risk is not positive. */
function risks({ rows, x }: CoxDesign, beta: number[], linear: boolean, scratch: Scratch) {
  const p = beta.length;
  const [r, g] = [scratch('r', rows), linear ? scratch('g', x.length) : x];
  for (let row = 0; row < rows; row++) {
    let eta = 0;
    for (let j = 0; j < p; j++) eta += x[row * p + j] * beta[j];
    r[row] = linear ? 1 + eta : Math.exp(eta);
    if (!(r[row] > 0 && r[row] < Infinity)) return undefined;
    if (linear) for (let j = 0; j < p; j++) g[row * p + j] = x[row * p + j] / r[row];
  }
  return { r, g };
}

/** For each event time, [Σ r, Σ r g] over its risk set and over its events, and the number of those. */
function riskSetSums(
  { rows, from, to, eventAt, stratumStart }: CoxDesign,
  r: Float64Array,
  g: Float64Array,
  p: number,
  efron: boolean,
  scratch: Scratch,
) {
  const [times, width] = [stratumStart.length, p + 1];
  const [atRisk, failing, events] = [
    scratch('at risk', times * width),
    scratch('failing', efron ? times * width : 0),
    new Int32Array(times),
  ];
  const add = (sums: Float64Array, time: number, row: number, weight: number) => {
    sums[time * width] += weight;
    for (let j = 0; j < p; j++) sums[time * width + 1 + j] += weight * g[row * p + j];
  };
  for (let row = 0; row < rows; row++) {
    if (eventAt[row] >= 0) {
      events[eventAt[row]]++;
      if (efron) add(failing, eventAt[row], row, r[row]);
    }
    if (to[row] === from[row]) continue;
    add(atRisk, to[row] - 1, row, r[row]);
    if (from[row] > stratumStart[from[row]]) add(atRisk, from[row] - 1, row, -r[row]);
  }
  for (let time = times - 1; time > 0; time--) {
    if (stratumStart[time] < time)
      for (let j = 0; j < width; j++) atRisk[(time - 1) * width + j] += atRisk[time * width + j];
  }
  return { atRisk, failing, events };
}

/** The lower triangle of Σ weight × vv′ over the vectors of length p. Four at a time, it makes a quarter of the writes. */
function weightedSquares(vectors: Float64Array, weights: Float64Array, p: number): Float64Array {
  const lower = new Float64Array(p * p);
  const last = weights.length - 1;
  for (let row = 0; row <= last; row += 4) {
    const a = row * p;
    const b = Math.min(row + 1, last) * p;
    const c = Math.min(row + 2, last) * p;
    const d = Math.min(row + 3, last) * p;
    for (let j = 0; j < p; j++) {
      const wa = weights[row] * vectors[a + j];
      const wb = row + 1 > last ? 0 : weights[row + 1] * vectors[b + j];
      const wc = row + 2 > last ? 0 : weights[row + 2] * vectors[c + j];
      const wd = row + 3 > last ? 0 : weights[row + 3] * vectors[d + j];
      for (let k = 0; k <= j; k++)
        lower[j * p + k] += wa * vectors[a + k] + wb * vectors[b + k] + wc * vectors[c + k] + wd * vectors[d + k];
    }
  }
  return lower;
}

export function evaluate(
  design: CoxDesign,
  beta: number[],
  options: CoxOptions,
  scratch = fresh,
): Evaluation | undefined {
  const { ties, relativeRisk } = options;
  const { rows, from, to, eventAt, stratumStart } = design;
  const [p, times] = [beta.length, stratumStart.length];
  const own = risks(design, beta, relativeRisk === 'linear', scratch);
  if (!own) return undefined;
  const { r, g } = own;
  const { atRisk, failing, events } = riskSetSums(design, r, g, p, ties === 'efron', scratch);
  const [score, mean] = [new Float64Array(p), new Float64Array(p)];

  /** Efron takes an event time's d events in turn, each time removing a further 1/d of them from the risk set. */
  function eachStep(time: number, visit: (count: number, removed: number, total: number) => void): void {
    const d = events[time];
    const at = time * (p + 1);
    const steps = ties === 'efron' ? d : 1;
    for (let step = 0; step < steps; step++) {
      const total = atRisk[at] - (step > 0 ? (step / d) * failing[at] : 0);
      for (let j = 0; j < p; j++)
        mean[j] = (atRisk[at + 1 + j] - (step > 0 ? (step / d) * failing[at + 1 + j] : 0)) / total;
      visit(d / steps, step / d, total);
    }
  }

  // The stratum's cumulative baseline hazard through each event time, and what that time's own events are spared.
  const [hazard, spared] = [scratch('hazard', times), scratch('spared', times)];
  const steps = ties === 'efron' ? events.reduce((total, d) => total + d, 0) : times;
  const [means, counts] = [scratch('means', steps * p), scratch('counts', steps)];
  let [logLikelihood, taken, time] = [0, 0, 0];
  const accumulate = (count: number, removed: number, total: number) => {
    logLikelihood -= count * Math.log(total);
    hazard[time] += count / total;
    spared[time] += (removed * count) / total;
    for (let j = 0; j < p; j++) score[j] -= count * (means[taken * p + j] = mean[j]);
    counts[taken++] = count;
  };
  for (; time < times; time++) {
    hazard[time] = stratumStart[time] < time ? hazard[time - 1] : 0;
    eachStep(time, accumulate);
  }
  /** A spell's share of a quantity that is cumulated like the hazard, in column j of `width`. */
  const during = (row: number, cumulated: Float64Array, width = 1, j = 0) =>
    to[row] === from[row]
      ? 0
      : cumulated[(to[row] - 1) * width + j] -
        (from[row] > stratumStart[from[row]] ? cumulated[(from[row] - 1) * width + j] : 0);
  const expected = scratch('expected', rows);
  for (let row = 0; row < rows; row++) {
    expected[row] = r[row] * (during(row, hazard) - (eventAt[row] >= 0 ? spared[eventAt[row]] : 0));
    if (eventAt[row] < 0) continue;
    logLikelihood += Math.log(r[row]);
    for (let j = 0; j < p; j++) score[j] += g[row * p + j];
  }
  if (!Number.isFinite(logLikelihood)) return undefined;

  function residuals(): Map<number, number[]> {
    // Reused arrays may hold a later evaluation by now.
    const again = scratch === fresh ? undefined : evaluate(design, beta, options);
    if (again) return again.residuals();
    const [meanHazard, meanSpared, meanOfEvents] = [0, 1, 2].map(() => new Float64Array(times * p));
    for (let time = 0; time < times; time++) {
      if (stratumStart[time] < time) meanHazard.copyWithin(time * p, (time - 1) * p, time * p);
      eachStep(time, (count, removed, total) => {
        for (let j = 0; j < p; j++) {
          meanHazard[time * p + j] += (count * mean[j]) / total;
          meanSpared[time * p + j] += (removed * count * mean[j]) / total;
          meanOfEvents[time * p + j] += (count * mean[j]) / events[time];
        }
      });
    }
    const bySubject = new Map<number, number[]>();
    design.subject.forEach((subject, row) => {
      const sums = bySubject.get(subject) ?? beta.map(() => 0);
      bySubject.set(subject, sums);
      for (let j = 0; j < p; j++) {
        const at = eventAt[row] * p + j;
        sums[j] += r[row] * during(row, meanHazard, p, j) - g[row * p + j] * expected[row];
        if (eventAt[row] >= 0) sums[j] += g[row * p + j] - meanOfEvents[at] - r[row] * meanSpared[at];
      }
    });
    return bySubject;
  }

  const [squares, meanSquares] = [weightedSquares(g, expected, p), weightedSquares(means, counts, p)];
  const entry = (at: number) => squares[at] - meanSquares[at];
  const information = new Matrix(beta.map((_, j) => beta.map((__, k) => entry(Math.max(j, k) * p + Math.min(j, k)))));
  return {
    beta,
    logLikelihood,
    score: [...score],
    information,
    scales: beta.map((_, j) => squares[j * p + j]),
    residuals,
  };
}
