// The scenario that a plan suggests: its tests, their joint rules and its bands, with its design and its schedule.
import { parseDate } from '../../core/data/dates.ts';
import { DAYS_PER_UNIT } from '../../core/data/times.ts';
import { impliedAllocation } from './allocation.ts';
import { measureOf, sizedBy, statisticsFor } from './catalogue.ts';
import { type Draft, listAt, textAt, valueAt } from './fields.ts';
import type { Answers } from './state.ts';

const PLAN_ONLY = ['endpoint', 'treatment', 'replicates', 'seed', 'mayDeclare'];

const OUTCOME = 'outcome';

const rounded = (value: number) => Number(value.toPrecision(6));

const testsIn = (draft: Draft) => listAt(draft, ['tests']) as Draft[];

const betterOf = (plan: Draft, endpoint: unknown) =>
  ['higher', 'sooner'].includes(textAt(plan, ['endpoints', String(endpoint), 'better'])) ? 'higher' : 'lower';

/** Whether the plan's tests bear on each other, so that one alone would tell little. */
export const hasJointRules = (plan: Draft) =>
  Boolean(plan.graph ?? plan.stopWhen) ||
  testsIn(plan).some((test) => textAt(test, ['boundary', 'spendingTime', 'scale']) === 'test');

/** A scenario's own test comes first, so with the others it cannot be one that waits for another. */
export const startingTests = (plan: Draft, together: boolean) =>
  [...testsIn(plan).entries()].flatMap(([index, { after }]) => (together && after !== undefined ? [] : [index]));

/** What sets a test's subjects apart is kept, and so refused, since a scenario draws the same ones for every test. */
function otherTests(plan: Draft, own: Draft): Draft {
  const others = testsIn(plan).filter((test) => test !== own);
  // The two ids change places, in case another endpoint has the one that a scenario keeps for its own.
  const renamed = (id: unknown) => String(id === own.endpoint ? OUTCOME : id === OUTCOME ? own.endpoint : id);
  const isShared = (key: string, value: unknown) =>
    ['where', 'treatment'].includes(key) && JSON.stringify(value) === JSON.stringify(own[key]);
  const tests = others.map((test) => ({
    ...Object.fromEntries(Object.entries(test).filter(([key, value]) => key !== 'subgroups' && !isShared(key, value))),
    ...Object.fromEntries(['where', 'treatment'].filter((key) => own[key] && !test[key]).map((key) => [key, null])),
    endpoint: renamed(test.endpoint),
  }));
  const endpoints = others
    .filter(({ endpoint }) => endpoint !== own.endpoint)
    .map(({ endpoint }): [string, Draft] => [
      renamed(endpoint),
      { kind: textAt(plan, ['endpoints', String(endpoint), 'kind']), better: betterOf(plan, endpoint) },
    ]);
  const { graph, stopWhen } = plan;
  return {
    id: own.id,
    tests,
    endpoints: endpoints.length > 0 ? Object.fromEntries(endpoints) : undefined,
    graph,
    stopWhen,
  };
}

/** Alone, a test of the graph has the level that it starts with, or the whole if that is none. */
function boundaryAlone(plan: Draft, { id, boundary }: Draft): unknown {
  const weight = valueAt(plan, ['graph', 'weights', String(id)]);
  if (typeof weight !== 'number') return boundary;
  const alpha = Number(valueAt(plan, ['graph', 'alpha'])) * (weight || 1);
  return { ...(boundary as Draft), alpha: Number(alpha.toPrecision(12)) };
}

/** What the test was sized for, where that is on the scale that a scenario draws. */
function designedEffect({ statistic, design }: Draft, deviation: unknown): Draft {
  const [effect, name] = [valueAt(design, ['effect']), measureOf(statistic)?.name ?? ''];
  if (typeof effect !== 'number') return {};
  if (/^(hazard|rate) ratio$/.test(name)) return { hazardRatio: [{ from: 0, value: rounded(Math.exp(effect)) }] };
  return /^(adjusted )?difference in means$/.test(name) && valueAt(statistic, ['baselineVisit']) === undefined
    ? { measurements: { difference: [{ from: 0, value: effect }], deviation } }
    : {};
}

