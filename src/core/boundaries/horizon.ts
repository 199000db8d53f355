// The looks still to come, which conditional power, futility and projections all assume.
import { indices } from '../numerics/arrays.ts';
import { familyOf, isTiedToPlannedLooks } from './families/index.ts';
import { hasGrown } from './growth.ts';
import type { Rules, Step } from './monitor.ts';

/** Where the last look's information comes from: the design, or this look's in step with spending time or with the looks. */
export type Basis = 'design' | 'spending-time' | 'looks';

export interface Horizon {
  basis: Basis;
  steps: Step[];
}

type Place = Pick<Step, 'information' | 'spendingTime'>;

const equalSteps = (from: number, to: number, count: number) =>
  indices(count).map((index) => from + ((to - from) * (index + 1)) / count);

/**
 * The planned looks ahead of a position, the last always among them. Where extra looks are allowed, this one
 * stands for the planned one that is nearest, if any is. Otherwise every look that is left must still be taken.
 */
function ahead({ boundary, looks }: Rules, look: number, reached: number, planned: number[]): number[] {
  const end = planned[planned.length - 1];
  if (!hasGrown(end, reached)) return [];
  const rules = [boundary.rule, boundary.harm?.rule, boundary.futility?.rule];
  const isFurther = (own: number, index: number, all: number[]) =>
    hasGrown(own, Math.max(reached, ...all.slice(0, index)));
  if (looks || rules.some((rule) => rule && isTiedToPlannedLooks(rule))) {
    const left = planned.slice(Math.min(look, planned.length - 1));
    return left.every(isFurther) ? left : equalSteps(reached, end, left.length);
  }
  const isAhead = (own: number, index: number) => reached <= (own + (index > 0 ? planned[index - 1] : 0)) / 2;
  return planned.filter((own, index) => own === end || (own < end && isAhead(own, index))).filter(isFurther);
}

/** The design's growth over the calendar, scaled to what has come by now. Undefined once its dates have run out. */
function byTheDates(rules: Rules, now: Step, steps: Step[]): Place[] | undefined {
  const [reached, times] = [now.spendingTime ?? 0, [0, ...steps.map(({ spendingTime }) => spendingTime ?? 0)]];
  const informations = [0, ...steps.map(({ information }) => information)];
  const foreseenAt = (time: number) => {
    const next = times.findIndex((own) => own >= time);
    const share = (time - times[next - 1]) / (times[next] - times[next - 1]);
    return informations[next - 1] + share * (informations[next] - informations[next - 1]);
  };
  const end = Math.min(1, times[times.length - 1]);
  if (!(reached > 0 && hasGrown(end, reached))) return undefined;
  return ahead(rules, now.look, reached, [...times.slice(1).filter((time) => time < end), end]).map((spendingTime) => ({
    information: (now.information * foreseenAt(spendingTime)) / foreseenAt(reached),
    spendingTime,
  }));
}

function placesAhead(rules: Rules, now: Step): [Basis, Place[]] {
  const { design, paced, plannedLooks, timed } = rules;
  const { rule } = rules.boundary;
  const cases = familyOf(rule).plannedCases?.(rule);
  const total = now.cases?.total ?? 0;
  if (cases && total > 0 && total < cases[cases.length - 1]) {
    const placeAt = (own: number) => ({
      information: (now.information * own) / total,
      spendingTime: own / cases[cases.length - 1],
    });
    return ['design', ahead(rules, now.look, total, cases).map(placeAt)];
  }
  const designed = design?.steps.map(({ information }) => information);
  const end = designed?.at(-1) ?? 0;
  if (design && designed && !paced && hasGrown(end, now.information)) {
    const spendingTimeAt = (information: number) =>
      (design.steps.find((step) => step.information === information) ?? { spendingTime: information / end })
        .spendingTime;
    const informations = ahead(rules, now.look, now.information, designed);
    return ['design', informations.map((information) => ({ information, spendingTime: spendingTimeAt(information) }))];
  }
  const dated = design && paced && rules.dated && byTheDates(rules, now, design.steps);
  if (dated) return ['spending-time', dated];
  const byTime = timed && (now.spendingTime ?? 0) > 0;
  const looks = byTime ? plannedLooks : Math.max(plannedLooks, now.look + 1);
  const reached = byTime ? (now.spendingTime ?? 0) : now.look / looks;
  const planned = (byTime && designed?.map((own) => own / end)) || equalSteps(0, 1, looks);
  return [
    byTime ? 'spending-time' : 'looks',
    ahead(rules, now.look, reached, planned).map((spendingTime) => ({
      information: (now.information * spendingTime) / reached,
      spendingTime,
    })),
  ];
}

/** The trial's looks are at equal steps, and not the test's own. */
function atOwnLooks(looks: number[], { look, information, spendingTime }: Step): Place[] {
  const toCome = looks.filter((own) => own > look);
  return (toCome.length > 0 ? toCome : [look + 1]).map((own, _, all) => ({
    information: (information * own) / look,
    spendingTime: spendingTime === null ? own / all[all.length - 1] : (spendingTime * own) / look,
  }));
}

/** A case split's looks fall at whole numbers of cases. */
function atWholeCases(place: Place, { information, cases }: Step): Place {
  if (!cases) return place;
  const total = (cases.total * place.information) / information;
  const factor = Math.round(total) / total;
  return { information: factor * place.information, spendingTime: place.spendingTime && factor * place.spendingTime };
}

export function horizonOf(rules: Rules, now: Step): Horizon {
  // A test with looks of its own counts only those.
  const { looks } = rules;
  const taken = looks?.filter((look) => look <= now.look).length ?? now.look;
  const [basis, foreseen] = placesAhead(
    { ...rules, plannedLooks: looks?.length ?? rules.plannedLooks },
    { ...now, look: taken },
  );
  const places = (looks && basis === 'looks' ? atOwnLooks(looks, now) : foreseen)
    .filter(({ information }) => information < Infinity)
    .map((place) => atWholeCases(place, now));
  const steps = (now.final || now.information === 0 ? [] : places).map((place, index) => ({
    ...place,
    look: looks?.at(taken + index) ?? now.look + index + 1,
    final: index === places.length - 1,
    size: now.size && (now.size * place.information) / now.information,
    z: null,
  }));
  return { basis, steps };
}
