// What an amendment or a look would do to the level, said before it is signed.
import { graphTests } from '../../plan/graph.ts';
import type { Plan } from '../../plan/schema.ts';
import { type DroppedArm, dropOfTest, isBandDropped } from '../dropped.ts';
import {
  choiceReasons,
  type Chosen,
  earlyEndReason,
  endingOf,
  endpointsOf,
  NEAR_THE_END,
  sharesAlphaWith,
  type Spender,
  spendersOf,
  spendingOf,
} from './choices.ts';
import type { PooledProgress } from './progress.ts';

export interface Forecast {
  /** Null where pooled data cannot tell. */
  held: boolean | null;
  reasons: string[];
  /** The same by test and band. */
  doubts: { name: string; reasons: string[]; certain: boolean }[];
}

type Doubt = [reason: string, certain: boolean];

/** `looks` are those taken and then the coming one. */
function forecast(looks: Chosen[], doubtsOf: (spender: Spender) => (Doubt | undefined)[]): Forecast {
  const { plan } = looks[looks.length - 1];
  const doubts: Forecast['doubts'] = [];
  for (const spender of spendersOf(plan)) {
    const after = spender.kind === 'test' ? plan.tests[spender.index].after : undefined;
    const keeper = doubts.find(({ name }) => after !== undefined && name === `test ${after}`);
    const found = [
      ...choiceReasons(looks, spender).map((reason): Doubt => [reason, true]),
      ...doubtsOf(spender),
      keeper && ([`It follows ${after} in a fixed order.`, keeper.certain] satisfies Doubt),
    ].filter((doubt) => doubt !== undefined);
    const reasons = found.map(([reason]) => reason);
    if (reasons.length === 0) continue;
    const name = `${spender.kind} ${spender.id}`;
    doubts.push({ name, reasons, certain: found.some(([, certain]) => certain) });
  }
  const inGraph = graphTests(plan).map(({ id }) => ({ id, doubt: doubts.find(({ name }) => name === `test ${id}`) }));
  const doubted = inGraph.filter(({ doubt }) => doubt);
  for (const { id } of doubted.length > 0 ? inGraph.filter(({ doubt }) => !doubt) : [])
    doubts.push({
      name: `test ${id}`,
      reasons: [sharesAlphaWith(doubted.map((own) => own.id))],
      certain: doubted.some(({ doubt }) => doubt?.certain),
    });
  return {
    held: doubts.some(({ certain }) => certain) ? false : doubts.length > 0 ? null : true,
    reasons: [...new Set(doubts.flatMap(({ reasons }) => reasons))],
    doubts,
  };
}

const UNREPRODUCED =
  'The new mapping does not reproduce the earlier looks from their stored files. It costs nothing if the next transfer, cut at their dates, does.';

/** The last of `looks` has the amended plan, and no files yet. */
export function forecastAmendment(looks: Chosen[]): Forecast {
  const { plan, remapped = [] } = looks[looks.length - 1];
  return forecast(looks.with(-1, { plan }), (spender) => [
    endpointsOf(plan, spender).some((endpoint) => remapped.includes(endpoint)) ? [UNREPRODUCED, false] : undefined,
  ]);
}

/** The same whatever the earlier looks showed. */
const doubtOfFutility = ({ tests }: Plan, look: number, { kind, index }: Spender): Doubt | undefined =>
  look > 1 && kind === 'test' && tests[index].boundary.futility?.binding
    ? [
        'That is so if an earlier look crossed its binding futility boundary, which a pooled check does not tell.',
        false,
      ]
    : undefined;

function doubtOfEnding(
  plan: Plan,
  look: number,
  final: boolean,
  spender: Spender,
  { spendingTime, exact }: PooledProgress,
): Doubt | undefined {
  if (look === 1 || !endingOf(plan, spender, look, final)) return undefined;
  const reason = earlyEndReason(plan, spender, look, final, spendingTime);
  if (!spendingOf(plan, spender).spendingTime || (exact && spendingTime !== null))
    return reason === undefined ? undefined : [reason, true];
  const short = `under ${100 * NEAR_THE_END}% of the planned spending time`;
  return spendingTime !== null && reason !== undefined
    ? [`After look ${look - 1} had been seen, look ${look} was declared final at ${short}.`, true]
    : [`Pooled data cannot tell whether look ${look} comes at ${short}.`, false];
}

/** `progress` is in the order of `spendersOf`, and `closed` names the tests that have ended already. */
export function forecastLook(
  looks: Chosen[],
  final: boolean,
  progress: PooledProgress[],
  closed: string[],
  dropped: DroppedArm[] = [],
): Forecast {
  const { plan } = looks[looks.length - 1];
  return forecast(looks, (spender) => {
    const isTest = spender.kind === 'test';
    const ended = isTest
      ? closed.includes(plan.tests[spender.index].id) || dropOfTest(plan, plan.tests[spender.index], dropped)
      : isBandDropped(plan, plan.bands[spender.index], dropped);
    const own = progress[(isTest ? 0 : plan.tests.length) + spender.index];
    return [
      ended ? undefined : doubtOfEnding(plan, looks.length, final, spender, own),
      doubtOfFutility(plan, looks.length, spender),
    ];
  });
}
