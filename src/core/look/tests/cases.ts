// What a look of a case split needs beyond its z.
import { familyOf } from '../../boundaries/families/index.ts';
import type { Judged, Rules, Step } from '../../boundaries/monitor.ts';
import { indices } from '../../numerics/arrays.ts';
import type { Comparison } from '../../statistics/comparison.ts';
import type { TestResult } from '../result.ts';

/** Nothing for any other statistic. */
export function casesAt(look: number, comparisonAt: (look: number) => Comparison): Pick<Step, 'cases' | 'withdrawn'> {
  const { split } = comparisonAt(look);
  if (!split) return {};
  let kept = new Set(split.members());
  const withdrawn: number[] = [];
  for (const index of indices(look - 1).reverse()) {
    const members = comparisonAt(index + 1).split?.members() ?? [];
    const later = kept;
    kept = new Set(members.filter((member) => later.has(member)));
    withdrawn.unshift(members.length - kept.size);
  }
  return { cases: split.cases, ...(withdrawn.some(Boolean) && { withdrawn }) };
}

/** `looks` are those taken and those foreseen. */
export function wholeLevelOf({ boundary: { rule } }: Rules, looks: Judged[]): Pick<TestResult, 'wholeLevel'> {
  const last = looks[looks.length - 1];
  if (!familyOf(rule).mostCases || !last.final || last.idle) return {};
  return { wholeLevel: { level: last.alphaSpent, cases: looks.map(({ cases }) => cases?.total ?? 0) } };
}
