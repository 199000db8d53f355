// Whether a count over a transfer's rows would be one of all the arms. No answer may turn on who had an event.
import { dayOf } from '../data/dates.ts';
import { Sheet, type Source } from '../data/sheet.ts';
import type { Roster } from '../data/subjects.ts';
import { fold, type Table } from '../data/table.ts';
import { kindOf } from '../endpoints/index.ts';
import { joinRows } from '../endpoints/source.ts';
import type { Where } from '../keys/values.ts';
import { largest, sum } from '../numerics/arrays.ts';
import { armNames } from '../plan/arms.ts';
import type { Plan } from '../plan/schema.ts';
import { readReceived } from './safety.ts';
import { readSubjects } from './subjects.ts';

export interface Unpooled {
  endpoints: string[];
  safety: boolean;
  /** They name no arm. */
  causes: string[];
}

const NEVER_RANDOMISED = /scr(ee)?n.{0,80}fail|^not ?(ass|treat|random)|^none$|^run.?in/;

/** A share of the subjects that is too small to be an arm, or to hide one. */
const SLIVER = 0.05;

/** With this many subjects on each side, a filter follows the arms by chance once in 126 times at most. */
const LEAST_TO_TELL = 5;

function countByArm(plan: Plan, arms: number[]): number[] {
  const counts = armNames(plan).map(() => 0);
  for (const arm of arms) counts[arm]++;
  return counts;
}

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
  const [id, arm, entry] = (['id', 'arm', 'entry'] as const).map((key) => sheet.column(plan.subjects[key], key));
  if (!id || !arm || !entry) return undefined;
  const arms = armNames(plan).map(fold);
  // Whatever the filter says; -1 is an arm that the plan does not name.
  const randomised = new Map<string, number>();
  for (const row of sheet.rows(undefined, '')) {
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
  const present = [...new Set(rows.map(({ subject }) => subject))].map((subject) => subjects[subject].arm);
  const all = subjects.map(({ arm }) => arm);
  return isLopsided(countByArm(plan, present), countByArm(plan, all));
}

/** In a table of events an arm may truly have no row, and to say so would be a result. So the filter is judged, not the count. */
function filtersByArm(plan: Plan, where: Where, sheet: Sheet, roster: Roster): boolean {
  const id = where && sheet.column(plan.subjects.id, '');
  if (!id) return false;
  const rows = joinRows(sheet.rows(undefined, ''), id, roster);
  const arms = armNames(plan).map(fold);
  return Object.entries(where).some(([name, codes]) => {
    const column = sheet.column(name, '');
    if (!column) return false;
    const named = arms.filter((arm) => codes.some((code) => fold(String(code)) === arm));
    const isArmColumn = [plan.subjects.arm, plan.safety?.arm].some((own) => own && fold(own) === fold(name));
    // An arm may be called "1" or "Yes", as may any code.
    const spellsArms = () => named.length > 0 && named.every((arm) => !/^([\d.]+|y|n|yes|no)$/.test(arm));
    if (isArmColumn || spellsArms()) return named.length < arms.length;
    const sides = Map.groupBy(rows, ({ row }) => column.matches(row, codes));
    const [kept, dropped] = [true, false].map((side) => [...new Set(sides.get(side)?.map(({ subject }) => subject))]);
    const keptArms = new Set(kept.map((subject) => roster.subjects[subject].arm));
    return (
      Math.min(kept.length, dropped.length) >= LEAST_TO_TELL &&
      !dropped.some((subject) => keptArms.has(roster.subjects[subject].arm))
    );
  });
}

function endpointCause(plan: Plan, id: string, source: Source, roster: Roster): string | undefined {
  const endpoint = plan.endpoints[id];
  const sheet = Sheet.named(source, endpoint.table, '');
  const idColumn = sheet?.column(plan.subjects.id, '');
  if (!sheet || !idColumn) return undefined;
  if (kindOf(endpoint).rowsAreEvents)
    return filtersByArm(plan, endpoint.where, sheet, roster) ? `endpoints.${id}.where chooses rows by arm` : undefined;
  const name = kindOf(endpoint).columns(endpoint).value;
  const value = name !== undefined ? sheet.column(name, '') : undefined;
  const rows = sheet.rows(endpoint.where, '').filter((row) => !value?.isMissing(row));
  return lacksAnArm(plan, roster, joinRows(rows, idColumn, roster))
    ? `endpoints.${id} has few rows or none for an arm`
    : undefined;
}

function safetyCause(plan: Plan, source: Source, roster: Roster): string | undefined {
  const events = plan.safety && Sheet.named(source, plan.safety.table, '');
  if (!events) return undefined;
  if (filtersByArm(plan, plan.safety?.where, events, roster)) return 'safety.where chooses rows by arm';
  const treated = readReceived(plan, roster).flatMap((arm, subject) => (arm === null ? [] : { subject }));
  return lacksAnArm(plan, roster, treated)
    ? 'safety.arm has few or none of an arm as treated, and the untreated are left out'
    : undefined;
}

/** The parts of the plan that would be counted over only some arms. What else is wrong is left to `cutData`. */
export function unpooledParts(plan: Plan, tables: Table[], cutoff: string): Unpooled | undefined {
  const source = { tables, findings: [], context: { ...plan.reading, cutoff: dayOf(cutoff) } };
  const sheet = Sheet.named(source, plan.subjects.table, '');
  const roster = sheet && readSubjects(plan, sheet, dayOf(cutoff));
  if (!roster) return undefined;
  const ids = Object.keys(plan.endpoints);
  const whole = subjectsCause(plan, roster, dayOf(cutoff));
  if (whole) return { endpoints: ids, safety: true, causes: [whole] };
  const byEndpoint = ids.map((id) => endpointCause(plan, id, source, roster));
  const ofSafety = safetyCause(plan, source, roster);
  const [safety, causes] = [ofSafety !== undefined, [...byEndpoint, ofSafety].filter((cause) => cause !== undefined)];
  return causes.length > 0 ? { endpoints: ids.filter((_, index) => byEndpoint[index]), safety, causes } : undefined;
}
