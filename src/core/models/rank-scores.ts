// Weighted rank scores of several arms: Lai and Su (2008), (1) and (4a) to (4c).
import { weigherOf, type Weighting } from './rank-weights.ts';

export interface RankOptions extends Weighting {
  variance: keyof typeof BY_ARM_SHARE;
}

/** The weight of the by-arm variance, beside the pooled one. */
export const BY_ARM_SHARE = { hypergeometric: 0, pooled: 0, average: 0.5, 'by-arm': 1 };

/** One stratum's subjects in ascending time; `atRisk` counts them by arm at the start. */
interface SortedExits {
  count: number;
  time: ArrayLike<number>;
  event: ArrayLike<number>;
  arm: ArrayLike<number>;
  atRisk: number[];
}

/** Sums over event times and strata; the matrices are arms × arms, by row. */
export class RankScores {
  /** Weighted observed minus expected events. */
  readonly score: Float64Array;
  readonly covariance: Float64Array;
  /** The score's rate of change with the arms' log hazards. */
  readonly slope: Float64Array;
  private readonly arms: number;
  private readonly options: RankOptions;

  constructor(arms: number, options: RankOptions) {
    this.arms = arms;
    this.options = options;
    this.score = new Float64Array(arms);
    this.covariance = new Float64Array(arms * arms);
    this.slope = new Float64Array(arms * arms);
  }

  private addEventTime(atRisk: number[], total: number, events: Float64Array, d: number, weight: number): void {
    const { arms, score, covariance, slope } = this;
    const { variance } = this.options;
    const byArmShare = BY_ARM_SHARE[variance];
    const pooledShare = variance === 'hypergeometric' ? (total - d) / Math.max(1, total - 1) : 1 - byArmShare;
    for (let a = 0; a < arms; a++) {
      const p = atRisk[a] / total;
      score[a] += weight * (events[a] - d * p);
      for (let b = 0; b < arms; b++) {
        const q = atRisk[b] / total;
        const pooled = d * ((a === b ? p : 0) - p * q);
        const byArm = (a === b ? events[a] : 0) - events[a] * q - events[b] * p + d * p * q;
        covariance[a * arms + b] += weight * weight * (pooledShare * pooled + byArmShare * byArm);
        slope[a * arms + b] += weight * pooled;
      }
    }
  }

  /** A subject censored at an event time is at risk for it. */
  addStratum({ count, time, event, arm, atRisk: atStart }: SortedExits): void {
    const weigh = weigherOf(this.options);
    const [atRisk, events] = [[...atStart], new Float64Array(this.arms)];
    let [survival, total] = [1, atStart.reduce((a, b) => a + b)];
    for (let first = 0, next = 0; first < count; first = next) {
      let d = 0;
      for (; next < count && time[next] === time[first]; next++) {
        events[arm[next]] += event[next];
        d += event[next];
      }
      if (d > 0) {
        const after = survival * (1 - d / total);
        this.addEventTime(atRisk, total, events, d, weigh(time[first], survival, after));
        survival = after;
      }
      for (let gone = first; gone < next; gone++) {
        atRisk[arm[gone]]--;
        events[arm[gone]] = 0;
      }
      total -= next - first;
    }
  }
}
