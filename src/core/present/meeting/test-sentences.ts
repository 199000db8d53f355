import { fixed, series, significant } from '../../base/words.ts';
import { familyOf } from '../../boundaries/families/index.ts';
import { isAfterItsEnd } from '../../boundaries/ledger.ts';
import { allocationOf } from '../../boundaries/split.ts';
import { counted } from '../../data/findings.ts';
import type { TestResult } from '../../look/result.ts';
import { crossingCounts } from '../../look/tests/gates.ts';
import { CAUSES, type Omission } from '../../look/tests/omissions.ts';
import type { Plan, Test } from '../../plan/schema.ts';
import { measureOf, nullValueOf } from '../../plan/statistics.ts';
import { traitsOf } from '../../statistics/index.ts';
import { looksText } from '../common/absent.ts';
import { complementScale, effectOf, effectScale } from '../common/effects.ts';
import { percent, whole } from '../common/format.ts';
import { quotedTest, treatmentName } from '../common/names.ts';
import { rejectionSentence } from './multiplicity.ts';

export const boundaryText = ({ boundary: { sides }, treatments }: Test, { boundary }: Pick<TestResult, 'boundary'>) =>
  (sides === 2 && !treatments && boundary !== null ? '±' : '') + fixed(boundary, 3);

export const crossingsText = ({ crossed, harmCrossed, futilityCrossed, idle }: TestResult) =>
  [crossed && 'yes', harmCrossed && 'harm', futilityCrossed && 'futility'].filter(Boolean).join(', ') ||
  (idle ? 'not tested' : 'no');

function meaningOfCrossing(plan: Plan, test: Test, z: number, { chiSquare }: TestResult): string {
  if (test.treatments)
    return `so the arms differ${chiSquare?.anyBetter === false ? `, with every treatment worse than ${plan.arms.control}` : ''}`;
  if (nullValueOf(test.statistic) !== 0)
    return `with ${treatmentName(plan, test)} ${z > 0 ? 'better' : 'worse'} than the margin`;
  if (test.scores) return `in favour of ${z > 0 ? 'higher' : 'lower'} doses`;
  return `in favour of ${z > 0 ? treatmentName(plan, test) : plan.arms.control}`;
}

/** With a margin, harm has a z of its own. A result that was stored without one judged harm against the margin. */
function harmSentence(plan: Plan, test: Test, now: TestResult): string | false {
  const { harmCrossed, harmBoundary, zAgainstControl: z, boundary } = now;
  const { control } = plan.arms;
  const hasMargin = nullValueOf(test.statistic) !== 0;
  if (!hasMargin || z === undefined || z === null)
    return (
      harmCrossed &&
      `The harm boundary (${fixed(harmBoundary, 3)}) is crossed${hasMargin ? ', by the z against the margin' : ''}.`
    );
  const against = `Against ${control} itself, without the margin, z = ${fixed(z, 3)}`;
  if (harmBoundary !== null)
    return `${against}: the harm boundary (${fixed(harmBoundary, 3)}) is ${harmCrossed ? '' : 'not '}crossed.`;
  return boundary !== null && -z >= boundary && `${against}, which points to harm.`;
}

function earlierCrossings(plan: Plan, test: Test, history: TestResult[]): (string | false)[] {
  const last = isAfterItsEnd(history[history.length - 1]) ? history.findLast(({ idle }) => !idle) : undefined;
  const ending = last && crossingCounts(last) ? last : undefined;
  const before = Map.groupBy(
    history.slice(0, -1).filter((own) => own.crossed && own !== ending),
    crossingCounts,
  );
  const [overruled, gated] = [true, false].map((counts) => before.get(counts)?.map(({ look }) => look));
  return [
    overruled ? `The board went on past a crossing at ${looksText(overruled)}.` : false,
    ending ? `It crossed at look ${ending.look}, the last at which it was made.` : false,
    gated
      ? `It crossed at ${looksText(gated)}, before ${quotedTest(plan, test.after)} had opened its gate; that does not count.`
      : false,
  ];
}

export const byArmText = (arms: Omission['arms']) => arms.map((own) => `${own.arm} ${whole(own.subjects)}`).join(', ');

function omissionSentence({ where }: Test, { randomised = 0, subjects, leftOut = [] }: TestResult): string | false {
  const causes = leftOut.map(
    ({ cause, subjects: count, arms }) => `${whole(count)} ${CAUSES[cause]} (${byArmText(arms)})`,
  );
  return (
    causes.length > 0 &&
    `It uses ${whole(subjects)} of the ${whole(randomised)} randomised subjects${where ? ' in its population' : ''}, and leaves out ${series(causes)}.`
  );
}

const imputationSentence = ({ imputed }: TestResult) =>
  imputed &&
  `It counts ${counted(imputed.subjects, 'subject')} with no value as "${imputed.code}" (${byArmText(imputed.arms)}).`;

function casesSentence(plan: Plan, test: Test, { cases, z }: TestResult): string | false {
  const { split } = traitsOf(test.statistic);
  if (!cases || !split || z === null) return false;
  const { treatment, total, boundary = null, harm = null, futility = null } = cases;
  const limits = [
    boundary !== null && `the boundary is ${whole(boundary)} or fewer`,
    futility !== null && `futility is ${whole(futility)} or more`,
    harm !== null && `harm is ${whole(harm)} or more`,
  ].filter((limit) => limit !== false);
  const allocation = significant(allocationOf(split), 4);
  const allocated = allocation === '1' ? '' : `, which is allocated ${allocation} to 1`;
  const division = `Of ${counted(total, 'case')}, ${whole(treatment)} ${treatment === 1 ? 'is' : 'are'} on ${treatmentName(plan, test)}`;
  return `${division}${allocated}${limits.length > 0 ? `; ${series(limits)}` : ''}.`;
}

