// Fits of one Cox model: under a value of the treatment effect, as Gu and Ying (1) require, and in full.
import { Matrix } from 'ml-matrix';
import { indices, sum } from '../../numerics/arrays.ts';
import { COLLINEAR, invertPositive } from '../../numerics/matrices.ts';
import { findRootFrom } from '../../numerics/roots.ts';
import type { CoxDesign } from './design.ts';
import { type CoxOptions, evaluate, type Evaluation, reusedScratch } from './likelihood.ts';
import { crossProducts, scoreResiduals, termsBySubject } from './residuals.ts';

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

/**
 * Sweeps the information on each candidate that adds something to those before. With w those kept and z the rest,
 * `swept` then holds −I_ww⁻¹, I_zw I_ww⁻¹ and I_zz − I_zw I_ww⁻¹ I_wz, each in its block.
 */
function sweep({ information, scales }: Evaluation, candidates: number[]) {
  const swept = information.map((row) => row.slice());
  const kept = candidates.filter((column) => {
    const own = swept[column];
    const pivot = own[column];
    if (!(pivot > COLLINEAR * scales[column])) return false;
    for (const row of swept) {
      if (row === own) continue;
      const slope = row[column] / pivot;
      for (let k = 0; k < row.length; k++) row[k] -= slope * own[k];
      row[column] = slope;
    }
    for (let k = 0; k < own.length; k++) own[k] /= pivot;
    own[column] = -1 / pivot;
    return true;
  });
  return { kept, swept };
}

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
    const kept = this.latest ? sweep(this.latest, [...covariates, ...this.treatment]).kept : [];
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
      const { beta, score, logLikelihood } = now;
      // An infinite coefficient ends by losing its information; it then stays where it is.
      const { kept: moving, swept } = sweep(now, free);
      for (const column of free) if (!moving.includes(column)) runaway.add(column);
      const move = moving.map((row) => -sum(moving.map((column) => swept[row][column] * score[column])));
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

  /**
   * The treatment's score less what the covariates' scores predict of it, through I_zw I_ww⁻¹: its weight on each
   * column's score, and its modelled variance.
   */
  private adjusted(at: Evaluation) {
    const { kept, swept } = sweep(at, this.nuisance);
    const weights = this.treatment.map((own) =>
      swept[own].map((slope, column) => (kept.includes(column) ? -slope : Number(column === own))),
    );
    return { weights, modelled: new Matrix(this.treatment.map((own) => swept[own].slice(0, this.treatment.length))) };
  }

  private residuals({ beta }: Evaluation, weights: number[][]): Float64Array[] {
    return weights.map((own) => scoreResiduals(this.design, beta, own, this.options));
  }

  private startFor(effect: number): Evaluation | undefined {
    const { latest, design } = this;
    if (!latest || this.treatment.every((column) => latest.beta[column] === effect)) return latest;
    const { weights } = this.adjusted(latest);
    const along = (column: number) => sum(weights.map((row, index) => row[column] * (latest.beta[index] - effect)));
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
    const { weights, modelled } = this.adjusted(fit);
    const score = Matrix.columnVector(weights.map((row) => sum(row.map((weight, at) => weight * fit.score[at]))));
    if (!this.options.robust) return { fit, score, covariance: modelled, information: modelled };
    const residuals = this.residuals(fit, weights);
    const [influence, covariance] = [termsBySubject(this.design, residuals), crossProducts(residuals)];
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
    const adjusted = this.adjusted(fit);
    const modelled = invertPositive(adjusted.modelled);
    // Coefficients that run away together show it only in their variance.
    const isInfinite = (column: number) =>
      fit.infinite.includes(column) || (modelled?.get(column, column) ?? 0) * this.spreads[column] ** 2 > 1e6;
    if (!modelled || this.treatment.some(isInfinite)) return 'infinite';
    if (fit.infinite.length === 0) this.latest = fit;
    const terms = () => this.residuals(fit, modelled.mmul(new Matrix(adjusted.weights)).to2DArray());
    return {
      estimates: fit.beta.slice(0, this.design.treatments),
      covariance: this.options.robust ? crossProducts(terms()) : modelled,
      modelled,
      /** A covariate's coefficient is infinite. */
      atLimit: fit.infinite.length > 0,
      influence: () => termsBySubject(this.design, terms()),
    };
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
