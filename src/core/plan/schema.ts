// The shape of a plan file, put together from the definitions of endpoints, statistics and boundary families.
// Unknown keys are refused, since a misspelt key would otherwise change a result silently.
import * as z from 'zod';
import type { Family } from '../boundaries/families/definition.ts';
import {
  BOUNDARY_FAMILIES,
  type BoundaryRule,
  FUTILITY_FAMILIES,
  type FutilityRule,
  SPENDING_FAMILIES,
  type SpendingRule,
} from '../boundaries/families/index.ts';
import { parseDate } from '../data/dates.ts';
import { readingSchema } from '../data/reading.ts';
import { type Endpoint, ENDPOINT_KINDS } from '../endpoints/index.ts';
import { key, type Keys, oneOf } from '../keys/key.ts';
import { columns, positive, text, time, times, where } from '../keys/values.ts';
import { type Statistic, STATISTICS } from '../statistics/index.ts';
import { COVARIATE_KEYS } from '../statistics/shared/keys.ts';
import { deviations, flag, laboratory, safety, screening, vitals } from './safety-schema.ts';

const id = z
  .string()
  .regex(
    /^[\p{L}\p{N}][\p{L}\p{N}_. -]*$/u,
    'must start with a letter or digit and hold only those, spaces, ".", "_" and "-"',
  );
const date = z.string().refine((value) => parseDate(value) !== undefined, 'must be a date written YYYY-MM-DD');
const alpha = z.number().positive().lt(0.5);

const KIT = { z, key };

export const familyKeys = ({ keys }: Pick<Family, 'keys'>): Keys => keys?.(KIT) ?? {};

const ruleOf = <Rule>(families: readonly Pick<Family, 'family' | 'keys'>[]) =>
  oneOf<Rule>(
    'family',
    families.map((own) => [own.family, familyKeys(own)]),
  );

const spendingRule = ruleOf<SpendingRule>(SPENDING_FAMILIES);
const boundaryRule = ruleOf<BoundaryRule>(BOUNDARY_FAMILIES);
const endpoint = oneOf<Endpoint>(
  'kind',
  ENDPOINT_KINDS.map(({ kind, keys }) => [kind, keys]),
);
export const statisticSchema = oneOf<Statistic>(
  'kind',
  STATISTICS.map(({ kind, keys }) => [kind, keys]),
);

const futility = z.strictObject({
  beta: alpha.optional(),
  rule: ruleOf<FutilityRule>(FUTILITY_FAMILIES),
  binding: z.boolean().default(false),
});

const CLOCKS = [
  z.strictObject({ scale: z.literal(['events', 'information', 'subjects']), planned: positive }),
  z.strictObject({ scale: z.literal('calendar'), start: date, end: date }),
] as const;

const spendingKeys = { alpha, rule: spendingRule, spendingTime: z.discriminatedUnion('scale', CLOCKS).optional() };

export const boundarySchema = z.strictObject({
  /** A test in the graph has none of its own. */
  alpha: z.number().min(0).lt(0.5).default(0),
  rule: boundaryRule,
  spendingTime: z
    .discriminatedUnion('scale', [...CLOCKS, z.strictObject({ scale: z.literal('test'), test: text })])
    .optional(),
  sides: z.literal([1, 2]),
  futility: futility.optional(),
  harm: z.strictObject({ alpha, rule: boundaryRule }).optional(),
  afterOverrule: z.enum(['keep', 'retrieve']).default('keep'),
});

const share = z.number().min(0).max(1);

export const ownLooksSchema = z.array(z.int().min(1)).min(1);

export const resizeSchema = z.strictObject({
  look: z.literal(1),
  zone: z.array(share).length(2),
  power: z.number().min(0.5).lt(1),
  atMost: z.number().gt(1).max(10),
});

export const graphSchema = z.strictObject({
  alpha,
  weights: z.record(text, share),
  edges: z.array(z.strictObject({ from: text, to: text, weight: share })).default([]),
  lookBack: z.boolean().default(true),
});

export const stopWhenSchema = z.strictObject({
  all: z.array(text).min(1).optional(),
  any: z.array(text).min(1).optional(),
});

export const designSchema = z.strictObject({
  effect: z.number(),
  power: z.number().min(0.5).lt(1),
  information: z.array(positive).min(1),
});

const test = z.strictObject({
  id,
  label: text.optional(),
  endpoint: text,
  treatment: text.optional(),
  treatments: z.array(text).min(2).max(8).optional(),
  scores: z.record(text, z.number()).optional(),
  after: text.optional(),
  /** The population, by subject columns. */
  where,
  subgroups: columns,
  statistic: statisticSchema,
  boundary: boundarySchema,
  design: designSchema.optional(),
  /** The planned looks at which it is tested, if not all. */
  looks: ownLooksSchema.optional(),
  resize: resizeSchema.optional(),
});

