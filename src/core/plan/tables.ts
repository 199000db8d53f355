// The tables that a plan reads, and what it says of each.
import { fold } from '../data/table.ts';
import { tablesReadBy } from '../endpoints/index.ts';
import { type Problem, type Problems, quoted, repeats } from '../keys/problems.ts';
import type { Where } from '../keys/values.ts';
import { traitsOf } from '../statistics/index.ts';
import { armNames } from './arms.ts';
import type { Plan, TableMapping } from './schema.ts';

export const mappingOf = ({ tables = {} }: Plan, table: string): TableMapping =>
  Object.entries(tables).find(([name]) => fold(name) === fold(table))?.[1] ?? {};

export const idColumnOf = (plan: Plan, table: string) => mappingOf(plan, table).id ?? plan.subjects.id;

/** The tables that a plan reads, each once. */
export function tablesOf(plan: Plan): string[] {
  const histories = plan.tests.flatMap(({ statistic }) => traitsOf(statistic).timeDependent ?? []);
  const names = [
    plan.subjects,
    ...(plan.subjects.join ?? []).map((table) => ({ table })),
    ...Object.entries(plan.endpoints).flatMap(([id, endpoint]) => tablesReadBy(id, endpoint)),
    ...histories,
    ...describingParts(plan).map(([, part]) => part),
  ].flatMap((part) => part?.table ?? []);
  return [...new Map(names.map((name) => [fold(name), name])).values()];
}

/** The subjects table, or one whose columns become its own. */
export const isOfSubjects = ({ subjects }: Plan, table: string) =>
  [subjects.table, ...(subjects.join ?? [])].some((own) => fold(own) === fold(table));

/** The parts for safety and conduct that read rows of their own, by plan key. */
export function describingParts(plan: Plan): [string, { table: string; where?: Where }][] {
  const { safety, laboratory, vitals, screening, deviations } = plan;
  return Object.entries({ safety, 'safety.deaths': safety?.deaths, laboratory, vitals, screening, deviations }).flatMap(
    ([key, part]) => (part ? [[key, { table: part.table ?? plan.subjects.table, where: part.where }]] : []),
  );
}

export function* tableProblems(plan: Plan): Problems {
  const { tables = {}, subjects, arms } = plan;
  yield* repeats('tables', Object.keys(tables));
  yield* repeats('subjects.join', [subjects.table, ...(subjects.join ?? [])]);
  for (const [name, { recode = {} }] of Object.entries(tables))
    yield* repeats(`tables.${name}.recode`, Object.keys(recode));
  const names = armNames(plan);
  const unknown = Object.keys(arms.labels ?? {}).filter((arm) => !names.includes(arm));
  if (unknown.length > 0) yield { key: 'arms.labels', message: `names no arm of the plan: ${quoted(unknown)}` };
  const labels = new Map(Object.entries(arms.labels ?? {}));
  if (labels.size > 0)
    yield* repeats(
      'arms.labels',
      names.map((arm) => labels.get(arm) ?? arm),
    );
  for (const [arm, label] of labels)
    if (names.some((other) => other !== arm && fold(other) === fold(label)))
      yield { key: `arms.labels.${arm}`, message: 'is the name of another arm' };
}

/** A misspelt name would leave its table unmapped. */
export const unusedTables = (plan: Plan): Problem[] =>
  Object.keys(plan.tables ?? {})
    .filter((name) => !tablesOf(plan).some((own) => fold(own) === fold(name)))
    .map((name) => ({
      key: `tables.${name}`,
      message: `is not a table that the plan reads, which are ${quoted(tablesOf(plan))}`,
    }));

/** A subject column's name in reports. */
export function columnLabel(plan: Plan, column: string): string {
  const labels = [...(plan.subjects.join ?? []), plan.subjects.table].flatMap((table) =>
    Object.entries(mappingOf(plan, table).labels ?? {}),
  );
  return labels.find(([name]) => fold(name) === fold(column))?.[1] ?? column;
}

/** The files' own labels come after the plan's. One that two columns share tells them apart no longer. */
export function withFileLabels(plan: Plan, labels: Record<string, string> = {}): Plan {
  const isShared = (label: string) => Object.values(labels).filter((other) => other === label).length > 1;
  const usable = Object.entries(labels).filter(
    ([column, label]) => columnLabel(plan, column) === column && !isShared(label),
  );
  const { table } = plan.subjects;
  const [own, others] = [
    mappingOf(plan, table),
    Object.entries(plan.tables ?? {}).filter(([name]) => fold(name) !== fold(table)),
  ];
  return {
    ...plan,
    tables: Object.fromEntries([
      ...others,
      [table, { ...own, labels: { ...own.labels, ...Object.fromEntries(usable) } }],
    ]),
  };
}
