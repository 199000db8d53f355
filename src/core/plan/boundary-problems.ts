// What a spending rule or a boundary must satisfy, in a plan, a design file or a scenario.
import { sum } from '../numerics/arrays.ts';
import type { Boundary, BoundaryRule, Futility, Spending } from './schema.ts';

export interface Problem {
  key: string;
  message: string;
}
export type Problems = Generator<Problem>;

export const keyOf = (path: PropertyKey[]) =>
  path.map((part, index) => (typeof part === 'number' ? `[${part}]` : `${index ? '.' : ''}${String(part)}`)).join('');

export const quoted = (names: string[]) => names.map((name) => `"${name}"`).join(', ');
export const increasing = (values: number[]) =>
  values.every((value, index) => index === 0 || value > values[index - 1]);

const BY_TIME = ['obrien-fleming', 'obrien-fleming-total', 'pocock', 'power', 'hwang-shih-decani'];
const BY_LOOK = ['per-look', 'classical-pocock', 'classical-obrien-fleming', 'wang-tsiatis'];

export const spendsByTime = ({ family }: { family: string }) => BY_TIME.includes(family);

/** Such a rule has a share or a value for each planned look, and none for an extra one. */
export const isTiedToPlannedLooks = ({ family }: { family: string }) => BY_LOOK.includes(family);

/** `prefix` is empty or ends in a dot. */
export function* ruleProblems(
  prefix: string,
  total: number,
  rule: BoundaryRule | Futility['rule'],
  looks: number,
  hasClock: boolean,
): Problems {
  if (rule.family === 'per-look') {
    const spent = sum(rule.values);
    if (spent > total * (1 + 1e-9)) {
      yield {
        key: `${prefix}rule.values`,
        message: `add up to ${Number(spent.toPrecision(10))}, which is more than the total of ${total}`,
      };
    }
    if (rule.values.length !== looks)
      yield { key: `${prefix}rule.values`, message: `needs one value for each of the ${looks} planned looks` };
  }
  if (rule.family === 'haybittle-peto' && (rule.leastInformation ?? 0) >= (rule.greatestInformation ?? Infinity)) {
    yield { key: `${prefix}rule.leastInformation`, message: 'must be below the greatest' };
  }
  if (spendsByTime(rule) && !hasClock) {
    yield {
      key: `${prefix.replace(/harm\.$/, '')}spendingTime`,
      message: `is required by the "${rule.family}" family`,
    };
  }
}

export function* clockProblems(prefix: string, clock: Spending['spendingTime']): Problems {
  if (clock?.scale === 'calendar' && clock.end <= clock.start)
    yield { key: `${prefix}spendingTime.end`, message: 'must be after the start' };
}

export function* boundaryProblems(
  prefix: string,
  boundary: Omit<Boundary, 'spendingTime'>,
  looks: number,
  hasClock: boolean,
): Problems {
  const { alpha, rule, sides, futility, harm } = boundary;
  yield* ruleProblems(prefix, alpha, rule, looks, hasClock);
  if (harm && sides === 2)
    yield { key: `${prefix}harm`, message: 'is for a one-sided test; a two-sided boundary already covers harm' };
  if (harm) yield* ruleProblems(`${prefix}harm.`, harm.alpha, harm.rule, looks, hasClock);
  if (!futility) return;
  const byPower = futility.rule.family === 'conditional-power';
  if (!byPower && futility.beta === undefined) yield { key: `${prefix}futility.beta`, message: 'is required' };
  if (futility.binding && (sides === 2 || byPower)) {
    yield { key: `${prefix}futility.binding`, message: 'is only for a one-sided test, and not for conditional power' };
  }
  yield* ruleProblems(`${prefix}futility.`, futility.beta ?? 1, futility.rule, looks, true);
}
