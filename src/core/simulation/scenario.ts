// A scenario file: the world that trials are drawn from, and the rules that watch them.
import * as z from 'zod';
import { DAYS_PER_UNIT } from '../data/times.ts';
import { kindOf } from '../endpoints/index.ts';
import { parseJson, validate } from '../keys/parse.ts';
import { increasing, type Problems, quoted } from '../keys/problems.ts';
import { sum } from '../numerics/arrays.ts';
import { inconsistencies } from '../plan/consistency.ts';
import { bandSchema, boundarySchema, designSchema, type Plan, planSchema, statisticSchema } from '../plan/schema.ts';
import { measureOf, nullValueOf } from '../plan/statistics.ts';
import { kindsWhere, statisticOf, traitsOf } from '../statistics/index.ts';
import { attainableEvents } from './analytic.ts';
import { drawnIn } from './drawn.ts';

export const MOST_SUBJECTS = 200_000;

const time = z.number().min(0).max(1e6);
const rate = z.number().min(0).max(1e6);
const effect = z.number().min(-1e6).max(1e6);
const positive = z.number().positive().max(1e6);
const steps = (value: z.ZodNumber) => z.array(z.strictObject({ from: time, value })).min(1);

const covariate = z.strictObject({
  name: z.string().trim().min(1),
  distribution: z.enum(['normal', 'uniform', 'binary']),
  /** On the log hazard, or on a measurement, for each unit. */
  effect: z.number().min(-20).max(20),
  /** Between the normal variables behind the covariate and the allocation. */
  correlation: z.number().gt(-1).lt(1).default(0),
});

const measurements = z.strictObject({
  visits: z.array(time).min(1).max(100),
  deviation: positive,
  correlation: z.number().min(0).lt(1).default(0.5),
  difference: steps(effect).default([{ from: 0, value: 0 }]),
  /** A value is then 1 above this and 0 otherwise. */
  threshold: effect.optional(),
});

const scenarioSchema = z.strictObject({
  subjects: z.int().min(4).max(MOST_SUBJECTS),
  unit: z.enum(['days', 'weeks', 'months', 'years']).default('months'),
  accrual: z.array(z.strictObject({ duration: positive, weight: rate })).min(1),
  /** Treated subjects for each control. */
  allocation: z.number().min(0.01).max(100).default(1),
  /** Equal arms at these doses, in place of two. The effect is for each unit of dose. */
  doses: z.array(z.number().min(0).max(10)).min(2).max(100).optional(),
  better: z.enum(['lower', 'higher']).default('lower'),
  hazard: z
    .array(z.strictObject({ from: time, rate }))
    .min(1)
    .optional(),
  hazardRatio: steps(z.number().positive().max(1000)).default([{ from: 0, value: 1 }]),
  /** For recurrent events: the variance of a gamma factor on each subject's rate. */
  frailty: z.number().min(0).max(20).default(0),
  measurements: measurements.optional(),
  dropout: rate.default(0),
  crossover: z.strictObject({ toTreatment: rate.default(0), toControl: rate.default(0) }).optional(),
  covariates: z.array(covariate).max(20).default([]),
  looks: z.strictObject({
    events: z.array(z.int().min(1)).min(1).max(50).optional(),
    times: z.array(positive).min(1).max(50).optional(),
  }),
  statistic: statisticSchema,
  boundary: boundarySchema,
  design: designSchema.optional(),
  bands: z
    .array(
      bandSchema.omit({
        endpoint: true,
        components: true,
        treatment: true,
        arm: true,
        mayDeclare: true,
        replicates: true,
        seed: true,
      }),
    )
    .default([]),
  falsePositives: z.boolean().default(false),
  solve: z.strictObject({ power: z.number().min(0.5).max(0.999), for: z.enum(['subjects', 'events']) }).optional(),
  trials: z.int().min(10).max(10_000_000),
  seed: z.int().min(0),
});

export type Scenario = z.output<typeof scenarioSchema>;

export const OUTCOME = 'outcome';

/** The plan that watches the simulated trials. No table is read, so its column names are placeholders. */
export function planOf(scenario: Scenario): Plan {
  const { statistic, boundary, design, looks, unit, better, doses } = scenario;
  const { kind } = statisticOf(statistic).endpoints[0];
  const source = kindOf({ kind }).example(better);
  const arms = (doses ?? [0, 1]).map((dose, arm) => [`arm ${arm}`, dose] as const);
  const [control, ...treatments] = arms.map(([name]) => name);
  return planSchema.parse({
    format: 1,
    trial: { id: 'SIMULATED', title: 'Simulated trial' },
    plannedLooks: (looks.events ?? looks.times)?.length,
    subjects: { table: 'subjects', id: 'id', arm: 'arm', entry: 'entry' },
    arms: { control, treatments },
    endpoints: { [OUTCOME]: { kind, table: OUTCOME, unit, ...source } },
    tests: [{ id: 'test', endpoint: OUTCOME, statistic, boundary, design, scores: doses && Object.fromEntries(arms) }],
    bands: scenario.bands.map((band) => ({ ...band, endpoint: OUTCOME, replicates: 1000, seed: 0 })),
  });
}

