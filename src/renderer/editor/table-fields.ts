// What a file cannot say of its table.
import { series } from '../../core/base/words.ts';
import { type Draft, fieldsUnder, type Group, textAt, valueAt } from './fields.ts';
import type { Samples } from './samples.ts';

function patternHelp(matches?: { name: string }[]): string {
  if (!matches) return 'For a name that varies: * is any text, and ? one character.';
  if (matches.length === 0) return 'No sample file matches. * is any text, and ? one character.';
  return `Matches ${series(matches.map(({ name }) => name))}${matches.length > 1 ? ', but must match only one' : ''}.`;
}

export function tableGroup(draft: Draft, samples: Samples, table: string): Group {
  const path = samples.pathOf(table);
  const [field, columns] = [fieldsUnder(path), samples.rawColumns(table)];
  const labelled = samples.isOfSubjects(table) || valueAt(draft, [...path, 'labels']) !== undefined;
  const fields = [
    field('file', 'File name', 'text', { example: `*_${table}_*`, help: patternHelp(samples.matches(table)) }),
    field('id', 'Id column', 'choice', {
      options: columns.map(({ name }) => name),
      absent: textAt(draft, ['subjects', 'id']),
      help: "Only if it differs from the subjects' id column.",
    }),
    field('recode', 'Recoding', 'recode', {
      columns,
      help: 'What a cell means. It comes first, so the rest of the plan speaks of the meanings.',
    }),
    ...(labelled ? [field('labels', 'Column labels', 'labels', { columns, help: "Columns' names in reports." })] : []),
  ];
  return { title: `Table ${table}`, path, fields, removable: !samples.isRead(table) };
}
