// An arm that the board has dropped ends every test and curve that includes it.
import { armNames } from '../plan/arms.ts';
import { componentsOf } from '../plan/components.ts';
import type { Band, Plan, Test } from '../plan/schema.ts';
import { armCoding } from '../plan/statistics.ts';

export interface DroppedArm {
  arm: string;
  /** The meeting that dropped it, such as "safety review 1". */
  at: string;
  /** How many looks had been taken by then. It holds from the next. */
  afterLooks: number;
}

export const droppedBefore = (look: number, dropped: DroppedArm[] = []) =>
  dropped.filter(({ afterLooks }) => afterLooks < look);

/** The first of the drops that takes any of these arms, given by their places. */
export const dropAmong = (plan: Plan, arms: number[], dropped: DroppedArm[]) =>
  dropped.find(({ arm }) => arms.includes(armNames(plan).indexOf(arm)));

export function dropOfTest(plan: Plan, test: Test, dropped: DroppedArm[]): DroppedArm | undefined {
  const arms = armCoding(plan, test).flatMap((code, arm) => (code ? arm : []));
  return dropAmong(plan, arms, dropped);
}

export const isBandDropped = (plan: Plan, band: Band, dropped: DroppedArm[]) =>
  componentsOf(plan, band).every(({ arms }) => dropAmong(plan, arms, dropped));

/** Of a curve that the plan or a declaration dropped. */
export const DROPPED = 'It has been dropped.';

/** It names no arm, so that it can be shown where the arms are coded. */
export const dropReason = ({ at }: DroppedArm) => `It ended at ${at}, where an arm that it includes was dropped.`;
