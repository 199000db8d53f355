// What a spending rule or a boundary must satisfy, in a plan, a design file or a scenario.
import type { Boundary, Spending } from '../boundaries/boundary.ts';
import { type AnyRule, familyOf, isSpending, spendsByTime, writtenIn } from '../boundaries/families/index.ts';
import type { Problems } from '../keys/problems.ts';

/** `prefix` is empty or ends in a dot. */
export function* ruleProblems(
  prefix: string,
  total: number,
  rule: AnyRule,
  looks: number,
  hasClock: boolean,
): Problems {
  const role = prefix.endsWith('harm.') ? 'harm' : prefix.endsWith('futility.') ? 'futility' : 'efficacy';
  for (const { key, message } of familyOf(rule).problems?.(rule, total, looks, role) ?? [])
    yield { key: `${prefix}rule.${key}`, message };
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
  if (alpha === 0) yield { key: `${prefix}alpha`, message: 'is required, and must be above 0' };
  yield* ruleProblems(prefix, alpha || 1, rule, looks, hasClock);
  if (harm && sides === 2)
    yield { key: `${prefix}harm`, message: 'is for a one-sided test; a two-sided boundary already covers harm' };
  if (harm) yield* ruleProblems(`${prefix}harm.`, harm.alpha, harm.rule, looks, hasClock);
  if (!futility) return;
  const byPower = familyOf(futility.rule).byPower !== undefined;
  if (!byPower && !writtenIn(futility.rule) && futility.beta === undefined)
    yield { key: `${prefix}futility.beta`, message: 'is required' };
  if (futility.binding && (sides === 2 || byPower)) {
    yield { key: `${prefix}futility.binding`, message: 'is only for a one-sided test, and not for conditional power' };
  }
  yield* ruleProblems(`${prefix}futility.`, futility.beta ?? 1, futility.rule, looks, true);
}

/** A case split takes only the rules that have an exact form, and nothing else takes a rule on counts. */
export function* exactnessProblems(prefix: string, boundary: Omit<Boundary, 'spendingTime'>, split: boolean): Problems {
  const { rule, sides, harm, futility, afterOverrule } = boundary;
  const onCounts = familyOf(rule).mostCases !== undefined;
  const problem = (key: string, message: string) => ({ key: prefix + key, message });
  if (harm && familyOf(harm.rule).mostCases) yield problem('harm.rule.family', 'is a rule for efficacy alone');
  else if (split && harm && !isSpending(harm.rule))
    yield problem('harm.rule.family', 'must be a spending family for a case split, whose z is not normal');
  if (!split) {
    if (onCounts) yield problem('rule.family', "is only for a plan's test of the case split");
    return;
  }
  if (sides === 2) yield problem('sides', 'must be 1 for a case split; give it a "harm" boundary for the other side');
  if (!onCounts && !isSpending(rule))
    yield problem('rule.family', 'must be a spending family or "posterior" for a case split, whose z is not normal');
  if (futility && !isSpending(futility.rule) && !familyOf(futility.rule).leastPower)
    yield problem('futility.rule.family', 'must be a spending family or "conditional-power" for a case split');
  if (onCounts && afterOverrule === 'retrieve')
    yield problem('afterOverrule', `cannot be "retrieve": the "${rule.family}" rule has no alpha to hand back`);
}
