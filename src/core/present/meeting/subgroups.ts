import { capitalised } from '../../base/words.ts';
import type { TestResult } from '../../look/result.ts';
import type { Plan, Test } from '../../plan/schema.ts';
import { columnLabel } from '../../plan/tables.ts';
import { forestChart, type ForestRow, forestValues } from '../charts/forest.ts';
import { type Block, detail, figure, figures, note, table, words } from '../common/document.ts';
import { complementScale, effectOf, effectScale } from '../common/effects.ts';
import { whole } from '../common/format.ts';

type Group = Pick<TestResult['subgroups'][number], 'estimate' | 'interval'>;

export function estimateRow(test: Test, label: string, { estimate, interval }: Group): ForestRow {
  const { shown } = effectScale(test);
  const [lower, upper] = interval.map((limit) => (limit === null ? null : shown(limit)));
  return { label, marks: [{ estimate: estimate === null ? null : shown(estimate), lower, upper }] };
}

export function subgroupBlocks(plan: Plan, test: Test, result: TestResult): Block[] {
  if (result.subgroups.length === 0) return [];
  const [scale, complement] = [effectScale(test), complementScale(test)];
  const groups = [
    { ...result, name: test.where ? 'All in this test' : 'All subjects', interval: result.naiveInterval },
    ...result.subgroups.map((group) => ({ ...group, name: `${columnLabel(plan, group.column)}: ${group.level}` })),
  ];
  const rows = groups.map((group) => estimateRow(test, group.name, group));
  const values = [...forestValues(rows), ...groups.flatMap(({ interval }) => scale.extent(interval))];
  const caption =
    'Exploratory. These 95% intervals allow for neither the looks nor the number of subgroups, so some will differ by chance.';
  return [
    values.length === 0
      ? note(caption)
      : figure(caption, [
          forestChart('Planned subgroups (exploratory)', rows, [undefined], scale.axis(values), scale.nullValue),
        ]),
    ...detail(
      table('Planned subgroups (exploratory)', groups, [
        words('Subgroup', ({ name }) => name),
        figures('Subjects', ({ subjects }) => whole(subjects)),
        figures('Events', ({ events }) => whole(events)),
        ...(complement
          ? [
              figures<Group>(capitalised(complement.name), ({ estimate, interval }) =>
                complement.text(effectOf(estimate, interval)),
              ),
              figures<Group>('Its 95% interval', ({ interval }) => complement.interval(interval)),
            ]
          : []),
        figures(capitalised(scale.name), ({ estimate, interval }) =>
          scale.text(effectOf(estimate, interval), interval),
        ),
        figures('95% interval', ({ interval }) => scale.interval(interval)),
      ]),
    ),
  ];
}
