// Choices made after a comparison was seen, any of which could have chosen the result. None of this rests on a
// result, so it can be said before a look.
import { differ } from '../../base/differences.ts';
import { series } from '../../base/words.ts';
import type { Boundary } from '../../boundaries/boundary.ts';
import { type AnyRule, familyOf, isTiedToPlannedLooks, writtenIn } from '../../boundaries/families/index.ts';
import { independentIncrements } from '../../boundaries/recursion.ts';
import { indices } from '../../numerics/arrays.ts';
import { componentsOf, plannedDomain } from '../../plan/components.ts';
import { isInGraph } from '../../plan/graph.ts';
import type { Band, Plan } from '../../plan/schema.ts';
import { endpointsOfTest } from '../../plan/statistics.ts';
import { guidelineTests, keeperOfTime, turnOf } from '../../plan/turns.ts';
import type { Sitting } from '../result.ts';
import { rulesOf } from '../../plan/test-rules.ts';

/** A test or a band, by its place in the plan, which no amendment changes after a look. */
export interface Spender {
  kind: 'test' | 'band';
  index: number;
}

export type Chosen = Pick<Sitting, 'plan' | 'remapped' | 'takenOn'> & { cutoff?: string };

/** A final look with this share of its spending time is taken as the planned end. */
export const NEAR_THE_END = 0.9;

type Spending = Pick<Boundary, 'alpha' | 'rule' | 'spendingTime'>;

/** With the clock that it borrows, if it does. */
export function spendingOf(plan: Plan, { kind, index }: Spender): Spending {
  if (kind === 'band') return plan.bands[index];
  const test = plan.tests[index];
  return { ...test.boundary, spendingTime: keeperOfTime(plan, test).boundary.spendingTime };
}

/** Those that its boundaries rest on. */
export function endpointsOf(plan: Plan, { kind, index }: Spender): string[] {
  if (kind === 'band') return componentsOf(plan, plan.bands[index]).map(({ endpoint }) => endpoint);
  const test = plan.tests[index];
  return [...endpointsOfTest(test), ...endpointsOfTest(keeperOfTime(plan, test))];
}

export const spendersOf = (plan: Plan): (Spender & { id: string })[] => [
  ...plan.tests.map(({ id }, index) => ({ kind: 'test' as const, index, id })),
  ...plan.bands.map(({ id }, index) => ({ kind: 'band' as const, index, id })),
];

const countsLooks = (rule?: AnyRule) =>
  rule !== undefined && (isTiedToPlannedLooks(rule) || familyOf(rule).atEqualSteps);

/** All of the design that a binding futility boundary rests on. */
function bindingDesign(plan: Plan, index: number) {
  const test = plan.tests[index];
  const { futility } = test.boundary;
  if (!futility?.binding) return undefined;
  if (writtenIn(futility.rule)) return futility.rule;
  const { betaDrift, design } = rulesOf(plan, test, independentIncrements, 1);
  const clock = test.boundary.spendingTime ? undefined : test.design?.information.at(-1);
  return { drift: betaDrift ?? design?.drift, clock };
}

function domainsToCome(plan: Plan, band: Band, taken: number, looks: number) {
  return componentsOf(plan, band).map((component) => [
    ...indices(Math.max(1, looks - taken)).map((ahead) => plannedDomain(component, taken + ahead + 1, false)),
    plannedDomain(component, looks, true),
  ]);
}

/** Each as the subject of "was amended". */
function amended(before: Plan, after: Plan, spender: Spender, taken: number): string[] {
  const { kind, index } = spender;
  const changed = (part: (plan: Plan) => unknown) => differ(part(before), part(after));
  const spending = (plan: Plan) => spendingOf(plan, spender);
  const { rule, spendingTime } = spending(before);
  const { harm, futility } = kind === 'test' ? before.tests[index].boundary : { harm: undefined, futility: undefined };
  const looksMatter =
    !spendingTime ||
    (kind === 'test' && before.tests[index].looks !== undefined) ||
    [rule, harm?.rule, futility?.binding ? futility.rule : undefined].some(countsLooks);
  const looks = Math.max(before.plannedLooks, after.plannedLooks);
  const spent = [
    changed((plan) => spending(plan).alpha) && 'alpha',
    changed((plan) => spending(plan).rule) && 'the rule for spending alpha',
    changed((plan) => [spending(plan).spendingTime, kind === 'test' && plan.tests[index].boundary.spendingTime]) &&
      'the planned total that alpha is spent by',
    looksMatter && changed((plan) => plan.plannedLooks) && 'the number of looks',
  ];
  const own =
    kind === 'test'
      ? [
          changed((plan) => plan.tests[index].boundary.harm) && 'the harm boundary',
          changed((plan) => plan.tests[index].looks) && 'the list of its looks',
          changed((plan) => plan.tests[index].resize) && 'the rule for resizing',
          isInGraph(before, before.tests[index]) && changed((plan) => plan.graph) && 'the graph',
          [before, after].some((plan) => guidelineTests(plan).includes(plan.tests[index].id)) &&
            changed((plan) => plan.stopWhen) &&
            'the guideline for stopping',
          !spent.some(Boolean) &&
            changed((plan) => bindingDesign(plan, index)) &&
            'the design that sets the binding futility boundary',
        ]
      : [changed((plan) => domainsToCome(plan, plan.bands[index], taken, looks)) && 'the domain'];
  return [...spent, ...own].filter((what) => typeof what === 'string');
}

