// The tables that a plan reads, and what it says of each.
import { fold } from '../data/table.ts';
import { traitsOf } from '../statistics/index.ts';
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
    ...Object.values(plan.endpoints),
    ...histories,
    ...(plan.safety ? [plan.safety] : []),
  ].map(({ table }) => table);
  return [...new Map(names.map((name) => [fold(name), name])).values()];
}
