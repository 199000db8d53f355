import { fold } from '../../data/table.ts';
import { armNames } from '../../plan/arms.ts';
import type { Plan, TableMapping } from '../../plan/schema.ts';
import { withFileLabels } from '../../plan/tables.ts';
import type { Dossier } from './meeting.ts';

/** Text that merely mentions an arm, such as a title, stays as it is. */
function withArmsRenamed(dossier: Dossier, codes: Map<string, string>): Dossier {
  const NAMES_ARMS = ['arm', 'control', 'treatment', 'treatments', 'dropArms'];
  const KEYED_BY_ARM = ['subjects', 'bySeverity', 'scores'];
  const done = new Map<object, unknown>();
  function recode(value: unknown, key: string): unknown {
    if (typeof value === 'string') return NAMES_ARMS.includes(key) ? (codes.get(value) ?? value) : value;
    if (typeof value !== 'object' || value === null) return value;
    if (!done.has(value)) {
      const renamed = (name: string) =>
        KEYED_BY_ARM.includes(key) && !('table' in value) ? (codes.get(name) ?? name) : name;
      done.set(
        value,
        Array.isArray(value)
          ? value.map((item) => recode(item, key))
          : Object.fromEntries(Object.entries(value).map(([name, item]) => [renamed(name), recode(item, name)])),
      );
    }
    return done.get(value);
  }
  return recode(dossier, '') as Dossier;
}

type Order = (a: string, b: string) => number;

/** Each arm with its letter, in the order given. */
export const armCodes = (plan: Plan, order: Order) =>
  armNames(plan)
    .sort(order)
    .map((arm, index): [string, string] => [arm, `Arm ${String.fromCharCode(65 + index)}`]);

export function withCodedArms(dossier: Dossier, order: Order): Dossier {
  const { plan } = dossier.held;
  const coded = withArmsRenamed(dossier, new Map(armCodes(plan, order)));
  // A list's own codes are often A and B too, and would be taken for the key to these.
  const tables = Object.entries(plan.tables ?? {}).map(([name, mapping]): [string, TableMapping] => {
    const kept = Object.entries(mapping.recode ?? {}).filter(
      ([, meanings]) =>
        !Object.values(meanings).some((own) => armNames(plan).some((arm) => fold(arm) === fold(String(own)))),
    );
    return [name, { ...mapping, recode: Object.fromEntries(kept) }];
  });
  Object.assign(coded.held.plan, {
    tables: Object.fromEntries(tables),
    arms: { ...coded.held.plan.arms, labels: undefined },
  });
  return coded;
}

/** With the arms' short names, and the files' own labels for columns that the plan has none for. */
export function withLabels(dossier: Dossier): Dossier {
  const { plan, labels } = dossier.held;
  if (!plan.arms.labels && !labels) return dossier;
  const renamed = withArmsRenamed(dossier, new Map(Object.entries(plan.arms.labels ?? {})));
  Object.assign(renamed.held.plan, { tables: withFileLabels(plan, labels).tables });
  return renamed;
}