/** Alpha is spent by the calendar up to the cut-off, so a cut-off in the future spends it early. */
export const runsAhead = ({ plan, cutoff = '', takenOn }: Chosen, spender: Spender) =>
  spendingOf(plan, spender).spendingTime?.scale === 'calendar' && takenOn !== undefined && cutoff > takenOn;

/** For every amendment between these looks, and every cut-off that ran ahead. */
export function choiceReasons(looks: Chosen[], spender: Spender): string[] {
  return looks.slice(1).flatMap((look, previous) => {
    const { plan, remapped = [] } = look;
    const seen = `After look ${previous + 1} had been seen,`;
    const data = endpointsOf(plan, spender).some((endpoint) => remapped.includes(endpoint));
    return [
      ...amended(looks[previous].plan, plan, spender, previous + 1).map((what) => `${seen} ${what} was amended.`),
      ...(data
        ? [
            `${seen} the plan was amended to read other data: it no longer reproduces the earlier looks, or what the old plan reads from the next.`,
          ]
        : []),
      ...(runsAhead(look, spender)
        ? [`${seen} look ${previous + 2} was cut at a date still to come, and so spent alpha ahead of the calendar.`]
        : []),
    ];
  });
}

/** `spendingTime` is null where the plan has no scale for it. */
export function earlyFinalReason(plan: Plan, look: number, spendingTime: number | null): string | undefined {
  const early = spendingTime === null ? look < plan.plannedLooks : spendingTime < NEAR_THE_END;
  if (look === 1 || !early) return undefined;
  const where =
    spendingTime === null
      ? `though ${plan.plannedLooks} looks were planned`
      : `at ${Math.min(89, Math.round(100 * spendingTime))}% of the planned spending time`;
  return `After look ${look - 1} had been seen, look ${look} was declared final, ${where}.`;
}

/**
 * How a look can end a test too early: by being `declared` the trial's last, or by being the test's `own` last. The
 * weighted statistic holds its level at any size, and a borrowed clock is not meant to reach its end.
 */
export function endingOf(
  plan: Plan,
  { kind, index }: Spender,
  look: number,
  final: boolean,
): 'declared' | 'own' | undefined {
  if (kind === 'band') return final ? 'declared' : undefined;
  const test = plan.tests[index];
  const asInterim = turnOf(plan, test, look, false);
  if (test.resize || (asInterim.final && asInterim.idle)) return undefined;
  if (!asInterim.final) return final ? 'declared' : undefined;
  return test.boundary.spendingTime && keeperOfTime(plan, test) === test ? 'own' : undefined;
}

export function earlyEndReason(
  plan: Plan,
  spender: Spender,
  look: number,
  final: boolean,
  spendingTime: number | null,
) {
  const ending = endingOf(plan, spender, look, final);
  const reason = ending && earlyFinalReason(plan, look, spendingTime);
  return ending === 'own' ? reason?.replace('was declared final,', "was taken as the test's last,") : reason;
}

/** The endpoints that two plans read differently. */
export function remappedEndpoints(before: Plan, after: Plan): string[] {
  const mapping = ({ reading, tables = {}, subjects, endpoints }: Plan, id: string) => ({
    reading,
    tables: Object.entries(tables)
      .map(([name, { file, id, recode }]) => ({ name, file, id, recode }))
      .filter(({ file, id, recode }) => file ?? id ?? recode),
    subjects,
    endpoint: { ...endpoints[id], label: undefined, importance: undefined, landmarks: undefined },
  });
  return Object.keys(before.endpoints).filter((id) => differ(mapping(before, id), mapping(after, id)));
}

export const sharesAlphaWith = (ids: string[]) =>
  `The graph shares its alpha with ${series(ids)}, whose false-positive rate is not guaranteed.`;
