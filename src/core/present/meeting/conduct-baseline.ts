import { fixed, NONE } from '../../base/words.ts';
import type { Baseline, GroupConduct, Quantity } from '../../look/summaries/conduct.ts';
import { sum } from '../../numerics/arrays.ts';
import type { Plan } from '../../plan/schema.ts';
import { columnLabel } from '../../plan/tables.ts';
import type { Block } from '../common/document.ts';
import { countOf, decimalsFor } from '../common/format.ts';
import { bounded, type Row, sideBySide } from './conduct-tables.ts';

type Group = Pick<GroupConduct, 'subjects' | 'baseline'> & { arm: string };

const [MOST_LEVELS, MOST_ROWS] = [30, 12];

function baselineRows({ column, missing, quantity: pooled, levels = [] }: Baseline, index: number): Row<Group>[] {
  const number = (value: number | null) => fixed(value, Math.max(0, decimalsFor(pooled?.deviation ?? 1) - 1));
  const ofQuantity = (label: string, cell: (quantity: Quantity) => string): Row<Group> => ({
    label: `${column}: ${label}`,
    cell: ({ baseline: { [index]: own } }) => (own.quantity ? cell(own.quantity) : NONE),
  });
  const counted = (label: string, count: (own: Baseline) => number): Row<Group> => ({
    label: `${column}: ${label}`,
    cell: (group) => countOf(count(group.baseline[index]), group.subjects),
  });
  return [
    ...(pooled
      ? [
          ofQuantity('mean', (own) => number(own.mean)),
          ofQuantity('standard deviation', (own) => number(own.deviation)),
          ofQuantity('median', (own) => number(own.median)),
          ofQuantity('range', (own) => `${number(own.least)} to ${number(own.most)}`),
        ]
      : []),
    ...levels
      .slice(0, MOST_LEVELS)
      .map(({ level }, place) => counted(level, (own) => own.levels?.[place].subjects ?? 0)),
    ...(levels.length > MOST_LEVELS
      ? [counted('all others', (own) => sum(own.levels?.slice(MOST_LEVELS).map(({ subjects }) => subjects) ?? []))]
      : []),
    ...(missing > 0 ? [counted('missing', (own) => own.missing)] : []),
  ];
}

/** The last group holds every subject. */
export function baselineBlocks(plan: Plan, groups: Group[]): Block[] {
  const items = groups[groups.length - 1].baseline.map((own, index) =>
    baselineRows({ ...own, column: columnLabel(plan, own.column) }, index),
  );
  return bounded('Baseline', items, MOST_ROWS, 'characteristic', (rows, cut) =>
    sideBySide(`The subjects at entry.${cut}`, 'Characteristic', rows, groups),
  );
}
