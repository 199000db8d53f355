// What a sample's rows tell of safety data, which each column's values alone cannot. No arm is read, and no count kept.
import { fold, isMissingCell, type Table } from '../../data/table.ts';

export interface Clues {
  /** The columns in which every row is empty. */
  empty: string[];
  /** By the name of a customised or standardised query, the terms under it. */
  queries?: [string, string[]][];
  /** Each test that has a value, with its name in words. */
  tests?: { code: string; name: string }[];
  /** Visits named like "End of Treatment", and whether all their values are copies of other visits'. */
  lastVisits?: { visit: string; copied: boolean }[];
}

export const TEST_COLUMNS = ['PARAMCD', 'LBTESTCD', 'VSTESTCD'];
export const NAME_COLUMNS = ['PARAM', 'LBTEST', 'VSTEST'];
export const VALUE_COLUMNS = ['AVAL', 'LBSTRESN', 'VSSTRESN'];

const QUERY = /^(cq|smq)\d\dnam$/;
const LAST_VISIT = /\b(end of|end ?point|last|final|eot|eos|worst|minimum|maximum)\b/;

type Reader = (cells: string[]) => string;

function readerOf({ columns }: Table, names: string[]): Reader | undefined {
  const place = names.map((name) => columns.map(fold).indexOf(fold(name))).find((own) => own >= 0);
  return place === undefined ? undefined : (cells) => cells[place] ?? '';
}

/** By name, since the order of rows could relate one column to another. */
const sorted = (texts: Iterable<string>) => [...new Set(texts)].sort();

function queriesOf(table: Table): Clues['queries'] {
  const term = readerOf(table, ['AEDECOD']);
  if (!term) return undefined;
  const members = table.columns.flatMap((column, place) =>
    QUERY.test(fold(column)) ? table.rows.map((cells) => [cells[place], term(cells)]) : [],
  );
  const byQuery = Map.groupBy(
    members.filter((pair) => !pair.some(isMissingCell)),
    ([query]) => fold(query),
  );
  return sorted(byQuery.keys()).map((query) => {
    const [names, terms] = [0, 1].map((place) => sorted(byQuery.get(query)?.map((pair) => pair[place]) ?? []));
    return [names[0], [...new Map(terms.map((own) => [fold(own), own])).values()]];
  });
}

function lastVisitsOf(table: Table, rows: string[][]): Clues['lastVisits'] {
  const [visit, ...parts] = ['AVISIT', 'USUBJID', 'PARAMCD', 'ADT', 'AVAL'].map((name) => readerOf(table, [name]));
  if (!visit) return undefined;
  const byVisit = Map.groupBy(rows, visit);
  const last = sorted(byVisit.keys()).filter((name) => LAST_VISIT.test(fold(name)));
  if (last.length === 0) return undefined;
  const keyOf = (cells: string[]) => parts.map((part) => part?.(cells)).join('\n');
  const others = new Set(rows.filter((cells) => !last.includes(visit(cells))).map(keyOf));
  return last.map((name) => ({
    visit: name,
    copied: (byVisit.get(name) ?? []).every((cells) => others.has(keyOf(cells))),
  }));
}

function measurementClues(table: Table): Pick<Clues, 'tests' | 'lastVisits'> {
  const [code, name, value, derivation] = [TEST_COLUMNS, NAME_COLUMNS, VALUE_COLUMNS, ['DTYPE']].map((names) =>
    readerOf(table, names),
  );
  if (!code || !value) return {};
  const rows = table.rows.filter((cells) => !isMissingCell(value(cells)) && isMissingCell(derivation?.(cells) ?? ''));
  const byTest = Map.groupBy(rows, code);
  const tests = sorted(byTest.keys())
    .filter(Boolean)
    .map((own) => ({ code: own, name: sorted(name ? (byTest.get(own) ?? []).map(name) : []).at(-1) ?? '' }));
  return { tests, lastVisits: lastVisitsOf(table, rows) };
}

/** `measured` is whether it is a table of laboratory values or vital signs. */
export function cluesOf(table: Table, measured: boolean): Clues {
  const { columns, rows } = table;
  return {
    empty: columns.filter((_, place) => rows.length > 0 && rows.every((cells) => isMissingCell(cells[place] ?? ''))),
    queries: queriesOf(table),
    ...(measured && measurementClues(table)),
  };
}
