// A test at one look: its statistic, its boundaries, and what follows from them.
import { judge, judgeAll, type Judged, type Rules, stagesToCome } from '../boundaries/monitor.ts';
import { conditionalPower, powersAt } from '../boundaries/power.ts';
import { independentIncrements } from '../boundaries/recursion.ts';
import { chiSquareOf } from '../boundaries/simulated-laws.ts';
import { spendingTimeOf } from '../boundaries/spending.ts';
import { repeatedPValue } from '../inference/repeated-p.ts';
import { stagewise } from '../inference/stagewise.ts';
import { normalTail } from '../numerics/distributions.ts';
import type { Test } from '../plan/schema.ts';
import { directionOf } from '../plan/statistics.ts';
import { compareArms } from '../statistics/compare.ts';
import type { Comparison } from '../statistics/comparison.ts';
import type { LookInput, TestResult } from './result.ts';
import { intervalAround, subgroupsOf } from './subgroups.ts';
import { clockOf, foreseenSteps, lawOf, rulesOf } from './test-rules.ts';

const historyOf = (id: string, { earlier }: LookInput) =>
  earlier.flatMap(({ result }) => result.tests.filter((test) => test.id === id));

function powerOf(rules: Rules, looks: Judged[]): TestResult['conditionalPower'] {
  const { z, information } = looks[looks.length - 1];
  const remaining = rules.design && z !== null ? stagesToCome(rules, looks) : [];
  if (!rules.design || z === null || remaining.length === 0) return null;
  const position = { z, information };
  return { design: conditionalPower(position, remaining, rules.design.drift), ...powersAt(position, remaining) };
}

type Estimated = Judged & Pick<TestResult, 'estimate' | 'standardError'>;

/** Moves the fit's own estimate by as many standard errors as the stopping rule moves z, so a first look is the fixed-sample answer. */
function inferenceOf(test: Test, input: LookInput, rules: Rules, looks: Estimated[]): TestResult['inference'] {
  const found = stagewise(rules, looks, { estimates: !test.treatments });
  if (!found) return null;
  const { z, information, estimate, standardError } = looks[found.look - 1];
  const direction = directionOf(test.statistic, input.plan.endpoints[test.endpoint].better);
  const effect = (drift: number | null) =>
    drift === null || z === null || estimate === null || standardError === null
      ? null
      : estimate + direction * (drift * Math.sqrt(information) - z) * standardError;
  const [low, high] = found.interval.map(effect);
  return { ...found, estimate: effect(found.estimate), interval: direction > 0 ? [low, high] : [high, low] };
}

function notesOn(test: Test, now: Judged, history: Judged[], comparison: Comparison): string[] {
  const { alpha, futility, afterOverrule } = test.boundary;
  const previous = history.at(-1);
  const notes = [
    afterOverrule === 'retrieve' &&
      previous?.crossed &&
      'The last crossing was overruled, so the alpha spent up to it has been retrieved.',
    futility?.binding &&
      previous?.futilityCrossed &&
      'A binding futility boundary was overruled. It no longer binds, and the false-positive rate may exceed alpha.',
    now.alphaSpent > alpha * (1 + 1e-6) &&
      `With this information the fixed values attain a level of ${now.alphaSpent.toPrecision(3)}, above the planned ${alpha}.`,
    now.final &&
      now.alphaSpent > 0 &&
      now.alphaSpent < alpha * (1 - 1e-3) &&
      `The test ends at a level of ${now.alphaSpent.toPrecision(3)}, below the planned ${alpha}; read its p-value against that.`,
    now.closed && !now.final && now.boundary !== null && 'The test has reached its end and is closed.',
    now.reason !== null && `${comparison.reason ?? now.reason} The test has no boundary here and spends nothing.`,
  ];
  return [...comparison.notes, ...notes.filter((note) => typeof note === 'string')];
}

/** Earlier boundaries are read from the ledger and never solved again. */
export function monitorTest(test: Test, input: LookInput): Omit<TestResult, 'counts'> {
  const { plan, snapshot, final, earlier } = input;
  const history = historyOf(test.id, input);
  const look = earlier.length + 1;
  const comparison = compareArms(plan, test, snapshot);
  const comparisons = new Map([[look, comparison]]);
  const comparisonAt = (other: number) =>
    comparisons.get(other) ??
    comparisons.set(other, compareArms(plan, test, earlier[other - 1].snapshot, { skipEstimate: true })).get(other) ??
    comparison;
  const { subjects, events, z, information, estimate, standardError, sensitivity, chiSquare } = comparison;
  const rules = rulesOf(plan, test, lawOf(test, comparisonAt), sensitivity);
  const spendingTime = spendingTimeOf(test.boundary, {
    cutoff: snapshot.cutoff,
    subjects,
    events: events ?? 0,
    information,
  });

  const step = { look, final, information, spendingTime: clockOf(test, spendingTime, information), z };
  const now = { ...step, ...judge(rules, history, step), estimate, standardError, sensitivity };
  const looks = [...history, now];
  const { boundary } = now;
  const { sides } = test.boundary;
  const projected = judgeAll({ ...rules, law: independentIncrements }, looks, foreseenSteps(rules, now));
  return {
    id: test.id,
    subjects,
    events,
    ...now,
    spendingTime,
    repeatedInterval: intervalAround(comparison, boundary),
    scoreInterval: boundary !== null && comparison.invert ? comparison.invert(boundary) : null,
    naiveInterval: intervalAround(comparison),
    nominalPValue: z === null ? null : sides * normalTail(sides === 2 ? Math.abs(z) : z),
    repeatedPValue: repeatedPValue(rules, looks),
    chiSquare: chiSquare
      ? {
          statistic: chiSquare.statistic,
          degrees: chiSquare.information.length,
          boundary: boundary === null ? null : chiSquareOf(boundary, chiSquare.information.length),
        }
      : null,
    conditionalPower: powerOf(rules, looks),
    projected: projected.map((next) => ({
      look: next.look,
      information: next.information,
      boundary: next.boundary,
      futilityBoundary: next.futilityBoundary,
      harmBoundary: next.harmBoundary,
    })),
    inference: inferenceOf(test, input, rules, looks),
    subgroups: subgroupsOf(plan, test, snapshot),
    notes: notesOn(test, now, history, comparison),
  };
}

/** A test in a fixed order counts once the test before it has crossed while counting. A retrieved crossing is void. */
export function applyOrder(results: Omit<TestResult, 'counts'>[], input: LookInput): TestResult[] {
  const done: TestResult[] = [];
  for (const [index, { after }] of input.plan.tests.entries()) {
    const kept = input.plan.tests.find(({ id }) => id === after)?.boundary.afterOverrule === 'keep';
    const gate = [...(kept && after ? historyOf(after, input) : []), ...done.filter(({ id }) => id === after)];
    done.push({
      ...results[index],
      counts: after === undefined || gate.some(({ crossed, counts }) => crossed && counts),
    });
  }
  return done;
}
