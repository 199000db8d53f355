import { counted, listed } from '../data/findings.ts';
import type { Sheet } from '../data/sheet.ts';
import type { Roster, Subject } from '../data/subjects.ts';
import { fold } from '../data/table.ts';
import { dayIn } from '../data/time-scale.ts';
import { indices } from '../numerics/arrays.ts';
import { armNames, countByArm } from '../plan/arms.ts';
import type { Plan } from '../plan/schema.ts';
import { idsOf } from './join.ts';

export function readSubjects(plan: Plan, sheet: Sheet, cutoff: number): Roster | undefined {
  const idColumn = idsOf(plan, sheet);
  const [armColumn, entryColumn] = (['arm', 'entry'] as const).map((key) =>
    sheet.column(plan.subjects[key], `subjects.${key}`),
  );
  if (!idColumn || !armColumn || !entryColumn) return undefined;
  const arms = armNames(plan);
  const foldedArms = arms.map(fold);
  const firstRow = new Map<string, number>();
  const subjects: Subject[] = [];
  const armAt = (row: number) => foldedArms.indexOf(fold(armColumn.cell(row)));
  let later = 0;
  for (const row of sheet.rows(plan.subjects.where, 'subjects')) {
    const [id, entry] = [idColumn.text(row), entryColumn.date(row)];
    const arm = armAt(row);
    const hint = /screen|^$/i.test(armColumn.cell(row))
      ? ' Subjects who were never randomised are left out by subjects.where.'
      : '';
    if (arm < 0 && armColumn.hasRow(row)) {
      const remedy = hint || ` If it is a code for one, give its meaning in the table's "recode".`;
      armColumn.reject(row, `"${armColumn.cell(row)}" is not an arm of the plan (${listed(arms)}).${remedy}`);
    } else if (arm < 0 && id !== undefined && (entry ?? cutoff) <= cutoff)
      idColumn.reject(
        row,
        `Subject "${id}" has no row in ${armColumn.file}, which holds the arm. Ask for a current list, and check the tables' "id" keys.${hint}`,
      );
    if (id === undefined) continue;
    if (firstRow.has(id)) {
      idColumn.reject(row, `Duplicate id: subject "${id}" is also in row ${firstRow.get(id)}.`);
      continue;
    }
    firstRow.set(id, sheet.table.rowNumbers[row]);
    if (entry === undefined || (arm < 0 && armColumn.hasRow(row))) continue;
    if (entry > cutoff) later++;
    else if (arm >= 0) subjects.push({ id, arm, entry, row });
  }
  if (later > 0) sheet.note('information', `Left out, having entered after the cut-off: ${counted(later, 'subject')}.`);
  // A row that the filter drops need not be readable.
  const entries =
    (plan.subjects.where ?? sheet.table.leftOut) && sheet.aside().column(plan.subjects.entry, 'subjects.entry');
  const filtered = new Map(
    (entries ? indices(sheet.table.rows.length) : [])
      .filter((row) => !firstRow.has(idColumn.cell(row)) && armAt(row) >= 0)
      .filter((row) => (dayIn(entries, row) ?? Infinity) <= cutoff)
      // Rows are one subject only if they agree on an id and an arm.
      .map((row) => [JSON.stringify([idColumn.cell(row) || row, armAt(row)]), armAt(row)]),
  );
  // To name them could be to tell their arm.
  if (filtered.size > 0)
    sheet.note(
      'warning',
      `${plan.subjects.where ? 'subjects.where' : `tables.${sheet.table.name}.recode`} leaves out ${counted(filtered.size, 'subject')} who had entered and been given an arm. They are in no test or table.`,
    );
  if (sheet.table.rows.length === 0) sheet.note('error', 'The table has a header and no rows.');
  else if (later === firstRow.size) sheet.note('error', 'No subject had entered by the cut-off. Check the date.');
  // By code unit, since a locale's collation would make the digits depend on the machine.
  subjects.sort((a, b) => (a.id < b.id ? -1 : 1));
  const knownIds = new Set(sheet.table.rows.map((_, row) => idColumn.cell(row)));
  return { sheet, subjects, knownIds, filteredOut: countByArm(plan, filtered.values()) };
}
