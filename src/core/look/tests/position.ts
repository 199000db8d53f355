// Where a test stands before this look's boundaries are drawn: its statistic, its earlier looks and its rules.
import type { Step } from '../../boundaries/monitor.ts';
import { clockOf, spendingTimeOf } from '../../boundaries/spending.ts';
import type { Snapshot } from '../../endpoints/snapshot.ts';
import type { Plan, Test } from '../../plan/schema.ts';
import { rulesOf } from '../../plan/test-rules.ts';
import { keeperOfTime, turnOf } from '../../plan/turns.ts';
import { type Comparison, sizeOf } from '../../statistics/comparison.ts';
import { dropOfTest, droppedBefore, dropReason } from '../dropped.ts';
import { historyOf, type LookInput, sittingsOf } from '../result.ts';
import { casesAt } from './cases.ts';
import { compareArms, zAgainstControl } from './compare.ts';
import { lawOf } from './law.ts';

function spendingTimeAt(plan: Plan, test: Test, snapshot: Snapshot, own: Comparison): number | null {
  const keeper = keeperOfTime(plan, test);
  const { subjects, events, information } =
    keeper === test ? own : compareArms(plan, keeper, snapshot, { skipEstimate: true });
  return spendingTimeOf(keeper.boundary, { cutoff: snapshot.cutoff, subjects, events: events ?? 0, information });
}

const OVERRUNNING = 'The trial has stopped, so the overrunning data are described and not tested.';

/** A dropped arm ends a test that is still going, and a stop ends them all. */
function turnAt(test: Test, { plan, final, earlier, dropped, overrun }: LookInput): Pick<Step, 'final' | 'idle'> {
  const look = earlier.length + 1;
  const drop = dropOfTest(plan, test, droppedBefore(look, dropped));
  const first = turnOf(plan, test, drop ? drop.afterLooks + 1 : look, final);
  if (first.final && first.idle) return first;
  if (drop) return { final: true, idle: dropReason(drop) };
  return overrun ? { final: true, idle: OVERRUNNING } : first;
}

export function positionOf(test: Test, input: LookInput, skipEstimate = false) {
  const { plan, snapshot, earlier } = input;
  const look = earlier.length + 1;
  const comparison = compareArms(plan, test, snapshot, { skipEstimate });
  const comparisons = new Map([[look, comparison]]);
  const comparisonAt = (other: number) =>
    comparisons.get(other) ??
    comparisons.set(other, compareArms(plan, test, earlier[other - 1].snapshot, { skipEstimate: true })).get(other) ??
    comparison;
  const history = historyOf(test.id, input).map((own) => ({
    ...own,
    size: own.size ?? sizeOf(comparisonAt(own.look)),
  }));
  const { z, information, standardError, sensitivity } = comparison;
  const spendingTime = spendingTimeAt(plan, test, snapshot, comparison);
  const rules = rulesOf(plan, test, lawOf(test, comparisonAt), sensitivity);
  const design = rules.design && { information: rules.design.steps.map((own) => own.information) };
  const step: Step = {
    look,
    ...turnAt(test, input),
    information,
    size: sizeOf(comparison),
    spendingTime: clockOf({ design }, spendingTime, information),
    z,
    zAgainstControl: zAgainstControl(plan, test, snapshot),
    standardError,
    ...casesAt(look, comparisonAt),
  };
  /** The plan's at each look, since an amendment may have come between. */
  const planned = sittingsOf(input).map((own) => (own.plan.tests.find(({ id }) => id === test.id) ?? test).boundary);
  return { comparison, history, step, spendingTime, rules, planned };
}

export type Position = ReturnType<typeof positionOf>;
