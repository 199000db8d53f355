// Comparisons of the two arms' own curves of time to event.
import type { Endpoint } from '../../endpoints/index.ts';
import { hasCompeting, NEEDS_COMPETING, type TimeToEventData } from '../../endpoints/time-to-event/keys.ts';
import { counted } from '../../data/findings.ts';
import { dayOf } from '../../data/dates.ts';
import { DAYS_PER_UNIT, notAfter } from '../../data/times.ts';
import { startOf } from '../../endpoints/source.ts';
import { key } from '../../keys/key.ts';
import type { Problems } from '../../keys/problems.ts';
import { positive } from '../../keys/values.ts';
import { type Estimated, type Exits, lifeTable, type Step } from '../../models/life-table.ts';
import { indices } from '../../numerics/arrays.ts';
import { type Comparison, fromEstimate, type StatisticInput, unavailable } from '../comparison.ts';
import type { ByArm, Picture } from '../picture.ts';
import { margin } from './keys.ts';

/** Events by the time, or subjects followed to it, in either arm. */
const FEW = 10;

export const AT_A_TIME = {
  time: key(positive, { label: 'Time', help: "The time since entry at which to compare, in the endpoint's unit" }),
  margin,
};

type Input = StatisticInput<{ time: number; margin?: number }, TimeToEventData>;
type Source = Pick<Input, 'data' | 'codeOf'>;

/** Survival treats competing events as censored; incidence does not. */
type Drawn = 'survival' | 'incidence';

const LABELS: Record<Drawn, string> = { survival: 'Proportion event-free', incidence: 'Cumulative incidence' };

const emptyArm = () => ({ events: [], competing: [], censored: [], beyond: 0, followed: 0, allEvents: 0 });

/** Each arm's exits up to `end`, and how many were followed to it and beyond it. */
function exitsByArm({ data, codeOf }: Source, drawn: Drawn, end: number, rows?: number[]) {
  const arms: ByArm<Exits & Record<'beyond' | 'followed' | 'allEvents', number>> = [emptyArm(), emptyArm()];
  const competing = drawn === 'incidence' ? data.competing : undefined;
  for (const row of rows ?? indices(data.subject.length)) {
    const code = codeOf(data.subject[row]);
    if (!code) continue;
    const arm = arms[1 - code[0]];
    const time = data.time[row];
    if (data.event[row]) arm.allEvents++;
    if (notAfter(end, time)) arm.followed++;
    if (!notAfter(time, end)) arm.beyond++;
    else (data.event[row] ? arm.events : competing?.[row] ? arm.competing : arm.censored).push(time);
  }
  return arms;
}

/** The whole of each arm's curve, from time 0 to its last exit. */
export function curvesOf(
  source: Source,
  drawn: Drawn,
  { time, rows }: { time?: number; rows?: number[] },
): Extract<Picture, { type: 'curves' }> {
  const [treated, control] = exitsByArm(source, drawn, Number.MAX_VALUE, rows).map((exits) => {
    const points = [
      { time: 0, estimate: Number(drawn === 'survival') },
      ...lifeTable(exits).flatMap((step) => (step.events > 0 ? [{ time: step.time, estimate: step[drawn] }] : [])),
    ];
    const last = points[points.length - 1];
    const end = [...exits.competing, ...exits.censored].reduce((a, b) => Math.max(a, b), 0);
    return end > last.time ? [...points, { ...last, time: end }] : points;
  });
  return { type: 'curves', label: LABELS[drawn], ...(time !== undefined && { time }), arms: [treated, control] };
}

function isSettled({ statistic, snapshot, data, endpoint, codeOf }: Input): boolean {
  const latest = dayOf(snapshot.cutoff) - statistic.time * DAYS_PER_UNIT[endpoint.unit];
  return snapshot.ids.every((_, subject) => !codeOf(subject) || startOf(data, snapshot, subject) <= latest);
}

/** The difference between the arms in a summary of their steps up to the statistic's time. */
export function compareCurves(
  input: Input,
  drawn: Drawn,
  summary: (steps: Step[]) => Estimated,
  shown?: 'areas',
): Comparison {
  const { statistic, data, codeOf } = input;
  const { time } = statistic;
  const when = `${time} ${input.endpoint.unit}`;
  const arms = exitsByArm(input, drawn, time);
  const [a, b] = arms.map((arm) => arm.events.length + arm.competing.length + arm.censored.length + arm.beyond);
  const censors =
    drawn === 'survival' &&
    data.competing?.some((competes, row) => competes && data.time[row] < time && codeOf(data.subject[row]));
  const notes = censors
    ? ['Competing events count as censored, so the curves describe a world without them, and not the actual risks.']
    : [];
  const counts = { subjects: a + b, events: arms[0].allEvents + arms[1].allEvents, notes };
  const picture = input.skipEstimate ? undefined : curvesOf(input, drawn, { time });
  if (picture) picture.followed = [arms[0].followed, arms[1].followed];
  const followed = Math.min(arms[0].followed, arms[1].followed);
  if (followed === 0) return { ...unavailable(counts, `An arm has nobody followed to ${when}.`), picture };
  const [treated, control] = arms.map((arm) => summary(lifeTable(arm, arm.beyond)));
  if (picture && shown) picture[shown] = [treated.estimate, control.estimate];
  const variance = treated.variance + control.variance;
  if (!(variance > 0))
    return { ...unavailable(counts, `Too few events have happened by ${when} to give a variance.`), picture };
  const events = Math.min(arms[0].events.length, arms[1].events.length);
  const few = [
    events < FEW && `${counted(events, 'event')} by ${when}`,
    followed < FEW && `${counted(followed, 'subject')} followed to ${when}`,
  ].filter(Boolean);
  const cautions =
    few.length > 0
      ? [
          `An arm has ${few.join(', and an arm has ')}. With so few, the standard error can be too small, and the test cross more often than its level allows.`,
        ]
      : [];
  const eventsUsed = arms[0].events.length + arms[1].events.length;
  return {
    ...fromEstimate(counts, treated.estimate - control.estimate, variance, statistic),
    eventsUsed,
    ...(!input.skipEstimate && isSettled(input) && { reported: { settled: true } }),
    cautions,
    picture,
  };
}

export function* marginWithin(most: number, margin = 0): Problems {
  if (Math.abs(margin) >= most) yield { key: 'margin', message: `must lie between −${most} and ${most}` };
}

export function* competingProblems(endpoint: Endpoint, otherwise: string): Problems {
  if (endpoint.kind === 'time-to-event' && !hasCompeting(endpoint))
    yield {
      key: 'kind',
      message: `${NEEDS_COMPETING}; if it has none, use "${otherwise}"`,
    };
}
