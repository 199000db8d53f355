// What a scenario must satisfy beyond its shape.
import { DAYS_PER_UNIT } from '../data/times.ts';
import { kindOf } from '../endpoints/index.ts';
import { parseJson, validate } from '../keys/parse.ts';
import { increasing, type Problems, quoted } from '../keys/problems.ts';
import { sum } from '../numerics/arrays.ts';
import { inconsistencies } from '../plan/consistency.ts';
import { measureOf, nullValueOf } from '../plan/statistics.ts';
import { kindsWhere, traitsOf } from '../statistics/index.ts';
import { attainableEvents } from './analytic.ts';
import { drawnIn } from './drawn.ts';
import { growthProblems } from './growth.ts';
import { type Course, coursesOf, OUTCOME, planOf, type Scenario, scenarioSchema } from './scenario.ts';
import { isWholePlan, keyOfTest, testsOf } from './tests.ts';

/** `user` is what the endpoint is drawn for. */
function* courseProblems(course: Course, user: string): Problems {
  const { hazard, hazardRatio, competing, measurements: measured } = course;
  const { drawn } = kindOf(course);
  const pieces = { hazard, hazardRatio, 'measurements.difference': measured?.difference };
  for (const [key, own] of Object.entries(pieces)) {
    if (own && (own[0].from !== 0 || !increasing(own.map(({ from }) => from))))
      yield { key, message: 'must start from 0 and go forward in time' };
  }
  const [needed, unused] =
    drawn === 'measurements' ? (['measurements', 'hazard'] as const) : (['hazard', 'measurements'] as const);
  if (!course[needed]) yield { key: needed, message: `is required by ${user}` };
  if (course[unused]) yield { key: unused, message: `is of no use to ${user}` };
  if (drawn === 'measurements' && hazardRatio.some(({ value }) => value !== 1))
    yield { key: 'hazardRatio', message: 'is of no use to a repeated measure; give measurements.difference' };
  if (hazard?.every((piece) => piece.rate === 0)) yield { key: 'hazard', message: 'needs a rate above zero' };
  if (competing && drawn !== 'first events') yield { key: 'competing', message: 'is only for a time to event' };
  if (competing?.subdistribution && hazard?.at(-1)?.rate !== 0)
    yield { key: 'hazard', message: 'must end with a rate of 0, or it spares nobody for the competing event' };
  if (!measured) return;
  if (!increasing(measured.visits)) yield { key: 'measurements.visits', message: 'must increase' };
  if (!increasing(measured.thresholds ?? [])) yield { key: 'measurements.thresholds', message: 'must increase' };
  if (measured.thresholds && measured.threshold !== undefined)
    yield { key: 'measurements', message: 'takes either "threshold" or "thresholds"' };
}

function* worldProblems(scenario: Scenario): Problems {
  const { accrual, statistic, doses, covariates, endpoints = {} } = scenario;
  if (sum(accrual.map(({ weight }) => weight)) === 0) yield { key: 'accrual', message: 'needs a weight above zero' };
  yield* courseProblems(coursesOf(scenario)[0][1], `the statistic "${statistic.kind}"`);
  for (const [id, course] of Object.entries(endpoints)) {
    if (id === OUTCOME) yield { key: `endpoints.${id}`, message: "is the id of the scenario's own endpoint" };
    for (const { key, message } of courseProblems(course, `the kind "${course.kind}"`))
      yield { key: `endpoints.${id}.${key}`, message };
  }
  if (doses && !increasing(doses)) yield { key: 'doses', message: 'must increase' };
  if (doses && (scenario.crossover || scenario.allocation !== 1 || scenario.bands.length > 0))
    yield { key: 'doses', message: 'cannot go with crossover, unequal allocation or bands' };
  const traits = testsOf(scenario).map((test) => traitsOf(test.statistic));
  const used = [
    ...traits.flatMap((own) => [...own.covariates, ...own.strata]),
    ...scenario.bands.flatMap((band) => band.hazardRatio?.covariates ?? []),
  ];
  const unknown = used.filter((name) => !covariates.some((own) => own.name === name));
  if (unknown.length > 0) yield { key: 'covariates', message: `must describe ${quoted([...new Set(unknown)])}` };
  if (new Set(covariates.map(({ name }) => name)).size < covariates.length)
    yield { key: 'covariates', message: 'must have different names' };
  for (const [index, test] of testsOf(scenario).entries()) {
    const [{ visits, binary, timeDependent }, key] = [traits[index], keyOfTest(index, 'statistic')];
    const measured = new Map(coursesOf(scenario)).get(test.endpoint)?.measurements;
    const within = test.endpoint === OUTCOME ? 'measurements' : `endpoints.${test.endpoint}.measurements`;
    if (measured && visits?.some((visit) => !measured.visits.includes(visit)))
      yield { key, message: `names a visit that ${within}.visits lacks` };
    if (measured && binary && measured.threshold === undefined)
      yield { key: `${within}.threshold`, message: `is required for ${test.statistic.kind}` };
    if (timeDependent) yield { key: `${key}.timeDependent`, message: 'cannot be simulated' };
  }
}

