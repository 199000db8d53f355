import { counted, listed } from '../data/findings.ts';
import type { Sheet } from '../data/sheet.ts';
import type { Roster, Subject } from '../data/subjects.ts';
import { fold } from '../data/table.ts';
import { armNames } from '../plan/arms.ts';
import type { Plan } from '../plan/schema.ts';

export function readSubjects(plan: Plan, sheet: Sheet, cutoff: number): Roster | undefined {
  const [idColumn, armColumn, entryColumn] = (['id', 'arm', 'entry'] as const).map((key) =>
    sheet.column(plan.subjects[key], `subjects.${key}`),
  );
  if (!idColumn || !armColumn || !entryColumn) return undefined;
  const arms = armNames(plan);
  const foldedArms = arms.map(fold);
  const firstRow = new Map<string, number>();
  const subjects: Subject[] = [];
  let later = 0;
  for (const row of sheet.rows(plan.subjects.where, 'subjects')) {
    const [id, entry] = [idColumn.text(row), entryColumn.date(row)];
    const arm = foldedArms.indexOf(fold(armColumn.cell(row)));
    const hint = /screen|^$/i.test(armColumn.cell(row))
      ? ' Subjects who were never randomised are left out by subjects.where.'
      : '';
    if (arm < 0) armColumn.reject(row, `"${armColumn.cell(row)}" is not an arm of the plan (${listed(arms)}).${hint}`);
    if (id === undefined) continue;
    if (firstRow.has(id)) {
      idColumn.reject(row, `Duplicate id: subject "${id}" is also in row ${firstRow.get(id)}.`);
      continue;
    }
    firstRow.set(id, sheet.table.rowNumbers[row]);
    if (entry === undefined || arm < 0) continue;
    if (entry > cutoff) later++;
    else subjects.push({ id, arm, entry, row });
  }
  if (later > 0) sheet.note('information', `Left out, having entered after the cut-off: ${counted(later, 'subject')}.`);
  if (sheet.table.rows.length === 0) sheet.note('error', 'The table has a header and no rows.');
  else if (later === firstRow.size) sheet.note('error', 'No subject had entered by the cut-off. Check the date.');
  // By code unit, since a locale's collation would make the digits depend on the machine.
  subjects.sort((a, b) => (a.id < b.id ? -1 : 1));
  return { sheet, subjects, knownIds: new Set(sheet.table.rows.map((_, row) => idColumn.cell(row))) };
}
