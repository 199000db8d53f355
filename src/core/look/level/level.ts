// Whether a test or band still has the plan's false-positive rate, and what the locked plan would have given.
import { familyOf } from '../../boundaries/families/index.ts';
import { isAfterItsEnd } from '../../boundaries/ledger.ts';
import { graphTests, isInGraph } from '../../plan/graph.ts';
import type { Test } from '../../plan/schema.ts';
import { analyseBand } from '../bands/analyse.ts';
import { dropOfTest, droppedBefore, isBandDropped } from '../dropped.ts';
import { type BandResult, historyOf, type Level, type LookInput, sittingsOf, type TestResult } from '../result.ts';
import type { LookCompute } from '../tasks.ts';
import { gateOf } from '../tests/gates.ts';
import { overspends } from '../tests/notes.ts';
import { monitorTests } from '../tests/together.ts';
import { replay } from './as-locked.ts';
import { choiceReasons, earlyEndReason, sharesAlphaWith, type Spender } from './choices.ts';

const UNREADABLE = 'The locked plan cannot read these files, so what it would have given is not known.';

function choicesOf(input: LookInput, spender: Spender, early: (string | undefined)[]): string[] {
  const looks = sittingsOf(input).map((own) => ({ ...own, cutoff: own.snapshot.cutoff }));
  // An overrunning analysis spends nothing, whatever its date.
  if (input.overrun) looks[looks.length - 1].takenOn = undefined;
  return [...choiceReasons(looks, spender), ...early.filter((reason) => reason !== undefined)];
}

type Outcome = NonNullable<Level['asLocked']>;

/** `outcomes` stop short of this look if the locked plan would have. */
function lastOf(outcomes: Outcome[], look: number): Outcome {
  const crossedAt = outcomes.slice(0, look - 1).findIndex(({ crossed, counts = true }) => crossed && counts) + 1;
  return { ...(outcomes.at(look - 1) ?? { boundary: null, crossed: false }), ...(crossedAt > 0 && { crossedAt }) };
}

const stopsForFutility = ({ boundary }: Test, { futilityCrossed }: TestResult) =>
  Boolean(boundary.futility?.binding) && futilityCrossed;

function choicesForTest(index: number, now: TestResult, input: LookInput): string[] {
  const test = input.plan.tests[index];
  const { rule, afterOverrule } = test.boundary;
  const history = historyOf(now.id, input);
  const [spender, sittings] = [{ kind: 'test', index } as const, sittingsOf(input)];
  const looks = [...history, now];
  const early = looks.map(({ look, information, spendingTime }) => {
    const endedAnyway =
      isAfterItsEnd(looks[look - 1]) ||
      (afterOverrule === 'keep' && history.slice(0, look - 1).some(({ closed }) => closed)) ||
      information >= (familyOf(rule).window?.(rule).greatest ?? Infinity);
    const { plan, final } = sittings[look - 1];
    return endedAnyway ? undefined : earlyEndReason(plan, spender, look, final, spendingTime);
  });
  // To drop the arm, or to stop the trial there, is to obey the boundary.
  const isObeyed = ({ look }: TestResult) =>
    look === input.overrun?.deletedLook || dropOfTest(input.plan, test, droppedBefore(look + 1, input.dropped));
  const overruled = history.find((own) => stopsForFutility(test, own) && !isObeyed(own));
  return [
    ...choicesOf(input, spender, early),
    ...(overruled ? [`The trial went on past a binding futility boundary at look ${overruled.look}.`] : []),
  ];
}

const replayTest = (index: number, input: LookInput, compute: LookCompute) =>
  replay<TestResult>(
    input,
    { kind: 'test', index },
    {
      analyse: (own) => compute('monitorTest', { test: { ...own.plan.tests[index], subgroups: [] }, input: own }),
      within: ({ tests }) => tests[index],
      asLook: (result) => ({ tests: [result] }),
      stops: (result) => stopsForFutility(input.plan.tests[index], result),
    },
  );

