// The subjects whom each test's `where` keeps.
import { counted, listed } from '../data/findings.ts';
import type { Roster } from '../data/subjects.ts';
import type { Snapshot } from '../endpoints/snapshot.ts';
import type { Plan } from '../plan/schema.ts';

export function readPopulations({ tests }: Plan, { sheet, subjects }: Roster): Snapshot['populations'] {
  const found = tests.flatMap(({ id, where }, index): [string, boolean[]][] => {
    if (!where) return [];
    const filters = Object.entries(where).flatMap(([name, codes]) => {
      const column = sheet.column(name, `tests[${index}].where`);
      return column ? [{ name, column, codes }] : [];
    });
    for (const { name, column, codes } of filters) {
      const unknown = subjects.filter(({ row }) => column.isMissing(row) && !column.matches(row, codes));
      if (unknown.length > 0)
        sheet.note(
          'warning',
          `Test "${id}": "${name}" is missing, so its population leaves out ${counted(unknown.length, 'subject')} (${listed(unknown.map((own) => own.id))}).`,
        );
    }
    const members = subjects.map(({ row }) => filters.every(({ column, codes }) => column.matches(row, codes)));
    if (!members.includes(true)) sheet.note('warning', `Test "${id}": tests[${index}].where keeps no subject.`);
    return [[id, members]];
  });
  return found.length > 0 ? Object.fromEntries(found) : undefined;
}
