// The shape of a plan file. Unknown keys are refused, since a misspelt key would otherwise change a result silently.
import * as z from 'zod';
import { parseDate } from '../data/dates.ts';

const text = z.string().trim().min(1);
const id = z
  .string()
  .regex(
    /^[\p{L}\p{N}][\p{L}\p{N}_. -]*$/u,
    'must start with a letter or digit and hold only those, spaces, ".", "_" and "-"',
  );
const date = z.string().refine((value) => parseDate(value) !== undefined, 'must be a date written YYYY-MM-DD');
const time = z.number().min(0);
const times = z.array(time).min(1);
const positive = z.number().positive();
const alpha = z.number().positive().lt(0.5);
const codes = z.array(z.union([z.string(), z.number()])).min(1);
const where = z.record(text, codes).optional();

const endpointKeys = {
  table: text,
  where,
  label: text.optional(),
  unit: z.enum(['days', 'weeks', 'months', 'years']).default('days'),
  entryDay: z.literal([0, 1]).default(0),
};

const timeToEvent = z.strictObject({
  kind: z.literal('time-to-event'),
  ...endpointKeys,
  time: text.optional(),
  date: text.optional(),
  event: z.strictObject({ column: text, values: codes, censored: codes.optional() }),
  better: z.enum(['later', 'sooner']),
});

const recurrent = z.strictObject({
  kind: z.literal('recurrent'),
  ...endpointKeys,
  time: text,
  followUp: text,
  better: z.enum(['lower', 'higher']),
});

const repeated = z.strictObject({
  kind: z.literal('repeated'),
  ...endpointKeys,
  visit: text,
  value: text,
  date: text,
  better: z.enum(['lower', 'higher']),
});

const spendingFamilies = [
  z.strictObject({ family: z.literal(['obrien-fleming', 'obrien-fleming-total', 'pocock']) }),
  z.strictObject({ family: z.literal('power'), theta: positive }),
  z.strictObject({ family: z.literal('hwang-shih-decani'), gamma: z.number().min(-40).max(40) }),
  z.strictObject({ family: z.literal('per-look'), values: z.array(z.number().min(0)).min(1) }),
] as const;
const spendingRule = z.discriminatedUnion('family', spendingFamilies);
const modifiedHaybittlePeto = z.strictObject({
  family: z.literal('modified-haybittle-peto'),
  epsilon: z.number().positive().lt(1),
});

const boundaryRule = z.discriminatedUnion('family', [
  ...spendingFamilies,
  z.strictObject({ family: z.literal(['classical-pocock', 'classical-obrien-fleming']) }),
  z.strictObject({ family: z.literal('wang-tsiatis'), delta: z.number().min(-0.5).max(1) }),
  z.strictObject({
    family: z.literal('haybittle-peto'),
    interim: z.number().min(1).max(30).default(3),
    last: z.number().min(1).max(30).optional(),
    leastInformation: positive.optional(),
    greatestInformation: positive.optional(),
  }),
  modifiedHaybittlePeto,
]);

const futility = z.strictObject({
  beta: alpha.optional(),
  rule: z.discriminatedUnion('family', [
    ...spendingFamilies,
    modifiedHaybittlePeto,
    z.strictObject({
      family: z.literal('conditional-power'),
      threshold: z.number().positive().lt(1),
      under: z.enum(['design', 'trend']).default('design'),
    }),
  ]),
  binding: z.boolean().default(false),
});

const spendingTime = z.discriminatedUnion('scale', [
  z.strictObject({ scale: z.literal(['events', 'information', 'subjects']), planned: positive }),
  z.strictObject({ scale: z.literal('calendar'), start: date, end: date }),
]);

const spendingKeys = { alpha, rule: spendingRule, spendingTime: spendingTime.optional() };

export const boundarySchema = z.strictObject({
  ...spendingKeys,
  rule: boundaryRule,
  sides: z.literal([1, 2]),
  futility: futility.optional(),
  harm: z.strictObject({ alpha, rule: boundaryRule }).optional(),
  afterOverrule: z.enum(['keep', 'retrieve']).default('keep'),
});

const columns = z.array(text).default([]);
const covariateKeys = { covariates: columns, categorical: columns };
const margin = z.number().optional();
const timeDependent = z.strictObject({ table: text, where, start: text, stop: text, covariates: z.array(text).min(1) });

const rank = z.strictObject({
  kind: z.literal('rank'),
  rho: z.number().min(0).default(0),
  gamma: z.number().min(0).default(0),
  variance: z.enum(['hypergeometric', 'pooled', 'by-arm', 'average']).default('hypergeometric'),
  strata: columns,
});

