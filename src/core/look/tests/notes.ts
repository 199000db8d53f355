// What a reader must be told of a test: how its rules applied, and why a figure seems to disagree with its decision.
import { series } from '../../base/words.ts';
import { isSpending, spendsByTime } from '../../boundaries/families/index.ts';
import { isAfterItsEnd } from '../../boundaries/ledger.ts';
import type { Judged } from '../../boundaries/monitor.ts';
import { cumulativeAlpha } from '../../boundaries/spending.ts';
import type { Interval } from '../../inference/interval.ts';
import type { Test } from '../../plan/schema.ts';
import { nullValueOf } from '../../plan/statistics.ts';
import { traitsOf } from '../../statistics/index.ts';
import type { TestResult } from '../result.ts';
import { crossingCounts } from './gates.ts';

type Counted = Judged & Pick<TestResult, 'counts'>;

const said = (notes: unknown[]) => notes.filter((note) => typeof note === 'string');

/** +1 if the interval lies wholly above the value, −1 if below, and otherwise 0. */
const sideOf = ([lower, upper]: Interval, value: number) =>
  lower !== null && lower > value ? 1 : upper !== null && upper < value ? -1 : 0;

const nullName = ({ statistic }: Test) => (nullValueOf(statistic) === 0 ? 'no difference' : 'the margin');

export const overspends = (spent: number, alpha: number) => spent > alpha * (1 + 1e-6);

const otherBasis = ({ statistic }: Test) =>
  traitsOf(statistic).split
    ? "it rests on the arms' times at risk, and the test on their planned allocation"
    : "it rests on the estimate's standard error, which is not the one in z";

function wholeLevelText({ wholeLevel, final }: TestResult): string {
  const at = `${series(wholeLevel?.cases.map(String) ?? [])} cases`;
  return `With looks at ${at}${final ? '' : ', as now foreseen'}, the rule's whole false-positive rate is ${wholeLevel?.level.toPrecision(3)}`;
}

export const levelCautions = ({ boundary: { alpha } }: Test, now: TestResult): string[] =>
  overspends(now.wholeLevel?.level ?? 0, alpha) ? [`${wholeLevelText(now)}, above the planned ${alpha}.`] : [];

/** Beta is spent at the information observed, which a risk difference with few events puts far above the design's. */
export const futilityCautions = ({ boundary: { futility } }: Test, now: TestResult): string[] =>
  said([
    now.futilityCrossed &&
      futility?.beta !== undefined &&
      !now.cases &&
      now.futilityBoundary === now.boundary &&
      "The futility boundary has met the efficacy boundary, as it does when information is well above the design's. To cross it may then mean only that efficacy is not yet shown.",
  ]);

export function ruleNotes(test: Test, now: TestResult, history: TestResult[], noStatistic?: string): string[] {
  const { alpha, sides, rule, futility, harm, afterOverrule } = test.boundary;
  const previous = history.at(-1);
  const wentOnPast = isAfterItsEnd(now) ? undefined : previous;
  const others = now.harmBoundary !== null || now.futilityBoundary !== null;
  const counted = now.events === null || traitsOf(test.statistic).binary ? 'amounts of data' : 'numbers of events';
  return said([
    now.correlatedBy === 'size' &&
      !traitsOf(test.statistic).bySize &&
      previous?.correlatedBy !== 'size' &&
      `Estimated information has failed to grow with the data. From this look on, the correlations between looks come from their ${counted}; earlier boundaries stand.`,
    now.boundary !== null &&
      isSpending(rule) &&
      spendsByTime(rule) &&
      now.alphaSpent > cumulativeAlpha({ alpha, rule }, sides, now) * (1 + 1e-6) &&
      'The rule gives this look no new share of alpha. It keeps a boundary at the cost of later looks.',
    now.withdrawn &&
      `Cases of earlier looks have been withdrawn (${series(now.withdrawn.flatMap((count, index) => (count > 0 ? [`${count} of look ${index + 1}`] : [])))}). Earlier boundaries stand, and new ones allow for those cases in either arm, so the alpha spent is an upper bound.`,
    now.wholeLevel && !overspends(now.wholeLevel.level, alpha) && `${wholeLevelText(now)}.`,
    afterOverrule === 'retrieve' &&
      wentOnPast?.crossed &&
      !wentOnPast.final &&
      'The trial went on past the last crossing, so the alpha spent up to it has been retrieved.',
    futility?.binding &&
      wentOnPast?.futilityCrossed &&
      'A binding futility boundary was overruled. It no longer binds, and the false-positive rate may exceed alpha.',
    overspends(now.alphaSpent, alpha) &&
      !now.wholeLevel &&
      `With this information the boundaries attain a level of ${now.alphaSpent.toPrecision(3)}, above the planned ${alpha}.`,
    harm &&
      overspends(now.harmAlphaSpent, harm.alpha) &&
      `The harm boundary is kept, though it now attains a level of ${now.harmAlphaSpent.toPrecision(3)}, above its planned ${harm.alpha}.`,
    now.final &&
      !now.idle &&
      !now.wholeLevel &&
      now.alphaSpent > 0 &&
      now.alphaSpent < alpha * (1 - 1e-3) &&
      `The test ends at a level of ${now.alphaSpent.toPrecision(3)}, below the planned ${alpha}; read its p-value against that.`,
    now.closed && !now.final && now.boundary !== null && 'The test has reached its end and is closed.',
    // The summary takes this one from the end of the list.
    now.reason !== null &&
      `${now.idle ?? noStatistic ?? now.reason} The test has no ${others ? 'efficacy ' : ''}boundary here and spends nothing${others ? ' on one' : ''}.`,
  ]);
}