/** Combinations that would run, and give figures that mean something else. */
function* pairingProblems(scenario: Scenario): Problems {
  const { statistic, frailty, covariates, falsePositives, measurements, doses } = scenario;
  const drawn = drawnIn({ statistic });
  if (frailty > 0 && drawn !== 'events')
    yield {
      key: 'frailty',
      message: `is only for the statistic ${kindsWhere(({ endpoints }) => kindOf(endpoints[0]).drawn === 'events')}`,
    };
  for (const [index, test] of testsOf(scenario).entries()) {
    const { strata, categorical, driftIsEstimated, margin } = traitsOf(test.statistic);
    const levelled = [...strata, ...categorical];
    const continuous = covariates.filter(
      ({ name, distribution }) => distribution !== 'binary' && levelled.includes(name),
    );
    if (continuous.length > 0)
      yield {
        key: 'covariates',
        message: `must be binary to serve as strata or categories: ${quoted(continuous.map(({ name }) => name))}`,
      };
    if (driftIsEstimated && test.boundary.futility)
      yield {
        key: keyOfTest(index, 'boundary.futility'),
        message: `cannot be simulated for the ${test.statistic.kind} test, whose drift is estimated at each look`,
      };
    if (falsePositives && index > 0 && margin !== 0)
      yield {
        key: 'falsePositives',
        message: `cannot put the effect at the margin of the further test "${test.id}"; write that scenario out`,
      };
  }
  const linear = drawn !== 'measurements' && !measureOf({ statistic }).ratio;
  const cut = measurements?.threshold ?? measurements?.thresholds;
  const { onDrawnScale } = traitsOf(statistic);
  if (falsePositives && nullValueOf(statistic) !== 0 && (!onDrawnScale || cut !== undefined || (linear && doses)))
    yield {
      key: 'falsePositives',
      message: 'cannot put the effect at this margin, which is on another scale; write that scenario out',
    };
  if (scenario.solve && isWholePlan(scenario))
    yield {
      key: 'solve',
      message:
        'sizes one test that is made at every look, so cannot go with tests, graph, stopWhen, ownLooks or resize',
    };
}

function* lookProblems(scenario: Scenario): Problems {
  const {
    looks: { events, times },
    subjects,
    solve,
    hazard = [],
    unit,
  } = scenario;
  const drawn = drawnIn(scenario);
  if (!events === !times) yield { key: 'looks', message: 'needs either events or times' };
  if (!increasing(events ?? times ?? [])) yield { key: 'looks', message: 'must increase' };
  if (solve?.for === 'events' && !events)
    yield { key: 'solve.for', message: 'can be events only if the looks are by events' };
  const end = times?.at(-1) ?? 0;
  if (end * DAYS_PER_UNIT[unit] > 366_000) yield { key: 'looks.times', message: 'must end within a thousand years' };
  if (drawn === 'events' && end * Math.max(...hazard.map((piece) => piece.rate)) > 1000)
    yield { key: 'hazard', message: 'gives over a thousand events a subject' };
  const last = events?.at(-1);
  if (last === undefined) return;
  if (drawn === 'measurements')
    yield { key: 'looks.events', message: 'cannot be used: a repeated measure has its looks by times' };
  else if (last > subjects * (drawn === 'events' ? 1000 : 1))
    yield { key: 'looks.events', message: `asks for ${last} events from ${subjects} subjects` };
  else if (last > attainableEvents(scenario) + 0.5)
    yield {
      key: 'looks.events',
      message: `asks for ${last} events, and only about ${Math.floor(attainableEvents(scenario))} will ever be seen`,
    };
}

function* planProblems(scenario: Scenario): Problems {
  for (const { key, message } of inconsistencies(planOf(scenario))) {
    const test = /^tests\[(\d+)\]\.(.*)/.exec(key);
    yield { key: !test ? key : test[2].startsWith('scores') ? 'doses' : keyOfTest(Number(test[1]), test[2]), message };
  }
}

function* scenarioProblems(scenario: Scenario): Problems {
  for (const check of [worldProblems, pairingProblems, lookProblems, planProblems, growthProblems]) {
    const problems = [...check(scenario)];
    yield* problems;
    if (problems.length > 0) return;
  }
}

export const checkScenario = (value: unknown) => validate(value, scenarioSchema, scenarioProblems).problems;

export const parseScenario = (text: string, file: string): Scenario =>
  parseJson(text, file, 'scenario', scenarioSchema, scenarioProblems);
