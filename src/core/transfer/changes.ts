// How these data differ from what an earlier meeting saw. No arm is named.
import { dayOf } from '../data/dates.ts';
import { counted, type Finding, listed } from '../data/findings.ts';
import { notAfter, tied } from '../data/times.ts';
import type { EndpointData, RepeatedData, Snapshot } from '../endpoints/snapshot.ts';
import { timeSinceEntry } from '../endpoints/source.ts';
import { indices } from '../numerics/arrays.ts';
import type { Plan } from '../plan/schema.ts';
import { type Change, columnLosses, type Pair, safetyLosses } from './losses.ts';

/** The data are compared with the last look's or review's, or with the version of this look that a correction replaces. */
const WORDS = {
  look: {
    since: 'since the last look',
    subject: 'Entered by the last cut-off but only reported',
    event: 'event reported late, having happened by the last cut-off but only arrived',
  },
  review: { since: 'since the last safety review', subject: 'Entered by its cut-off but only reported', event: '' },
  version: { since: 'since the version that this replaces', subject: 'Added', event: 'event added' },
};
type Words = (typeof WORDS)['look'];

function eventTimes(data: Exclude<EndpointData, RepeatedData>): (subject: number) => number[] {
  const rows = Map.groupBy(
    indices(data.subject.length).filter((row) => data.kind === 'recurrent' || data.event[row]),
    (row) => data.subject[row],
  );
  return (subject) => rows.get(subject)?.map((row) => data.time[row]) ?? [];
}

function isKept(earlier: number[], later: number[]): boolean {
  let found = 0;
  for (const time of later) if (found < earlier.length && tied(earlier[found], time)) found++;
  return found === earlier.length;
}

function followUpOf(data: Exclude<EndpointData, RepeatedData>): (subject: number) => number {
  const times =
    data.kind === 'recurrent'
      ? new Map(data.followUp.entries())
      : new Map(data.subject.map((subject, row) => [subject, data.time[row]]));
  return (subject) => times.get(subject) ?? -1;
}

function measurementsChanged(before: RepeatedData, after: RepeatedData, pairs: Pair[]): Pair[] {
  const [was, is] = [before, after].map(({ subject }) => Map.groupBy(indices(subject.length), (row) => subject[row]));
  const survives = (row: number, rows: number[] = []) =>
    rows.some((other) => tied(before.visit[row], after.visit[other]) && tied(before.value[row], after.value[other]));
  return pairs.filter(([then, now]) => was.get(then)?.some((row) => !survives(row, is.get(now))));
}

/** Each subject's event at a visit where proportions are compared. */
function binaryEventsLost(plan: Plan, id: string, before: RepeatedData, after: RepeatedData, pairs: Pair[]): Pair[] {
  const visits = plan.tests.flatMap(({ endpoint, statistic }) =>
    endpoint === id && statistic.kind === 'proportions' ? [statistic.visit] : [],
  );
  const having = ({ subject, visit, value }: RepeatedData, wanted: number) =>
    new Set(subject.filter((_, row) => value[row] === 1 && tied(visit[row], wanted)));
  const events = visits.map((visit) => [having(before, visit), having(after, visit)]);
  return pairs.filter(([then, now]) => events.some(([was, is]) => was.has(then) && !is.has(now)));
}

function endpointChanges(
  plan: Plan,
  id: string,
  previous: Snapshot,
  current: Snapshot,
  pairs: Pair[],
  words: Words,
): Change[] {
  const [endpoint, before, after] = [plan.endpoints[id], previous.endpoints[id], current.endpoints[id]];
  if (before.kind === 'repeated' || after.kind === 'repeated') {
    if (before.kind !== 'repeated' || after.kind !== 'repeated') return [];
    const lost = new Set(binaryEventsLost(plan, id, before, after, pairs));
    const changed = new Set(measurementsChanged(before, after, pairs));
    // At the same cut-off, a new measurement is a change too.
    const reversed = previous.cutoff === current.cutoff ? pairs.filter((pair) => !changed.has(pair)) : [];
    const added = measurementsChanged(
      after,
      before,
      reversed.map(([then, now]) => [now, then]),
    );
    return [
      ['change', `${id}: event withdrawn`, [...lost]],
      ['warning', `${id}: measurement changed or withdrawn`, [...changed].filter((pair) => !lost.has(pair))],
      ['warning', `${id}: measurement added`, added.map(([now, then]) => [then, now])],
    ];
  }
  const [[was, is], [followed, isFollowed]] = [[before, after].map(eventTimes), [before, after].map(followUpOf)];
  const cutoff = dayOf(previous.cutoff);
  const kept = Map.groupBy(pairs, ([then, now]) => isKept(was(then), is(now)));
  const isLate = ([then, now]: Pair) =>
    is(now).filter((time) => notAfter(time, timeSinceEntry(cutoff, previous.entry[then], endpoint))).length >
    was(then).length;
  const shortened = kept
    .get(true)
    ?.filter((pair) => !isLate(pair) && !notAfter(followed(pair[0]), isFollowed(pair[1])));
  return [
    ['change', `${id}: event withdrawn or moved`, kept.get(false) ?? []],
    ['warning', `${id}: ${words.event}`, kept.get(true)?.filter(isLate) ?? []],
    ['warning', `${id}: follow-up shortened or withdrawn`, shortened ?? []],
  ];
}

interface Scope {
  against?: keyof typeof WORDS;
  /** False where a later safety review is the one to compare adverse events with. */
  safety?: boolean;
  /** Subjects whose arm, entry and columns are compared with another meeting's. */
  comparedAlready?: string[];
}

export function changesSince(plan: Plan, previous: Snapshot, current: Snapshot, scope: Scope = {}): Finding[] {
  const { against = 'look', safety = true, comparedAlready = [] } = scope;
  const [words, skipped] = [WORDS[against], new Set(comparedAlready)];
  const [placeNow, known] = [new Map(current.ids.map((id, index) => [id, index])), new Set(previous.ids)];
  const everyone = previous.ids.map((id, index): Pair => [index, placeNow.get(id) ?? -1]);
  const own = everyone.filter(([then]) => !skipped.has(previous.ids[then]));
  const [pairs, ownPairs] = [everyone, own].map((some) => some.filter(([, now]) => now >= 0));
  const changed = (key: 'arm' | 'entry') => ownPairs.filter(([then, now]) => previous[key][then] !== current[key][now]);
  const changes: Change[] = [
    ['change', 'Gone', own.filter(([, now]) => now < 0)],
    ['change', 'Arm changed', changed('arm')],
    ['change', 'Entry date changed', changed('entry')],
    ...Object.keys(plan.endpoints).flatMap((id) =>
      Object.hasOwn(previous.endpoints, id) ? endpointChanges(plan, id, previous, current, pairs, words) : [],
    ),
    ...columnLosses(plan, previous, current, ownPairs),
    ...(safety ? safetyLosses(previous, current, pairs) : []),
  ];
  const cutoff = dayOf(previous.cutoff);
  const late = current.ids.filter(
    (id, index) => skipped.size === 0 && !known.has(id) && current.entry[index] <= cutoff,
  );
  return [
    ...changes.map(([level, what, subjects]) => ({ level, what, ids: subjects.map(([then]) => previous.ids[then]) })),
    { level: 'warning' as const, what: words.subject, ids: late },
  ]
    .filter(({ ids }) => ids.length > 0)
    .map(({ level, what, ids }) => ({
      level,
      message: `${what} ${words.since}: ${counted(ids.length, 'subject')} (${listed(ids)}).`,
    }));
}