function posteriorSentence(plan: Plan, test: Test, { cases, z }: TestResult): string | false {
  const [{ rule }, { split }] = [test.boundary, traitsOf(test.statistic)];
  if (!cases || !split || z === null) return false;
  const chance = familyOf(rule).posteriorChance?.(rule, { ...cases, ...split, treatment: cases.treatment ?? 0 });
  if (chance === undefined) return false;
  const than = nullValueOf(test.statistic) === 0 ? plan.arms.control : 'the margin';
  return `The posterior chance that ${treatmentName(plan, test)} is better than ${than} is ${chance > 0.9999 ? 'above 0.9999' : fixed(chance, 4)}.`;
}

function complementSentence(test: Test, now: TestResult): string | false {
  const [scale, effect, margin] = [
    complementScale(test),
    effectOf(now.estimate, now.naiveInterval),
    nullValueOf(test.statistic),
  ];
  if (!scale || effect === null) return false;
  const interval = now.repeatedInterval.some((limit) => limit !== null)
    ? ` (repeated interval ${scale.interval(now.repeatedInterval)})`
    : '';
  return `The ${scale.name} is ${scale.text(effect)}${interval}${margin === 0 ? '' : `, against a margin of ${scale.text(margin)}`}.`;
}

export function resizeSentence(
  { boundary: { spendingTime: clock } }: Test,
  { resize, final, driftFactor }: TestResult,
): string | false {
  if (!resize || !clock || !('planned' in clock)) return false;
  const total = `${whole(resize.planned)} ${clock.scale}`;
  const set = `Look 1 fell in the ${resize.zone} zone, and set the total at ${total}.`;
  if (final)
    return driftFactor !== undefined && `${set} This z is the weighted one, which keeps the level whatever the size.`;
  const power = `Under the trend, conditional power at ${whole(clock.planned)} ${clock.scale} is ${percent(resize.conditionalPower, 1)}`;
  return `${power}, in the ${resize.zone} zone, so the total ${resize.planned > clock.planned ? 'rises to' : 'stays at'} ${total}.`;
}

/** An arm with no events leaves a ratio with no estimate, just when the arms' own figures matter most. */
function withoutEstimateSentence(
  plan: Plan,
  test: Test,
  { picture, cases, repeatedInterval }: TestResult,
): string | false {
  if (picture?.type !== 'levels' || cases) return false;
  const [scale, names] = [effectScale(test), [treatmentName(plan, test), plan.arms.control]];
  const interval = repeatedInterval.some((limit) => limit !== null)
    ? ` The repeated interval of the ${scale.name} is ${scale.interval(repeatedInterval)}.`
    : '';
  return `Events: ${series(picture.arms.map(({ basis }, arm) => `${basis} on ${names[arm]}`))}.${interval}`;
}

export const BINDING = 'Futility binds: going on gives up the guarantee of the false-positive rate.';

/** At the first crossing of a binding futility boundary. */
export const bindsNow = ({ boundary }: Test, history: TestResult[]) =>
  Boolean(boundary.futility?.binding) &&
  history.findIndex(({ futilityCrossed }) => futilityCrossed) === history.length - 1;

/** Where a test stands at the last of its looks, with no verdict. */
export function testSentence(plan: Plan, test: Test, history: TestResult[]): string {
  const now = history[history.length - 1];
  const { z, chiSquare } = now;
  const scale = effectScale(test);
  const figures = chiSquare
    ? `chi-square = ${fixed(chiSquare.statistic, 2)} against ${fixed(chiSquare.boundary, 2)}, on ${chiSquare.degrees} degrees of freedom`
    : `z = ${fixed(z, 3)} against ${boundaryText(test, now)}`;
  const interval = now.repeatedInterval.every((limit) => limit === null)
    ? ''
    : ` (repeated interval ${scale.interval(now.repeatedInterval)})`;
  const unit = measureOf(test).timed ? ` ${plan.endpoints[test.endpoint].unit}` : '';
  const sentences = [
    z === null || now.boundary === null
      ? `${now.notes.at(-1) ?? ''}${z === null ? '' : ` z = ${fixed(z, 3)}.`}`
      : `The boundary is ${now.crossed ? `crossed, ${meaningOfCrossing(plan, test, z, now)}` : 'not crossed'}: ${figures}.`,
    rejectionSentence(now),
    resizeSentence(test, now),
    casesSentence(plan, test, now),
    posteriorSentence(plan, test, now),
    harmSentence(plan, test, now),
    now.futilityCrossed && `The futility boundary (${fixed(now.futilityBoundary, 3)}) is crossed.`,
    bindsNow(test, history) && BINDING,
    now.level?.held === false && 'Its false-positive rate is not guaranteed.',
    !now.counts &&
      `This test does not count until ${quotedTest(plan, test.after)} has a crossing for benefit that stands.`,
    ...earlierCrossings(plan, test, history),
    complementSentence(test, now),
    now.estimate === null
      ? withoutEstimateSentence(plan, test, now)
      : `The ${scale.name} is ${scale.text(now.estimate, now.repeatedInterval)}${unit}${interval}.`,
    omissionSentence(test, now),
    imputationSentence(now),
    ...(now.cautions ?? []),
  ];
  return sentences.filter(Boolean).join(' ');
}
