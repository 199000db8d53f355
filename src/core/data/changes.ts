// How these data differ from what the last look saw. No arm is named.
import { indices } from '../numerics/arrays.ts';
import type { Endpoint, Plan } from '../plan/schema.ts';
import { dayOf } from './dates.ts';
import { timeSinceEntry } from './endpoints/source.ts';
import { counted, type Finding, listed } from './findings.ts';
import type { EndpointData, RepeatedData, Snapshot } from './snapshot.ts';
import { notAfter, tied } from './times.ts';

/** The data are compared with the last look's, or with the version of this look that a correction replaces. */
const WORDS = {
  look: {
    since: 'since the last look',
    subject: 'Entered by the last cut-off but only reported',
    event: 'event reported late, having happened by the last cut-off but only arrived',
  },
  version: { since: 'since the version that this replaces', subject: 'Added', event: 'event added' },
};
type Words = (typeof WORDS)['look'];

type Change = [level: Finding['level'], what: string, ids: string[]];

/** A subject's place at the last look and now. */
type Pair = [before: number, now: number];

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

function endpointChanges(
  id: string,
  endpoint: Endpoint,
  previous: Snapshot,
  current: Snapshot,
  pairs: Pair[],
  words: Words,
): Change[] {
  const [before, after] = [previous.endpoints[id], current.endpoints[id]];
  const ids = (some: Pair[]) => some.map(([then]) => previous.ids[then]);
  if (before.kind === 'repeated' || after.kind === 'repeated') {
    const changed =
      before.kind === 'repeated' && after.kind === 'repeated' ? measurementsChanged(before, after, pairs) : [];
    // At the same cut-off, a new measurement is a change too.
    const added =
      before.kind === 'repeated' && after.kind === 'repeated' && previous.cutoff === current.cutoff
        ? measurementsChanged(
            after,
            before,
            pairs.map(([then, now]) => [now, then]),
          )
        : [];
    const known = new Set(changed.map(([then]) => then));
    return [
      ['warning', `${id}: measurement changed or withdrawn`, ids(changed)],
      [
        'warning',
        `${id}: measurement added`,
        added.filter(([, then]) => !known.has(then)).map(([now]) => current.ids[now]),
      ],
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
    ['change', `${id}: event withdrawn or moved`, ids(kept.get(false) ?? [])],
    ['warning', `${id}: ${words.event}`, ids(kept.get(true)?.filter(isLate) ?? [])],
    ['warning', `${id}: follow-up shortened or withdrawn`, ids(shortened ?? [])],
  ];
}

export function changesSince(
  plan: Plan,
  previous: Snapshot,
  current: Snapshot,
  against: keyof typeof WORDS = 'look',
): Finding[] {
  const words = WORDS[against];
  const [placeNow, known] = [new Map(current.ids.map((id, index) => [id, index])), new Set(previous.ids)];
  const pairs = previous.ids.map((id, index): Pair => [index, placeNow.get(id) ?? -1]).filter(([, now]) => now >= 0);
  const changed = (key: 'arm' | 'entry') =>
    pairs.filter(([then, now]) => previous[key][then] !== current[key][now]).map(([then]) => previous.ids[then]);
  const cutoff = dayOf(previous.cutoff);
  const changes: Change[] = [
    ['change', 'Gone', previous.ids.filter((id) => !placeNow.has(id))],
    ['change', 'Arm changed', changed('arm')],
    ['change', 'Entry date changed', changed('entry')],
    ['warning', words.subject, current.ids.filter((id, index) => !known.has(id) && current.entry[index] <= cutoff)],
    ...Object.entries(plan.endpoints).flatMap(([id, endpoint]) =>
      id in previous.endpoints ? endpointChanges(id, endpoint, previous, current, pairs, words) : [],
    ),
  ];
  return changes
    .filter(([, , ids]) => ids.length > 0)
    .map(([level, what, ids]) => ({
      level,
      message: `${what} ${words.since}: ${counted(ids.length, 'subject')} (${listed(ids)}).`,
    }));
}
