// What an earlier meeting saw of its subjects, besides their endpoints, and these data no longer show. No arm is named.
import { dayOf } from '../data/dates.ts';
import type { Change, Pair, Values } from '../data/subjects.ts';
import { fold } from '../data/table.ts';
import { notAfter, tied } from '../data/times.ts';
import { kindOf } from '../endpoints/index.ts';
import { type AdverseEvent, deathsIn, type SafetyData } from '../data/safety.ts';
import { populationOf, type Snapshot } from '../endpoints/snapshot.ts';
import type { CovariateHistory } from '../endpoints/time-to-event/history.ts';
import { indices } from '../numerics/arrays.ts';
import type { Plan } from '../plan/schema.ts';
import { modelColumnsOf } from '../plan/subject-columns.ts';
import { mentionsDeath } from './safety-codes.ts';

/** A value that was missing may be filled in freely. */
const isKept = (was: Values[number], is: Values[number]) =>
  was === null ||
  (typeof was === 'number' && typeof is === 'number'
    ? tied(was, is)
    : is !== null && fold(String(was)) === fold(String(is)));

function historyLosses(
  before: CovariateHistory,
  after: CovariateHistory,
  pairs: Pair[],
  reach: Map<number, number>,
): Pair[] {
  const [was, is] = [before, after].map(({ subject }) => Map.groupBy(indices(subject.length), (row) => subject[row]));
  const survives = (row: number, rows: number[] = []) => {
    const covering = rows.findLast((other) => notAfter(after.start[other], before.start[row]));
    return (
      covering !== undefined &&
      Object.entries(before.columns).every(([name, values]) => isKept(values[row], after.columns[name][covering]))
    );
  };
  return pairs.filter(([then, now]) =>
    was.get(then)?.some((row) => before.start[row] <= (reach.get(then) ?? -1) && !survives(row, is.get(now))),
  );
}

export function columnLosses(plan: Plan, previous: Snapshot, current: Snapshot, pairs: Pair[]): Change[] {
  const modelled = modelColumnsOf(plan);
  const columns = Object.entries(previous.columns).flatMap(([name, values]): Change[] => {
    if (!Object.hasOwn(current.columns, name)) return [];
    const lost = pairs.filter(([then, now]) => !isKept(values[then], current.columns[name][now]));
    return modelled.includes(name)
      ? [['change', `The stratum or covariate "${name}" changed or withdrawn`, lost]]
      : [['warning', `"${name}" changed or withdrawn`, lost]];
  });
  const histories = plan.tests.flatMap(({ id, endpoint }): Change[] => {
    const data = previous.endpoints[endpoint];
    if (![previous, current].every(({ histories }) => Object.hasOwn(histories, id))) return [];
    const reach = new Map(
      kindOf(data)
        .followUp?.(data)
        .map(({ subject, time }) => [subject, time]),
    );
    return [
      [
        'change',
        `Test "${id}": time-dependent covariate changed or withdrawn`,
        historyLosses(previous.histories[id], current.histories[id], pairs, reach),
      ],
    ];
  });
  const populations = plan.tests.flatMap(({ id }): Change[] => {
    const [was, is] = [previous, current].map((snapshot) => populationOf(snapshot, id));
    const moved = pairs.filter(([then, now]) => was(then) !== is(now));
    return [['change', `Test "${id}": moved into or out of its population`, moved]];
  });
  return [...columns, ...histories, ...populations];
}

type Onset = Pick<AdverseEvent, 'day' | 'term'>;

/** Takes from `later` one event for each of `earlier` that it is the same as, and gives those that have none. */
function unmatched<Event>(earlier: Event[], later: Event[], same: (was: Event, is: Event) => boolean) {
  return earlier.filter((was) => {
    const place = later.findIndex((is) => same(was, is));
    return place < 0 || !later.splice(place, 1);
  });
}

/**
 * One subject's events at two meetings. An event that keeps its day or its term has been mended, not lost.
 * One after the earlier cut-off is a new event.
 */
export function matchEvents<Event extends Onset>(was: Event[], is: Event[], cutoff: number) {
  const added = [...is];
  const sameTerm = (a: Onset, b: Onset) => fold(a.term) === fold(b.term);
  const changed = unmatched(was, added, (a, b) => a.day === b.day && sameTerm(a, b));
  const lost = unmatched(
    changed,
    added,
    (a, b) => a.day === b.day || (sameTerm(a, b) && (a.day === null || (b.day ?? cutoff) <= cutoff)),
  );
  return { added, changed, lost };
}

