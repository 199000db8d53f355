import { armNames } from '../../plan/arms.ts';
import type { Dossier } from './meeting.ts';

/** Renames every arm to a letter, in the order given. Text that merely mentions an arm, such as a title, stays as it is. */
export function withCodedArms(dossier: Dossier, order: (a: string, b: string) => number): Dossier {
  const codes = new Map(
    armNames(dossier.held.plan)
      .sort(order)
      .map((arm, index) => [arm, `Arm ${String.fromCharCode(65 + index)}`]),
  );
  const NAMES_ARMS = ['arm', 'control', 'treatment', 'treatments'];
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
