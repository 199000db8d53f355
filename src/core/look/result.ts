// What a look is made from and what it gives. Results are stored as JSON, so an infinite or undefined figure is null.
// A stored result is never rewritten, so the fields that its version did not have are optional.
import type { SimulationMethod } from '../bands/critical-value.ts';
import type { FixedDomain, Selection } from '../bands/domains.ts';
import type { Basis } from '../boundaries/horizon.ts';
import type { Judged } from '../boundaries/monitor.ts';
import type { Resize } from '../boundaries/resize.ts';
import type { Snapshot } from '../endpoints/snapshot.ts';
import type { Interval } from '../inference/interval.ts';
import type { Declaration } from '../plan/declaration.ts';
import type { Plan } from '../plan/schema.ts';
import type { Comparison } from '../statistics/comparison.ts';
import type { DroppedArm } from './dropped.ts';
import type { Conduct, Quantity } from './summaries/conduct.ts';
import type { LaboratoryResult } from './summaries/laboratory.ts';
import type { Projection } from './summaries/projection.ts';
import type { RiskDifference, SafetyResult } from './summaries/safety.ts';
import type { Hypothesis } from './tests/graph.ts';
import type { ArmFigures, Imputation, Omission } from './tests/omissions.ts';

/** Whether the false-positive rate is the plan's, whatever was chosen after a comparison had been seen. */
export interface Level {
  held: boolean;
  reasons: string[];
  /** Under the plan as it stood at the first look. For a band, the boundary is its critical value. */
  asLocked: {
    boundary: number | null;
    crossed: boolean;
    /** The first earlier look at which it would have crossed, if any. */
    crossedAt?: number;
    /** For a test that has a harm boundary, or a gate. */
    harmBoundary?: number | null;
    harmCrossed?: boolean;
    counts?: boolean;
    /** For a test in the graph. */
    rejected?: boolean;
  } | null;
}

type Reported = NonNullable<Comparison['reported']> & Pick<Comparison, 'picture'>;

export interface TestResult extends Judged, Reported, Partial<Hypothesis> {
  id: string;
  /** Its kind. */
  statistic?: string;
  /** In a graph: its boundary at each look so far, at the level that it has now. */
  boundaries?: (number | null)[];
  resize?: Resize;
  subjects: number;
  /** In the compared arms, by the cut-off: `subjects` and those left out. */
  randomised?: number;
  leftOut?: Omission[];
  byArm?: ArmFigures[];
  imputed?: Imputation;
  events: number | null;
  /** False while a test before it in a fixed order has not crossed for benefit. */
  counts: boolean;
  level?: Level;
  /** What the correlations between its looks come from. */
  correlatedBy?: 'information' | 'size' | 'influence' | 'exact';
  estimate: number | null;
  standardError: number | null;
  /** E z = sensitivity × (effect − null value) × √information. */
  sensitivity: number;
  repeatedInterval: Interval;
  /** Its half-width in standard errors: the boundary that neither futility nor retrieval has lowered. */
  repeatedMultiple?: number | null;
  /** The repeated interval from inverting the test, for the statistics that have one. */
  scoreInterval: Interval | null;
  /** At 95%, as if there were no other looks. */
  naiveInterval: Interval;
  nominalPValue: number | null;
  repeatedPValue: number | null;
  chiSquare: { statistic: number; degrees: number; boundary: number | null; anyBetter?: boolean } | null;
  conditionalPower: Record<'design' | 'trend' | 'null' | 'predictive', number> | null;
  /** The end that conditional power and the projected boundaries assume. */
  horizon?: { basis: Basis; information: number } | null;
  projected: (Pick<Judged, 'look' | 'information' | 'boundary' | 'futilityBoundary' | 'harmBoundary'> &
    Partial<Pick<Judged, 'spendingTime' | 'cases'>>)[];
  /** For a rule that alpha does not hold: the level that it attains by its end, at these numbers of cases. */
  wholeLevel?: { level: number; cases: number[] };
  /** Stagewise, at 95%. It holds if the trial ends at this look. */
  inference: { look: number; pValue: number; estimate: number | null; interval: Interval; notes?: string[] } | null;
  /** Exploratory, with naive 95% intervals. */
  subgroups: {
    column: string;
    level: string;
    subjects: number;
    events: number | null;
    estimate: number | null;
    interval: Interval;
  }[];
  /** For each of these figures that is null, a clause that says why. */
  absent?: Record<'repeatedInterval' | 'repeatedPValue' | 'conditionalPower' | 'inference', string | null>;
  /** Those of the notes that must be read with the decision. */
  cautions?: string[];
  notes: string[];
}

