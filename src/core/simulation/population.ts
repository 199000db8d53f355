// Draws the subjects of one simulated trial. The arrays are reused from trial to trial.
import { countBelow, indices, sum } from '../numerics/arrays.ts';
import { normalDeviate, normalTail } from '../numerics/distributions.ts';
import type { Random } from '../numerics/random.ts';
import { accrualRate, type Arm, armsOf, type PiecewiseRate } from './rates.ts';
import type { Scenario } from './scenario.ts';

const FROM_NORMAL = {
  normal: (x: number) => x,
  uniform: (x: number) => normalTail(-x),
  binary: (x: number) => Number(x > 0),
};

/** The subjects beyond those planned, who enter only if the trial is made larger: from a time on, at a constant rate. */
export interface Reserve {
  planned: number;
  from: number;
  rate: number;
}

export class Population {
  readonly scenario: Scenario;
  /** How many of those drawn take part. */
  enrolled: number;
  private readonly reserve?: Reserve;
  /** Calendar times, ascending. */
  readonly entry: Float64Array;
  readonly arm: Uint8Array;
  /** Times since entry, infinite for never. */
  readonly dropout: Float64Array;
  readonly crossover: Float64Array;
  /** The covariates' summed effects. */
  readonly prognosis: Float64Array;
  readonly columns: Float64Array[];
  /** A standard normal that all of a subject's endpoints share. Higher is worse. */
  private readonly shared: Float64Array;
  private readonly accrual: PiecewiseRate;
  private readonly shares: number[];

  constructor(scenario: Scenario, reserve?: Reserve) {
    const column = () => new Float64Array(scenario.subjects);
    [this.scenario, this.reserve, this.enrolled] = [scenario, reserve, scenario.subjects];
    const arms = armsOf(scenario);
    this.accrual = accrualRate(scenario);
    this.shares = indices(arms.length - 1).map((arm) => sum(arms.slice(0, arm + 1).map(({ share }) => share)));
    this.arm = new Uint8Array(scenario.subjects);
    [this.entry, this.prognosis, this.shared] = [column(), column(), column()];
    [this.dropout, this.crossover] = [column().fill(Infinity), column().fill(Infinity)];
    this.columns = scenario.covariates.map(column);
  }

  private drawCovariates(subject: number, allocated: number, random: Random): void {
    const latent = -normalDeviate(allocated);
    this.prognosis[subject] = 0;
    for (const [index, { distribution, effect, correlation }] of this.scenario.covariates.entries()) {
      const value = FROM_NORMAL[distribution](correlation * latent + Math.sqrt(1 - correlation ** 2) * random.normal());
      this.columns[index][subject] = value;
      this.prognosis[subject] += effect * value;
    }
  }

  draw(random: Random): void {
    const { entry, arm, shares, reserve } = this;
    const { subjects, dropout, crossover, covariates, correlation } = this.scenario;
    const planned = (this.enrolled = reserve?.planned ?? subjects);
    // Partial sums of exponentials, over their total, are sorted uniforms.
    let total = 0;
    for (let subject = 0; subject < planned; subject++) entry[subject] = total += random.exponential();
    total += random.exponential();
    for (let subject = 0; subject < subjects; subject++) {
      entry[subject] =
        reserve && subject >= planned
          ? Math.max(reserve.from, entry[subject - 1]) + random.exponential() / reserve.rate
          : this.accrual.timeOf(entry[subject] / total);
      const allocated = random.uniform();
      arm[subject] = shares.length === 1 ? Number(allocated > shares[0]) : countBelow(shares, allocated);
      if (dropout > 0) this.dropout[subject] = random.exponential() / dropout;
      if (crossover)
        this.crossover[subject] = random.exponential() / (arm[subject] ? crossover.toControl : crossover.toTreatment);
      if (covariates.length > 0) this.drawCovariates(subject, allocated, random);
      if (correlation) this.shared[subject] = random.normal();
    }
  }

  /** A standard normal that raises the subject's hazard or value on one endpoint. */
  liability(subject: number, better: Scenario['better'], random: Random): number {
    const { correlation } = this.scenario;
    if (!correlation) return random.normal();
    const shared = better === 'lower' ? this.shared[subject] : -this.shared[subject];
    return Math.sqrt(correlation) * shared + Math.sqrt(1 - correlation) * random.normal();
  }

  /** The cumulative hazard at the subject's first event: a unit exponential. */
  endurance(subject: number, better: Scenario['better'], random: Random): number {
    if (!this.scenario.correlation) return random.exponential();
    return -Math.log(normalTail(-this.liability(subject, better, random)));
  }

  /** The time since entry at which a subject's cumulative hazard reaches this total. */
  timeOf(subject: number, total: number, arms: Arm[]): number {
    const { hazard } = arms[this.arm[subject]];
    const own = this.columns.length > 0 ? total * Math.exp(-this.prognosis[subject]) : total;
    const time = hazard.timeOf(own);
    const change = this.crossover[subject];
    if (time <= change) return time;
    const other = arms[1 - this.arm[subject]].hazard;
    return other.timeOf(other.total(change) + own - hazard.total(change));
  }

  enteredBy(time: number): number {
    return Math.min(this.enrolled, countBelow(this.entry, time));
  }
}