/** The graph's tests are taken again together, since each passes alpha to the others. */
async function replayInGraph(index: number, input: LookInput, compute: LookCompute): Promise<TestResult[] | null> {
  const { id } = input.plan.tests[index];
  const seen = (tests: TestResult[]) => {
    const own = tests.filter((test) => test.id === id)[0];
    return { tests, own, spendingTime: own.spendingTime };
  };
  const looks = await replay(
    input,
    { kind: 'test', index },
    {
      analyse: async (own) =>
        seen(
          await monitorTests(
            own,
            compute,
            graphTests(own.plan).map((test) => ({ ...test, subgroups: [] })),
          ),
        ),
      within: ({ tests }) => seen(tests),
      asLook: ({ tests }) => ({ tests }),
      clocks: ({ tests }) =>
        tests
          .filter((own) => isInGraph(input.plan, own))
          .map((own) => [
            { kind: 'test', index: input.plan.tests.findIndex((test) => test.id === own.id) },
            own.spendingTime,
          ]),
    },
  );
  return looks && looks.map(({ own }) => own);
}

const outcomesOf = (test: Test, looks: TestResult[], gate?: boolean[]): Outcome[] =>
  looks.map(({ look, boundary, crossed, harmBoundary, harmCrossed, rejected }) => ({
    boundary,
    crossed,
    ...(rejected !== undefined && { rejected }),
    ...(test.boundary.harm && { harmBoundary, harmCrossed }),
    ...(gate && { counts: gate.at(look - 1) ?? gate.at(-1) ?? false }),
  }));

/** A test shares its alpha, and so its doubt, with the one before it in a fixed order and with the rest of its graph. */
export async function levelsOfTests(results: TestResult[], input: LookInput, compute: LookCompute): Promise<Level[]> {
  const { plan } = input;
  const [levels, locked] = [new Map<string, Level>(), new Map<string, TestResult[] | null>()];
  const choices = plan.tests.map((_, index) => choicesForTest(index, results[index], input));
  const doubted = plan.tests.filter((test, index) => isInGraph(plan, test) && choices[index].length > 0);
  for (const [index, test] of plan.tests.entries()) {
    const [now, { id, after, boundary }, inGraph] = [results[index], test, isInGraph(plan, test)];
    const shares = inGraph && doubted.length > 0 && choices[index].length === 0;
    const chosen = shares ? [sharesAlphaWith(doubted.map((own) => own.id))] : choices[index];
    const looks =
      chosen.length > 0 && !input.overrun
        ? await (inGraph ? replayInGraph : replayTest)(index, input, compute)
        : [...historyOf(id, input), now];
    locked.set(id, after !== undefined && !locked.get(after) ? null : looks);
    const keeper = after === undefined ? undefined : levels.get(after);
    const reasons = [
      ...chosen,
      overspends(now.alphaSpent, now.alpha ?? boundary.alpha) &&
        `Its boundaries attain a level of ${now.alphaSpent.toPrecision(Number(now.alphaSpent.toPrecision(3)) > boundary.alpha ? 3 : 6)}, above the planned ${boundary.alpha}.`,
      keeper?.held === false && `It follows ${after}, whose false-positive rate is not guaranteed.`,
      !locked.get(id) && UNREADABLE,
    ].filter((reason) => typeof reason === 'string');
    const gate = gateOf(plan, test, (other) => locked.get(other) ?? []);
    const differs = !input.overrun && (chosen.length > 0 || Boolean(keeper?.asLocked));
    const asLocked = differs && looks && locked.get(id) ? lastOf(outcomesOf(test, looks, gate), now.look) : null;
    levels.set(id, { held: reasons.length === 0, reasons, asLocked });
  }
  return [...levels.values()];
}

export async function levelOfBand(
  index: number,
  now: BandResult,
  input: LookInput,
  compute: LookCompute,
): Promise<Level> {
  const spender: Spender = { kind: 'band', index };
  const [{ plan, overrun }, look] = [input, input.earlier.length + 1];
  const ended = overrun ?? isBandDropped(plan, plan.bands[index], droppedBefore(look, input.dropped));
  const reasons = choicesOf(
    input,
    spender,
    ended ? [] : [earlyEndReason(plan, spender, look, input.final, now.spendingTime)],
  );
  if (reasons.length === 0 || overrun) return { held: reasons.length === 0, reasons, asLocked: null };
  const looks = await replay<BandResult>(input, spender, {
    analyse: (own) => analyseBand(own.plan.bands[index], own, compute),
    within: ({ bands }) => bands[index],
    asLook: (result) => ({ bands: [result] }),
  });
  if (!looks) return { held: false, reasons: [...reasons, UNREADABLE], asLocked: null };
  const outcomes = looks.map(({ criticalValue, test }) => ({
    boundary: criticalValue,
    crossed: test?.rejected ?? false,
  }));
  return { held: false, reasons, asLocked: lastOf(outcomes, input.earlier.length + 1) };
}