function* worldProblems(scenario: Scenario): Problems {
  const { accrual, hazard, hazardRatio, measurements: measured, statistic, doses, covariates } = scenario;
  const [drawn, traits] = [drawnIn(scenario), traitsOf(statistic)];
  if (sum(accrual.map(({ weight }) => weight)) === 0) yield { key: 'accrual', message: 'needs a weight above zero' };
  const pieces = { hazard, hazardRatio, 'measurements.difference': measured?.difference };
  for (const [key, own] of Object.entries(pieces)) {
    if (own && (own[0].from !== 0 || !increasing(own.map(({ from }) => from))))
      yield { key, message: 'must start from 0 and go forward in time' };
  }
  const [needed, unused] =
    drawn === 'measurements' ? (['measurements', 'hazard'] as const) : (['hazard', 'measurements'] as const);
  if (!scenario[needed]) yield { key: needed, message: `is required by the statistic "${statistic.kind}"` };
  if (scenario[unused]) yield { key: unused, message: `is of no use to the statistic "${statistic.kind}"` };
  if (drawn === 'measurements' && hazardRatio.some(({ value }) => value !== 1))
    yield { key: 'hazardRatio', message: 'is of no use to a repeated measure; give measurements.difference' };
  if (hazard?.every((piece) => piece.rate === 0)) yield { key: 'hazard', message: 'needs a rate above zero' };
  if (measured && !increasing(measured.visits)) yield { key: 'measurements.visits', message: 'must increase' };
  if (measured && traits.visits?.some((visit) => !measured.visits.includes(visit)))
    yield { key: 'statistic', message: 'names a visit that measurements.visits lacks' };
  if (measured && traits.binary && measured.threshold === undefined)
    yield { key: 'measurements.threshold', message: `is required for ${statistic.kind}` };
  if (doses && !increasing(doses)) yield { key: 'doses', message: 'must increase' };
  if (doses && (scenario.crossover || scenario.allocation !== 1 || scenario.bands.length > 0))
    yield { key: 'doses', message: 'cannot go with crossover, unequal allocation or bands' };
  const used = [
    ...traits.covariates,
    ...traits.strata,
    ...scenario.bands.flatMap((band) => band.hazardRatio?.covariates ?? []),
  ];
  const unknown = used.filter((name) => !covariates.some((own) => own.name === name));
  if (unknown.length > 0) yield { key: 'covariates', message: `must describe ${quoted(unknown)}` };
  if (new Set(covariates.map(({ name }) => name)).size < covariates.length)
    yield { key: 'covariates', message: 'must have different names' };
  if (traits.timeDependent) yield { key: 'statistic.timeDependent', message: 'cannot be simulated' };
}

/** Combinations that would run, and give figures that mean something else. */
function* pairingProblems({
  statistic,
  boundary,
  frailty,
  covariates,
  falsePositives,
  measurements,
  doses,
}: Scenario): Problems {
  const { strata, categorical, driftIsEstimated } = traitsOf(statistic);
  const drawn = drawnIn({ statistic });
  if (frailty > 0 && drawn !== 'events')
    yield {
      key: 'frailty',
      message: `is only for the statistic ${kindsWhere(({ endpoints }) => kindOf(endpoints[0]).drawn === 'events')}`,
    };
  const levelled = [...strata, ...categorical];
  const continuous = covariates.filter(
    ({ name, distribution }) => distribution !== 'binary' && levelled.includes(name),
  );
  if (continuous.length > 0)
    yield {
      key: 'covariates',
      message: `must be binary to serve as strata or categories: ${quoted(continuous.map(({ name }) => name))}`,
    };
  if (driftIsEstimated && boundary.futility)
    yield {
      key: 'boundary.futility',
      message: `cannot be simulated for the ${statistic.kind} test, whose drift is estimated at each look`,
    };
  const linear = drawn !== 'measurements' && !measureOf({ statistic }).ratio;
  if (falsePositives && nullValueOf(statistic) !== 0 && (measurements?.threshold !== undefined || (linear && doses)))
    yield {
      key: 'falsePositives',
      message: 'cannot put the effect at this margin, which is on another scale; write that scenario out',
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

function* scenarioProblems(scenario: Scenario): Problems {
  for (const check of [worldProblems, pairingProblems, lookProblems]) {
    const problems = [...check(scenario)];
    yield* problems;
    if (problems.length > 0) return;
  }
  for (const { key, message } of inconsistencies(planOf(scenario)))
    yield { key: key.replace('tests[0].', '').replace(/^scores/, 'doses'), message };
}

export const checkScenario = (value: unknown) => validate(value, scenarioSchema, scenarioProblems).problems;

export const parseScenario = (text: string, file: string): Scenario =>
  parseJson(text, file, 'scenario', scenarioSchema, scenarioProblems);