/** The subjects of the test's two arms, their accrual and the meetings' times, as far as the plan's schedule tells. */
function scheduled(plan: Draft, unit: string): { subjects?: number; accrual?: Draft[]; times?: number[] } {
  const dayOf = (date: unknown) => parseDate(String(date)) ?? NaN;
  const points = listAt(plan, ['schedule', 'accrual']).map((point) => ({
    day: dayOf(valueAt(point, ['date'])),
    subjects: Number(valueAt(point, ['subjects'])),
  }));
  const days = (DAYS_PER_UNIT as Record<string, number>)[unit];
  const periods = points.slice(1).map(({ day, subjects }, index) => {
    const duration = (day - points[index].day) / days;
    return { duration, rate: (subjects - points[index].subjects) / duration };
  });
  // The form gives later rates as multiples of the first.
  const accruing = periods.slice(periods.findIndex(({ rate }) => rate > 0));
  if (!(accruing.at(0)?.rate ?? 0) || !periods.every(({ duration, rate }) => duration > 0 && rate >= 0)) return {};
  const [start, arms] = [points[periods.length - accruing.length].day, listAt(plan, ['arms', 'treatments']).length + 1];
  const times = listAt(plan, ['schedule', 'dates']).map((date) => rounded((dayOf(date) - start) / days));
  return {
    subjects: Math.round((points[periods.length].subjects * 2) / Math.max(2, arms)),
    accrual: accruing.map(({ duration, rate }) => ({
      duration: rounded(duration),
      weight: rounded(rate / accruing[0].rate),
    })),
    times: times.length > 0 && times.every((time) => time > 0) ? times : undefined,
  };
}

/** Each column that the tests or bands adjust for, with no effect until one is typed. */
function covariatesOf(tests: Draft[], bands: Draft[]): Draft[] | undefined {
  const named = (key: string) => tests.flatMap((test) => listAt(test, ['statistic', key]));
  const levelled = [...named('strata'), ...named('categorical')];
  const names = new Set([
    ...named('covariates'),
    ...levelled,
    ...bands.flatMap((band) => listAt(band, ['hazardRatio', 'covariates'])),
  ]);
  if (names.size === 0) return undefined;
  return [...names].map((name) => ({ name, distribution: levelled.includes(name) ? 'binary' : 'normal', effect: 0 }));
}

/** Events grow in step with the design's information, and evenly over the looks of which it says nothing. */
function eventsAtLooks(test: Draft, looks: number, planned: number): number[] {
  const given = listAt(test, ['design', 'information']).map(Number);
  const [all, own] = [Array.from({ length: looks }, (_, look) => look + 1), listAt(test, ['looks']).map(Number)];
  const known = [all, own].find(({ length }) => length === given.length && length > 0 && given.every((one) => one > 0));
  const points = [[0, 0], ...(known?.map((look, place) => [look, given[place]]) ?? [[looks, looks]])];
  function informationAt(look: number): number {
    const next = points.findIndex(([at]) => at >= look);
    const [[from, low], [to, high]] = next < 1 ? [points[0], points[points.length - 1]] : points.slice(next - 1);
    return low + ((high - low) * (look - from)) / (to - from);
  }
  return all.map((look) => Math.round((planned * informationAt(look)) / informationAt(own.at(-1) || looks)));
}

/** `answers` are those from which the editor works out that test's size. */
export function scenarioFor(plan: Draft, test: number, together = false, answers?: Answers): Draft {
  const own = testsIn(plan).at(test) ?? {};
  const { statistic, boundary, design, endpoint, resize } = own;
  const looks = Math.min(50, Number(plan.plannedLooks) || 1);
  const planned =
    valueAt(boundary, ['spendingTime', 'scale']) === 'events' && Number(valueAt(boundary, ['spendingTime', 'planned']));
  const bands = (listAt(plan, ['bands']) as Draft[])
    .filter((band) => band.endpoint === endpoint && !band.arm && !band.components && !resize)
    .map((band) => Object.fromEntries(Object.entries(band).filter(([key]) => !PLAN_ONLY.includes(key))));
  const unit = textAt(plan, ['endpoints', String(endpoint), 'unit']) || 'days';
  const { subjects, accrual, times } = scheduled(plan, unit);
  const bySubjects = valueAt(boundary, ['spendingTime', 'scale']) === 'subjects';
  const scenario = {
    subjects: bySubjects ? valueAt(boundary, ['spendingTime', 'planned']) : subjects,
    unit,
    accrual,
    ...designedEffect(own, answers?.deviation),
    covariates: covariatesOf(together ? testsIn(plan) : [own], bands),
    better: betterOf(plan, endpoint),
    allocation:
      sizedBy(textAt(statistic, ['kind'])) === 'cases'
        ? valueAt(statistic, ['allocation'])
        : answers
          ? answers.allocation
          : impliedAllocation(own),
    looks: planned
      ? { events: eventsAtLooks(own, looks, planned) }
      : { times: times ?? Array.from({ length: looks }, () => null) },
    statistic: statistic ?? { kind: statisticsFor('')[0].name },
    boundary: together ? boundary : boundaryAlone(plan, own),
    design,
    ownLooks: own.looks,
    resize,
    ...(together && otherTests(plan, own)),
    bands,
    falsePositives: true,
    trials: bands.length > 0 ? 1000 : 10_000,
    seed: 1,
  };
  return JSON.parse(JSON.stringify(scenario)) as Draft;
}
