import type { TestResult } from '../look/result.ts';
import type { Plan, Test } from '../plan/schema.ts';
import { nullValueOf } from '../plan/statistics.ts';
import { effectScale } from './effects.ts';
import { fixed, series } from './format.ts';
import { treatmentName } from './names.ts';

export const boundaryText = ({ boundary: { sides }, treatments }: Test, { boundary }: Pick<TestResult, 'boundary'>) =>
  (sides === 2 && !treatments && boundary !== null ? '±' : '') + fixed(boundary, 3);

function meaningOfCrossing(plan: Plan, test: Test, z: number): string {
  if (test.treatments) return 'so the arms differ';
  if (nullValueOf(test.statistic) !== 0)
    return `with ${treatmentName(plan, test)} ${z > 0 ? 'better' : 'worse'} than the margin`;
  if (test.scores) return `in favour of ${z > 0 ? 'higher' : 'lower'} doses`;
  return `in favour of ${z > 0 ? treatmentName(plan, test) : plan.arms.control}`;
}

/** Where a test stands at the last of its looks, with no verdict. */
export function testSentence(plan: Plan, test: Test, history: TestResult[]): string {
  const now = history[history.length - 1];
  const { z, chiSquare } = now;
  const scale = effectScale(test);
  const before = history
    .slice(0, -1)
    .filter(({ crossed }) => crossed)
    .map(({ look }) => String(look));
  const figures = chiSquare
    ? `chi-square = ${fixed(chiSquare.statistic, 2)} against ${fixed(chiSquare.boundary, 2)}, on ${chiSquare.degrees} degrees of freedom`
    : `z = ${fixed(z, 3)} against ${boundaryText(test, now)}`;
  const interval = now.boundary === null ? '' : ` (repeated interval ${scale.interval(now.repeatedInterval)})`;
  const sentences = [
    z === null || now.boundary === null
      ? now.notes.at(-1)
      : `The boundary is ${now.crossed ? `crossed, ${meaningOfCrossing(plan, test, z)}` : 'not crossed'}: ${figures}.`,
    now.harmCrossed && `The harm boundary (${fixed(now.harmBoundary, 3)}) is crossed.`,
    now.futilityCrossed && `The futility boundary (${fixed(now.futilityBoundary, 3)}) is crossed.`,
    !now.counts && `This test does not count until ${test.after} has crossed.`,
    before.length > 0 && `The board went on past a crossing at look${before.length > 1 ? 's' : ''} ${series(before)}.`,
    now.estimate !== null && `The ${scale.name} is ${scale.text(now.estimate, now.repeatedInterval)}${interval}.`,
  ];
  return sentences.filter(Boolean).join(' ');
}
