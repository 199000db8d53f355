// Large-sample answers for a scenario, without its covariates, crossover and frailty.
import { distinctAscending, indices, sum } from '../numerics/arrays.ts';
import { normalTail } from '../numerics/distributions.ts';
import { findRoot } from '../numerics/roots.ts';
import { nullValueOf } from '../plan/statistics.ts';
import { statisticOf, traitsOf } from '../statistics/index.ts';
import { drawnIn } from './drawn.ts';
import { accrualRate, armsOf, stepAt } from './rates.ts';
import type { Scenario } from './scenario.ts';

const STEPS = 400;
const FOR_EVER = 1e12;

/** Expected events by a calendar time, and the mean of the score test's z there (Schoenfeld, 1981; Lakatos, 1988). */
export function expectedAt(scenario: Scenario, end: number): { events: number; z: number } {
  const { subjects, statistic, better, competing } = scenario;
  const dropout = scenario.dropout + (competing && !competing.subdistribution ? competing.rate : 0);
  const [arms, accrual] = [armsOf(scenario), accrualRate(scenario)];
  const once = Number(drawnIn(scenario) === 'first events');
  const { rho = 0, gamma = 0 } = traitsOf(statistic).rank ?? {};
  const margins = arms.map(({ dose }) => Math.exp(nullValueOf(statistic) * dose));
  const grid = distinctAscending([
    ...indices(STEPS + 1).map((step) => (end * step) / STEPS),
    ...arms[0].hazard.starts.filter((time) => time < end),
  ]);
  let [events, score, variance] = [0, 0, 0];
  for (const [index, to] of grid.slice(1).entries()) {
    const [from, span] = [grid[index], to - grid[index]];
    const entered = subjects * accrual.total(end - from - span / 2);
    const own = arms.map(({ share, hazard }) => {
      const rate = hazard.rates[hazard.starts.findLastIndex((start) => start <= from)];
      const [surviving, leaving] = [share * Math.exp(-once * hazard.total(from)), once * rate + dropout];
      const exposure =
        entered * surviving * Math.exp(-dropout * from) * (leaving > 0 ? -Math.expm1(-leaving * span) / leaving : span);
      return { surviving, exposure, events: exposure * rate };
    });
    const atRisk = own.map(({ exposure }, arm) => exposure * margins[arm]);
    if (sum(atRisk) === 0) continue;
    const moment = (power: number) => sum(arms.map(({ dose }, arm) => atRisk[arm] * dose ** power)) / sum(atRisk);
    const survival = Math.min(1, sum(own.map(({ surviving }) => surviving)));
    const [weight, count, mean] = [
      survival ** rho * (1 - survival) ** gamma,
      sum(own.map((arm) => arm.events)),
      moment(1),
    ];
    events += count;
    score += weight * sum(own.map((arm, place) => arm.events * (arms[place].dose - mean)));
    variance += weight ** 2 * count * (moment(2) - mean ** 2);
  }
  return { events, z: (better === 'lower' ? -score : score) / Math.sqrt(variance) || 0 };
}

/** With endless follow-up. Covariates and crossover move the answer, so with them there is no claim. */
export const attainableEvents = (scenario: Scenario) =>
  scenario.covariates.length > 0 || scenario.crossover ? Infinity : expectedAt(scenario, FOR_EVER).events;

/** Counts only the subjects who have every visit of the contrast. */
function measuredDrift(scenario: Scenario, measurements: NonNullable<Scenario['measurements']>, end: number): number {
  const { statistic, subjects, allocation, dropout, better } = scenario;
  const { visits, deviation, correlation, difference, threshold } = measurements;
  const seen = visits.filter((visit) => visit < end);
  const contrast = statisticOf(statistic).contrast?.(statistic, seen) ?? [];
  const last = contrast.at(-1)?.visit ?? end;
  const measured = subjects * accrualRate(scenario).total(Math.max(0, end - last)) * Math.exp(-dropout * last);
  const mean = (shift: number) => (threshold === undefined ? shift : normalTail((threshold - shift) / deviation));
  const effect =
    sum(contrast.map(({ visit, weight }) => weight * (mean(stepAt(difference, visit).value) - mean(0)))) -
    nullValueOf(statistic);
  const share = (mean(0) + mean(stepAt(difference, last).value)) / 2;
  const weights = contrast.map(({ weight }) => weight);
  const variance =
    (threshold === undefined ? deviation ** 2 : share * (1 - share)) *
    ((1 - correlation) * sum(weights.map((weight) => weight ** 2)) + correlation * sum(weights) ** 2);
  return (
    ((better === 'lower' ? -effect : effect) * Math.sqrt((measured * allocation) / variance)) / (1 + allocation) || 0
  );
}

/** The mean of z at the last look, positive for benefit. */
export function finalDrift(scenario: Scenario): number {
  const { looks, measurements } = scenario;
  const end = looks.times?.at(-1);
  if (measurements && end !== undefined) return measuredDrift(scenario, measurements, end);
  if (end !== undefined) return expectedAt(scenario, end).z;
  const wanted = Math.min(looks.events?.at(-1) ?? 0, 0.999 * expectedAt(scenario, FOR_EVER).events);
  const logEnd = findRoot(
    (guess) => expectedAt(scenario, Math.exp(guess)).events - wanted,
    -40,
    Math.log(FOR_EVER),
    1e-6,
  );
  return expectedAt(scenario, Math.exp(logEnd)).z;
}
