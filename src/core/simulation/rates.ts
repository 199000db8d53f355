// Rates that are constant between given times.
import { distinctAscending, sum } from '../numerics/arrays.ts';
import type { Scenario } from './scenario.ts';

export class PiecewiseRate {
  readonly starts: number[];
  readonly rates: number[];
  /** The integral up to each start. */
  readonly totals = [0];

  constructor(starts: number[], rates: number[]) {
    [this.starts, this.rates] = [starts, rates];
    for (let piece = 1; piece < starts.length; piece++)
      this.totals.push(this.totals[piece - 1] + rates[piece - 1] * (starts[piece] - starts[piece - 1]));
  }

  /** The rate's integral from 0. */
  total(time: number): number {
    let piece = this.starts.length - 1;
    while (piece > 0 && this.starts[piece] > time) piece--;
    return this.totals[piece] + (this.rates[piece] && this.rates[piece] * (time - this.starts[piece]));
  }

  /** When the integral reaches a positive total; infinite if it never does. */
  timeOf(total: number): number {
    let piece = this.starts.length - 1;
    while (piece > 0 && this.totals[piece] >= total) piece--;
    return this.starts[piece] + (total - this.totals[piece]) / this.rates[piece];
  }
}

export const stepAt = <Step extends { from: number }>(steps: Step[], time: number) =>
  steps.findLast(({ from }) => from <= time) ?? steps[0];

/** Its integral is the share of subjects who have entered. */
export function accrualRate({ accrual }: Scenario): PiecewiseRate {
  const whole = sum(accrual.map(({ duration, weight }) => duration * weight));
  const starts = accrual.reduce((all, { duration }) => [...all, all[all.length - 1] + duration], [0]);
  return new PiecewiseRate(starts, [...accrual.map(({ weight }) => weight / whole), 0]);
}

export interface Arm {
  dose: number;
  share: number;
  hazard: PiecewiseRate;
}

export function armsOf(scenario: Scenario, course: Pick<Scenario, 'hazard' | 'hazardRatio'> = scenario): Arm[] {
  const [{ doses, allocation }, { hazard = [{ from: 0, rate: 0 }], hazardRatio }] = [scenario, course];
  const starts = distinctAscending([...hazard, ...hazardRatio].map(({ from }) => from));
  return (doses ?? [0, 1]).map((dose, arm) => ({
    dose,
    share: doses ? 1 / doses.length : (arm === 0 ? 1 : allocation) / (1 + allocation),
    hazard: new PiecewiseRate(
      starts,
      starts.map((time) => stepAt(hazard, time).rate * stepAt(hazardRatio, time).value ** dose),
    ),
  }));
}
