// Fine and Gray (1999). After a competing event at s, a subject stays at risk at t with weight G(t−) / G(s−), where G is
// the Kaplan-Meier curve of censoring. The weight is a product, so every sum over a risk set is a running one.
import { countBelow } from '../../numerics/arrays.ts';
import { readAt, type Regressor } from '../regressors.ts';
import { coxDesign, type CoxDesign } from './design.ts';

export interface CompetingRows {
  subject: number[];
  time: number[];
  event: boolean[];
  competing: boolean[];
}

function ascendingOrder(time: number[]): number[] {
  const [sorted, taken] = [new Float64Array(time).sort(), new Int32Array(time.length)];
  const order = time.map(() => 0);
  for (let row = 0; row < time.length; row++) {
    const first = countBelow(sorted, time[row]);
    order[first + taken[first]++] = row;
  }
  return order;
}

/** Each regressor is read at a subject's number. */
export function subdistributionDesign(
  rows: CompetingRows,
  codeOf: (subject: number) => number[] | undefined,
  regressors: Regressor[],
): CoxDesign {
  // The design keeps an ascending order as it is.
  const order = ascendingOrder(rows.time);
  const subject = order.map((row) => rows.subject[row]);
  const [time, event] = [order.map((row) => rows.time[row]), order.map((row) => rows.event[row])];
  const spells = { subject, time, event, stratum: order.map(() => 0) };
  const design = coxDesign(spells, codeOf, readAt(regressors, subject));
  const [ofRow, ofTime] = [new Float64Array(design.rows), new Float64Array(design.stratumStart.length)];
  for (let first = 0, row = 0, uncensored = 1; first < design.rows; first = row) {
    let censored = 0;
    for (; row < design.rows && time[row] === time[first]; row++) {
      if (event[row]) ofTime[design.eventAt[row]] = uncensored;
      else if (rows.competing[order[row]]) ofRow[row] = 1 / uncensored;
      else censored++;
    }
    uncensored *= 1 - censored / (design.rows - first);
  }
  return { ...design, lingering: { ofRow, ofTime, time } };
}

/** Each row's relative risk and covariate; each event time's [Σ r, Σ r z] over its risk set, and its events. */
type Fitted = Record<'r' | 'z' | 'atRisk' | 'events', Float64Array>;

/** Adds to the subjects' score residuals the rest of η, which follows a competing event, and ψ, from estimating G. */
export function addLingeringTerms(terms: Float64Array, design: CoxDesign, { r, z, atRisk, events }: Fitted): void {
  const { rows, subject, to, eventAt, lingering } = design;
  if (!lingering) return;
  const { ofRow, ofTime, time } = lingering;
  // From each event time on, Σ G dΛ and Σ G z̄ dΛ.
  const [ahead, meanAhead] = [new Float64Array(events.length + 1), new Float64Array(events.length + 1)];
  for (let at = events.length - 1; at >= 0; at--) {
    const jump = (ofTime[at] * events[at]) / atRisk[2 * at];
    ahead[at] = ahead[at + 1] + jump;
    meanAhead[at] = meanAhead[at + 1] + (jump * atRisk[2 * at + 1]) / atRisk[2 * at];
  }
  const isCensored = (row: number) => eventAt[row] < 0 && ofRow[row] === 0;
  let [gone, goneZ, compensator] = [0, 0, 0];
  for (let first = 0, end = 0; first < rows; first = end) {
    let censored = 0;
    for (; end < rows && time[end] === time[first]; end++) censored += Number(isCensored(end));
    // q(u) / π(u), where q sums over competing events before u and events from u on.
    const next = first === 0 ? 0 : to[first - 1];
    const share = (goneZ * ahead[next] - gone * meanAhead[next]) / (rows - first);
    compensator += (share * censored) / (rows - first);
    for (let row = first; row < end; row++) {
      const weight = ofRow[row] * r[row];
      terms[subject[row]] +=
        weight * (meanAhead[to[row]] - z[row] * ahead[to[row]]) + (isCensored(row) ? share : 0) - compensator;
      gone += weight;
      goneZ += weight * z[row];
    }
  }
}
