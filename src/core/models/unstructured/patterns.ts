// Repeated measurements as sums of products, one set for each pattern of visits, so that a fit never returns to the subjects.
// A subject's features u are: treated, control, then the covariates. The coefficients are a mean for each visit and arm, then the covariates'.

export interface Measurements {
  /** By visit and then subject; NaN where there is none. */
  values: Float64Array[];
  /** 1 for treatment, 0 for control. */
  arm: Float64Array;
  covariates: Float64Array[];
}

export const cellOf = (visit: number, arm: number) => 2 * visit + 1 - arm;

export class Pattern {
  count = 0;
  readonly visits: number[];
  readonly features: number;
  readonly coefficients: number;
  /** By visit and feature, the coefficient that the feature multiplies. */
  readonly column: Int32Array;
  /** Σ uu′, Σ yu′ and Σ yy′. */
  readonly uu: Float64Array;
  readonly yu: Float64Array;
  readonly yy: Float64Array;

  constructor(visits: number[], allVisits: number, covariates: number) {
    const [size, features] = [visits.length, 2 + covariates];
    [this.visits, this.features, this.coefficients] = [visits, features, 2 * allVisits + covariates];
    this.column = new Int32Array(size * features).map((_, place) => {
      const feature = place % features;
      return feature < 2 ? 2 * visits[Math.floor(place / features)] + feature : 2 * allVisits + feature - 2;
    });
    this.uu = new Float64Array(features * features);
    this.yu = new Float64Array(size * features);
    this.yy = new Float64Array(size * size);
  }

  add(u: Float64Array, y: Float64Array): void {
    const { features, uu, yu, yy } = this;
    const size = this.visits.length;
    this.count++;
    for (let f = 0; f < features; f++) for (let g = 0; g < features; g++) uu[f * features + g] += u[f] * u[g];
    for (let a = 0; a < size; a++) {
      for (let f = 0; f < features; f++) yu[a * features + f] += y[a] * u[f];
      for (let b = 0; b < size; b++) yy[a * size + b] += y[a] * y[b];
    }
  }

  /** Adds Σ X′MX, for a symmetric M. */
  addCrossProducts(m: Float64Array, total: Float64Array): void {
    const { features, coefficients, column, uu } = this;
    const size = this.visits.length;
    let whole = 0;
    for (let a = 0; a < size; a++) {
      for (let arm = 0; arm < 2; arm++) {
        const cell = column[a * features + arm];
        let rowSum = 0;
        for (let b = 0; b < size; b++) {
          rowSum += m[a * size + b];
          total[cell * coefficients + column[b * features + arm]] += m[a * size + b] * uu[arm * features + arm];
        }
        for (let f = 2; f < features; f++) {
          total[cell * coefficients + column[f]] += rowSum * uu[arm * features + f];
          total[column[f] * coefficients + cell] += rowSum * uu[arm * features + f];
        }
        if (arm === 0) whole += rowSum;
      }
    }
    for (let f = 2; f < features; f++)
      for (let g = 2; g < features; g++) total[column[f] * coefficients + column[g]] += whole * uu[f * features + g];
  }

  /** Adds Σ X′Mr, given Σ ru′. */
  addScore(m: Float64Array, ru: Float64Array, total: Float64Array): void {
    const { features, column } = this;
    const size = this.visits.length;
    for (let a = 0; a < size; a++)
      for (let b = 0; b < size; b++)
        for (let f = 0; f < features; f++) total[column[a * features + f]] += m[a * size + b] * ru[b * features + f];
  }

  /** Σ ru′ and Σ rr′, for the residuals r = y − Xβ. */
  residuals(beta: Float64Array) {
    const { features, column, uu, yu } = this;
    const size = this.visits.length;
    const [ru, rr] = [yu.slice(), this.yy.slice()];
    for (let a = 0; a < size; a++)
      for (let f = 0; f < features; f++)
        for (let g = 0; g < features; g++)
          ru[a * features + f] -= beta[column[a * features + g]] * uu[g * features + f];
    for (let a = 0; a < size; a++)
      for (let b = 0; b < size; b++)
        for (let f = 0; f < features; f++)
          rr[a * size + b] -=
            yu[a * features + f] * beta[column[b * features + f]] +
            beta[column[a * features + f]] * ru[b * features + f];
    return { ru, rr };
  }

  /** Σ XΦX′: the covariance of the fitted values, where Φ is that of the coefficients. */
  fittedCovariance(phi: Float64Array): Float64Array {
    const { features, coefficients, column, uu } = this;
    const size = this.visits.length;
    const result = new Float64Array(size * size);
    for (let a = 0; a < size; a++) {
      for (let b = 0; b <= a; b++) {
        let total = 0;
        for (let f = 0; f < features; f++)
          for (let g = 0; g < features; g++)
            total += uu[f * features + g] * phi[column[a * features + f] * coefficients + column[b * features + g]];
        result[a * size + b] = result[b * size + a] = total;
      }
    }
    return result;
  }
}

/** A pattern's key has one binary digit for each visit. */
export const MOST_VISITS = 30;

/**
 * Values are taken about their cell's mean and divided by `scale`, so that any units keep their precision.
 * A value that is alone in its cell is fitted exactly by that mean and tells of nothing else, so it is in no pattern.
 */
export function patternsOf({ values, arm, covariates }: Measurements) {
  const [sizes, firsts, shifts] = [0, 1, 2].map(() => new Float64Array(2 * values.length));
  let scale = 0;
  values.forEach((own, visit) => {
    for (let subject = 0; subject < arm.length; subject++) {
      if (Number.isNaN(own[subject])) continue;
      const cell = cellOf(visit, arm[subject]);
      if (sizes[cell]++ === 0) firsts[cell] = own[subject];
      shifts[cell] += own[subject] - firsts[cell];
      scale = Math.max(scale, Math.abs(own[subject] - firsts[cell]));
    }
  });
  const means = firsts.map((first, cell) => first + shifts[cell] / sizes[cell]);
  const patterns = new Map<number, Pattern>();
  const [u, y] = [new Float64Array(2 + covariates.length), new Float64Array(values.length)];
  for (let subject = 0; subject < arm.length; subject++) {
    let key = 0;
    for (let visit = 0, seen = 0; visit < values.length; visit++) {
      const cell = cellOf(visit, arm[subject]);
      if (Number.isNaN(values[visit][subject]) || sizes[cell] < 2) continue;
      key |= 1 << visit;
      y[seen++] = (values[visit][subject] - means[cell]) / (scale || 1);
    }
    if (key === 0) continue;
    u[0] = arm[subject];
    u[1] = 1 - arm[subject];
    for (let own = 0; own < covariates.length; own++) u[2 + own] = covariates[own][subject];
    let pattern = patterns.get(key);
    if (!pattern) {
      const visits = [...values.keys()].filter((visit) => key & (1 << visit));
      patterns.set(key, (pattern = new Pattern(visits, values.length, covariates.length)));
    }
    pattern.add(u, y);
  }
  return { patterns: [...patterns.values()], sizes, means, scale };
}
