// What of a test's earlier looks still binds.
import type { Rules, Step, Verdict } from './monitor.ts';

/** Whether a look came after the test's end. Nothing has then been overruled, and its z is only a description. */
export const isAfterItsEnd = ({ final, idle }: Pick<Step, 'look'> & Partial<Step>) =>
  final === true && idle !== undefined;

/** The looks that still bind. Retrieving alpha forgets every look up to the last crossing that was overruled, which a test's last cannot be. */
export function bindingLooks<Look extends Verdict & { final?: boolean }>({ boundary }: Rules, history: Look[]): Look[] {
  return boundary.afterOverrule === 'retrieve'
    ? history.slice(history.findLastIndex(({ crossed, final }) => crossed && !final) + 1)
    : history;
}

/** Futility binds only as long as the board has never gone on past it. */
export const futilityBinds = ({ boundary }: Pick<Rules, 'boundary'>, looks: Pick<Verdict, 'futilityCrossed'>[]) =>
  Boolean(boundary.futility?.binding) && !looks.some(({ futilityCrossed }) => futilityCrossed);
