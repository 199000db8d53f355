// A test at one look: its statistic, its boundaries, and what follows from them.
import { horizonOf } from '../../boundaries/horizon.ts';
import type { Stage } from '../../boundaries/law.ts';
import { atLevel, judge, judgeAll, type Judged, placed, type Rules, stagesToCome } from '../../boundaries/monitor.ts';
import { conditionalPower, powersAt } from '../../boundaries/power.ts';
import { independentIncrements } from '../../boundaries/recursion.ts';
import { chiSquareOf } from '../../boundaries/simulated-laws.ts';
import { gatesToCome, isSplit, splitPowers } from '../../boundaries/split.ts';
import { figureOf, whyAbsent } from '../../inference/absent.ts';
import { repeatedPValue } from '../../inference/repeated-p.ts';
import { stagewise } from '../../inference/stagewise.ts';
import { normalTail } from '../../numerics/distributions.ts';
import { withAlpha } from '../../plan/graph.ts';
import type { Test } from '../../plan/schema.ts';
import { directionOf } from '../../plan/statistics.ts';
import { type Comparison, sizeOf } from '../../statistics/comparison.ts';
import type { LookInput, TestResult } from '../result.ts';
import { wholeLevelOf } from './cases.ts';
import { compareArms } from './compare.ts';
import { crossingCounts } from './gates.ts';
import type { Hypothesis } from './graph.ts';
import { clipperOf, intervalAround, repeatedMultiple } from './intervals.ts';
import { futilityCautions, inferenceNotes, intervalCautions, levelCautions, ruleNotes } from './notes.ts';
import { omissionsOf } from './omissions.ts';
import { type Position, positionOf } from './position.ts';
import { type Outlook, resizedOutlook, withWeighting } from './resizing.ts';
import { smallSampleCautions } from './small-samples.ts';
import { subgroupsOf } from './subgroups.ts';

type Estimated = Judged & Pick<TestResult, 'estimate' | 'standardError' | 'counts'>;

export function powerOf(
  rules: Rules,
  looks: Judged[],
  toCome?: Stage[],
): NonNullable<TestResult['conditionalPower']> | string {
  const { z, information, final, closed, cases } = looks[looks.length - 1];
  if (z === null) return 'the test has no statistic';
  if (final || (closed && rules.boundary.afterOverrule === 'keep')) return 'the test has ended';
  if (!rules.design) return 'the plan gives this test no design';
  if (rules.boundary.alpha === 0) return 'the graph gives it no alpha yet';
  const spent = 'the test has reached its planned end, or has no alpha left';
  if (isSplit(rules) && cases) {
    const gates = gatesToCome(rules, looks, judgeAll);
    return gates.some(({ low }) => low >= 0) ? splitPowers(rules, cases.treatment ?? 0, cases.total, gates) : spent;
  }
  const remaining = toCome ?? stagesToCome(rules, looks);
  if (remaining.length === 0) return spent;
  const position = { z, information };
  return { design: conditionalPower(position, remaining, rules.design.drift), ...powersAt(position, remaining) };
}

/** Moves the fit's own estimate by as many standard errors as the stopping rule moves z, so a first look is the fixed-sample answer. */
function inferenceOf(
  test: Test,
  direction: number,
  rules: Rules,
  looks: Estimated[],
  fitAt: (look: number) => Comparison,
  passedOver: (look: number) => boolean,
) {
  const rejects = ({ look }: Judged) => crossingCounts(looks[look - 1]);
  const found = stagewise(rules, looks, { estimates: !test.treatments, rejects });
  if (typeof found === 'string') return found;
  const { z, information, estimate, standardError, driftFactor = Math.sqrt(information) } = looks[found.look - 1];
  const fit = fitAt(found.look);
  const clip = clipperOf(test, fit);
  function effect(drift: number | null): number | null {
    if (drift === null || z === null) return null;
    if (rules.split && fit.split)
      return Math.log(rules.split.chance / (1 - rules.split.chance)) - drift - fit.split.offset;
    const shift = direction * (drift * driftFactor - z);
    if (fit.interval) return clip(fit.interval(Math.abs(shift))[shift < 0 ? 0 : 1]);
    return estimate === null || standardError === null ? null : clip(estimate + shift * standardError);
  }
  const [low, high] = found.interval.map(effect);
  const inference: NonNullable<TestResult['inference']> = {
    ...found,
    estimate: effect(found.estimate),
    interval: direction > 0 ? [low, high] : [high, low],
  };
  return { ...inference, notes: inferenceNotes(test, inference, looks, passedOver(found.look)) };
}

function whyNoInterval(
  test: Test,
  { z, estimate, standardError, interval }: Comparison,
  multiple: number | null,
  { idle }: Judged,
): string | null {
  if (test.treatments) return 'a test of several treatments has no single estimate';
  if (idle) return 'the test is not made at that look';
  if (z === null) return 'the test has no statistic';
  if (estimate === null && !interval) return 'the estimate is not finite';
  if (standardError === null && !interval)
    return 'the estimate has no standard error, as when an arm has no events or its values do not vary';
  return multiple === null ? 'the rule has no alpha to give it at that look' : null;
}

function correlationOf(rules: Rules, looks: Judged[]): TestResult['correlatedBy'] {
  if (rules.split) return 'exact';
  return rules.law.byInfluence ? 'influence' : placed(rules, looks).bySize ? 'size' : 'information';
}

function nominalPValueOf({ z, cases }: Judged, sides: number): number | null {
  if (z === null) return null;
  return cases && cases.treatment === cases.total ? 1 : sides * normalTail(sides === 2 ? Math.abs(z) : z);
}

