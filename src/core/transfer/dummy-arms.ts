// A transfer with dummy arms in place of the real ones, for a rehearsal and for a check without the randomisation list.
import { series } from '../base/words.ts';
import { dayOf } from '../data/dates.ts';
import type { Finding } from '../data/findings.ts';
import { fold, isMissingCell, type Table } from '../data/table.ts';
import type { Random } from '../numerics/random.ts';
import { armNames, isArmColumn, spellsArms } from '../plan/arms.ts';
import type { Plan } from '../plan/schema.ts';
import { idColumnOf, isOfSubjects, mappingOf } from '../plan/tables.ts';
import { NEVER_RANDOMISED } from './pooling.ts';
import { EVENT } from './propose/redcap/fields.ts';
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

/** REDCap's event names give the arm in one table and, recoded, the visit in another. */
const isVisitOf = (plan: Plan, table: string, column: string) =>
  fold(column) === EVENT &&
  !isOfSubjects(plan, table) &&
  Object.keys(mappingOf(plan, table).recode ?? {}).some((name) => fold(name) === EVENT);

function tellsArms(plan: Plan, table: Table, index: number): boolean {
  if (isArmColumn(plan, table.columns[index])) return !isVisitOf(plan, table.name, table.columns[index]);
  const counts = new Map<string, number>();
  for (const row of table.rows) counts.set(row[index], (counts.get(row[index]) ?? 0) + 1);
  if (!spellsArms(plan, [...counts.keys()])) return false;
  const named = [...counts].filter(([cell]) => spellsArms(plan, [cell]));
  return named.length > 1 || named[0][1] >= TELLING_SHARE * table.rows.length;
}

/** The names that CDISC reserves for the treatment: TRT01PN, TRTAN, TR01PG1, ARMCD and their like. */
const CDISC_TREATMENT = /^(trt(\d\d|seq)?[pa]n?|(tr\d\d|trt|tseq)[pa]g\d+n?|(act)?arm(cd)?)$/;

/** Elsewhere "arm" may be a limb. */
const isCdiscTreatment = ({ header, columns }: Table, index: number) =>
  CDISC_TREATMENT.test(fold(columns[index])) && (header ?? columns).some((name) => fold(name) === 'usubjid');

/** Arms of equal size: by lot, or without `random` in turn. */
function allotted(ids: string[], arms: number, random?: Random): Map<string, number> {
  const lots = [...new Set(ids)].sort().map((id, index) => ({ id, lot: random?.uniform() ?? index }));
  return new Map(lots.sort((a, b) => a.lot - b.lot).map(({ id }, index) => [id, index % arms]));
}

export interface DummyTransfer extends Transfer {
  plan: Plan;
  armOf: Map<string, number>;
  /** The joined tables that are done without. */
  absent: string[];
  /** Whether a column of this name now follows the dummy arms. */
  isReplaced: (column: string) => boolean;
}

/** Stands for the cells of an overwritten column whose rows the plan's `recode` leaves out. */
const LEFT_OUT = 'left out';

const cellsOf = (table: Table, index: number) => table.rows.map((row) => row[index] ?? '');

