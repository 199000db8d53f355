// Whether a count over a transfer's rows would be one of all the arms. No answer may turn on who had an event.
import { dayOf } from '../data/dates.ts';
import { LABORATORY_PARTS } from '../data/laboratory.ts';
import { Sheet, type Source } from '../data/sheet.ts';
import type { Roster } from '../data/subjects.ts';
import { fold, type Table } from '../data/table.ts';
import { dayIn } from '../data/time-scale.ts';
import { kindOf, tablesReadBy } from '../endpoints/index.ts';
import { joinRows } from '../endpoints/source.ts';
import type { Where } from '../keys/values.ts';
import { indices, largest, sum } from '../numerics/arrays.ts';
import { armNames, countByArm, isArmColumn, spellsArms } from '../plan/arms.ts';
import type { Plan } from '../plan/schema.ts';
import { endpointsOfTest } from '../plan/statistics.ts';
import { mappingOf } from '../plan/tables.ts';
import { idsOf, mappedSource } from './join.ts';
import { readPopulations } from './populations.ts';
import { readReceived } from './safety.ts';
import { readSubjects } from './subjects.ts';

/** The plan's keys that describe the subjects from a table of their own. */
const PARTS = ['safety', ...LABORATORY_PARTS, 'deviations'] as const;

export interface Unpooled {
  endpoints: string[];
  /** Those that the plan has. */
  parts: (typeof PARTS)[number][];
  /** They name no arm. */
  causes: string[];
}

export const NEVER_RANDOMISED = /scr(ee)?n.{0,80}fail|^not ?(ass|treat|random)|^none$|^run.?in/;

/** A share of the subjects that is too small to be an arm, or to hide one. */
const SLIVER = 0.05;

/** With this many subjects on each side, a filter follows the arms by chance once in 126 times at most. */
const LEAST_TO_TELL = 5;

/** Some arm is absent, or keeps under a quarter of what it would at the rate of the arm that keeps most. */
function isLopsided(kept: number[], all: number[]): boolean {
  if (sum(kept) === 0) return false;
  const rate = largest(kept.map((count, arm) => count / (all[arm] || 1)));
  return (
    largest(kept) > (1 - SLIVER) * sum(kept) ||
    kept.some((count, arm) => count === 0 || (rate * all[arm] >= 2 * LEAST_TO_TELL && count < (rate * all[arm]) / 4))
  );
}

function subjectsCause(plan: Plan, { sheet, subjects }: Roster, cutoff: number): string | undefined {
  const [id, arm, entry] = [
    idsOf(plan, sheet),
    sheet.column(plan.subjects.arm, 'arm'),
    sheet.column(plan.subjects.entry, 'entry'),
  ];
  if (!id || !arm || !entry) return undefined;
  const arms = armNames(plan).map(fold);
  // Whatever the filter says; -1 is an arm that the plan does not name.
  const randomised = new Map<string, number>();
  for (const row of indices(sheet.table.rows.length)) {
    const name = fold(arm.cell(row));
    const index = arms.indexOf(name);
    const isArm = index >= 0 || !(arm.isMissing(row) || NEVER_RANDOMISED.test(name));
    if (isArm && !entry.isMissing(row) && (entry.date(row) ?? Infinity) <= cutoff) randomised.set(id.cell(row), index);
  }
  const known = [...randomised.values()].filter((index) => index >= 0);
  if (known.length < (1 - SLIVER) * randomised.size) return 'the subjects table has an arm that the plan does not name';
  const kept = subjects.map((subject) => subject.arm);
  if (!isLopsided(countByArm(plan, kept), countByArm(plan, known))) return undefined;
  return kept.length < known.length && plan.subjects.where
    ? 'subjects.where leaves an arm with few subjects or none'
    : 'an arm has few subjects or none';
}

/** For a table with rows for every subject, whatever befell them. */
function lacksAnArm(plan: Plan, { subjects }: Roster, rows: { subject: number }[]): boolean {
  const hasRow = new Uint8Array(subjects.length);
  for (const { subject } of rows) hasRow[subject] = 1;
  const all = subjects.map(({ arm }) => arm);
  const present = all.filter((_, subject) => hasRow[subject]);
  return isLopsided(countByArm(plan, present), countByArm(plan, all));
}

/** In a table of events an arm may truly have no row, and to say so would be a result. So the filter is judged, not the count. */
function filtersByArm(plan: Plan, where: Where, sheet: Sheet, roster: Roster): boolean {
  const { leftOut, name: table } = sheet.table;
  const id = (where ?? leftOut) && idsOf(plan, sheet);
  if (!id) return false;
  const rows = joinRows(indices(sheet.table.rows.length), id, roster);
  const arms = armNames(plan).map(fold);
  const partsArms = (keeps: (row: number) => boolean) => {
    const sides = Map.groupBy(rows, ({ row }) => keeps(row));
    const [kept, dropped] = [true, false].map((side) => [...new Set(sides.get(side)?.map(({ subject }) => subject))]);
    const keptArms = new Set(kept.map((subject) => roster.subjects[subject].arm));
    return (
      Math.min(kept.length, dropped.length) >= LEAST_TO_TELL &&
      !dropped.some((subject) => keptArms.has(roster.subjects[subject].arm))
    );
  };
  const byFilter = Object.entries(where ?? {}).some(([name, codes]) => {
    const column = sheet.column(name, '');
    if (!column) return false;
    const named = arms.filter((arm) => codes.some((code) => fold(String(code)) === arm));
    // An arm may be called "1" or "Yes", as may any code.
    const spelt = named.length > 0 && named.every((arm) => !/^([\d.]+|y|n|yes|no)$/.test(arm));
    return isArmColumn(plan, name) || spelt
      ? named.length < arms.length
      : partsArms((row) => column.matches(row, codes));
  });
  const byRecode = Object.entries(mappingOf(plan, table).recode ?? {}).some(([name, meanings]) => {
    const dropped = Object.keys(meanings).filter((cell) => meanings[cell] === null);
    return spellsArms(plan, dropped) || (isArmColumn(plan, name) && dropped.some((cell) => arms.includes(fold(cell))));
  });
  return byFilter || byRecode || (leftOut !== undefined && partsArms((row) => !leftOut.has(row)));
}