export interface CurvePoint {
  time: number;
  /** Null for a hazard ratio that is infinite. */
  estimate: number | null;
  standardError: number;
  lower: number | null;
  upper: number | null;
}

/** Part of a domain in which the band lies wholly on one side of a value. */
export interface Stretch {
  from: number;
  to: number;
  side: 'above' | 'below';
}

/** Subjects at risk, or measured, at each of the times; one row an arm. */
export interface RiskTable {
  times: number[];
  arms: { arm: string; counts: number[] }[];
}

export interface ComponentResult {
  id: string;
  /** As it was used, after clipping; null where the band says nothing. */
  domain: FixedDomain | null;
  dropped: boolean;
  /** Why the band says nothing of this curve. */
  silence: string | null;
  /** A reason to doubt that the band covers this curve at its level. */
  caution: string | null;
  selection: Selection | null;
  curve: CurvePoint[];
  /** Null for one arm, where zero is no hypothesis. */
  excludesZero: boolean | null;
  /** Where the band excludes the value that it is tested against. */
  stretches: Stretch[];
  atRisk: RiskTable;
}

export interface BandResult {
  id: string;
  spendingTime: number | null;
  /** Cumulative. */
  alphaSpent: number;
  criticalValue: number | null;
  monteCarloError: number | null;
  replicates: number;
  method: SimulationMethod | null;
  /** The test derived from the band. The p-value is stagewise, and holds if the trial ends at this look. */
  test: { statistic: number; rejected: boolean; pValue: number } | null;
  components: ComponentResult[];
  level?: Level;
  notes: string[];
}

export interface EndpointResult {
  id: string;
  arms: { arm: string; subjects: number; events: number | null; curve: { time: number; estimate: number }[] }[];
  /** For a time to event: each arm's median follow-up, by the Kaplan-Meier curve of censoring. */
  followUp?: (number | null)[];
  atRisk: RiskTable;
  /** For a time to event: differences in the risk of it by a time that every arm has reached. */
  risks: { time: number; differences: RiskDifference[] } | null;
  /** Subjects in each arm, by a composite's components or an outcome's levels. */
  tallies?: { label: string; subjects: number[] }[];
  /** For one value a subject, in each arm: those without one, and the values of the rest. */
  values?: { missing: number; notDue: number; quantity: Quantity | null }[];
}

export interface ReviewResult {
  cutoff: string;
  conduct: Conduct;
  safety: SafetyResult | null;
  laboratory?: LaboratoryResult;
  vitals?: LaboratoryResult;
}

/** The one analysis that may follow a stop. */
export interface Overrun {
  /** The meeting that recommended stopping. */
  stoppedAt: string;
  /** That meeting's number, if it was a look. */
  deletedLook: number | null;
}

export interface LookResult extends ReviewResult {
  look: number;
  final: boolean;
  tests: TestResult[];
  bands: BandResult[];
  endpoints: EndpointResult[];
  projection: Projection | null;
  /** Where the plan has `stopWhen`. */
  guideline?: { met: boolean };
  overrun?: Overrun;
}

/** What one look was given. */
export interface Sitting {
  plan: Plan;
  snapshot: Snapshot;
  final: boolean;
  /** What was declared for this look, oldest first. */
  declarations: Declaration[];
  /** The day on which it was first taken. */
  takenOn?: string;
  /** The endpoints whose mapping was amended just before it, and no longer gives the earlier looks' data. */
  remapped?: string[];
  /** After any such amendment: its files under the locked mapping, or null if that cannot read them. */
  lockedData?: Snapshot | null;
}

export interface LookInput extends Sitting {
  dropped?: DroppedArm[];
  overrun?: Overrun;
  /** Without a plan of its own, an earlier look had this one's. */
  earlier: (Partial<Sitting> & { snapshot: Snapshot; result: LookResult })[];
}

/** Every look so far, this one last. */
export const sittingsOf = ({ earlier, ...now }: LookInput): Sitting[] => [
  ...earlier.map(({ result, ...own }) => ({ plan: now.plan, final: result.final, declarations: [], ...own })),
  now,
];

export const historyOf = (id: string, { earlier }: Pick<LookInput, 'earlier'>) =>
  earlier.flatMap(({ result }) => result.tests.filter((test) => test.id === id));
