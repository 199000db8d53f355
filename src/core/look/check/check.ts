// The check before a look. Its type has no place for an arm.
import { spendsByTime } from '../../boundaries/families/index.ts';
import type { Finding } from '../../data/findings.ts';
import type { Table } from '../../data/table.ts';
import type { Vocabulary } from '../../data/vocabulary.ts';
import { currencyOf } from '../../endpoints/currency.ts';
import type { Currency } from '../../endpoints/definition.ts';
import { hasEvents, kindOf } from '../../endpoints/index.ts';
import { eventSubjects, type Snapshot } from '../../endpoints/snapshot.ts';
import type { Plan } from '../../plan/schema.ts';
import { turnOf } from '../../plan/turns.ts';
import { changesSince, changesSinceLapse } from '../../transfer/changes.ts';
import { cutData } from '../../transfer/cut.ts';
import { laboratoryLosses } from '../../transfer/laboratory-losses.ts';
import { type DroppedArm, dropOfTest } from '../dropped.ts';
import { spendersOf } from '../level/choices.ts';
import type { Forecast } from '../level/forecast.ts';
import { type PooledProgress, progressOf } from '../level/progress.ts';
import { omissionWarnings } from '../tests/omissions.ts';

interface PooledEndpoint extends Currency {
  id: string;
  subjects: number;
  events: number | null;
  /** By the first test of all subjects that spends by this endpoint's events, in the arms that it compares. */
  plannedEvents: number | null;
  /** That test's spending time, where pooled data give it. */
  reached: number | null;
  measurements: number | null;
}

export interface PooledCheck {
  look: number;
  cutoff: string;
  /** Null, with no endpoints, while there are errors. */
  subjects: number | null;
  endpoints: PooledEndpoint[];
  mustBeFinal: boolean;
  findings: Finding[];
  /** Each coded column's values. */
  codes: Vocabulary[];
  /** What taking the look would do to the level, as an interim look and as the final one. */
  level?: Record<'interim' | 'final', Forecast>;
}

export interface Occasion extends Pick<PooledCheck, 'look' | 'cutoff' | 'mustBeFinal'> {
  plan: Plan;
  today: string;
  /** The last look's data, and those of any safety review since. */
  previous?: Snapshot;
  reviewed?: Snapshot;
  /** Where the meeting before did not read adverse events, or reasons for leaving: the last that did. */
  lapsed?: Snapshot[];
  /** For a correction: the version that it replaces. */
  replaced?: Snapshot;
  /** The tests that closed at an earlier look. */
  closed?: string[];
  dropped?: DroppedArm[];
}

const LEVELS: Finding['level'][] = ['error', 'change', 'warning', 'information'];

function pooledEndpoints(
  plan: Plan,
  snapshot: Snapshot,
  progress: PooledProgress[],
  ended: string[],
): PooledEndpoint[] {
  return Object.entries(snapshot.endpoints).map(([id, data]) => {
    const place = plan.tests.findIndex(
      (test) =>
        test.endpoint === id &&
        !test.where &&
        test.boundary.spendingTime?.scale === 'events' &&
        !ended.includes(test.id),
    );
    const clock = place < 0 ? undefined : plan.tests[place].boundary.spendingTime;
    // Only a test says which values of a binary outcome or a visit are events.
    const tested = clock && progress[place].exact ? progress[place].events : null;
    return {
      id,
      subjects: kindOf(data).rowsAreEvents ? snapshot.ids.length : new Set(data.subject).size,
      events: hasEvents(data) ? eventSubjects(data).length : tested,
      plannedEvents: clock && 'planned' in clock ? clock.planned : null,
      reached: clock && progress[place].exact ? progress[place].spendingTime : null,
      measurements: hasEvents(data) ? null : data.subject.length,
      ...currencyOf(plan.endpoints[id], data, snapshot),
    };
  });
}

/** Only a rule that spends by time closes, and only with a statistic, which takes an event or two subjects an arm. */
function closingWarnings(plan: Plan, look: number, progress: PooledProgress[], closed: string[]): Finding[] {
  return plan.tests.flatMap(({ id, boundary }, index): Finding[] => {
    const { spendingTime, exact, events, subjects } = progress[index];
    const { idle, final } = turnOf(plan, plan.tests[index], look, false);
    if (idle || final || !spendsByTime(boundary.rule) || closed.includes(id) || (spendingTime ?? 0) < 1) return [];
    if (events === null ? subjects < 4 : events === 0) return [];
    const message = `Test "${id}" ${exact ? 'has' : 'may have'} reached the end of its spending time. It then spends the rest of its alpha at this look and closes.`;
    return [{ level: 'warning', message }];
  });
}

/** A correction's own reason covers what it changes, so these need no other. */
const corrected = (plan: Plan, replaced: Snapshot, snapshot: Snapshot) =>
  [
    ...changesSince(plan, replaced, snapshot, { against: 'version' }),
    ...laboratoryLosses(plan, replaced, snapshot, 'since the version that this replaces'),
  ].map((finding): Finding => ({
    ...finding,
    level: 'warning',
  }));

export function checkTransfer(
  occasion: Occasion,
  read: { tables: Table[]; findings: Finding[] },
): { check: PooledCheck; snapshot?: Snapshot; progress: PooledProgress[] } {
  const { plan, look, cutoff, mustBeFinal, previous, reviewed, replaced, closed = [], dropped = [] } = occasion;
  const ended = plan.tests.filter((test) => dropOfTest(plan, test, dropped)).map(({ id }) => id);
  const { snapshot, findings, vocabularies: codes } = cutData(plan, read.tables, cutoff, read.findings);
  const progress = snapshot ? spendersOf(plan).map((spender) => progressOf(plan, spender, snapshot)) : [];
  if (snapshot) {
    const last = reviewed ?? previous;
    findings.push(
      ...(previous ? changesSince(plan, previous, snapshot, { safety: !reviewed }) : []),
      ...(reviewed
        ? changesSince(plan, reviewed, snapshot, { against: 'review', comparedAlready: previous?.ids })
        : []),
      ...(occasion.lapsed ?? []).flatMap((earlier) => changesSinceLapse(plan, earlier, snapshot)),
      ...(last ? laboratoryLosses(plan, last, snapshot, `since the last ${reviewed ? 'safety review' : 'look'}`) : []),
      ...omissionWarnings(plan, snapshot),
      ...(replaced ? corrected(plan, replaced, snapshot) : []),
      ...closingWarnings(plan, look, progress, [...closed, ...ended]),
    );
  }
  if (cutoff > occasion.today) findings.push({ level: 'warning', message: 'The cut-off is in the future.' });
  findings.sort((a, b) => LEVELS.indexOf(a.level) - LEVELS.indexOf(b.level));
  const endpoints = snapshot ? pooledEndpoints(plan, snapshot, progress, ended) : [];
  const check = { look, cutoff, subjects: snapshot?.ids.length ?? null, endpoints, mustBeFinal, findings, codes };
  return { check, snapshot, progress };
}
