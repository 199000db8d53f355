// The tables as the plan maps them: recoded, and with those of `subjects.join` set beside the subjects table.
import { Column } from '../data/column.ts';
import { counted } from '../data/findings.ts';
import { Sheet, type Source } from '../data/sheet.ts';
import type { Roster } from '../data/subjects.ts';
import { fold, type Table } from '../data/table.ts';
import type { Snapshot } from '../endpoints/snapshot.ts';
import { armNames } from '../plan/arms.ts';
import type { Plan } from '../plan/schema.ts';
import { idColumnOf, mappingOf, tablesOf } from '../plan/tables.ts';
import { recoded } from './recode.ts';

export function idsOf(plan: Plan, sheet: Sheet): Column | undefined {
  const { name } = sheet.table;
  return sheet.column(idColumnOf(plan, name), mappingOf(plan, name).id ? `tables.${name}.id` : 'subjects.id');
}

/** A row with no id is an unused number. */
function rowsById(plan: Plan, sheet: Sheet): Map<string, number> | undefined {
  const [ids, rows] = [idsOf(plan, sheet), new Map<string, number>()];
  if (!ids) return undefined;
  for (const row of sheet.rows(undefined, '')) {
    const [id, first] = [ids.cell(row), rows.get(ids.cell(row))];
    if (first !== undefined)
      ids.reject(
        row,
        `Duplicate id: subject "${id}" is also in row ${sheet.table.rowNumbers[first]}. A table in subjects.join has one row a subject.`,
      );
    else if (!ids.isMissing(row)) rows.set(id, row);
  }
  return rows;
}

function aligned(plan: Plan, sheet: Sheet, ids: string[]): Table | undefined {
  const [{ table }, byId] = [sheet, rowsById(plan, sheet)];
  if (!byId) return undefined;
  const unused = byId.size - new Set(ids.filter((id) => byId.has(id))).size;
  if (unused > 0)
    sheet.note('information', `Of no subject in the subjects table, so not used: ${counted(unused, 'row')}.`);
  const [empty, rows] = [table.columns.map(() => ''), ids.map((id) => byId.get(id) ?? -1)];
  return {
    ...table,
    // Its ids would stand twice.
    columns: table.columns.map((name) => (fold(name) === fold(idColumnOf(plan, table.name)) ? '' : name)),
    rows: rows.map((row) => table.rows[row] ?? empty),
    rowNumbers: rows.map((row) => table.rowNumbers[row] ?? 0),
  };
}

/** Undefined if a table that is to be joined cannot be. */
export function mappedSource(plan: Plan, given: Source): Source | undefined {
  // A part that the check withholds must leave no count of its rows behind.
  const read = given.tables.filter(({ name }) => tablesOf(plan).some((own) => fold(own) === fold(name)));
  const source = { ...given, tables: read.map((table) => recoded(plan, table, given)) };
  const { table, join = [] } = plan.subjects;
  if (join.length === 0) return source;
  const subjects = Sheet.named(source, table, 'subjects');
  const idColumn = subjects && idsOf(plan, subjects);
  if (!idColumn) return undefined;
  const ids = subjects.table.rows.map((_, row) => idColumn.cell(row));
  const joined = join.flatMap((name) => {
    const sheet = Sheet.named(source, name, 'subjects', 'join');
    return (sheet && aligned(plan, sheet, ids)) ?? [];
  });
  if (joined.length < join.length) return undefined;
  return { ...source, tables: source.tables.map((own) => (own === subjects.table ? { ...own, joined } : own)) };
}

/** The arms that a joined list gives to those who are not in the look, by id, so that a later list can be held to them. */
export function allotmentsOf(plan: Plan, source: Source, { subjects }: Roster): Snapshot['allotted'] {
  const [arms, entered] = [armNames(plan).map(fold), new Set(subjects.map(({ id }) => id))];
  const list = plan.subjects.join
    ?.map((name) => Sheet.named(source, name, '')?.aside())
    .find((sheet) => sheet?.has(plan.subjects.arm));
  const column = list?.column(plan.subjects.arm, '');
  if (!list || !column) return undefined;
  return [...(rowsById(plan, list) ?? [])]
    .map(([id, row]) => ({ id, arm: arms.indexOf(fold(column.cell(row))) }))
    .filter(({ id, arm }) => arm >= 0 && !entered.has(id))
    .sort((a, b) => (a.id < b.id ? -1 : 1));
}
