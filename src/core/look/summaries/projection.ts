// When the next and the final look will be due, at the pooled rate of events.
import { dayOf, isoDate } from '../../data/dates.ts';
import { DAYS_PER_UNIT } from '../../data/times.ts';
import { hasEvents, kindOf, shapeOf } from '../../endpoints/index.ts';
import { eventSubjects, type PooledSnapshot } from '../../endpoints/snapshot.ts';
import { startOf } from '../../endpoints/source.ts';
import { smallest, sum } from '../../numerics/arrays.ts';
import { normalDeviate } from '../../numerics/distributions.ts';
import type { Plan } from '../../plan/schema.ts';
import type { TestResult } from '../result.ts';
import { plannedAccrual } from './conduct.ts';

export interface Due {
  events: number;
  /** Null for not within the horizon. */
  date: string | null;
  /** About 95%, for the chance in the events to come and in their rate. */
  range: [string | null, string | null];
}

export interface Projection {
  test: string;
  /** Null if the next look is the final one. */
  next: Due | null;
  final: Due;
  /** Whether subjects still to enter were counted, by the plan's accrual. */
  accrual: boolean;
  /** Whether the subjects of a dropped arm were left out. */
  withoutDropped?: true;
}

export const HORIZON_YEARS = 20;

/** Whether a subject's arm goes on. */
type GoesOn = (subject: number) => boolean;

/** The expected events on each later day, cumulative, if the pooled rates of events and of leaving stay as they are. */
function forecast(plan: Plan, endpointId: string, snapshot: PooledSnapshot, goesOn: GoesOn): number[] {
  const [{ unit, entryDay }, data, today] = [
    plan.endpoints[endpointId],
    snapshot.endpoints[endpointId],
    dayOf(snapshot.cutoff),
  ];
  const rows = (kindOf(data).followUp?.(data) ?? []).filter(({ subject }) => goesOn(subject));
  const exposure = sum(rows.map(({ time }) => time)) * DAYS_PER_UNIT[unit];
  const waiting = rows.filter(({ over }) => !over);
  // Without a record of leaving, those last seen over half a year ago are taken to have left.
  const hasLeft = ({ subject, time }: (typeof rows)[number]) =>
    snapshot.disposition
      ? snapshot.disposition[subject] !== null
      : today - startOf(data, snapshot, subject) + entryDay - time * DAYS_PER_UNIT[unit] > 183;
  const left = waiting.filter(hasLeft).length;
  const rate = eventSubjects(data).filter(goesOn).length / exposure;
  const leaving = left / exposure + (shapeOf(data) === 'survival' ? rate : 0);
  const target = plannedAccrual(plan, Infinity) ?? 0;
  const lastPlanned = dayOf(plan.schedule?.accrual?.at(-1)?.date ?? snapshot.cutoff);
  const pace = snapshot.ids.length / Math.max(1, today - smallest(snapshot.entry));
  let [atRisk, entered, events] = [waiting.length - left, snapshot.ids.length, 0];
  return Array.from({ length: HORIZON_YEARS * 365 }, (_, ahead) => {
    // A trial that is behind its plan goes on at its own pace once the plan's dates have run out.
    const plannedToday = (plannedAccrual(plan, today + ahead + 1) ?? 0) - (plannedAccrual(plan, today + ahead) ?? 0);
    const joining = Math.max(0, Math.min(target - entered, today + ahead < lastPlanned ? plannedToday : pace));
    events += atRisk * rate * (leaving > 0 ? -Math.expm1(-leaving) / leaving : 1);
    [atRisk, entered] = [atRisk * Math.exp(-leaving) + joining, entered + joining];
    return events;
  });
}

type Counted = Pick<TestResult, 'id' | 'look' | 'events' | 'projected' | 'final' | 'resize'>;

/** For the first test that still awaits its planned events. It is taken to go on counting its share of the pooled ones. */
export function projectLooks(
  plan: Plan,
  results: Counted[],
  snapshot: PooledSnapshot,
  goesOn?: GoesOn,
): Projection | null {
  const taken = results.at(0)?.look ?? 0;
  const awaiting = plan.tests.flatMap(({ id, endpoint, looks, boundary: { spendingTime: clock } }) => {
    const { events = 0, projected = [], final, resize } = results.find((result) => result.id === id) ?? {};
    if (clock?.scale !== 'events' || !hasEvents(plan.endpoints[endpoint]) || final) return [];
    // Its dates would pass for the trial's next and final looks.
    if (looks && looks.filter((look) => look > taken).length < plan.plannedLooks - taken) return [];
    const planned = resize?.planned ?? clock.planned;
    return events && events < planned ? [{ id, endpoint, events, projected, planned }] : [];
  });
  const test = awaiting.at(0);
  if (!test) return null;
  const counts = goesOn ?? (() => true);
  const seen = eventSubjects(snapshot.endpoints[test.endpoint]).filter(counts).length;
  const share = test.events / seen;
  const expected = forecast(plan, test.endpoint, snapshot, counts);
  function due(events: number): Due {
    const wanted = events / share - seen;
    const spread = normalDeviate(0.025) * Math.sqrt(1 / wanted + 1 / seen);
    const [date, early, late] = [0, -spread, spread].map((shift) => {
      const ahead = expected.findIndex((total) => total >= wanted * Math.exp(shift));
      return ahead < 0 ? null : isoDate(dayOf(snapshot.cutoff) + ahead + 1);
    });
    return { events, date, range: [early, late] };
  }
  // The same looks as conditional power assumes.
  const next = test.projected
    .slice(0, -1)
    .map(({ spendingTime }) => Math.ceil((spendingTime ?? 0) * test.planned - 1e-9))
    .find((events) => events > test.events);
  return {
    test: test.id,
    next: next === undefined ? null : due(next),
    final: due(test.planned),
    accrual: Boolean(plan.schedule?.accrual),
    ...(goesOn && { withoutDropped: true }),
  };
}
