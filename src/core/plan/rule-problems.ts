// What a test's own looks, its borrowed clock, its stated values, its resizing and the guideline must satisfy.
import { familyOf, writtenIn } from '../boundaries/families/index.ts';
import type { Endpoint } from '../endpoints/index.ts';
import { increasing, type Problems, quoted, repeats } from '../keys/problems.ts';
import { indices } from '../numerics/arrays.ts';
import { traitsOf } from '../statistics/index.ts';
import type { Plan, Test } from './schema.ts';
import { directionOf, nullValueOf } from './statistics.ts';
import { guidelineTests, keeperOfTime } from './turns.ts';

type Ruled = Pick<Test['boundary'], 'rule' | 'harm' | 'futility'>;

const rulesIn = ({ rule, harm, futility }: Ruled) =>
  [
    ['rule', rule],
    ['harm.rule', harm?.rule],
    ['futility.rule', futility?.rule],
  ] as const;

const looksOf = ({ plannedLooks }: Plan, { looks }: Test) => looks ?? indices(plannedLooks).map((index) => index + 1);

/** `prefix` leads to the boundary's keys. */
export function* ownLookProblems(prefix: string, planned: number, looks: Test['looks'], boundary: Ruled): Problems {
  if (!looks) return;
  if (!increasing(looks) || looks.some((look) => look > planned))
    yield { key: 'looks', message: `must be increasing numbers of the ${planned} planned looks` };
  for (const [key, rule] of rulesIn(boundary)) {
    if (rule && familyOf(rule).atEqualSteps)
      yield {
        key: `${prefix}${key}.family`,
        message: "rests on equal steps over all the looks, so not on a test's own",
      };
    for (const [index, value] of writtenIn(rule)?.values.entries() ?? []) {
      const isLast = index + 1 === looks.at(-1);
      const place = `${prefix}${key}.values[${index}]`;
      if (value !== null && !looks.includes(index + 1))
        yield { key: place, message: 'must be null, since the test is not made at that look' };
      else if (value !== null && isLast && key === 'futility.rule')
        yield { key: place, message: "must be null at the test's last look" };
    }
  }
}

function* clockProblems(plan: Plan, test: Test): Problems {
  if (test.boundary.spendingTime?.scale !== 'test') return;
  const [keeper, key] = [keeperOfTime(plan, test), 'boundary.spendingTime.test'];
  const { scale = 'test' } = keeper.boundary.spendingTime ?? {};
  if (keeper === test) yield { key, message: 'must be the id of another test' };
  else if (scale === 'test') yield { key, message: `names "${keeper.id}", which has no spending time of its own` };
  else if (keeper.resize) yield { key, message: `names "${keeper.id}", whose size depends on its first result` };
}

function* writtenProblems(plan: Plan, test: Test, { better }: Endpoint): Problems {
  const [own, direction] = [looksOf(plan, test), directionOf(test.statistic, better)];
  for (const [key, rule] of rulesIn(test.boundary)) {
    const { scale, values = [] } = writtenIn(rule) ?? {};
    if (scale === 'effect' && test.treatments)
      yield {
        key: `boundary.${key}.scale`,
        message: 'cannot be "effect" for several treatments, which have no one estimate',
      };
    if (scale === 'effect' && key !== 'futility.rule' && !test.design)
      yield { key: 'design', message: 'is required to tell the level that a boundary on the effect attains' };
    for (const [index, value] of values.entries()) {
      const effect = scale === 'effect' && typeof value === 'number' ? value : NaN;
      const faults = [
        value === 'rest' && index + 1 !== own.at(-1) && 'can be "rest" only at the test\'s last look',
        key === 'rule' &&
          direction * (effect - nullValueOf(test.statistic)) <= 0 &&
          'must favour the treatment; a ratio is given as its logarithm',
        key === 'harm.rule' && direction * effect >= 0 && 'must favour control; a ratio is given as its logarithm',
      ];
      const message = faults.find(Boolean);
      if (message) yield { key: `boundary.${key}.values[${index}]`, message };
    }
  }
}

function* resizeProblems(plan: Plan, { resize, boundary, statistic, looks }: Test): Problems {
  if (!resize) return;
  const { byInfluence, split } = traitsOf(statistic);
  const faults = [
    (plan.plannedLooks !== 2 || looks?.length === 1) && 'is for a test with two planned looks',
    boundary.sides === 2 && 'is for a one-sided test',
    !['events', 'subjects'].includes(boundary.spendingTime?.scale ?? '') &&
      'is for a test that spends by events or subjects',
    (byInfluence ?? split) && `needs a normal z with independent increments, which ${statistic.kind} does not have`,
    boundary.afterOverrule === 'retrieve' && 'cannot go with retrieving alpha',
    rulesIn(boundary).some(([key, rule]) => key !== 'futility.rule' && writtenIn(rule)?.scale === 'effect') &&
      'cannot go with a boundary on the effect, which would move with the size',
    familyOf(boundary.rule).window?.(boundary.rule).greatest &&
      'cannot go with a rule that ends at a given information',
  ];
  for (const message of faults) if (message) yield { key: 'resize', message };
  if (!increasing(resize.zone)) yield { key: 'resize.zone', message: 'must be a lower and a higher conditional power' };
}

/** The weighted statistic protects only its own test. */
export function* resizeWarnings({ tests, bands }: Plan): Problems {
  const others = [...tests.filter(({ resize, looks }) => !resize && looks?.at(-1) !== 1), ...bands].map(({ id }) => id);
  const index = tests.findIndex(({ resize }) => resize);
  if (index >= 0 && others.length > 0)
    yield {
      key: `tests[${index}].resize`,
      message: `lets the first result choose how much data ${quoted(others)} will have. Only a weighted z allows for that, so a related outcome's false-positive rate can be above its alpha`,
    };
}

/** By keys within the test. */
export function* testRuleProblems(plan: Plan, test: Test, endpoint: Endpoint): Problems {
  yield* ownLookProblems('boundary.', plan.plannedLooks, test.looks, test.boundary);
  if (test.looks && traitsOf(test.statistic).split)
    yield { key: 'looks', message: 'is not available for a case split' };
  yield* clockProblems(plan, test);
  yield* writtenProblems(plan, test, endpoint);
  yield* resizeProblems(plan, test);
}

export function* guidelineProblems(plan: Plan): Problems {
  const { stopWhen, tests } = plan;
  if (!stopWhen) return;
  if (!stopWhen.all === !stopWhen.any) yield { key: 'stopWhen', message: 'takes either "all" or "any"' };
  const [key, ids] = [`stopWhen.${stopWhen.all ? 'all' : 'any'}`, guidelineTests(plan)];
  yield* repeats(key, ids);
  const unknown = ids.filter((id) => !tests.some((test) => test.id === id));
  if (unknown.length > 0) yield { key, message: `names no test of the plan: ${quoted(unknown)}` };
  const named = tests.filter(({ id }) => ids.includes(id)).map((test) => looksOf(plan, test));
  if (stopWhen.all && named[0]?.every((look) => named.some((own) => !own.includes(look))))
    yield { key, message: 'can never be met, since these tests share no look' };
}
