// Fits of one Cox model: under a value of the treatment effect, as Gu and Ying (1) require, and in full.
import { Matrix } from 'ml-matrix';
import { indices, sum } from '../../numerics/arrays.ts';
import { independentColumns, invertPositive } from '../../numerics/matrices.ts';
import { findRootFrom } from '../../numerics/roots.ts';
import type { CoxDesign } from './design.ts';
import { type CoxOptions, evaluate, type Evaluation, reusedScratch } from './likelihood.ts';

const MOST_STEPS = 100;
const MOST_HALVINGS = 30;
/** A fit ends when no step would move a log relative risk by this much… */
const SETTLED = 1e-7;
/** …or gain half this in log likelihood. */
const CONVERGED = 1e-14;

interface Fit extends Evaluation {
  /** Columns whose coefficients were still moving when the likelihood had stopped: they are infinite. */
  infinite: number[];
}

export interface ProfileScore {
  fit: Fit;
  score: Matrix;
  covariance: Matrix;
  information: Matrix;
  /** By subject, with the robust variance. */
  influence?: Map<number, number[]>;
}

const crossProducts = (vectors: number[][]) => new Matrix(vectors).transpose().mmul(new Matrix(vectors));

export class CoxModel {
  readonly notes: string[] = [];
  /** Whether anything is left of the treatment variables once the covariates are allowed for. */
  readonly identifiable: boolean;
  private readonly design: CoxDesign;
  private readonly options: CoxOptions & { robust?: boolean };
  private readonly treatment: number[];
  private readonly nuisance: number[];
  private readonly spreads: number[];
  private readonly scratch = reusedScratch();
  /** The latest fit, from which the next starts. */
  private latest: Evaluation | undefined;

  constructor(design: CoxDesign, options: CoxModel['options'] = {}) {
    const { x, rows, names } = design;
    const p = names.length;
    this.design = design;
    this.options = options;
    this.spreads = names.map((_, column) => {
      let [least, most, total] = [Infinity, -Infinity, 0];
      for (let at = column; at < x.length; at += p) {
        least = Math.min(least, x[at]);
        most = Math.max(most, x[at]);
        total += x[at];
      }
      // Centring changes no exponential model, and keeps exp from overflowing.
      if (options.relativeRisk !== 'linear')
        for (let at = column; at < x.length; at += p) x[at] -= least === most ? least : total / rows;
      return most - least;
    });
    this.treatment = indices(design.treatments);
    const covariates = indices(p).slice(design.treatments);
    this.latest = this.evaluate(names.map(() => 0));
    const kept = this.latest
      ? independentColumns(this.latest.information, [...covariates, ...this.treatment], this.latest.scales)
      : [];
    this.nuisance = covariates.filter((column) => kept.includes(column));
    this.identifiable = this.treatment.every((column) => kept.includes(column));
    const dropped = covariates.filter((column) => !kept.includes(column)).map((column) => names[column]);
    if (dropped.length > 0)
      this.notes.push(`Not adjusted for, being constant or a combination of other covariates: ${dropped.join(', ')}.`);
  }

  private evaluate(beta: number[]): Evaluation | undefined {
    return evaluate(this.design, beta, this.options, this.scratch);
  }

  /** Newton's method on the free columns, halving any step that loses likelihood. */
  private maximise(start: Evaluation | undefined, free: number[]): Fit | undefined {
    let now = start;
    const runaway = new Set<number>();
    for (let step = 0; now && step < MOST_STEPS; step++) {
      const { beta, score, information, scales, logLikelihood } = now;
      // An infinite coefficient ends by losing its information; it then stays where it is.
      const moving = independentColumns(information, free, scales);
      for (const column of free) if (!moving.includes(column)) runaway.add(column);
      const inverse = moving.length > 0 ? invertPositive(information.selection(moving, moving)) : undefined;
      const move = inverse?.mmul(Matrix.columnVector(moving.map((column) => score[column]))).to1DArray() ?? [];
      const shifts = move.map((size, index) => Math.abs(size) * this.spreads[moving[index]]);
      if (
        shifts.every((shift) => shift < SETTLED) ||
        sum(move.map((size, index) => size * score[moving[index]])) < CONVERGED
      ) {
        return { ...now, infinite: [...runaway, ...moving.filter((_, index) => shifts[index] > 0.01)] };
      }
      now = undefined;
      for (let halving = 0; halving < MOST_HALVINGS && !now; halving++) {
        const tried = this.evaluate(
          beta.map((value, column) => value + (move[moving.indexOf(column)] ?? 0) / 2 ** halving),
        );
        if (tried && tried.logLikelihood >= logLikelihood - 1e-11 * Math.abs(logLikelihood)) now = tried;
      }
    }
    return undefined;
  }

