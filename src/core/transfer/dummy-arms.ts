// A transfer with dummy arms in place of the real ones, for a rehearsal and for a check without the randomisation list.
import { dayOf } from '../data/dates.ts';
import type { Finding } from '../data/findings.ts';
import { fold, isMissingCell, type Table } from '../data/table.ts';
import type { Random } from '../numerics/random.ts';
import { armNames, spellsArms } from '../plan/arms.ts';
import type { Plan } from '../plan/schema.ts';
import { idColumnOf, isOfSubjects } from '../plan/tables.ts';
import { recoded } from './recode.ts';

export interface Transfer {
  tables: Table[];
  findings: Finding[];
}

const placeOf = ({ columns }: Table, name: string) => columns.findIndex((column) => fold(column) === fold(name));

/** The joined table that holds the arm. */
export const listOf = (plan: Plan, tables: Table[]) =>
  tables.find(
    (table) =>
      plan.subjects.join?.some((name) => fold(name) === fold(table.name)) && placeOf(table, plan.subjects.arm) >= 0,
  );

/** The joined tables that no file gives, where no other table has the arm. A file that cannot be read is not absent. */
export function absentLists(plan: Plan, { tables, findings }: Transfer): string[] {
  if (tables.some((table) => isOfSubjects(plan, table.name) && placeOf(table, plan.subjects.arm) >= 0)) return [];
  const isGiven = (name: string) =>
    tables.some((table) => fold(table.name) === name) ||
    findings.some(({ level, table, absent }) => level === 'error' && table === name && !absent);
  return (plan.subjects.join ?? []).map(fold).filter((name) => !isGiven(name));
}

/** An arm's name in fewer of the rows, and alone, is taken for a word that happens to be the same, such as "Surgery". */
const TELLING_SHARE = 0.2;

function tellsArms(plan: Plan, table: Table, index: number): boolean {
  if ([plan.subjects.arm, plan.safety?.arm].some((name) => name && fold(name) === fold(table.columns[index])))
    return true;
  const counts = new Map<string, number>();
  for (const row of table.rows) counts.set(row[index], (counts.get(row[index]) ?? 0) + 1);
  if (!spellsArms(plan, [...counts.keys()])) return false;
  const named = [...counts].filter(([cell]) => spellsArms(plan, [cell]));
  return named.length > 1 || named[0][1] >= TELLING_SHARE * table.rows.length;
}

/** Arms of equal size: by lot, or without `random` in turn. */
function allotted(ids: string[], arms: number, random?: Random): Map<string, number> {
  const lots = [...new Set(ids)].sort().map((id, index) => ({ id, lot: random?.uniform() ?? index }));
  return new Map(lots.sort((a, b) => a.lot - b.lot).map(({ id }, index) => [id, index % arms]));
}

export interface DummyTransfer extends Transfer {
  plan: Plan;
  armOf: Map<string, number>;
  /** The columns that were overwritten. */
  replaced: string[];
}

/** Every column that is the arm or the treatment received, or that spells the arms, is overwritten in every table. */
export function withDummyArms(plan: Plan, given: Transfer, cutoff: string, random?: Random): DummyTransfer {
  const [absent, names] = [absentLists(plan, given), armNames(plan)];
  const context = { ...plan.reading, cutoff: dayOf(cutoff) };
  const meant = given.tables.map((table) => recoded(plan, table, { tables: [], findings: [], context }));
  const idsIn = (table: Table) => {
    const place = placeOf(table, idColumnOf(plan, table.name));
    return table.rows.map((row) => row[place] ?? '');
  };
  const subjects = meant.find(({ name }) => fold(name) === fold(plan.subjects.table));
  // Without a date of entry a subject was never randomised, and a filter on the arm must still leave them out.
  const entry = subjects ? placeOf(subjects, plan.subjects.entry) : -1;
  const entered =
    subjects && idsIn(subjects).filter((_, row) => entry < 0 || !isMissingCell(subjects.rows[row][entry]));
  const armOf = allotted(entered ?? [], names.length, random);
  const armColumns = [...new Set([plan.subjects.arm, plan.safety?.arm ?? plan.subjects.arm].map(fold))];

  const telling = new Map<string, string[]>();
  const tables = given.tables.map((table, at): Table => {
    const isTelling = table.columns.map((_, index) => tellsArms(plan, meant[at], index));
    const isSubjects = meant[at] === subjects;
    if (!isSubjects && !isTelling.includes(true)) return table;
    telling.set(
      fold(table.name),
      table.columns.filter((_, index) => isTelling[index]),
    );
    const dummies = idsIn(meant[at]).map((id) => names[armOf.get(id) ?? -1] ?? '');
    // The arm moves to the subjects table, so that nothing turns on who is on the list.
    const added = isSubjects ? armColumns.filter((name) => placeOf(table, name) < 0) : [];
    const isMoved = (name: string) => !isSubjects && isOfSubjects(plan, table.name) && armColumns.includes(fold(name));
    return {
      ...table,
      columns: [...table.columns.map((name) => (isMoved(name) ? '' : name)), ...added],
      rows: table.rows.map((cells, row) => [
        ...table.columns.map((_, index) => (isTelling[index] ? dummies[row] : cells[index])),
        ...added.map(() => dummies[row]),
      ]),
    };
  });

  const replaced = [...new Set([...telling.values()].flat())];
  const isReplaced = (column = '') => [...armColumns, ...replaced.map(fold)].includes(fold(column));
  const mappings = Object.entries(plan.tables ?? {}).map(([name, { recode, ...mapping }]) => {
    const own = [...armColumns, ...(telling.get(fold(name)) ?? []).map(fold)];
    const kept = Object.entries(recode ?? {}).filter(([column]) => !own.includes(fold(column)));
    return [name, kept.length > 0 ? { ...mapping, recode: Object.fromEntries(kept) } : mapping] as const;
  });
  return {
    plan: {
      ...plan,
      subjects: { ...plan.subjects, join: plan.subjects.join?.filter((name) => !absent.includes(fold(name))) },
      tables: Object.fromEntries(mappings),
    },
    tables,
    // A finding may quote a cell.
    findings: given.findings.filter(({ table = '', column }) => !absent.includes(table) && !isReplaced(column)),
    armOf,
    replaced,
  };
}
