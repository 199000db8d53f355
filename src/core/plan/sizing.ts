// The events or subjects that a test needs, and the information at its looks, from what a charter says.
import * as z from 'zod';
import { countsAt, shiftOdds } from '../boundaries/counts.ts';
import { upwardChance } from '../boundaries/law.ts';
import { stagesOf } from '../boundaries/monitor.ts';
import { independentIncrements } from '../boundaries/recursion.ts';
import { gatesOf, informationPerCase } from '../boundaries/split.ts';
import { validate } from '../keys/parse.ts';
import { increasing, type Problem } from '../keys/problems.ts';
import { positive } from '../keys/values.ts';
import { normalDeviate } from '../numerics/distributions.ts';
import { statisticOf, traitsOf } from '../statistics/index.ts';
import { trialOfTest } from './draft.ts';
import { asDesigned } from './graph.ts';
import type { Plan, Test } from './schema.ts';
import { nullValueOf } from './statistics.ts';
import { foreseenLooks, plainRulesOf } from './test-rules.ts';

const MOST = 10_000_000;
/** An exact power's work grows as the square of the cases. */
const MOST_EXACT = 5000;
const MOST_SEARCHED = 400;

/** What a plan does not hold. */
const answersSchema = z.object({
  /** On treatment, for each subject on control. */
  allocation: z.number().min(0.1).max(10).default(1),
  deviation: positive.optional(),
  /** The charter's own, in place of the number that is needed. */
  total: z.int().min(1).max(MOST).optional(),
  looksIn: z.enum(['percent', 'count']),
  /** The interim ones. */
  looks: z.array(positive).max(49).default([]),
});

export interface Size {
  unit: 'events' | 'subjects';
  /** For the design's power; null if that is out of reach. */
  needed: number | null;
  /** At each look, the last included. */
  counts: number[];
  information: number[];
  power: number;
}

export interface Sizing {
  /** A key of the answers starts with "sizing.". */
  problems: Problem[];
  size?: Size;
}

/** Futility is heeded, whether or not it binds. */
export function powerOf(plan: Plan, test: Test): number {
  const rules = { ...plainRulesOf(plan, test, 1), law: independentIncrements };
  const [looks, drift] = [foreseenLooks(plan, test), rules.design?.drift ?? 0];
  if (!rules.split) return upwardChance(independentIncrements, stagesOf(rules, looks, true), drift);
  const gates = gatesOf(rules, looks, true);
  return countsAt(gates[gates.length - 1].total, gates, shiftOdds(rules.split.chance, -drift)).below;
}

/** A number that is enough, when one fewer is not. */
function leastEnough(isEnough: (total: number) => boolean, guess: number, least: number, most: number): number | null {
  let [low, high] = [least - 1, Math.max(least, Math.min(most, guess))];
  for (let step = Math.ceil(high / 16); !isEnough(high); step *= 2) {
    if (high >= most) return null;
    [low, high] = [high, Math.min(most, high + step)];
  }
  while (high - low > 1) {
    const middle = Math.floor((low + high) / 2);
    if (isEnough(middle)) high = middle;
    else low = middle;
  }
  return high;
}

/** An exact power rises as a saw's teeth do, so a smaller number may be enough too. With many cases the teeth are fine. */
function firstTooth(isEnough: (total: number) => boolean, enough: number): number {
  if (enough > MOST_SEARCHED) return enough;
  let total = Math.max(1, Math.floor(0.85 * enough) - 5);
  while (!isEnough(total)) total++;
  return total;
}

/** By Schoenfeld (1983) an event brings p(1 − p), with a share p treated. A measurement brings that over its variance. */
function unitOf({ statistic, scores, treatments, looks }: Test, treated: number, deviation = 1) {
  const { split, perEvent, weighted, driftIsEstimated } = traitsOf(statistic);
  if (scores || treatments || looks || weighted || driftIsEstimated) return undefined;
  if (split) return { unit: 'events', each: informationPerCase(split) } as const;
  const each = treated * (1 - treated);
  if (perEvent === 'a quarter') return { unit: 'events', each } as const;
  return statisticOf(statistic).sizedBy === 'subjects'
    ? ({ unit: 'subjects', each: each / deviation ** 2 } as const)
    : undefined;
}