export const statisticSchema = z.discriminatedUnion('kind', [
  rank,
  z.strictObject({
    kind: z.literal('cox-score'),
    ...covariateKeys,
    strata: columns,
    ties: z.enum(['breslow', 'efron']).default('breslow'),
    timeDependent: timeDependent.optional(),
    margin,
    relativeRisk: z.enum(['exponential', 'linear']).default('exponential'),
    variance: z.enum(['model', 'robust']).default('model'),
  }),
  z.strictObject({ kind: z.literal('accelerated-life'), ...covariateKeys }),
  z.strictObject({ kind: z.literal('rates') }),
  z.strictObject({ kind: z.literal('means'), visit: time, margin }),
  z.strictObject({ kind: z.literal('proportions'), visit: time }),
  z.strictObject({ kind: z.literal('mann-whitney'), visit: time }),
  z.strictObject({ kind: z.literal('area-under-curve'), visits: times.min(2), margin }),
  z.strictObject({ kind: z.literal('slopes'), margin }),
]);

export const designSchema = z.strictObject({
  effect: z.number(),
  power: z.number().min(0.5).lt(1),
  information: z.array(positive).min(1),
});

const test = z.strictObject({
  id,
  endpoint: text,
  treatment: text.optional(),
  treatments: z.array(text).min(2).max(8).optional(),
  scores: z.record(text, z.number()).optional(),
  after: text.optional(),
  subgroups: columns,
  statistic: statisticSchema,
  boundary: boundarySchema,
  design: designSchema.optional(),
});

const hazardRatio = z.strictObject({ intervals: times.max(24), ...covariateKeys });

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
  estimator: z.enum(['kaplan-meier', 'nelson-aalen']).optional(),
  weight: z
    .array(z.strictObject({ from: time, value: z.number().min(0.1).max(10) }))
    .min(1)
    .optional(),
  margin,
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

/** With `no`, any third code is an error. */
const flag = z.strictObject({ column: text, values: codes, no: codes.optional() });

const safety = z.strictObject({
  table: text,
  where,
  /** The subjects table's column for the treatment received; by default, the randomised arm. */
  arm: text.optional(),
  date: text,
  term: text,
  system: text.optional(),
  severity: text.optional(),
  /** The severities, lowest first. */
  grades: codes.optional(),
  serious: flag.optional(),
  fatal: flag.optional(),
});

/** What a file cannot say of itself. */
const reading = z.strictObject({
  encoding: z
    .enum([
      'windows-1250',
      'windows-1251',
      'windows-1252',
      'windows-1253',
      'windows-1254',
      'windows-1257',
      'macintosh',
      'shift_jis',
      'gb18030',
    ])
    .optional(),
  decimal: z.enum(['.', ',']).optional(),
  dateOrder: z.enum(['dmy', 'mdy', 'ymd']).optional(),
  twoDigitYearsFrom: z.int().min(1900).max(2100).optional(),
  partialDates: z.enum(['first', 'middle', 'last']).optional(),
  dayNumbers: z.enum(['excel', 'sas']).optional(),
});

export const planSchema = z.strictObject({
  $schema: z.string().optional(),
  format: z.literal(1),
  trial: z.strictObject({ id: text.max(60), title: text.max(400) }),
  plannedLooks: z.int().min(1).max(50),
  subjects: z.strictObject({ table: text, id: text, arm: text, entry: text, where }),
  arms: z.strictObject({ control: text, treatments: z.array(text).min(1) }),
  endpoints: z.record(id, z.discriminatedUnion('kind', [timeToEvent, recurrent, repeated])),
  tests: z.array(test).default([]),
  bands: z.array(bandSchema).default([]),
  schedule: schedule.optional(),
  baseline: columns,
  /** Columns of `baseline` and `subgroups` that are categories though they hold numbers. */
  categorical: z.array(text).optional(),
  disposition: z.strictObject({ date: text, reason: text }).optional(),
  safety: safety.optional(),
  openReport: z.strictObject({ pooledCounts: z.boolean().optional() }).default({}),
  reading: reading.default({}),
});

export type Plan = z.output<typeof planSchema>;
export type Endpoint = Plan['endpoints'][string];
export type EndpointKind = Endpoint['kind'];
export type EndpointOf<Kind extends EndpointKind> = Extract<Endpoint, { kind: Kind }>;
export type Codes = z.output<typeof codes>;
export type Where = z.output<typeof where>;
export type SpendingRule = z.output<typeof spendingRule>;
export type Spending = z.output<z.ZodObject<typeof spendingKeys>>;
export type BoundaryRule = z.output<typeof boundaryRule>;
export type Boundary = z.output<typeof boundarySchema>;
export type Futility = z.output<typeof futility>;
export type Statistic = z.output<typeof statisticSchema>;
export type TimeDependent = z.output<typeof timeDependent>;
export type HazardRatioCurve = z.output<typeof hazardRatio>;
export type Reading = z.output<typeof reading>;
export type SafetyPlan = z.output<typeof safety>;
export type SafetyFlag = z.output<typeof flag>;
export type Test = z.output<typeof test>;
export type RankStatistic = z.output<typeof rank>;
export type Band = z.output<typeof bandSchema>;
export type CurveKeys = z.output<z.ZodObject<typeof curveKeys>>;
export type FixedDomain = z.output<typeof fixedDomain>;
export type PlannedDomain = z.output<typeof domain>;
