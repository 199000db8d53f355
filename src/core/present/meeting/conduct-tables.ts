import { counted } from '../../data/findings.ts';
import { type Block, detail, figures, heading, table, words } from '../common/document.ts';
import { whole } from '../common/format.ts';

export interface Row<Group> {
  label: string;
  cell: (group: Group) => string;
}

export const sideBySide = <Group extends { arm: string; subjects: number }>(
  caption: string,
  first: string,
  rows: Row<Group>[],
  groups: Group[],
) =>
  table(caption, rows, [
    words(first, ({ label }) => label),
    ...groups.map((group) => figures<Row<Group>>(`${group.arm} (${whole(group.subjects)})`, ({ cell }) => cell(group))),
  ]);

export const cutNote = (shown: number, all: number, noun: string) =>
  ` Shown here: ${whole(shown)} of ${counted(all, noun)}. The appendix has them all.`;

/** Under a heading, the items that fit whole in `most` rows. If that is not all of them, the appendix has the whole table. */
export function bounded<Own>(
  title: string,
  items: Own[][],
  most: number,
  noun: string,
  tableOf: (rows: Own[], cut: string) => Block,
): Block[] {
  let room = most;
  const shown = items.filter(({ length }) => length <= room && (room -= length) >= 0);
  const isWhole = shown.length === items.length;
  return [
    ...(shown.length > 0
      ? [heading(title), tableOf(shown.flat(), isWhole ? '' : cutNote(shown.length, items.length, noun))]
      : []),
    ...(isWhole ? [] : detail(heading(title), tableOf(items.flat(), ''))),
  ];
}
