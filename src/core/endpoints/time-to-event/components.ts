// What a time to event is made up of: its components, and the competing events.
import type { Change } from '../../data/subjects.ts';
import { tied } from '../../data/times.ts';
import type { Comparing, Derived, Tally } from '../definition.ts';
import { componentsOfFirst } from './first.ts';
import type { TimeToEvent, TimeToEventData } from './keys.ts';

const subjectsWhere = ({ subject }: TimeToEventData, holds: (row: number) => boolean | undefined) =>
  subject.filter((_, row) => holds(row));

export function componentTallies(endpoint: TimeToEvent, data: TimeToEventData): Tally[] {
  const { component, had, competing } = data;
  if (!component || !had)
    return competing
      ? [{ label: 'Competing event first', subjects: subjectsWhere(data, (row) => competing[row]) }]
      : [];
  const labels = componentsOfFirst(endpoint).map(({ label }) => label);
  if (labels.length === 1) return [];
  const events = endpoint.first?.length ?? 0;
  return [
    ...labels.map((label, index) => ({
      label: `${index < events ? 'First event' : 'Competing event first'}: ${label}`,
      subjects: subjectsWhere(data, (row) => component[row] === index),
    })),
    ...labels.map((label, index) => ({
      label: `At any time: ${label}`,
      subjects: subjectsWhere(data, (row) => had[row].includes(index)),
    })),
  ];
}

/** Besides the first event, which `eventChanges` follows. A death may hide behind an earlier stroke. */
export function componentChanges({
  id,
  endpoint,
  before,
  after,
  pairs,
}: Comparing<TimeToEvent, TimeToEventData>): Change[] {
  const [was, is] = [before, after].map(({ subject }) => new Map(subject.map((own, row) => [own, row])));
  const losing = (lost: (then: number, now: number) => boolean | undefined) =>
    pairs.filter(([then, now]) => was.has(then) && lost(was.get(then) ?? -1, is.get(now) ?? -1));
  const moved = (then: number, now: number) =>
    before.competing?.[then] && after.competing?.[now] && !tied(before.time[then], after.time[now]);
  const changes: Change[] = [['change', `${id}: competing event moved`, losing(moved)]];
  if (!before.had)
    return [
      ...changes,
      [
        'change',
        `${id}: competing event withdrawn`,
        losing((then, now) => before.competing?.[then] && !after.competing?.[now]),
      ],
    ];
  // The loss of a first event has been told, unless another on the same day takes its place.
  const isTold = (then: number, now: number, index: number) =>
    before.event[then] &&
    before.component?.[then] === index &&
    !(after.event[now] && after.time[now] === before.time[then]);
  const withdrawn = componentsOfFirst(endpoint).map(({ label }, index): Change => [
    'change',
    `${id}: "${label}" withdrawn`,
    losing(
      (then, now) =>
        before.had?.[then].includes(index) && !after.had?.[now]?.includes(index) && !isTold(then, now, index),
    ),
  ]);
  return [...changes, ...withdrawn];
}

export function derivedTimes(endpoint: TimeToEvent, data: TimeToEventData): Derived[] {
  const labels = componentsOfFirst(endpoint).map(({ label }) => label);
  const column = (name: string, cell: (row: number) => string | number): Derived => [
    name,
    new Map(data.subject.map((subject, row) => [subject, cell(row)])),
  ];
  return [
    column(`time in ${endpoint.unit}`, (row) => data.time[row]),
    column('event', (row) => Number(data.event[row])),
    ...(data.competing ? [column('competing event', (row) => Number(data.competing?.[row]))] : []),
    ...(data.component ? [column('component', (row) => labels[data.component?.[row] ?? -1] ?? '')] : []),
  ];
}
