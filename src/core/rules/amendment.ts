// What an amendment may change: only the future, and never alpha upward.
import { differ, type Difference, differences, isUnder } from '../base/differences.ts';
import { badInput, refusal } from '../base/errors.ts';
import { type BoundaryRule, familyOf, writtenIn } from '../boundaries/families/index.ts';
import { ENDPOINT_KINDS } from '../endpoints/index.ts';
import { formOf, type KeyForm } from '../keys/form.ts';
import { indices, sum } from '../numerics/arrays.ts';
import { componentsOf, plannedDomain } from '../plan/components.ts';
import { isInGraph } from '../plan/graph.ts';
import type { Plan, Test } from '../plan/schema.ts';
import { familyAlpha } from '../plan/statistics.ts';
import { turnOf } from '../plan/turns.ts';
import type { Standing } from './sequence.ts';

const under = (prefix: string, keys: string) => keys.split(' ').map((key) => `${prefix}.${key}`);

const mappingKeys = (prefix: string, forms: KeyForm[]): string[] =>
  forms.flatMap(({ key, mapping, items = [] }) =>
    mapping ? `${prefix}.${key}` : mappingKeys(`${prefix}.${key}.*`, items),
  );

/** Once a look exists. look/level/choices.ts says which of these changes cost the level. */
const OPEN_AFTER_A_LOOK = [
  // What is described.
  ...'$schema trial.title arms.labels baseline categorical safety disposition openReport endpoints.*.label tests.*.subgroups'.split(
    ' ',
  ),
  ...'laboratory vitals sites screening deviations report endpoints.*.importance endpoints.*.landmarks tests.*.label'.split(
    ' ',
  ),
  // Where the data are found.
  'reading',
  'tables',
  ...under('subjects', 'table id arm entry join'),
  ...ENDPOINT_KINDS.flatMap(({ keys }) => mappingKeys('endpoints.*', formOf(keys))),
  // What is foreseen, and how the rest of the alpha is spread.
  ...'plannedLooks schedule graph stopWhen tests.*.design tests.*.looks tests.*.resize'.split(' '),
  ...under('tests.*.boundary', 'alpha rule spendingTime harm.alpha harm.rule'),
  ...under('bands.*', 'alpha rule spendingTime replicates domains components.*.domains'),
];

interface Spender {
  name: string;
  alpha: number;
  rule: BoundaryRule;
  spent: number;
}

function spendersOf(plan: Plan, { looks }: Standing): Spender[] {
  const last = looks.at(-1)?.result;
  return [
    ...plan.tests.flatMap(({ id, boundary }) => {
      const result = last?.tests.find((test) => test.id === id);
      const harm = boundary.harm
        ? [{ name: `the harm boundary of "${id}"`, ...boundary.harm, spent: result?.harmAlphaSpent ?? 0 }]
        : [];
      const alpha = boundary.alpha || (plan.graph?.alpha ?? 0);
      return [{ name: `test "${id}"`, ...boundary, alpha, spent: result?.alphaSpent ?? 0 }, ...harm];
    }),
    ...plan.bands.map((band) => ({
      name: `band "${band.id}"`,
      ...band,
      spent: last?.bands.find(({ id }) => id === band.id)?.alphaSpent ?? 0,
    })),
  ];
}

function* alphaFaults(before: Plan, after: Plan, standing: Standing): Generator<string> {
  const taken = standing.looks.length;
  const totals = (plan: Plan) => [familyAlpha(plan), sum(plan.bands.map(({ alpha }) => alpha))];
  if (totals(after).some((total, index) => total > totals(before)[index] * (1 + 1e-9)))
    yield 'it raises the total alpha';
  const earlier = spendersOf(before, standing);
  for (const { name, alpha, rule, spent } of spendersOf(after, standing)) {
    const old = earlier.find((other) => other.name === name);
    if (!old) continue;
    if (alpha > old.alpha) yield `it raises the alpha of ${name}`;
    if (alpha < old.alpha && alpha < spent) yield `${name} has already spent more than ${alpha}`;
    const changed = differ(old.rule, rule) || alpha !== old.alpha || before.plannedLooks !== after.plannedLooks;
    if (taken > 0 && changed && familyOf(rule).endsOnAValue?.(rule))
      yield `the fixed values of ${name} would no longer hold its level; change it to a spending function`;
    const [was, is] = [old.rule, rule].map((own) => familyOf(own).shares?.(own).slice(0, taken));
    if (was && is && differ(was, is)) {
      yield `it changes the share of ${name} at a look that has been taken`;
    }
  }
}

function* pastFaults(before: Plan, after: Plan, changes: Difference[], taken: number): Generator<string> {
  // Of a futility rule, only values that are written out may change.
  const isWritten = ({ path }: Difference) =>
    isUnder(path, 'tests.*.boundary.futility.rule.values') &&
    writtenIn(before.tests[Number(path[1])].boundary.futility?.rule);
  const fixed = changes.filter(
    (change) => !OPEN_AFTER_A_LOOK.some((pattern) => isUnder(change.path, pattern)) && !isWritten(change),
  );
  for (const { key } of fixed) yield `${key} is fixed once a look has been taken`;
  if (after.plannedLooks <= taken) yield `it plans no look after the ${taken} taken`;
  if (fixed.length > 0) return;
  for (const [index, test] of after.tests.entries()) {
    const was = before.tests[index];
    if (isInGraph(before, was) !== isInGraph(after, test)) yield `it moves test "${test.id}" into or out of the graph`;
    const made = (plan: Plan, own: Test) => indices(taken).map((look) => turnOf(plan, own, look + 1, false));
    if (differ(made(before, was), made(after, test)))
      yield `it changes whether test "${test.id}" was made, or ended, at a look that has been taken`;
    const [old, written] = [was, test].map(({ boundary: { rule, harm, futility } }) =>
      [rule, harm?.rule, futility?.rule].map((own) => writtenIn(own)?.values.slice(0, taken)),
    );
    if (old.some((values, role) => values && written[role] && differ(values, written[role])))
      yield `it changes a stated value of test "${test.id}" at a look that has been taken`;
  }
  const pastDomains = (plan: Plan, band: number) =>
    componentsOf(plan, plan.bands[band]).map((component) =>
      indices(taken).map((look) => plannedDomain(component, look + 1, false)),
    );
  for (const [index, { id }] of after.bands.entries()) {
    if (differ(pastDomains(before, index), pastDomains(after, index)))
      yield `it changes the domain of band "${id}" at a look that has been taken`;
  }
}

/** The old and new value of every key that changes, if the rules allow them all. */
export function checkAmendment(standing: Standing, after: Plan): Difference[] {
  const { plan: before, looks } = standing;
  const changes = differences(before, after);
  if (changes.length === 0) throw badInput('The new plan does not differ from the one in force.');
  const seeds = before.bands.map(({ seed }) => seed);
  const faults = [
    ...(before.trial.id === after.trial.id ? [] : ["it changes the trial's id"]),
    ...(after.bands.every(
      ({ id, seed }) =>
        seed === (before.bands.find((band) => band.id === id)?.seed ?? (seeds.includes(seed) ? seed : NaN)),
    )
      ? []
      : ['it brings a new seed']),
    ...alphaFaults(before, after, standing),
    ...(looks.length > 0 ? pastFaults(before, after, changes, looks.length) : []),
  ];
  if (faults.length === 0) return changes;
  throw refusal(
    `An amendment can change only the future and cannot raise alpha, but ${faults.join('; ')}.`,
    'Leave those parts as they are.',
  );
}
