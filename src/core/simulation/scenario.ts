// A scenario file: the world that trials are drawn from, and the rules that watch them.
import * as z from 'zod';
import { ENDPOINT_KINDS, kindOf } from '../endpoints/index.ts';
import { bandSchema, boundarySchema, designSchema, type Plan, planSchema, statisticSchema } from '../plan/schema.ts';
import { statisticOf } from '../statistics/index.ts';
import { OUTCOME, testsOf } from './tests.ts';

export { OUTCOME };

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
  /** A value is then the number of these that it is above: a level of an ordinal scale. */
  thresholds: z.array(effect).min(2).max(49).optional(),
  /** With `logistic`, the deviation is the scale, and a difference over it is a log odds ratio. */
  distribution: z.enum(['normal', 'logistic']).optional(),
});

/** How one endpoint is drawn. */
const course = {
  better: z.enum(['lower', 'higher']).default('lower'),
  hazard: z
    .array(z.strictObject({ from: time, rate }))
    .min(1)
    .optional(),
  hazardRatio: steps(z.number().positive().max(1000)).default([{ from: 0, value: 1 }]),
  /** With `subdistribution`, it strikes only those whom `hazard` spares for good, as in Fine and Gray (1999). */
  competing: z.strictObject({ rate: positive, subdistribution: z.boolean().optional() }).optional(),
  /** For recurrent events: the variance of a gamma factor on each subject's rate. */
  frailty: z.number().min(0).max(20).default(0),
  measurements: measurements.optional(),
};

const further = z.strictObject({ kind: z.literal(ENDPOINT_KINDS.map(({ kind }) => kind)), ...course });

const test = planSchema.shape.tests.unwrap().element.pick({
  id: true,
  endpoint: true,
  statistic: true,
  boundary: true,
  design: true,
  looks: true,
  after: true,
  resize: true,
});

export const scenarioSchema = z.strictObject({
  subjects: z.int().min(4).max(MOST_SUBJECTS),
  unit: z.enum(['days', 'weeks', 'months', 'years']).default('months'),
  accrual: z.array(z.strictObject({ duration: positive, weight: rate })).min(1),
  /** Treated subjects for each control. */
  allocation: z.number().min(0.01).max(100).default(1),
  /** Equal arms at these doses, in place of two. The effect is for each unit of dose. */
  doses: z.array(z.number().min(0).max(10)).min(2).max(100).optional(),
  ...course,
  /** Beside the scenario's own, whose id is "outcome". */
  endpoints: z.record(test.shape.id, further).optional(),
  /** Between the normal variables behind any two endpoints of a subject; the better outcomes go together. */
  correlation: z.number().min(0).lt(1).optional(),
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
  /** Of the scenario's own test, as are `ownLooks` and `resize`. */
  id: test.shape.id.optional(),
  ownLooks: test.shape.looks,
  resize: test.shape.resize,
  /** Beside its own. */
  tests: z.array(test).max(20).optional(),
  graph: planSchema.shape.graph,
  stopWhen: planSchema.shape.stopWhen,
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

export type ScenarioTest = z.output<typeof test>;

export type Course = z.output<typeof further>;

/** Every endpoint by its id, the scenario's own first. */
export function coursesOf(scenario: Scenario): [string, Course][] {
  const { kind } = statisticOf(scenario.statistic).endpoints[0];
  return [[OUTCOME, { ...scenario, kind }], ...Object.entries(scenario.endpoints ?? {})];
}

function endpointOf({ kind, better, competing, measurements: measured }: Course, unit: Scenario['unit']) {
  const levels = measured?.thresholds?.length ?? (measured?.threshold === undefined ? 0 : 1);
  const drawn = { competing: competing !== undefined, levels: levels && levels + 1 };
  return { kind, table: OUTCOME, unit, ...kindOf({ kind }).example(better, drawn) };
}

/** The plan that watches the simulated trials. No table is read, so its column names are placeholders. */
export function planOf(scenario: Scenario): Plan {
  const { looks, unit, doses, graph, stopWhen } = scenario;
  const arms = (doses ?? [0, 1]).map((dose, arm) => [`arm ${arm}`, dose] as const);
  const [control, ...treatments] = arms.map(([name]) => name);
  return planSchema.parse({
    format: 1,
    trial: { id: 'SIMULATED', title: 'Simulated trial' },
    plannedLooks: (looks.events ?? looks.times)?.length,
    subjects: { table: 'subjects', id: 'id', arm: 'arm', entry: 'entry' },
    arms: { control, treatments },
    endpoints: Object.fromEntries(coursesOf(scenario).map(([id, own]) => [id, endpointOf(own, unit)])),
    tests: testsOf(scenario).map((own) => ({ ...own, scores: doses && Object.fromEntries(arms) })),
    graph,
    stopWhen,
    bands: scenario.bands.map((band) => ({ ...band, endpoint: OUTCOME, replicates: 1000, seed: 0 })),
  });
}
