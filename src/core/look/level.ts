// Whether a test or band still has the plan's false-positive rate, and what the locked plan would have given.
import { differ } from '../differences.ts';
import { ruleWithoutRoom } from '../plan/extra-looks.ts';
import type { Plan } from '../plan/schema.ts';
import type { Compute } from '../tasks.ts';
import { analyseBand } from './band.ts';
import { amendmentReasons, earlyFinalReason, endpointsOf, type Spender } from './choices.ts';
import {
  type BandResult,
  historyOf,
  type Level,
  type LookInput,
  type LookResult,
  sittingsOf,
  type TestResult,
} from './result.ts';
import { overspends } from './test-notes.ts';

const UNREADABLE = 'The locked plan cannot read these files, so what it would have given is not known.';

interface Replayed {
  result: Partial<LookResult>;
  spendingTime: number | null;
  outcome: NonNullable<Level['asLocked']>;
  /** The locked plan allows nothing after it. */
  stops?: boolean;
}

/**
 * The trial under the plan that its first look had, from the first look that departs from it. A look that was
 * declared final too early is an interim one there. Null if that plan cannot read the files.
 */
async function asLocked(
  input: LookInput,
  spender: Spender,
  analyse: (input: LookInput) => Promise<Replayed>,
): Promise<Level['asLocked']> {
  const sittings = sittingsOf(input);
  const { plan } = sittings[0];
  const departure = sittings.findIndex((own) => own === sittings.at(-1) || differ(own.plan, plan));
  const earlier = input.earlier.slice(0, departure);
  let replayed: Replayed | undefined;
  for (const [index, sitting] of [...sittings.entries()].slice(departure)) {
    if (replayed?.stops) return { boundary: null, crossed: false };
    const remapped = sittings.slice(0, index + 1).flatMap((own) => own.remapped ?? []);
    const moved = endpointsOf(plan, spender).some((endpoint) => remapped.includes(endpoint));
    const snapshot = moved ? sitting.lockedData : sitting.snapshot;
    if (!snapshot) return null;
    const taken = (final: boolean) => analyse({ plan, snapshot, final, declarations: sitting.declarations, earlier });
    const forced = ruleWithoutRoom(plan, index + 1) !== undefined;
    replayed = await taken(forced || sitting.final);
    if (sitting.final && !forced && earlyFinalReason(plan, index + 1, replayed.spendingTime))
      replayed = await taken(false);
    replayed.stops ||= forced;
    earlier.push({ snapshot, result: replayed.result as LookResult });
  }
  return replayed?.outcome ?? null;
}

async function levelOf(chosen: string[], others: string[], locked: () => Promise<Level['asLocked']>): Promise<Level> {
  const found = chosen.length > 0 ? await locked() : null;
  const reasons = [...chosen, ...others, ...(chosen.length > 0 && !found ? [UNREADABLE] : [])];
  return { held: reasons.length === 0, reasons, asLocked: found };
}

function choicesOf(input: LookInput, spender: Spender, spendingTime: number | null, endedAnyway: boolean): string[] {
  const early = input.final && !endedAnyway && earlyFinalReason(input.plan, input.earlier.length + 1, spendingTime);
  return [...amendmentReasons(sittingsOf(input), spender), ...(early ? [early] : [])];
}

const stopsForFutility = (plan: Plan, index: number, { futilityCrossed }: TestResult) =>
  Boolean(plan.tests[index].boundary.futility?.binding) && futilityCrossed;

async function levelOfTest(index: number, now: TestResult, gate: string[], input: LookInput, compute: Compute) {
  const spender: Spender = { kind: 'test', index };
  const { alpha, rule, afterOverrule } = input.plan.tests[index].boundary;
  const history = historyOf(now.id, input);
  const ended =
    (afterOverrule === 'keep' && history.some(({ closed }) => closed)) ||
    ('greatestInformation' in rule && now.information >= (rule.greatestInformation ?? Infinity));
  const overruled = history.find((own) => stopsForFutility(input.plan, index, own));
  const chosen = [
    ...choicesOf(input, spender, now.spendingTime, ended),
    ...(overruled ? [`The trial went on past a binding futility boundary at look ${overruled.look}.`] : []),
  ];
  const attained = overspends(now.alphaSpent, alpha)
    ? [`Its boundaries attain a level of ${now.alphaSpent.toPrecision(3)}, above the planned ${alpha}.`]
    : [];
  return levelOf(chosen, [...attained, ...gate], () =>
    asLocked(input, spender, async (own) => {
      const test = { ...own.plan.tests[index], subgroups: [] };
      const result = await compute('monitorTest', { test, input: own });
      const stopped = historyOf(test.id, own).some((look) => stopsForFutility(own.plan, index, look));
      const { boundary, crossed, spendingTime } = result;
      const outcome = stopped ? { boundary: null, crossed: false } : { boundary, crossed };
      return { result: { tests: [result] }, spendingTime, outcome };
    }),
  );
}

/** A test in a fixed order shares its alpha with the one before it, and so shares its doubt. */
export async function levelsOfTests(results: TestResult[], input: LookInput, compute: Compute): Promise<Level[]> {
  const levels: Level[] = [];
  for (const [index, { after }] of input.plan.tests.entries()) {
    const doubted = levels.some(({ held }, place) => !held && results[place].id === after);
    const gate = doubted ? [`It follows ${after}, whose false-positive rate is not guaranteed.`] : [];
    levels.push(await levelOfTest(index, results[index], gate, input, compute));
  }
  return levels;
}

export function levelOfBand(index: number, now: BandResult, input: LookInput, compute: Compute): Promise<Level> {
  const spender: Spender = { kind: 'band', index };
  return levelOf(choicesOf(input, spender, now.spendingTime, false), [], () =>
    asLocked(input, spender, async (own) => {
      const result = await analyseBand(own.plan.bands[index], own, compute);
      const outcome = { boundary: result.criticalValue, crossed: result.test?.rejected ?? false };
      return { result: { bands: [result] }, spendingTime: result.spendingTime, outcome };
    }),
  );
}
