// What an amendment or a look would do to the level, said before it is signed.
import type { Plan } from '../plan/schema.ts';
import {
  amendmentReasons,
  type Chosen,
  earlyFinalReason,
  NEAR_THE_END,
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

type Doubt = [reason: string, certain: boolean] | undefined;

/** `looks` are those taken and then the coming one. */
function forecast(looks: Chosen[], doubtOf: (spender: Spender) => Doubt): Forecast {
  const { plan } = looks[looks.length - 1];
  const doubts: Forecast['doubts'] = [];
  for (const spender of spendersOf(plan)) {
    const [amended, [own, certain = false] = []] = [amendmentReasons(looks, spender), doubtOf(spender)];
    const after = spender.kind === 'test' ? plan.tests[spender.index].after : undefined;
    const keeper = doubts.find(({ name }) => after !== undefined && name === `test ${after}`);
    const reasons = [...amended, own, keeper && `It follows ${after} in a fixed order.`].filter(
      (each) => each !== undefined,
    );
    if (reasons.length === 0) continue;
    const name = `${spender.kind} ${spender.id}`;
    doubts.push({ name, reasons, certain: amended.length > 0 || certain || Boolean(keeper?.certain) });
  }
  return {
    held: doubts.some(({ certain }) => certain) ? false : doubts.length > 0 ? null : true,
    reasons: [...new Set(doubts.flatMap(({ reasons }) => reasons))],
    doubts,
  };
}

export const forecastAmendments = (looks: Chosen[]) => forecast(looks, () => undefined);

function doubtIfFinal(plan: Plan, look: number, spender: Spender, { spendingTime, exact }: PooledProgress): Doubt {
  const reason = earlyFinalReason(plan, look, spendingTime);
  if (look === 1) return undefined;
  if (!spendingOf(plan, spender).spendingTime || (exact && spendingTime !== null))
    return reason === undefined ? undefined : [reason, true];
  const short = `under ${100 * NEAR_THE_END}% of the planned spending time`;
  return spendingTime !== null && reason !== undefined
    ? [`After look ${look - 1} had been seen, look ${look} was declared final at ${short}.`, true]
    : [`Pooled data cannot tell whether look ${look} comes at ${short}.`, false];
}

/** `progress` is in the order of `spendersOf`, and `closed` names the tests that have ended already. */
export function forecastFinal(looks: Chosen[], progress: PooledProgress[], closed: string[]): Forecast {
  const { plan } = looks[looks.length - 1];
  return forecast(looks, (spender) => {
    const isTest = spender.kind === 'test';
    if (isTest && closed.includes(plan.tests[spender.index].id)) return undefined;
    return doubtIfFinal(plan, looks.length, spender, progress[(isTest ? 0 : plan.tests.length) + spender.index]);
  });
}