  /** How the covariates' scores predict the treatment's: I_zw I_ww⁻¹, over the covariates that have information. */
  private regression({ information, scales }: Evaluation) {
    const columns = independentColumns(information, this.nuisance, scales);
    const inverse = columns.length > 0 ? invertPositive(information.selection(columns, columns)) : undefined;
    const slopes = inverse
      ? information.selection(this.treatment, columns).mmul(inverse).to2DArray()
      : this.treatment.map(() => []);
    const adjust = (vector: number[]) =>
      slopes.map((row, index) => vector[index] - sum(row.map((slope, place) => slope * vector[columns[place]])));
    return { columns, slopes, adjust };
  }

  private startFor(effect: number): Evaluation | undefined {
    const { latest, design } = this;
    if (!latest || this.treatment.every((column) => latest.beta[column] === effect)) return latest;
    const { columns, slopes } = this.regression(latest);
    const along = (column: number) =>
      sum(slopes.map((row, index) => (row[columns.indexOf(column)] ?? 0) * (effect - latest.beta[index])));
    const predicted = latest.beta.map((value, column) => (column < design.treatments ? effect : value - along(column)));
    return (
      this.evaluate(predicted) ??
      this.evaluate(predicted.map((value, column) => (column < design.treatments ? value : 0)))
    );
  }

  /** The treatment's score at this effect, with the covariates' coefficients fitted under it. */
  profile(effect: number): ProfileScore | undefined {
    const fit = this.maximise(this.startFor(effect), this.nuisance);
    if (!fit) return undefined;
    if (fit.infinite.length === 0) this.latest = fit;
    const { adjust } = this.regression(fit);
    const score = Matrix.columnVector(adjust(fit.score));
    const modelled = new Matrix(this.treatment.map((column) => adjust(fit.information.getColumn(column))));
    if (!this.options.robust) return { fit, score, covariance: modelled, information: modelled };
    const influence = new Map([...fit.residuals()].map(([subject, residual]) => [subject, adjust(residual)]));
    const covariance = crossProducts([...influence.values()]);
    return {
      fit,
      score,
      covariance,
      influence,
      information: modelled.mmul(invertPositive(covariance) ?? covariance).mmul(modelled),
    };
  }

  /** The full fit's treatment coefficients, their covariance, and each subject's influence on them. */
  fullFit() {
    const fit = this.identifiable ? this.maximise(this.latest, [...this.nuisance, ...this.treatment]) : undefined;
    if (!fit) return 'unconverged';
    const { adjust } = this.regression(fit);
    const modelled = invertPositive(
      new Matrix(this.treatment.map((column) => adjust(fit.information.getColumn(column)))),
    );
    // Coefficients that run away together show it only in their variance.
    const isInfinite = (column: number) =>
      fit.infinite.includes(column) || (modelled?.get(column, column) ?? 0) * this.spreads[column] ** 2 > 1e6;
    if (!modelled || this.treatment.some(isInfinite)) return 'infinite';
    if (fit.infinite.length === 0) this.latest = fit;
    const influence = () =>
      new Map(
        [...fit.residuals()].map(([subject, residual]) => [
          subject,
          modelled.mmul(Matrix.columnVector(adjust(residual))).to1DArray(),
        ]),
      );
    const covariance = this.options.robust ? crossProducts([...influence().values()]) : modelled;
    return { estimates: fit.beta.slice(0, this.design.treatments), covariance, influence };
  }

  estimate(): { estimate: number | null; standardError: number | null; notes: string[] } {
    const fit = this.fullFit();
    if (typeof fit !== 'string')
      return { estimate: fit.estimates[0], standardError: Math.sqrt(fit.covariance.get(0, 0)), notes: [] };
    const why = fit === 'infinite' ? 'it is infinite, as when one arm has no events' : 'the fit does not converge';
    return { estimate: null, standardError: null, notes: [`The effect has no estimate: ${why}.`] };
  }

  /** The effect at which the score test's z equals a value, searched for from a guess; null if there is none. */
  effectAt(z: number, guess: number, step: number): number | null {
    const linear = this.options.relativeRisk === 'linear';
    const gap = (effect: number) => {
      const profile = this.profile(effect);
      const variance = profile?.covariance.get(0, 0) ?? 0;
      if (!profile || !(variance > 0)) throw new RangeError('No fit');
      return z - profile.score.get(0, 0) / Math.sqrt(variance);
    };
    // A linear relative risk lives above −1, so it is searched on the scale of log(1 + effect × spread).
    const spread = this.spreads[0];
    const [toScale, toEffect] = linear
      ? [(effect: number) => Math.log1p(Math.max(effect * spread, -0.99)), (x: number) => Math.expm1(x) / spread]
      : [(effect: number) => effect * spread, (x: number) => x / spread];
    try {
      const root = findRootFrom((x) => gap(toEffect(x)), toScale(guess), step * spread, 15, 1e-7);
      return root === undefined ? null : toEffect(root);
    } catch (error) {
      if (error instanceof RangeError) return null;
      throw error;
    }
  }
}