/** `direction` is +1 if a larger estimate is better. */
export function intervalCautions(test: Test, direction: number, now: TestResult): string[] {
  const { repeatedInterval: interval, repeatedMultiple: multiple, boundary, crossed, harmCrossed, z } = now;
  if (z === null || interval.includes(null)) return [];
  const side = direction * sideOf(interval, nullValueOf(test.statistic));
  const decided = crossed ? Math.sign(z) : 0;
  const unguarded = test.boundary.sides === 1 && side < 0;
  const lowered = boundary !== null && (multiple ?? 0) > boundary && Math.abs(z) < (multiple ?? 0);
  const cause =
    crossed && lowered
      ? `it uses the boundary ${multiple?.toFixed(3)}, which neither futility nor retrieval has lowered`
      : otherBasis(test);
  return said([
    side !== decided &&
      !unguarded &&
      `The repeated interval ${side === 0 ? 'contains' : 'excludes'} ${nullName(test)} although the boundary is ${crossed ? '' : 'not '}crossed, because ${cause}. The boundary decides.`,
    unguarded &&
      !harmCrossed &&
      `The repeated interval lies wholly on the worse side of ${nullName(test)}; the test is one-sided, and ${now.harmBoundary === null ? 'has no harm boundary here' : 'its harm boundary has an alpha and a rule of its own'}.`,
    harmCrossed &&
      direction * sideOf(interval, 0) >= 0 &&
      "The repeated interval does not show the harm, because it has the efficacy boundary's alpha and not the harm boundary's.",
  ]);
}

/** For the figures after stopping. `passedOver` if a graph does not look back to their look. */
export function inferenceNotes(
  test: Test,
  inference: NonNullable<TestResult['inference']>,
  looks: Counted[],
  passedOver = false,
): string[] {
  const { alpha, sides } = test.boundary;
  const [stop, last] = [looks[inference.look - 1], looks[looks.length - 1]];
  if (passedOver && stop.crossed)
    return [
      `The stagewise figures are those of look ${stop.look}, whose z reaches the boundary of the present level. That rejects nothing, because the graph does not look back.`,
    ];
  const [rejected, small] = [crossingCounts(stop), inference.pValue <= alpha];
  const side = sideOf(inference.interval, nullValueOf(test.statistic));
  const atOwnLevel = Math.abs(alpha / sides - 0.025) < 1e-9;
  const whyNot = stop.counts
    ? 'no boundary is crossed: the test ended with alpha unspent, which the stagewise ordering gives to its last look'
    : `the test did not count at that look, since ${test.after} had not opened its gate`;
  return said([
    stop !== last &&
      (rejected
        ? `The stagewise figures are those of look ${stop.look}, whose crossing stands; they leave out all later data.`
        : `The stagewise figures are those of look ${stop.look}, the last at which the test was made.`),
    small && !rejected && `The stagewise p-value is within alpha, but nothing is rejected, because ${whyNot}.`,
    !small &&
      rejected &&
      `The stagewise p-value is above alpha although the boundary is crossed, because the boundaries attain more than alpha.`,
    !inference.interval.includes(null) &&
      (side !== 0) !== small &&
      !(sides === 1 && inference.pValue > 0.5) &&
      `The stagewise interval ${side === 0 ? 'contains' : 'excludes'} ${nullName(test)} although the p-value is ${small ? 'within' : 'above'} alpha, because ${atOwnLevel ? otherBasis(test) : "it is at 95%, which is not the test's level"}.`,
  ]);
}