function fateOfSerious(was: AdverseEvent[], is: AdverseEvent[], cutoff: number): 'kept' | 'mended' | 'lost' {
  const { changed, lost } = matchEvents(was, is, cutoff);
  return lost.length > 0 ? 'lost' : changed.length > 0 ? 'mended' : 'kept';
}

/** Those of `safety.deaths`. Fatal events and reasons for leaving are compared as such. */
function deathLosses(before: SafetyData, after: SafetyData, pairs: Pair[]): Change[] {
  const [was, is] = [before, after].map((data) => new Map(deathsIn(data).map((death) => [death.subject, death])));
  const recorded = pairs.filter(([then]) => was.get(then)?.days.record !== undefined);
  const moved = recorded.filter(([then, now]) => {
    const [earlier, later] = [was.get(then)?.days.record, is.get(now)?.days.record];
    return is.has(now) && (later === undefined || (earlier !== null && earlier !== later));
  });
  return [
    ['change', 'Death withdrawn', recorded.filter(([, now]) => !is.has(now))],
    ['warning', 'Date of death changed or withdrawn', moved],
  ];
}

function flagLosses(before: SafetyData, after: SafetyData, pairs: Pair[]): Change[] {
  const flags = [
    ['related', 'No longer any related adverse event'],
    ['discontinued', 'No longer any adverse event that ended treatment'],
  ] as const;
  return flags.flatMap(([flag, what]): Change[] => {
    // The plan has given up the key.
    if (after.events.length > 0 && after.events[0][flag] === undefined) return [];
    const [was, is] = [before, after].map(
      ({ events }) => new Set(events.filter((event) => event[flag]).map(({ subject }) => subject)),
    );
    return [['warning', what, pairs.filter(([then, now]) => was.has(then) && !is.has(now))]];
  });
}

function exposureLosses({ exposure: was }: SafetyData, { exposure: is }: SafetyData, pairs: Pair[]): Change[] {
  if (!was || !is) return [];
  const moved = pairs.filter(([then, now]) => was[then] && was[then].start !== is[now]?.start);
  const shortened = pairs.filter(([then, now]) => (is[now]?.end ?? Infinity) < (was[then]?.end ?? -Infinity));
  return [
    ['warning', 'Start of treatment changed or withdrawn', moved],
    ['warning', 'End of treatment brought forward', shortened],
  ];
}

function departureLosses({ disposition: was }: Snapshot, { disposition: is }: Snapshot, pairs: Pair[]): Change[] {
  if (!was || !is) return [];
  const changed = Map.groupBy(
    pairs.filter(([then, now]) => !isKept(was[then], is[now])),
    ([then, now]) => mentionsDeath(was[then] ?? '') && !mentionsDeath(is[now] ?? ''),
  );
  return [
    ['change', 'Death withdrawn as the reason for leaving', changed.get(true) ?? []],
    ['warning', 'Leaving withdrawn, or its reason changed', changed.get(false) ?? []],
  ];
}

export function safetyLosses(previous: Snapshot, current: Snapshot, pairs: Pair[]): Change[] {
  const departures = departureLosses(previous, current, pairs);
  const [before, after] = [previous.safety, current.safety];
  if (!before || !after) return departures;
  const [was, is] = [before, after].map(({ events }) =>
    Map.groupBy(
      events.filter(({ serious }) => serious),
      ({ subject }) => subject,
    ),
  );
  const died = (events: AdverseEvent[] = []) => events.some(({ fatal }) => fatal);
  const fates = Map.groupBy(
    pairs.filter(([then]) => was.has(then)),
    ([then, now]) =>
      died(was.get(then)) && !died(is.get(now))
        ? 'revived'
        : fateOfSerious(was.get(then) ?? [], is.get(now) ?? [], dayOf(previous.cutoff)),
  );
  // Where it follows a change of arm, that has been said.
  const switched = pairs.filter(
    ([then, now]) =>
      previous.arm[then] === current.arm[now] &&
      before.received[then] !== null &&
      before.received[then] !== after.received[now],
  );
  return [
    ['change', 'Fatal adverse event withdrawn', fates.get('revived') ?? []],
    ['change', 'Serious adverse event withdrawn', fates.get('lost') ?? []],
    ['warning', 'Serious adverse event given another date or term', fates.get('mended') ?? []],
    ['change', 'Treatment received changed or withdrawn', switched],
    ...deathLosses(before, after, pairs),
    ...flagLosses(before, after, pairs),
    ...exposureLosses(before, after, pairs),
    ...departures,
  ];
}
