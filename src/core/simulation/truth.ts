// Which null hypotheses are true in the world that a scenario draws.
import { kindOf } from '../endpoints/index.ts';
import { sum } from '../numerics/arrays.ts';
import type { Plan, Test } from '../plan/schema.ts';
import { directionOf, endpointsOfTest, measureOf } from '../plan/statistics.ts';
import { type Statistic, statisticOf, traitsOf } from '../statistics/index.ts';
import { stepAt } from './rates.ts';
import { type Course, coursesOf, type Scenario } from './scenario.ts';

/** 1 for benefit, −1 for harm, 0 for neither, and NaN where that cannot be told. */
type Side = number;

const ROUNDING = 1e-12;
/** A ratio and a margin's logarithm are typed to a few digits, so an effect this near, relatively, is at the margin. */
const AT_MARGIN = 1e-3;

const sideOf = (value: number, room = ROUNDING): Side => (Math.abs(value) <= room ? 0 : Math.sign(value));

/** Of effects that all bear on a statistic. */
function together(sides: Side[]): Side {
  const taken = new Set(sides.filter((side) => side !== 0));
  return taken.size > 1 ? NaN : ([...taken].at(0) ?? 0);
}

/** The drawn differences at the visits that the statistic reads, with their weights if it is a contrast of them. */
function differencesRead(
  statistic: Statistic,
  course: Course,
  { visits, difference }: NonNullable<Course['measurements']>,
) {
  const at = (visit: number) => stepAt(difference, visit).value;
  if (kindOf(course).values) return [{ value: at(visits[visits.length - 1]), weight: 1 }];
  const { visits: read = visits, baselineVisit } = traitsOf(statistic);
  if (baselineVisit !== undefined && at(baselineVisit) !== 0) return [{ value: NaN, weight: 1 }];
  const contrast =
    statisticOf(statistic).contrast?.(statistic, visits) ??
    read.filter((visit) => visit !== baselineVisit).map((visit) => ({ visit, weight: NaN }));
  return contrast.map(({ visit, weight }) => ({ value: at(visit), weight }));
}

const isCut = ({ measurements }: Course) => (measurements?.threshold ?? measurements?.thresholds) !== undefined;

/** Whether treatment raises (1) or lowers (−1) what the statistic reads of one endpoint. */
function shiftOf(statistic: Statistic, course: Course, { crossover }: Scenario): Side {
  const { rank, onDrawnScale } = traitsOf(statistic);
  if (!course.measurements) {
    const sides = course.hazardRatio.map(({ value }) => sideOf(value - 1));
    // A statistic that ends at some time may end before a delayed effect begins.
    return sides[0] === 0 && !rank && !onDrawnScale && sides.some(Boolean) ? NaN : together(sides);
  }
  const read = differencesRead(statistic, course, course.measurements);
  if (read.every(({ value }) => value === 0)) return 0;
  if (read.some(({ weight }) => Number.isNaN(weight)))
    return new Set(read.map(({ value }) => sideOf(value))).size > 1 ? NaN : sideOf(read[0].value);
  const terms = read.map(({ value, weight }) => value * weight);
  // A cut and a change of treatment keep the sign of each term, but not its size.
  return isCut(course) || crossover ? together(terms.map((term) => sideOf(term))) : sideOf(sum(terms));
}

/** The statistic's own estimand, or NaN unless the scenario states it outright. */
function effectOf(test: Test, course: Course, { crossover, doses }: Scenario, leftOut: Scenario['covariates']): number {
  if (!traitsOf(test.statistic).onDrawnScale || isCut(course) || crossover) return NaN;
  if (course.measurements)
    return sum(differencesRead(test.statistic, course, course.measurements).map(({ value, weight }) => value * weight));
  const [{ value: ratio }] = course.hazardRatio;
  // A hazard ratio shrinks when a covariate is left out.
  const shrinks = leftOut.length > 0 && kindOf(course).drawn === 'first events';
  if (shrinks || course.hazardRatio.some(({ value }) => value !== ratio)) return NaN;
  return measureOf(test).ratio ? Math.log(ratio) : doses ? NaN : ratio - 1;
}

function sideOfTest(scenario: Scenario, plan: Plan, test: Test): Side {
  const { covariates, strata, margin } = traitsOf(test.statistic);
  const leftOut = scenario.covariates.filter(
    ({ name, effect }) => effect !== 0 && ![...covariates, ...strata].includes(name),
  );
  if (leftOut.some(({ correlation }) => correlation !== 0)) return NaN;
  const courses = coursesOf(scenario).filter(([id]) => endpointsOfTest(test).includes(id));
  const againstControl = together(
    courses.map(([, course]) => (course.better === 'higher' ? 1 : -1) * shiftOf(test.statistic, course, scenario)),
  );
  if (margin === 0) return againstControl;
  const direction = directionOf(test.statistic, plan.endpoints[test.endpoint].better);
  const effect = effectOf(test, courses[0][1], scenario, leftOut);
  if (!Number.isNaN(effect)) return sideOf(direction * (effect - margin), AT_MARGIN * Math.abs(margin));
  // The effect's size is not known, but it may lie on the far side of 0 from the margin.
  return together([againstControl, sideOf(-direction * margin)]);
}

/** For each of the plan's tests; null where the scenario does not tell. A one-sided null holds under harm too. */
export const trueNulls = (scenario: Scenario, plan: Plan): (boolean | null)[] =>
  plan.tests.map((test) => {
    const side = sideOfTest(scenario, plan, test);
    return Number.isNaN(side) ? null : side === 0 || (side < 0 && test.boundary.sides === 1);
  });
