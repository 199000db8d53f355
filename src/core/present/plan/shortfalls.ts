// What a reader would take a plan to promise, and it does not.
import { fixed, series } from '../../base/words.ts';
import { treatmentIndex } from '../../plan/arms.ts';
import { asDesigned, isInGraph } from '../../plan/graph.ts';
import type { Plan, Test } from '../../plan/schema.ts';
import { powerOf } from '../../plan/sizing.ts';
import { armCoding } from '../../plan/statistics.ts';
import { statisticOf, traitsOf } from '../../statistics/index.ts';
import { type Block, note } from '../common/document.ts';
import { tellsEffects } from './protocol-table.ts';

/** A charter's size is rounded, or worked out by another formula. */
const POWER_SLACK = 0.02;

/** The design's power is typed, and need not follow from its information. */
export function powerShortfall(plan: Plan, given: Test): string | undefined {
  const test = asDesigned(plan, given);
  const { design, statistic, scores, resize } = test;
  const { split, perEvent } = traitsOf(statistic);
  const isNormal = !split && (perEvent === 'a quarter' || statisticOf(statistic).sizedBy === 'subjects');
  if (!design || !isNormal || scores || resize || !tellsEffects(test)) return undefined;
  const power = powerOf(plan, test);
  const level = isInGraph(plan, test) ? ', before any alpha is passed on' : '';
  const first = plan.graph?.weights[test.id] === 0 ? ", at the graph's whole alpha" : level;
  return power < design.power - POWER_SLACK
    ? `${fixed(power, 2)} with this information and these boundaries${first}. That is less than the design's ${design.power}`
    : undefined;
}

export function untestedArms(plan: Plan): Block[] {
  const { tests, arms } = plan;
  const left = arms.treatments.filter((arm) => !tests.some((test) => armCoding(plan, test)[treatmentIndex(plan, arm)]));
  return tests.length > 0 && left.length > 0 ? [note(`No test compares ${arms.control} with ${series(left)}.`)] : [];
}
