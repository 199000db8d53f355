// How events and follow-up differ from what an earlier meeting saw.
import { dayOf } from '../data/dates.ts';
import type { Change, Pair } from '../data/subjects.ts';
import { notAfter, tied } from '../data/times.ts';
import { indices } from '../numerics/arrays.ts';
import type { CommonKeys } from './common-keys.ts';
import type { Comparing, EndpointDefinition, Started } from './definition.ts';
import { startOf, timeSinceEntry } from './source.ts';

type Timeline<Data> = Required<Pick<EndpointDefinition<never, Data>, 'events' | 'followUp'>>;

function isKept(earlier: number[], later: number[]): boolean {
  let found = 0;
  for (const time of later) if (found < earlier.length && tied(earlier[found], time)) found++;
  return found === earlier.length;
}

export function eventChanges<Data extends Started>(
  { id, endpoint, before, after, previous, pairs, late }: Comparing<CommonKeys, Data>,
  timeline: Timeline<Data>,
): Change[] {
  const [was, is] = [before, after].map((data) => {
    const { subject, time } = timeline.events(data);
    const rows = Map.groupBy(indices(subject.length), (row) => subject[row]);
    return (own: number) => rows.get(own)?.map((row) => time[row]) ?? [];
  });
  const [followed, isFollowed] = [before, after].map((data) => {
    const times = new Map(timeline.followUp(data).map(({ subject, time }) => [subject, time]));
    return (subject: number) => times.get(subject) ?? -1;
  });
  const cutoff = dayOf(previous.cutoff);
  const kept = Map.groupBy(pairs, ([then, now]) => isKept(was(then), is(now)));
  const isLate = ([then, now]: Pair) =>
    is(now).filter((time) => notAfter(time, timeSinceEntry(cutoff, startOf(before, previous, then), endpoint))).length >
    was(then).length;
  const shortened = kept
    .get(true)
    ?.filter((pair) => !isLate(pair) && !notAfter(followed(pair[0]), isFollowed(pair[1])));
  return [
    ['change', `${id}: event withdrawn or moved`, kept.get(false) ?? []],
    ['warning', `${id}: ${late}`, kept.get(true)?.filter(isLate) ?? []],
    ['warning', `${id}: follow-up shortened or withdrawn`, shortened ?? []],
  ];
}
