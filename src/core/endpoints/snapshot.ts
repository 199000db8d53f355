// The data as they stood at a cut-off. Subjects are in id order, `subject` is an index into them, and
// near-ties are settled, so nothing downstream depends on the order of rows or the spelling of a file.
import type { ArmCurve } from '../bands/arm-curve.ts';
import type { ConductData } from '../data/conduct.ts';
import type { LaboratoryData } from '../data/laboratory.ts';
import type { SafetyData } from '../data/safety.ts';
import type { Subjects } from '../data/subjects.ts';
import type { Estimator } from './definition.ts';
import { type EndpointData, kindOf } from './index.ts';
import type { CovariateHistory } from './time-to-event/history.ts';

export interface Snapshot extends Subjects {
  endpoints: Record<string, EndpointData>;
  /** By test. */
  histories: Record<string, CovariateHistory>;
  /** For each test that has a `where`, whether each subject is in its population. */
  populations?: Record<string, boolean[]>;
  /** Why each subject had left the trial; null for one who had not. */
  disposition?: (string | null)[];
  safety?: SafetyData;
  laboratory?: LaboratoryData;
  vitals?: LaboratoryData;
  conduct?: ConductData;
  /** The deviations are those of only some arms, so they are for the closed report alone. */
  deviationsByArm?: true;
  /** Those on a separate randomisation list who have not entered. */
  allotted?: { id: string; arm: number }[];
  /** How many in each arm had entered, and are dropped by the plan's filter. */
  filteredOut?: number[];
  /** The files' own labels for the subject columns. No result rests on them. */
  labels?: Record<string, string>;
}

export type PooledSnapshot = Pick<
  Snapshot,
  'cutoff' | 'ids' | 'entry' | 'columns' | 'endpoints' | 'disposition' | 'labels' | 'conduct'
>;

export const withoutArms = ({
  cutoff,
  ids,
  entry,
  columns,
  endpoints,
  disposition,
  labels,
  conduct,
  deviationsByArm,
}: Snapshot): PooledSnapshot => ({
  cutoff,
  ids,
  entry,
  columns,
  endpoints,
  disposition,
  labels,
  conduct: conduct && deviationsByArm ? { ...conduct, deviations: undefined } : conduct,
});

/** The last day of each subject's laboratory baseline; null for one who has not started treatment. */
export const baselineDays = ({ safety, entry }: Snapshot) =>
  safety?.exposure?.map((own) => own?.start ?? null) ?? entry;

/** For tests and bands: the rest can be most of a snapshot, and each task gets its own copy. */
export const efficacyOf = (snapshot: Snapshot): Snapshot => ({
  ...snapshot,
  safety: undefined,
  conduct: undefined,
  laboratory: undefined,
  vitals: undefined,
});

export function populationOf({ populations = {} }: Pick<Snapshot, 'populations'>, test: string) {
  const members = Object.hasOwn(populations, test) ? populations[test] : undefined;
  return (subject: number) => members?.[subject] ?? true;
}

/** The subject of each event; a repeated measure has none. */
export const eventSubjects = (data: EndpointData) => kindOf(data).events?.(data).subject ?? [];

export function armCurve(
  snapshot: Snapshot,
  endpoint: string,
  arm: number,
  estimator: Estimator = 'kaplan-meier',
): ArmCurve {
  const data = snapshot.endpoints[endpoint];
  return kindOf(data).curve.of(snapshot, data, arm, estimator);
}
