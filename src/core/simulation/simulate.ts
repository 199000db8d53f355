// `dsmb simulate`: a scenario's size if that is sought, its characteristics, and its false-positive rate if asked.
import type { Progress } from '../base/compute.ts';
import { measureOf, nullValueOf } from '../plan/statistics.ts';
import { statisticOf } from '../statistics/index.ts';
import { type Characteristics, characteristicsOf, type SimulationCompute } from './characteristics.ts';
import type { Course, Scenario } from './scenario.ts';
import { findSize, type Sizing } from './sizing.ts';

export interface Simulation {
  /** As it was run: at the size found, if one was sought. */
  scenario: Scenario;
  rejection: number;
  monteCarloError: number;
  expectedDuration: number;
  expectedEvents: number;
  expectedSubjects: number;
  characteristics: Characteristics;
  underNull: Characteristics | null;
  sizing: Sizing | null;
}

const unaffected = ({ measurements, ...course }: Course): Course => ({
  ...course,
  hazardRatio: [{ from: 0, value: 1 }],
  measurements: measurements && { ...measurements, difference: [{ from: 0, value: 0 }] },
});

/** The effect is put at the statistic's margin, which is usually none. */
function withoutEffect(given: Scenario): Scenario {
  const { statistic, measurements, endpoints } = given;
  const scenario = {
    ...given,
    endpoints: endpoints && Object.fromEntries(Object.entries(endpoints).map(([id, own]) => [id, unaffected(own)])),
  };
  const margin = nullValueOf(statistic);
  if (!measurements) {
    const value = measureOf({ statistic }).ratio ? Math.exp(margin) : 1 + margin;
    return { ...scenario, hazardRatio: [{ from: 0, value }] };
  }
  const difference = measurements.visits.map((from) => ({
    from,
    value: statisticOf(statistic).differenceAtMargin?.(statistic, from) ?? margin,
  }));
  return { ...scenario, measurements: { ...measurements, difference } };
}

export async function simulate(
  given: Scenario,
  compute: SimulationCompute,
  onProgress?: (progress: Progress) => void,
): Promise<Simulation> {
  const run = (scenario: Scenario, what = '') =>
    characteristicsOf(scenario, compute, (fraction) => onProgress?.({ label: `Simulating trials${what}`, fraction }));
  const sized = (own: Scenario) =>
    run(
      own,
      ` of ${given.solve?.for === 'events' ? `${own.looks.events?.at(-1)} events` : `${own.subjects} subjects`}`,
    );
  const {
    sized: scenario,
    found,
    sizing,
  } = given.solve ? await findSize(given, given.solve, sized) : { sized: given, found: await run(given), sizing: null };
  return {
    scenario,
    rejection: found.rejection.value,
    monteCarloError: found.rejection.error,
    expectedDuration: found.duration.value,
    expectedEvents: found.events.value,
    expectedSubjects: found.subjects.value,
    characteristics: found,
    underNull: scenario.falsePositives ? await run(withoutEffect(scenario), ' with no effect') : null,
    sizing,
  };
}