/** Every column that is the arm or the treatment received, or that spells the arms, is overwritten in every table. */
export function withDummyArms(plan: Plan, given: Transfer, cutoff: string, random?: Random): DummyTransfer {
  const [absent, names] = [absentLists(plan, given), armNames(plan)];
  const context = { ...plan.reading, cutoff: dayOf(cutoff) };
  const meaningOf = (table: Table, own = plan) => recoded(own, table, { tables: [], findings: [], context });
  const meant = given.tables.map((table) => meaningOf(table));
  const idsIn = (table: Table) => cellsOf(table, placeOf(table, idColumnOf(plan, table.name)));
  const subjects = meant.find(({ name }) => fold(name) === fold(plan.subjects.table));
  const saysNoArm = (cell = '') => NEVER_RANDOMISED.test(fold(cell)) && !names.map(fold).includes(fold(cell));
  // A subject who was never randomised gets no dummy, so that a filter on the arm still leaves them out.
  const [entry, arm] = [plan.subjects.entry, plan.subjects.arm].map((name) =>
    subjects ? placeOf(subjects, name) : -1,
  );
  const isRandomised = (cells: string[]) => (entry < 0 || !isMissingCell(cells[entry])) && !saysNoArm(cells[arm]);
  const entered = subjects && idsIn(subjects).filter((_, row) => isRandomised(subjects.rows[row]));
  const armOf = allotted(entered ?? [], names.length, random);
  const armColumns = [...new Set([plan.subjects.arm, plan.safety?.arm ?? plan.subjects.arm].map(fold))];

  /** The rows that this column's own `recode` leaves out. */
  function leftOutBy(table: Table, index: number) {
    const own = Object.entries(mappingOf(plan, table.name).recode ?? {}).filter(
      ([name]) => placeOf(table, name) === index,
    );
    return meaningOf(table, { ...plan, tables: { [table.name]: { recode: Object.fromEntries(own) } } }).leftOut;
  }

  const replaced: string[] = [];
  /** By table, the columns that now hold what they mean, so that their `recode` has no more to do. */
  const named = new Map<string, string[]>();
  const tables = given.tables.map((table, at): Table => {
    const isSubjects = meant[at] === subjects;
    const arms = idsIn(meant[at]).map((id, row) =>
      isSubjects && !isRandomised(meant[at].rows[row]) ? undefined : armOf.get(id),
    );
    const dummies = arms.map((own) => names[own ?? -1] ?? '');
    const standIns = table.columns.map((name, index) => {
      if (tellsArms(plan, meant[at], index)) {
        named.set(fold(table.name), [...(named.get(fold(table.name)) ?? []), name]);
        const leftOut = leftOutBy(table, index);
        return cellsOf(meant[at], index).map(
          (cell, row) => dummies[row] || (leftOut?.has(row) ? LEFT_OUT : saysNoArm(cell) ? cell : ''),
        );
      }
      if (tellsArms(plan, table, index)) return dummies;
      if (!isCdiscTreatment(table, index)) return undefined;
      // Its own codes are dealt to the dummy arms, so that a filter or a recode on them still applies.
      const codes = [...new Set(cellsOf(table, index).filter((cell, row) => dummies[row] && !isMissingCell(cell)))];
      codes.sort();
      return arms.map((own) => (own === undefined ? '' : (codes[own % codes.length] ?? '')));
    });
    if (!isSubjects && !standIns.some(Boolean)) return table;
    replaced.push(...table.columns.filter((name, index) => standIns[index] && !replaced.includes(name)));
    // The arm moves to the subjects table, so that nothing turns on who is on the list.
    const added = isSubjects ? armColumns.filter((name) => placeOf(table, name) < 0) : [];
    const isMoved = (name: string) => !isSubjects && isOfSubjects(plan, table.name) && armColumns.includes(fold(name));
    return {
      ...table,
      columns: [...table.columns.map((name) => (isMoved(name) ? '' : name)), ...added],
      rows: table.rows.map((cells, row) => [
        ...table.columns.map((_, index) => standIns[index]?.[row] ?? cells[index]),
        ...added.map(() => dummies[row]),
      ]),
    };
  });

  const isReplaced = (column = '') => [...armColumns, ...replaced.map(fold)].includes(fold(column));
  const mappings = Object.entries(plan.tables ?? {}).map(([name, { recode, ...mapping }]) => {
    const own = [...armColumns, ...(named.get(fold(name)) ?? []).map(fold)];
    const table = tables.find((candidate) => fold(candidate.name) === fold(name));
    const kept = Object.entries(recode ?? {}).flatMap(([column, meanings]) => {
      if (!own.includes(fold(column)) || isVisitOf(plan, name, column)) return [[column, meanings] as const];
      return table && placeOf(table, column) >= 0 ? [[column, { [LEFT_OUT]: null }] as const] : [];
    });
    return [name, kept.length > 0 ? { ...mapping, recode: Object.fromEntries(kept) } : mapping] as const;
  });
  const notes: Finding[] = [];
  if (replaced.length > 0)
    notes.push({ level: 'information', message: `Dummy arms stand in place of ${series(replaced)}.` });
  if (absent.length > 0)
    notes.push({
      level: 'information',
      message: `Not joined, since no file gives ${absent.length > 1 ? 'them' : 'it'}: ${series(absent)}.`,
    });
  return {
    plan: {
      ...plan,
      subjects: { ...plan.subjects, join: plan.subjects.join?.filter((name) => !absent.includes(fold(name))) },
      tables: Object.fromEntries(mappings),
    },
    tables,
    // A finding may quote a cell.
    findings: [
      ...given.findings.filter(({ table = '', column }) => !absent.includes(table) && !isReplaced(column)),
      ...notes,
    ],
    armOf,
    absent,
    isReplaced,
  };
}