function endpointCause(plan: Plan, id: string, source: Source, roster: Roster): string | undefined {
  const endpoint = plan.endpoints[id];
  const { value: name, unwritten, sparse = kindOf(endpoint).rowsAreEvents } = kindOf(endpoint).columns(endpoint);
  const origin = 'origin' in endpoint ? endpoint.origin : undefined;
  const hasStarted = (sheet: Sheet) => {
    const column = origin === undefined ? undefined : sheet.column(origin, '');
    return ({ row }: { row: number }) => !column || (dayIn(column, row) ?? Infinity) <= source.context.cutoff;
  };
  const everyone = roster.subjects.map(({ row }, subject) => ({ row, subject }));
  if (origin && endpoint.table === undefined && lacksAnArm(plan, roster, everyone.filter(hasStarted(roster.sheet))))
    return `endpoints.${id}.origin has few dates or none for an arm`;
  const populations = readPopulations(plan, roster);
  const lopsided = plan.tests.findIndex(
    (test) =>
      test.where &&
      endpointsOfTest(test).includes(id) &&
      lacksAnArm(
        plan,
        roster,
        everyone.filter(({ subject }) => populations?.[test.id][subject]),
      ),
  );
  if (lopsided >= 0) return `tests[${lopsided}].where leaves an arm with few subjects or none`;
  for (const { key, table, where } of tablesReadBy(id, endpoint)) {
    const sheet = Sheet.named(source, table, '');
    const idColumn = sheet && idsOf(plan, sheet);
    if (!sheet || !idColumn) continue;
    const value = name !== undefined ? sheet.column(name, '') : undefined;
    const rows = joinRows(sheet.rows(where, ''), idColumn, roster).filter(endpoint.table ? hasStarted(sheet) : Boolean);
    const written = unwritten !== undefined && rows.some(({ row }) => value?.matches(row, [unwritten]));
    if (!sparse || written) {
      if (
        lacksAnArm(
          plan,
          roster,
          rows.filter(({ row }) => !value?.isMissing(row)),
        )
      )
        return `${key} has few rows or none for an arm`;
    } else if (origin && endpoint.table && lacksAnArm(plan, roster, rows))
      return `${key}.origin has few dates or none for an arm`;
    else if (filtersByArm(plan, where, sheet, roster))
      return `${where ? `${key}.where` : `tables.${table}.recode`} chooses rows by arm`;
  }
  return undefined;
}

function treatedCause(plan: Plan, roster: Roster): string | undefined {
  const treated = readReceived(plan, roster).flatMap((arm, subject) => (arm === null ? [] : { subject }));
  return lacksAnArm(plan, roster, treated)
    ? 'safety.arm has few or none of an arm as treated, and the untreated are left out'
    : undefined;
}

function partCause(plan: Plan, part: Unpooled['parts'][number], source: Source, roster: Roster): string | undefined {
  const mapping = plan[part];
  const sheet = mapping && Sheet.named(source, mapping.table, '');
  if (!sheet) return undefined;
  if ('value' in mapping) {
    const [ids, value] = [idsOf(plan, sheet), sheet.column(mapping.value, '')];
    const rows = sheet.rows(mapping.where, '').filter((row) => !value?.isMissing(row));
    if (ids && lacksAnArm(plan, roster, joinRows(rows, ids, roster))) return `${part} has few rows or none for an arm`;
  } else if (filtersByArm(plan, mapping.where, sheet, roster)) return `${part}.where chooses rows by arm`;
  return part === 'deviations' ? undefined : treatedCause(plan, roster);
}

/** The parts of the plan that would be counted over only some arms. What else is wrong is left to `cutData`. */
export function unpooledParts(plan: Plan, tables: Table[], cutoff: string): Unpooled | undefined {
  const source = mappedSource(plan, { tables, findings: [], context: { ...plan.reading, cutoff: dayOf(cutoff) } });
  const sheet = source && Sheet.named(source, plan.subjects.table, '');
  const roster = sheet && readSubjects(plan, sheet, dayOf(cutoff));
  if (!roster) return undefined;
  const ids = Object.keys(plan.endpoints);
  const whole = subjectsCause(plan, roster, dayOf(cutoff));
  const parts = PARTS.filter((part) => plan[part]);
  if (whole) return { endpoints: ids, parts, causes: [whole] };
  const byEndpoint = ids.map((id) => endpointCause(plan, id, source, roster));
  const byPart = parts.map((part) => partCause(plan, part, source, roster));
  const causes = [...new Set([...byEndpoint, ...byPart])].filter((cause) => cause !== undefined);
  if (causes.length === 0) return undefined;
  return {
    endpoints: ids.filter((_, index) => byEndpoint[index]),
    parts: parts.filter((_, index) => byPart[index]),
    causes,
  };
}