const refused = (key: string, message: string): Sizing => ({ problems: [{ key: `sizing.${key}`, message }] });

/** `draft` is a plan that may be unfinished. The test's information and planned total are not read. */
export function sizeTest(draft: Partial<Record<string, unknown>>, index: number, given: unknown): Sizing {
  const { data: answers, problems } = validate(given, answersSchema, () => []);
  const bare = (Array.isArray(draft.tests) ? draft.tests[index] : {}) as Partial<Test> | undefined;
  const steps = Array.from({ length: (answers?.looks.length ?? 0) + 1 }, (_, look) => look + 1);
  const clock = bare?.boundary?.spendingTime;
  const sketch = {
    ...bare,
    treatment: undefined,
    design: { ...bare?.design, information: steps },
    boundary: { ...bare?.boundary, spendingTime: { scale: 'subjects', planned: 1 } },
  };
  const arms = bare?.scores || bare?.treatments ? draft.arms : undefined;
  const found = trialOfTest({ ...draft, arms, plannedLooks: steps.length }, sketch);
  const plan = found.data;
  if (!answers || !plan)
    return {
      problems: [
        ...problems.map((own) => ({ ...own, key: `sizing.${own.key}` })),
        ...found.problems.map((own) => ({ ...own, key: own.key.replace('tests[0]', `tests[${index}]`) })),
      ],
    };

  const { allocation, deviation, total, looks, looksIn } = answers;
  const test = asDesigned(plan, plan.tests[0]);
  const { design = { effect: 0, power: 0 }, boundary, statistic } = test;
  const { unit, each = 0 } = unitOf(test, allocation / (1 + allocation), deviation) ?? {};
  if (!unit || (clock && clock.scale !== unit))
    return refused('total', 'cannot be worked out for this test. Give its information by hand, or simulate it');
  if (unit === 'subjects' && deviation === undefined) return refused('deviation', 'is required');
  if (!increasing(looks)) return refused('looks', 'must increase');
  const [last, inPercent] = [looks.at(-1) ?? 0, looksIn === 'percent'];
  if (last >= (inPercent ? 100 : (total ?? MOST)))
    return refused('looks', 'must come before the final analysis, which is not listed');
  if (inPercent && looks.some((look) => look < 1)) return refused('looks', 'must be percentages, such as 50');
  if (!inPercent && !looks.every(Number.isInteger)) return refused('looks', 'must be whole numbers');
  const most = traitsOf(statistic).split ? MOST_EXACT : MOST;
  if ((total ?? last) > most) return refused('total', `must be at most ${most} to be worked out here`);

  const countsOf = (all: number) => [...looks.map((look) => (inPercent ? Math.round((look * all) / 100) : look)), all];
  const informationOf = (all: number) => countsOf(all).map((count) => Number((count * each).toPrecision(12)));
  const powerAt = (planned: number) =>
    increasing([0, ...countsOf(planned)])
      ? powerOf(plan, {
          ...test,
          design: { ...design, information: informationOf(planned) },
          boundary: { ...boundary, spendingTime: { scale: unit, planned } },
        })
      : 0;
  const drift = normalDeviate(boundary.alpha / boundary.sides) - normalDeviate(design.power);
  const fixedSample = Math.ceil((drift / (design.effect - nullValueOf(statistic))) ** 2 / each);
  const isEnough = (all: number) => powerAt(all) >= design.power;
  const enough = leastEnough(isEnough, fixedSample, inPercent ? 1 : last + 1, most);
  const needed = enough !== null && traitsOf(statistic).split ? firstTooth(isEnough, enough) : enough;
  const planned = total ?? needed;
  if (planned === null) return refused('total', `would be over ${most.toLocaleString('en-US')}. Check the effect`);
  const counts = countsOf(planned);
  if (!increasing([0, ...counts])) return refused('looks', `must be at different numbers of ${unit}, above 0`);
  return { problems: [], size: { unit, needed, counts, information: informationOf(planned), power: powerAt(planned) } };
}
