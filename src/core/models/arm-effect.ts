// Newton's method for a concave log likelihood whose last coefficient is the arm's.

const MOST_STEPS = 200;
const MOST_HALVINGS = 50;
/** A fit has settled when a step would gain under half this in log likelihood. */
const SETTLED = 1e-10;
/** A coefficient that then still moves by this much is infinite. */
const RUNNING = 1e-3;
/** A coefficient is held where it is once less than this share of its information is its own. */
const SPENT = 1e-11;

export interface Likelihood {
  value: number;
  score: Float64Array;
  /** By row; only the lower triangle is read. */
  information: Float64Array;
}

export interface ArmEffect {
  estimate: number;
  /** With every other coefficient free. It is all but 0 where the estimate is infinite. */
  information: number;
  /** Some coefficient is infinite, and the figures are those of the limit. */
  separated: boolean;
}

/** Adds the terms of a linear predictor to a likelihood, from each subject's derivatives; its columns are the last. */
export function addLinearTerms(
  { score, information }: Likelihood,
  columns: Float64Array[],
  slopes: Float64Array,
  weights: Float64Array,
): void {
  const [size, first, rows] = [score.length, score.length - columns.length, slopes.length];
  for (let j = 0; j < columns.length; j++) {
    const column = columns[j];
    let total = 0;
    for (let row = 0; row < rows; row++) total += slopes[row] * column[row];
    score[first + j] += total;
    for (let k = 0; k <= j; k++) {
      const other = columns[k];
      let product = 0;
      for (let row = 0; row < rows; row++) product += weights[row] * column[row] * other[row];
      information[(first + j) * size + first + k] += product;
    }
  }
}

/** Fills `predictor` with the columns times the last coefficients. */
export function predict(predictor: Float64Array, columns: Float64Array[], beta: Float64Array): void {
  predictor.fill(0);
  for (let j = 0; j < columns.length; j++) {
    const [column, slope] = [columns[j], beta[beta.length - columns.length + j]];
    for (let row = 0; row < predictor.length; row++) predictor[row] += slope * column[row];
  }
}

export const emptyLikelihood = (size: number): Likelihood => ({
  value: 0,
  score: new Float64Array(size),
  information: new Float64Array(size * size),
});

/** Solves information × step = score by L D L′, in place. The last pivot is the arm's information. */
export function newtonStep({ score, information: lower }: Likelihood) {
  const size = score.length;
  const [pivots, step] = [new Float64Array(size), score.slice()];
  let gain = 0;
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) {
      let left = lower[i * size + j];
      for (let k = 0; k < j; k++) left -= lower[i * size + k] * lower[j * size + k] * pivots[k];
      if (j === i) pivots[i] = left > SPENT * lower[i * size + i] ? left : 0;
      else step[i] -= (lower[i * size + j] = pivots[j] && left / pivots[j]) * step[j];
    }
  }
  for (let i = size - 1; i >= 0; i--) {
    gain += pivots[i] && step[i] ** 2 / pivots[i];
    step[i] = pivots[i] && step[i] / pivots[i];
    for (let j = i + 1; j < size; j++) step[i] -= lower[j * size + i] * step[j];
  }
  return { step, gain, held: pivots.includes(0), information: pivots[size - 1] };
}

/** Moves `beta` to the maximum, which is also the last point evaluated. Undefined if it is not reached. */
export function maximise(evaluate: (beta: Float64Array) => Likelihood, beta: Float64Array): ArmEffect | undefined {
  let [now, settled] = [evaluate(beta), false];
  for (let count = 0; count < MOST_STEPS; count++) {
    const { step, gain, held, information } = newtonStep(now);
    const longest = step.reduce((most, own) => Math.max(most, Math.abs(own)), 0);
    if (gain < SETTLED && (settled || longest < 1e-9))
      return { estimate: beta[beta.length - 1], information, separated: held || longest > RUNNING };
    settled = gain < SETTLED;
    const [from, least] = [beta.slice(), now.value - 1e-11 * (1 + Math.abs(now.value))];
    for (let halving = 0; ; halving++) {
      if (halving === MOST_HALVINGS) return undefined;
      for (let j = 0; j < beta.length; j++) beta[j] = from[j] + step[j] / 2 ** halving;
      now = evaluate(beta);
      if (now.value >= least) break;
    }
  }
  return undefined;
}
