// Cox's partial likelihood with a general relative risk r (Gu and Ying, 1995, section 2). With g = ∂ log r / ∂β,
// the score sums g − ḡ over events, and the information (2) sums g's covariance over their risk sets.
import type { CoxDesign } from './design.ts';

export interface CoxOptions {
  ties?: 'breslow' | 'efron';
  relativeRisk?: 'exponential' | 'linear';
}

export interface Evaluation {
  beta: number[];
  logLikelihood: number;
  score: number[];
  information: number[][];
  /** Each column's information about zero, not its mean: the scale on which it can vanish. */
  scales: number[];
}

/** Gives a zeroed array for a purpose. */
export type Scratch = (purpose: string, length: number) => Float64Array;

/** A fit evaluates the likelihood many times, and new megabytes each time would cost more than the sums. */
export function reusedScratch(): Scratch {
  const arrays = new Map<string, Float64Array>();
  return (purpose, length) => {
    const array = arrays.get(purpose)?.fill(0) ?? new Float64Array(length);
    arrays.set(purpose, array);
    return array;
  };
}

/** Each spell's r and g, and Σ log r over the events; undefined where a linear relative risk is not positive. */
export function risks({ rows, x, eventAt }: CoxDesign, beta: number[], linear: boolean, scratch: Scratch) {
  const p = beta.length;
  const [r, g] = [scratch('r', rows), linear ? scratch('g', x.length) : x];
  let logRisks = 0;
  for (let row = 0; row < rows; row++) {
    let eta = 0;
    for (let j = 0; j < p; j++) eta += x[row * p + j] * beta[j];
    const risk = (r[row] = linear || eta === 0 ? 1 + eta : Math.exp(eta));
    if (!(risk > 0 && risk < Infinity)) return undefined;
    if (eventAt[row] >= 0) logRisks += linear ? Math.log(risk) : eta;
    if (linear) for (let j = 0; j < p; j++) g[row * p + j] = x[row * p + j] / risk;
  }
  return { r, g, logRisks };
}

function addRow(sums: Float64Array, time: number, weight: number, g: Float64Array, row: number, p: number): void {
  const at = time * (p + 1);
  sums[at] += weight;
  for (let j = 0; j < p; j++) sums[at + 1 + j] += weight * g[row * p + j];
}

/** For each event time, [Σ r, Σ r g] over its risk set and over its events, and the number of those. */
export function riskSetSums(
  { rows, from, to, eventAt, stratumStart, lingering }: CoxDesign,
  r: Float64Array,
  g: Float64Array,
  p: number,
  efron: boolean,
  scratch: Scratch,
) {
  const [times, width] = [stratumStart.length, p + 1];
  const atRisk = scratch('at risk', times * width);
  const failing = scratch('failing', efron ? times * width : 0);
  const events = scratch('events', times);
  for (let row = 0; row < rows; row++) {
    if (eventAt[row] >= 0) {
      events[eventAt[row]]++;
      if (efron) addRow(failing, eventAt[row], r[row], g, row, p);
    }
    if (to[row] === from[row]) continue;
    addRow(atRisk, to[row] - 1, r[row], g, row, p);
    if (from[row] > stratumStart[from[row]]) addRow(atRisk, from[row] - 1, -r[row], g, row, p);
  }
  for (let time = times - 1; time > 0; time--) {
    if (stratumStart[time] < time)
      for (let j = 0; j < width; j++) atRisk[(time - 1) * width + j] += atRisk[time * width + j];
  }
  if (lingering) {
    const gone = scratch('gone', width);
    for (let time = 0, row = 0; time < times; time++) {
      for (; to[row] <= time; row++)
        if (lingering.ofRow[row] > 0) addRow(gone, 0, lingering.ofRow[row] * r[row], g, row, p);
      for (let j = 0; j < width; j++) atRisk[time * width + j] += lingering.ofTime[time] * gone[j];
    }
  }
  return { atRisk, failing, events };
}

/** A spell's share of a quantity that is cumulated through its stratum's event times. */
export const during = ({ from, to, stratumStart }: CoxDesign, row: number, cumulated: Float64Array) =>
  to[row] === from[row]
    ? 0
    : cumulated[to[row] - 1] - (from[row] > stratumStart[from[row]] ? cumulated[from[row] - 1] : 0);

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
  { ties, relativeRisk }: CoxOptions,
  scratch: Scratch,
): Evaluation | undefined {
  const { rows, to, eventAt, stratumStart, lingering } = design;
  const [p, times, efron] = [beta.length, stratumStart.length, ties === 'efron'];
  const own = risks(design, beta, relativeRisk === 'linear', scratch);
  if (!own) return undefined;
  const { r, g } = own;
  const { atRisk, failing, events } = riskSetSums(design, r, g, p, efron, scratch);
  const score = scratch('score', p);
  // The stratum's cumulative baseline hazard through each event time, and what that time's own events are spared.
  const [hazard, spared] = [scratch('hazard', times), scratch('spared', times)];
  // The weighted hazard from each event time on.
  const ahead = scratch('ahead', lingering ? times + 1 : 0);
  const allSteps = efron ? events.reduce((total, d) => total + d, 0) : times;
  const [means, counts] = [scratch('means', allSteps * p), scratch('counts', allSteps)];
  let logLikelihood = own.logRisks;
  for (let time = 0, taken = 0; time < times; time++) {
    // Efron takes an event time's d events in turn, each time removing a further 1/d of them from the risk set.
    const steps = efron ? events[time] : 1;
    const count = events[time] / steps;
    const at = time * (p + 1);
    let jump = 0;
    for (let step = 0; step < steps; step++, taken++) {
      const removed = step / steps;
      const total = atRisk[at] - (step > 0 ? removed * failing[at] : 0);
      logLikelihood -= count * Math.log(total);
      jump += count / total;
      spared[time] += (removed * count) / total;
      counts[taken] = count;
      for (let j = 0; j < p; j++) {
        means[taken * p + j] = (atRisk[at + 1 + j] - (step > 0 ? removed * failing[at + 1 + j] : 0)) / total;
        score[j] -= count * means[taken * p + j];
      }
    }
    hazard[time] = jump + (stratumStart[time] < time ? hazard[time - 1] : 0);
    if (lingering) ahead[time] = jump * lingering.ofTime[time];
  }
  if (!Number.isFinite(logLikelihood)) return undefined;
  for (let time = ahead.length - 2; time >= 0; time--) ahead[time] += ahead[time + 1];

  const expected = scratch('expected', rows);
  for (let row = 0; row < rows; row++) {
    let exposure = during(design, row, hazard);
    if (lingering) exposure += lingering.ofRow[row] * ahead[to[row]];
    if (eventAt[row] >= 0) {
      exposure -= spared[eventAt[row]];
      for (let j = 0; j < p; j++) score[j] += g[row * p + j];
    }
    expected[row] = r[row] * exposure;
  }
  const [squares, meanSquares] = [weightedSquares(g, expected, p), weightedSquares(means, counts, p)];
  const entry = (at: number) => squares[at] - meanSquares[at];
  return {
    beta,
    logLikelihood,
    score: beta.map((_, j) => score[j]),
    information: beta.map((_, j) => beta.map((__, k) => entry(Math.max(j, k) * p + Math.min(j, k)))),
    scales: beta.map((_, j) => squares[j * p + j]),
  };
}