/** In a graph, the earlier looks' efficacy boundaries are those of the level that the test has now. */
function inGraph(position: Position, { alpha }: Hypothesis): Position {
  const { history, rules, planned } = position;
  const again = atLevel(
    rules,
    alpha,
    history,
    planned.map(({ rule }) => rule),
  );
  return {
    ...position,
    rules: { ...rules, boundary: { ...rules.boundary, alpha } },
    history: history.map((own, index) => {
      const { boundary, boundaryError, alphaSpent, crossed, closed } = again[index];
      return { ...own, boundary, boundaryError, alphaSpent, crossed, closed };
    }),
  };
}

function outlookOf(rules: Rules, looks: Judged[]): Outlook {
  const horizon = horizonOf(rules, looks[looks.length - 1]);
  return { ...horizon, projected: judgeAll({ ...rules, law: independentIncrements }, looks, horizon.steps) };
}

/**
 * Outside a graph, earlier boundaries are read from the ledger and never solved again.
 * `gate` says at which looks the test counts.
 */
export function monitorTest(planned: Test, input: LookInput, gate?: boolean[], hypothesis?: Hypothesis): TestResult {
  const { plan, snapshot, earlier } = input;
  const test = hypothesis ? withAlpha(planned, hypothesis.alpha) : planned;
  const own = withWeighting(test, positionOf(test, input));
  const position = hypothesis ? inGraph(own, hypothesis) : own;
  const { comparison, step, rules, spendingTime } = position;
  const { subjects, events, estimate, standardError, sensitivity, chiSquare } = comparison;
  const countsAt = (look: number) => gate?.[look - 1] ?? true;
  const history = position.history.map((look) => ({ ...look, counts: countsAt(look.look) }));
  const direction = directionOf(test.statistic, plan.endpoints[test.endpoint].better);
  const verdict = judge(rules, history, step);
  if (hypothesis?.alpha === 0 && !step.idle && step.z !== null) verdict.reason = 'The graph gives it no alpha yet.';
  const now = { ...step, ...verdict, estimate, standardError, sensitivity, counts: countsAt(step.look) };
  const looks = [...history, now];
  const { boundary } = now;
  const { sides } = test.boundary;
  const outlook = resizedOutlook(test, rules, now, comparison) ?? outlookOf(rules, looks);
  const { basis, steps, projected, resize = history.at(0)?.resize } = outlook;
  const multiple = repeatedMultiple(rules, looks, position.planned);
  const [repeatedP, power, inference] = [
    repeatedPValue(rules, looks),
    powerOf(rules, looks, outlook.remaining),
    inferenceOf(
      test,
      direction,
      rules,
      looks,
      (look) =>
        look < now.look && comparison.interval ? compareArms(plan, test, earlier[look - 1].snapshot) : comparison,
      (look) =>
        plan.graph?.lookBack === false && hypothesis !== undefined && look < (hypothesis.rejectedBy ?? Infinity),
    ),
  ];
  const result: TestResult = {
    id: test.id,
    statistic: test.statistic.kind,
    subjects,
    ...omissionsOf(plan, test, snapshot),
    events,
    ...comparison.reported,
    ...(comparison.picture && { picture: comparison.picture }),
    ...now,
    information: comparison.information,
    size: sizeOf(comparison),
    spendingTime,
    ...(hypothesis && { ...hypothesis, boundaries: looks.map((look) => look.boundary) }),
    ...(resize && { resize }),
    correlatedBy: correlationOf(rules, looks),
    repeatedInterval: intervalAround(test, comparison, multiple),
    repeatedMultiple: multiple,
    scoreInterval: multiple !== null && comparison.invert ? comparison.invert(multiple) : null,
    naiveInterval: intervalAround(test, comparison),
    nominalPValue: nominalPValueOf(now, sides),
    repeatedPValue: figureOf(repeatedP),
    chiSquare: chiSquare
      ? {
          statistic: chiSquare.statistic,
          degrees: chiSquare.information.length,
          boundary: boundary === null ? null : chiSquareOf(boundary, chiSquare.information.length),
          anyBetter: chiSquare.signs.includes(direction),
        }
      : null,
    conditionalPower: figureOf(power),
    horizon: steps.length > 0 ? { basis, information: steps[steps.length - 1].information } : null,
    projected: projected.map((next) => ({
      look: next.look,
      information: next.information,
      spendingTime: next.spendingTime,
      boundary: next.boundary,
      futilityBoundary: next.futilityBoundary,
      harmBoundary: next.harmBoundary,
      ...(next.cases && { cases: next.cases }),
    })),
    ...wholeLevelOf(rules, [...looks, ...projected]),
    inference: figureOf(inference),
    subgroups: subgroupsOf(plan, test, snapshot),
    absent: {
      repeatedInterval: whyNoInterval(test, comparison, multiple, now),
      repeatedPValue: whyAbsent(repeatedP),
      conditionalPower: whyAbsent(power),
      inference: whyAbsent(inference),
    },
    notes: [],
  };
  const cautions = [
    ...(comparison.cautions ?? []),
    ...smallSampleCautions(plan, test, snapshot, comparison, now),
    ...intervalCautions(test, direction, result),
    ...levelCautions(test, result),
    ...futilityCautions(test, result),
  ];
  const notes = [...comparison.notes, ...cautions, ...ruleNotes(test, result, history, comparison.reason)];
  return { ...result, cautions, notes };
}
