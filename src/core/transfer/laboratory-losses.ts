// Laboratory values that an earlier meeting saw and these data no longer show. No arm is named.
import { capitalised } from '../base/words.ts';
import { counted, type Finding, listed } from '../data/findings.ts';
import {
  LABORATORY_PARTS,
  type LaboratoryPart,
  LIVER_LINES,
  liverMeasureOf,
  PART_NAMES,
  reaches,
  rowsOfSubject,
  type TestValues,
} from '../data/laboratory.ts';
import { fold } from '../data/table.ts';
import type { Snapshot } from '../endpoints/snapshot.ts';
import { distinctAscending } from '../numerics/arrays.ts';
import type { Plan } from '../plan/schema.ts';

type Fate = 'raised' | 'gone' | 'changed';

/** `line` is the multiple at which a liver test is raised. */
function fateOf(
  was: TestValues,
  row: number,
  is: TestValues | undefined,
  now: number,
  line?: number,
): Fate | undefined {
  const [value, scale] = [was.value[row], was.scales[was.scale[row]]];
  const wasRaised = line !== undefined && reaches(value, scale, line) === true;
  if (!is) return wasRaised ? 'raised' : 'gone';
  const sameDay = rowsOfSubject(is, now).filter((own) => is.day[own] === was.day[row]);
  if (wasRaised && !sameDay.some((own) => reaches(is.value[own], is.scales[is.scale[own]], line))) return 'raised';
  const isSame = (own: number) => {
    const { low, high, bound } = is.scales[is.scale[own]];
    // A limit that was missing may be filled in freely.
    const [wasLow, wasHigh] = [scale.low ?? low, scale.high ?? high];
    return is.value[own] === value && bound === scale.bound && low === wasLow && high === wasHigh;
  };
  return sameDay.length === 0 ? 'gone' : sameDay.some(isSame) ? undefined : 'changed';
}

function partLosses(plan: Plan, part: LaboratoryPart, previous: Snapshot, current: Snapshot, since: string): Finding[] {
  const [before, after, name] = [previous[part], current[part], PART_NAMES[part]];
  if (!before) return [];
  if (!after) return [{ level: 'warning', message: `The plan no longer reads ${name}, so they are not shown.` }];
  const placeNow = new Map(current.ids.map((id, subject) => [id, subject]));
  const now = previous.ids.map((id) => placeNow.get(id));
  const tests = new Map(after.tests.map((own) => [fold(own.test), own]));
  const lost: Record<Fate, number[]> = { raised: [], gone: [], changed: [] };
  for (const was of before.tests) {
    const measure = part === 'laboratory' ? liverMeasureOf(was.test, plan.laboratory?.liver) : undefined;
    const is = tests.get(fold(was.test));
    was.subject.forEach((then, row) => {
      // That a subject is gone has been said.
      const fate = now[then] !== undefined && fateOf(was, row, is, now[then], measure && LIVER_LINES[measure]);
      if (fate) lost[fate].push(then);
    });
  }
  const kinds = [
    ['change', 'raised liver values withdrawn, lowered or given another date', lost.raised],
    ['warning', `${name} withdrawn or given another date`, lost.gone],
    ['warning', `${name} or their limits changed`, lost.changed],
  ] as const;
  return kinds.flatMap(([level, what, subjects]) => {
    const ids = distinctAscending(subjects).map((subject) => previous.ids[subject]);
    const message = `${capitalised(what)} ${since}: ${counted(subjects.length, 'value')} of ${counted(ids.length, 'subject')} (${listed(ids)}).`;
    return ids.length > 0 ? [{ level, message }] : [];
  });
}

export const laboratoryLosses = (plan: Plan, previous: Snapshot, current: Snapshot, since: string) =>
  LABORATORY_PARTS.flatMap((part) => partLosses(plan, part, previous, current, since));
