// How a simulated trial grows when a test is resized: who else enters, and where the last look moves.
import { kindOf } from '../endpoints/index.ts';
import { mostAfterResizing } from '../boundaries/resize.ts';
import type { Problems } from '../keys/problems.ts';
import { attainableEvents } from './analytic.ts';
import type { Outcomes } from './outcomes.ts';
import { Population } from './population.ts';
import { accrualRate } from './rates.ts';
import { coursesOf, MOST_SUBJECTS, type Scenario } from './scenario.ts';
import { keyOfTest, OUTCOME, testsOf } from './tests.ts';

export interface FinalLook {
  time: number;
  /** The number that it waits for, if the looks are by events. */
  events?: number;
}

/** A trial is drawn as far as it could grow, so that resizing changes nothing that has been seen. */
export interface Growth {
  population(): Population;
  /** The planned looks and then the latest that the last could be; undefined where events set them. */
  timesToDraw(population: Population): number[] | undefined;
  /** For the test's new total; undefined if the look stays as planned. */
  finalLook(total: number, population: Population, outcomes: Outcomes): FinalLook | undefined;
}

const resizedIn = (scenario: Scenario) =>
  testsOf(scenario).flatMap(({ resize, endpoint, boundary: { spendingTime: clock } }, index) =>
    resize && clock && 'planned' in clock
      ? [{ ...clock, endpoint, most: mostAfterResizing(resize, clock.planned), key: keyOfTest(index, 'resize') }]
      : [],
  );

type Resized = ReturnType<typeof resizedIn>[number];

/** A count of the scenario's, grown as the test's total has. */
const grown = (count: number, total: number, { planned }: Resized) =>
  Math.max(count, Math.ceil((count * total) / planned - 1e-9));

/** When accrual ends, and its rate then, as a share of the subjects. */
function endOfAccrual(scenario: Scenario) {
  const { starts, rates } = accrualRate(scenario);
  const last = rates.findLastIndex((rate) => rate > 0);
  return { end: starts[last + 1], share: rates[last] };
}

/** The same subjects are followed for longer. */
function byEvents(scenario: Scenario, resized: Resized, [first, last]: number[]): Growth {
  const looks = { events: [first, last, grown(last, resized.most, resized)] };
  return {
    population: () => new Population({ ...scenario, looks }),
    timesToDraw: () => undefined,
    finalLook(total, { entry }, outcomes) {
      const [events, data] = [grown(last, total, resized), outcomes.dataAt(Infinity)];
      if (!('time' in data)) throw new Error('The endpoint has no events.');
      const dates = Float64Array.from(data.subject, (subject, row) => entry[subject] + data.time[row])
        .filter((_, row) => !('event' in data) || data.event[row])
        .sort();
      return { time: dates[Math.min(events, dates.length) - 1], events };
    },
  };
}

/** Accrual goes on at its last rate, though not before the first look, and the last look comes as long after its end as planned. */
function bySubjects(scenario: Scenario, resized: Resized, [first, last]: number[]): Growth {
  const [{ subjects }, { end, share }] = [scenario, endOfAccrual(scenario)];
  const most = grown(subjects, resized.most, resized);
  // Accrual ends when the next subject would have entered.
  const lastLookWith = (count: number, { entry }: Population) => last + entry[count] - end;
  const reserve = { planned: subjects, from: Math.max(end, first), rate: share * subjects };
  return {
    population: () => new Population({ ...scenario, subjects: most + 1 }, reserve),
    timesToDraw: (population) => [first, last, lastLookWith(most, population)],
    finalLook(total, population) {
      population.enrolled = grown(subjects, total, resized);
      return population.enrolled > subjects ? { time: lastLookWith(population.enrolled, population) } : undefined;
    },
  };
}

export function growthOf(scenario: Scenario): Growth | undefined {
  const [resized, { events, times = [] }] = [resizedIn(scenario).at(0), scenario.looks];
  return resized && (events ? byEvents(scenario, resized, events) : bySubjects(scenario, resized, times));
}

export function* growthProblems(scenario: Scenario): Problems {
  const [{ looks, bands, subjects }, [resized, ...others]] = [scenario, resizedIn(scenario)];
  if (!growthOf(scenario)) return;
  const { key, scale, endpoint, most } = resized;
  const [events, time] = [looks.events?.at(-1), looks.times?.at(-1)];
  for (const other of others) yield { key: other.key, message: 'can be simulated for only one of the tests' };
  if (bands.length > 0) yield { key: 'bands', message: 'cannot be simulated with resizing, which moves the last look' };
  if ((scale === 'events') !== (events !== undefined))
    yield {
      key,
      message: `needs the looks to be by ${events ? 'times' : 'events'}, since the test spends by ${scale}`,
    };
  else if (events && endpoint !== OUTCOME)
    yield { key, message: `needs the test's endpoint to be "${OUTCOME}", whose events set the looks` };
  else if (events) {
    const each = kindOf(coursesOf(scenario)[0][1]).drawn === 'events' ? 1000 : 1;
    const [wanted, seen] = [grown(events, most, resized), Math.min(each * subjects, attainableEvents(scenario))];
    if (wanted > seen + 0.5)
      yield {
        key: `${key}.atMost`,
        message: `allows ${wanted} events, and only about ${Math.floor(seen)} will ever be seen; give more subjects`,
      };
  } else if (grown(subjects, most, resized) > MOST_SUBJECTS)
    yield { key: `${key}.atMost`, message: `allows more than ${MOST_SUBJECTS} subjects` };
  else if (time !== undefined && time < endOfAccrual(scenario).end)
    yield { key: 'looks.times', message: 'must not end before accrual does, if the subjects can be resized' };
}
