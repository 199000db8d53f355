// The first rows of sample tables, without whatever could tell a row's arm.
import { fold, isMissingCell, type Table } from '../../data/table.ts';

export interface SampleRows {
  name: string;
  columns: string[];
  rows: string[][];
  withheld: string[];
  /** Why it has no rows. */
  reason?: string;
}

export interface Blinding {
  /** The randomised arm's first. */
  armColumns: string[];
  idColumns: string[];
}

const ROWS = 8;
/** Of a long table, about so many rows are read in other ways too. This stride keeps in step with no order of arms. */
const [MOST_READ, GOLDEN] = [2000, (Math.sqrt(5) - 1) / 2];
const NAMED_FOR_ARMS =
  /^(trt\d*[pa]?n?|trtseq.*|trtg.*|(act)?arm.*|ex(trt|dose))$|treat|group|dos(e|ing)(?!.*d(a?te?)$)|kit|block|alloc/;
const LIKELY_ARMS = /^(trt(01)?p?|arm|treatment|group)$/;
const SPELLS_AN_ARM = /\b(placebo|vehicle|sham|active)\b/;

const placeOf = ({ columns }: Table, names: string[]) =>
  names.map((name) => columns.map(fold).indexOf(fold(name))).find((place) => place >= 0);

/** A short name, such as "A", is looked for only as a whole cell. */
const spells = (cell: string, arms: string[]) =>
  SPELLS_AN_ARM.test(cell) || arms.some((arm) => arm.length > 2 && cell.includes(arm));

/** Whether some common value, or being empty, is next to never seen in one of the arms; or every value keeps to one arm. */
function tellsArms(pairs: [cell: string, arm: string][]): boolean {
  const byCell = [...Map.groupBy(pairs, ([cell]) => cell).values()];
  const byArm = [...Map.groupBy(pairs, ([, arm]) => arm)];
  if (byArm.length < 2) return false;
  const keepsApart = (own: typeof pairs) =>
    byArm.some(([arm, all]) => {
      const expected = (own.length * all.length) / pairs.length;
      return expected >= 5 && own.filter((pair) => pair[1] === arm).length <= expected / 10;
    });
  const isPure = (own: typeof pairs) => own.every(([, arm]) => arm === own[0][1]);
  const filled = pairs.filter(([cell]) => cell !== '');
  return byCell.some(keepsApart) || keepsApart(filled) || (byCell.length <= 2 * byArm.length && byCell.every(isPure));
}

/** Cells that all differ may still tell the arm, by their letters, as PBO-017 does, or by being low or high. */
function readingsOf(cells: string[]): string[][] {
  const numbers = cells.map((cell) => Number(/\d+(\.\d+)?/.exec(cell)?.[0]));
  const sorted = numbers.filter(Number.isFinite).sort((one, other) => one - other);
  const sides = [0.25, 0.5, 0.75].map((share) => {
    const cut = sorted[Math.floor(share * sorted.length)];
    return numbers.map((own) => (Number.isFinite(own) ? String(own < cut) : ''));
  });
  return [cells.map((cell) => cell.replace(/\d+/g, '0')), ...sides];
}

/** Each subject's arm, if that column holds it. */
function armsBy(tables: Table[], idColumns: string[], column: string): Map<string, string> {
  const armOf = new Map<string, string>();
  for (const own of tables) {
    const [id, arm] = [placeOf(own, idColumns), placeOf(own, [column])];
    if (id === undefined || arm === undefined) continue;
    for (const cells of own.rows) if (!isMissingCell(cells[arm])) armOf.set(fold(cells[id]), fold(cells[arm]));
  }
  return armOf;
}

/** No row is given until the arms are known, since only then can the columns that tell them be found. */
export function sampleRows(tables: Table[], { armColumns, idColumns }: Blinding): SampleRows[] {
  const armOf = armsBy(tables, idColumns, armColumns.at(0) ?? '');
  const arms = [...new Set(armOf.values())];
  // The chosen column may be the wrong one.
  const likely = new Set(tables.flatMap(({ columns }) => columns.map(fold).filter((own) => LIKELY_ARMS.test(own))));
  const allocations = [armOf, ...[...likely].map((column) => armsBy(tables, idColumns, column))];
  return tables.map((own) => {
    const { name, columns, rows } = own;
    const none = (reason: string) => ({ name, columns, rows: [], withheld: [], reason });
    if (arms.length === 0) return none('Rows are shown, without the arms, once the id and arm columns are chosen.');
    if (arms.length > 20) return none('No rows are shown, since the arm column has too many values to hold arms.');
    if (columns.some((column) => /^redcap_/i.test(column))) return none("A REDCap export's rows are not shown.");
    const id = placeOf(own, idColumns);
    const idOf = (cells: string[]) => fold(cells[id ?? 0]);
    const linked = id === undefined ? [] : rows.filter((cells) => armOf.has(idOf(cells)));
    if (linked.length === 0) return none('No rows are shown, since no column of it holds the ids of these subjects.');
    const spread = linked.filter((_, row) => (row * GOLDEN) % 1 < MOST_READ / linked.length);
    const armsOfRows = new Map(
      [linked, spread].map((some) => [some, allocations.map((own) => some.map((cells) => own.get(idOf(cells)) ?? ''))]),
    );
    const follows = (some: string[][], cells: string[]) =>
      armsOfRows.get(some)?.some((own) => tellsArms(cells.map((cell, row) => [cell, own[row]])));
    const isWithheld = (column: string, place: number) =>
      armColumns.map(fold).includes(fold(column)) ||
      NAMED_FOR_ARMS.test(fold(column)) ||
      [...new Set(rows.map((cells) => cells[place]))].some((cell) => spells(fold(cell), arms)) ||
      (place !== id &&
        follows(
          linked,
          linked.map((cells) => cells[place]),
        )) ||
      readingsOf(spread.map((cells) => cells[place])).some((cells) => follows(spread, cells));
    const withheld = columns.filter(isWithheld);
    const kept = (cells: string[]) => cells.filter((_, place) => !withheld.includes(columns[place]));
    // A file may be in order of arm, so its own order is not kept.
    const byId = new Intl.Collator('en', { numeric: true });
    const first = linked.toSorted((one, other) => byId.compare(idOf(one), idOf(other)));
    return { name, columns: kept(columns), rows: first.slice(0, ROWS).map(kept), withheld };
  });
}
