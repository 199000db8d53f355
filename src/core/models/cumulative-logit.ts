// McCullagh's (1980) proportional odds: logit P(Y ≤ k) = θ(k) − η. With two levels it is logistic regression.
import { addLinearTerms, type ArmEffect, emptyLikelihood, maximise, predict } from './arm-effect.ts';

/** `level` numbers each subject's from 0, and `tallies` counts them, with none empty. The arm is the last column. */
export function fitCumulativeLogit(
  level: Int32Array,
  tallies: number[],
  columns: Float64Array[],
): ArmEffect | undefined {
  const [rows, cuts] = [level.length, tallies.length - 1];
  const size = cuts + columns.length;
  const [predictor, slopes, weights] = [0, 1, 2].map(() => new Float64Array(rows));

  // A level's chance is σ(θ(k) − η) σ(η − θ(k − 1)) (1 − exp(θ(k − 1) − θ(k))), in which nothing cancels.
  function evaluate(beta: Float64Array) {
    const likelihood = emptyLikelihood(size);
    const { score, information } = likelihood;
    let value = 0;
    predict(predictor, columns, beta);
    for (let row = 0; row < rows; row++) {
      slopes[row] = weights[row] = 0;
      for (let cut = Math.max(0, level[row] - 1); cut <= level[row] && cut < cuts; cut++) {
        const side = cut === level[row] ? 1 : -1;
        const x = side * (beta[cut] - predictor[row]);
        const small = Math.exp(-Math.abs(x));
        const [slope, weight] = [(side * (x > 0 ? small : 1)) / (1 + small), small / ((1 + small) * (1 + small))];
        value += Math.min(x, 0) - Math.log1p(small);
        slopes[row] -= slope;
        weights[row] += weight;
        score[cut] += slope;
        information[cut * size + cut] += weight;
        for (let j = 0; j < columns.length; j++) information[(cuts + j) * size + cut] -= weight * columns[j][row];
      }
    }
    for (let cut = 1; cut < cuts; cut++) {
      const gap = beta[cut] - beta[cut - 1];
      const slope = tallies[cut] / Math.expm1(gap);
      const weight = slope * (1 + slope / tallies[cut]);
      value += tallies[cut] * Math.log(-Math.expm1(-gap));
      score[cut] += slope;
      score[cut - 1] -= slope;
      information[cut * size + cut] += weight;
      information[(cut - 1) * size + cut - 1] += weight;
      information[cut * size + cut - 1] -= weight;
    }
    addLinearTerms(likelihood, columns, slopes, weights);
    return { ...likelihood, value };
  }

  const start = new Float64Array(size);
  for (let cut = 0, below = 0; cut < cuts; cut++) {
    below += tallies[cut];
    start[cut] = Math.log(below / (rows - below));
  }
  return maximise(evaluate, start);
}
