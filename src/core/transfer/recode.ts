// A table's cells as the plan says they are meant, before anything else reads them.
import { counted } from '../data/findings.ts';
import { decimalEvidence, parseNumber } from '../data/numbers.ts';
import { Sheet, type Source } from '../data/sheet.ts';
import { fold, type Table } from '../data/table.ts';
import type { Plan, TableMapping } from '../plan/schema.ts';
import { mappingOf } from '../plan/tables.ts';

type Meanings = NonNullable<TableMapping['recode']>[string];

/** The key "1" serves the cells "1.0" and "01" too, and "Male" serves "MALE". */
const likeness = (text: string) => parseNumber(text.replace(/^(-?\d+),(\d{1,2})$/, '$1.$2'), '.') ?? fold(text);

/** Undefined for a cell that stays as it is. Keys that are alike but mean different things serve only their own spelling. */
function meaningFinder(meanings: Meanings): (cell: string) => Meanings[string] | undefined {
  const exact = new Map(Object.entries(meanings));
  const alike = Map.groupBy(exact, ([text]) => likeness(text));
  return (cell) => {
    if (exact.has(cell)) return exact.get(cell);
    const found = new Set(alike.get(likeness(cell))?.map(([, meaning]) => meaning));
    return found.size === 1 ? [...found][0] : undefined;
  };
}

export function recoded(plan: Plan, table: Table, source: Source): Table {
  const { recode } = mappingOf(plan, table.name);
  if (!recode) return table;
  const [sheet, rows, leftOut] = [new Sheet(table, source), table.rows.map((cells) => [...cells]), new Set<number>()];
  for (const [name, meanings] of Object.entries(recode)) {
    const key = `tables.${table.name}.recode`;
    if (!sheet.column(name, key)) continue;
    const index = table.columns.findIndex((column) => fold(column) === fold(name));
    const [cells, meaningOf] = [[...new Set(table.rows.map((own) => own[index]))], meaningFinder(meanings)];
    const { marks } = decimalEvidence(cells);
    const byComma =
      table.dialect !== 'sas' &&
      (plan.reading.decimal === ',' ? table.dialect !== 'excel' : marks.has(',') && !marks.has('.'));
    const found = new Map(cells.map((cell) => [cell, meaningOf(cell)]));
    let dropped = 0;
    for (const [row, own] of rows.entries()) {
      const meaning = found.get(own[index]);
      if (meaning === null) {
        leftOut.add(row);
        dropped++;
      } else if (typeof meaning === 'number') own[index] = String(meaning).replace('.', byComma ? ',' : '.');
      else if (meaning !== undefined) own[index] = meaning.trim();
    }
    if (dropped > 0) sheet.note('information', `${key} leaves out ${counted(dropped, 'row')} by "${name}".`);
  }
  return { ...table, rows, leftOut };
}