const hazardRatio = z.strictObject({ intervals: times.max(24), ...COVARIATE_KEYS });

const schedule = z.strictObject({
  dates: z.array(date).min(1).optional(),
  /** Cumulative subjects by each date, joined by straight lines. */
  accrual: z
    .array(z.strictObject({ date, subjects: z.int().min(0) }))
    .min(2)
    .optional(),
});

const interval = z.strictObject({ from: time, to: time });
export const fixedDomain = z.union([interval, z.strictObject({ at: times })]);
const domain = z.union(
  [
    ...fixedDomain.options,
    z.strictObject({ rule: z.literal('largest-standardised'), among: times }),
    z.strictObject({ dropped: z.literal(true) }),
  ],
  'must be {from, to}, {at: [...]}, {rule: "largest-standardised", among: [...]} or {dropped: true}, with no negative time',
);

/** What a band says about one curve. A joint band's components take the keys that they omit from the band. */
const curveKeys = {
  endpoint: text.optional(),
  arm: text.optional(),
  treatment: text.optional(),
  domains: z.array(domain).min(1).optional(),
  minAtRisk: z.int().min(2).optional(),
  limits: z.enum(['linear', 'gamma', 'mid-gamma', 'student']).optional(),
  estimator: z.enum(['kaplan-meier', 'nelson-aalen', 'aalen-johansen']).optional(),
  weight: z
    .array(z.strictObject({ from: time, value: z.number().min(0.1).max(10) }))
    .min(1)
    .optional(),
  margin: z.number().optional(),
  hazardRatio: hazardRatio.optional(),
};

export const bandSchema = z.strictObject({
  id,
  ...curveKeys,
  components: z
    .array(z.strictObject({ id, ...curveKeys }))
    .min(2)
    .optional(),
  ...spendingKeys,
  replicates: z.int().min(1000).max(10_000_000),
  seed: z.int().min(0),
  mayDeclare: z
    .strictObject({ domain: interval.optional(), alpha: z.boolean().optional(), drop: z.boolean().optional() })
    .optional(),
});

/** What a file cannot say of its table. */
const mapping = z.strictObject({
  /** A pattern for the file's name, with * and ?. */
  file: text.optional(),
  id: text.optional(),
  /** By column, from a cell's text to its meaning: "" is missing, and null leaves the row out. */
  recode: z.record(text, z.record(z.string(), z.union([z.string(), z.number(), z.null()]))).optional(),
  labels: z.record(text, text).optional(),
});

export const REPORT_PARTS = ['endpoints', 'safety', 'laboratory', 'conduct'] as const;

export const planSchema = z.strictObject({
  $schema: z.string().optional(),
  format: z.literal(1),
  trial: z.strictObject({ id: text.max(60), title: text.max(400) }),
  plannedLooks: z.int().min(1).max(50),
  subjects: z.strictObject({ table: text, id: text, arm: text, entry: text, where, join: z.array(text).optional() }),
  tables: z.record(text, mapping).optional(),
  arms: z.strictObject({ control: text, treatments: z.array(text).min(1), labels: z.record(text, text).optional() }),
  endpoints: z.record(id, endpoint),
  tests: z.array(test).default([]),
  graph: graphSchema.optional(),
  stopWhen: stopWhenSchema.optional(),
  bands: z.array(bandSchema).default([]),
  schedule: schedule.optional(),
  baseline: columns,
  /** Columns of `baseline` and `subgroups` that are categories though they hold numbers. */
  categorical: z.array(text).optional(),
  disposition: z.strictObject({ date: text, reason: text }).optional(),
  safety: safety.optional(),
  laboratory: laboratory.optional(),
  vitals: vitals.optional(),
  /** The subject column that names each subject's site. */
  sites: text.optional(),
  screening: screening.optional(),
  deviations: deviations.optional(),
  /** The closed report's parts after its first page, in order. Any other goes to the appendix. */
  report: z.strictObject({ sections: z.array(z.enum(REPORT_PARTS)) }).optional(),
  openReport: z.strictObject({ pooledCounts: z.boolean().optional() }).default({}),
  reading: readingSchema.default({}),
});

export type Plan = z.output<typeof planSchema>;
export type SafetyPlan = z.output<typeof safety>;
export type SafetyFlag = z.output<typeof flag>;
export type LaboratoryPlan = z.output<typeof laboratory>;
export type Test = z.output<typeof test>;
export type Band = z.output<typeof bandSchema>;
export type CurveKeys = z.output<z.ZodObject<typeof curveKeys>>;
export type PlannedDomain = z.output<typeof domain>;

export type TableMapping = z.output<typeof mapping>;
