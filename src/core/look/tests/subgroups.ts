// A test's estimate within each planned subgroup. Exploratory: no alpha is spent and none is controlled.
import { isQuantity } from '../../data/categories.ts';
import type { Values } from '../../data/subjects.ts';
import { populationOf, type Snapshot } from '../../endpoints/snapshot.ts';
import type { Plan, Test } from '../../plan/schema.ts';
import { categoriesOf } from '../../plan/subject-columns.ts';
import type { TestResult } from '../result.ts';
import { levelsOf, quantityOf } from '../summaries/conduct.ts';
import { compareArms } from './compare.ts';
import { intervalAround } from './intervals.ts';

const MOST_LEVELS = 12;

/** A quantity is split at its pooled median. Beyond a dozen levels, the rarest go together. */
function groupsOf(values: Values, quantity: boolean): [string, (value: Values[number]) => boolean][] {
  const median = quantity ? quantityOf(values)?.median : undefined;
  if (median !== undefined) {
    return [
      [`≤ ${median}`, (value) => typeof value === 'number' && value <= median],
      [`> ${median}`, (value) => typeof value === 'number' && value > median],
    ];
  }
  const sizes = Map.groupBy(values, (value) => value);
  const size = (level: Values[number]) => sizes.get(level)?.length ?? 0;
  const rare = new Set<Values[number]>(
    levelsOf(values)
      .sort((a, b) => size(b) - size(a))
      .slice(MOST_LEVELS),
  );
  const groups = levelsOf(values)
    .filter((level) => !rare.has(level))
    .map((level): ReturnType<typeof groupsOf>[number] => [String(level), (value) => value === level]);
  return rare.size > 0 ? [...groups, ['all others', (value) => rare.has(value)]] : groups;
}

export function subgroupsOf(plan: Plan, test: Test, snapshot: Snapshot): TestResult['subgroups'] {
  const isMember = populationOf(snapshot, test.id);
  return test.subgroups.flatMap((column) =>
    groupsOf(
      snapshot.columns[column].filter((_, subject) => isMember(subject)),
      isQuantity(column, snapshot.columns[column], categoriesOf(plan)),
    ).map(([level, holds]) => {
      const comparison = compareArms(plan, test, snapshot, {
        keep: (subject) => holds(snapshot.columns[column][subject]),
      });
      const { subjects, events, estimate } = comparison;
      return { column, level, subjects, events, estimate, interval: intervalAround(test, comparison) };
    }),
  );
}
