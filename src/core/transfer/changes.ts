// How these data differ from what an earlier meeting saw. No arm is named.
import { dayOf } from '../data/dates.ts';
import { counted, type Finding, listed } from '../data/findings.ts';
import type { Change, Pair } from '../data/subjects.ts';
import { kindOf } from '../endpoints/index.ts';
import type { Snapshot } from '../endpoints/snapshot.ts';
import { startOf } from '../endpoints/source.ts';
import type { Plan } from '../plan/schema.ts';
import { binaryVisitsOf } from '../plan/statistics.ts';
import { laboratoryLosses } from './laboratory-losses.ts';
import { columnLosses, safetyLosses } from './losses.ts';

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
function endpointChanges(
  plan: Plan,
  id: string,
  previous: Snapshot,
  current: Snapshot,
  pairs: Pair[],
  late: string,
): Change[] {
  const [endpoint, before, after] = [plan.endpoints[id], previous.endpoints[id], current.endpoints[id]];
  const [sameCutoff, binaryVisits] = [previous.cutoff === current.cutoff, binaryVisitsOf(plan, id)];
  const hadStarted = (subject: number) => (before.origin?.[subject] ?? Infinity) <= dayOf(previous.cutoff);
  const moved = pairs.filter(
    ([then, now]) => hadStarted(then) && startOf(before, previous, then) !== startOf(after, current, now),
  );
  return [
    ['change', `${id}: origin changed or withdrawn`, moved],
    ...kindOf(endpoint).changes({ id, endpoint, before, after, previous, sameCutoff, pairs, binaryVisits, late }),
  ];
}

interface Scope {
  against?: keyof typeof WORDS;
  /** False where a later safety review is the one to compare adverse events with. */
  safety?: boolean;
  /** Subjects whose arm, entry and columns are compared with another meeting's. */
  comparedAlready?: string[];
}

const PARTS = [
  ['safety', 'adverse events'],
  ['disposition', 'reasons for leaving'],
] as const;

/** With −1 for a subject who is gone. */
function pairsOf(previous: Snapshot, current: Snapshot): Pair[] {
  const placeNow = new Map(current.ids.map((id, index) => [id, index]));
  return previous.ids.map((id, index) => [index, placeNow.get(id) ?? -1]);
}

const named = (changes: Change[], { ids }: Snapshot) =>
  changes.map(([level, what, subjects]) => ({ level, what, ids: subjects.map(([then]) => ids[then]) }));

const findingsOf = (changes: ReturnType<typeof named>, since: string): Finding[] =>
  changes
    .filter(({ ids }) => ids.length > 0)
    .map(({ level, what, ids }) => ({
      level,
      message: `${what} ${since}: ${counted(ids.length, 'subject')} (${listed(ids)}).`,
    }));

/** Those who had not entered, and whom a later list gives another arm. */
function reallotted({ allotted = [] }: Snapshot, current: Snapshot) {
  const arms = new Map(
    [...current.ids.map((id, subject) => ({ id, arm: current.arm[subject] })), ...(current.allotted ?? [])].map(
      ({ id, arm }) => [id, arm],
    ),
  );
  const ids = allotted.filter(({ id, arm }) => (arms.get(id) ?? arm) !== arm).map(({ id }) => id);
  return { level: 'change' as const, what: 'Arm changed on the randomisation list', ids };
}

export function changesSince(plan: Plan, previous: Snapshot, current: Snapshot, scope: Scope = {}): Finding[] {
  const { against = 'look', safety = true, comparedAlready = [] } = scope;
  const [words, skipped] = [WORDS[against], new Set(comparedAlready)];
  const [everyone, known] = [pairsOf(previous, current), new Set(previous.ids)];
  const own = everyone.filter(([then]) => !skipped.has(previous.ids[then]));
  const [pairs, ownPairs] = [everyone, own].map((some) => some.filter(([, now]) => now >= 0));
  const changed = (key: 'arm' | 'entry') => ownPairs.filter(([then, now]) => previous[key][then] !== current[key][now]);
  const changes: Change[] = [
    ['change', 'Gone', own.filter(([, now]) => now < 0)],
    ['change', 'Arm changed', changed('arm')],
    ['change', 'Entry date changed', changed('entry')],
    ...Object.keys(plan.endpoints).flatMap((id) =>
      Object.hasOwn(previous.endpoints, id) ? endpointChanges(plan, id, previous, current, pairs, words.event) : [],
    ),
    ...columnLosses(plan, previous, current, ownPairs),
    ...(safety ? safetyLosses(previous, current, pairs) : []),
  ];
  const cutoff = dayOf(previous.cutoff);
  const late = current.ids.filter(
    (id, index) => skipped.size === 0 && !known.has(id) && current.entry[index] <= cutoff,
  );
  return [
    ...findingsOf(
      [
        ...named(changes, previous),
        reallotted(previous, current),
        { level: 'warning', what: words.subject, ids: late },
      ],
      words.since,
    ),
    ...(safety ? PARTS : []).flatMap(([part, name]): Finding[] =>
      previous[part] && !current[part]
        ? [
            {
              level: 'warning',
              message: `The plan no longer reads ${name}, so deaths among them are not shown or compared.`,
            },
          ]
        : [],
    ),
  ];
}

/** For a part that the plan gave up and has taken up again: `previous` is the last meeting that read it, with that part alone. */
export function changesSinceLapse(plan: Plan, previous: Snapshot, current: Snapshot): Finding[] {
  const pairs = pairsOf(previous, current).filter(([, now]) => now >= 0);
  const since = `since the meeting with the cut-off ${previous.cutoff}`;
  return [
    ...findingsOf(named(safetyLosses(previous, current, pairs), previous), since),
    ...laboratoryLosses(plan, previous, current, since),
  ];
}
