// The tests with the data that came in after a stop, by the deletion method (Whitehead, 1992).
import { graphOf, graphTests } from '../../plan/graph.ts';
import type { Test } from '../../plan/schema.ts';
import { historyOf, type LookInput, type TestResult } from '../result.ts';
import type { LookCompute } from '../tasks.ts';
import { crossingCounts, gateOf } from './gates.ts';
import type { Hypothesis } from './graph.ts';

const RESIZED = 'a test that may be resized has its stages and weights fixed, so none can be deleted or replaced';

/** As the last look left it: no alpha is passed after a stop. */
function standingHypothesis(test: Test, input: LookInput): Hypothesis | undefined {
  const { plan } = input;
  const place = graphTests(plan).findIndex(({ id }) => id === test.id);
  if (!plan.graph || place < 0) return undefined;
  const {
    alpha = plan.graph.alpha * graphOf(plan).weights[place],
    rejected = false,
    rejectedAt = null,
    rejectedBy = null,
    sequentialPValue = null,
    adjustedPValue = null,
  } = historyOf(test.id, input).at(-1) ?? {};
  return { alpha, alphaBefore: alpha, rejected, rejectedAt, rejectedBy, sequentialPValue, adjustedPValue };
}

function decisionNotes(pValue: number, alpha: number, history: TestResult[]): string[] {
  const rejected = history.at(-1)?.rejected ?? history.some(crossingCounts);
  if (rejected === pValue <= alpha) return [];
  return [
    rejected
      ? 'With the overrunning data the p-value is above alpha. The crossing stands, but the later data weaken it.'
      : 'With the overrunning data the p-value is within alpha, but nothing is rejected: this analysis makes no test.',
  ];
}

async function overrunTest(test: Test, input: LookInput, compute: LookCompute): Promise<TestResult> {
  const { plan, earlier, overrun } = input;
  const [history, hypothesis] = [historyOf(test.id, input), standingHypothesis(test, input)];
  const counted = gateOf(plan, test, (id) => historyOf(id, input));
  const gate = counted && [...counted, counted.at(-1) ?? false];
  // A safety review has no boundary, so a stop there leaves no look to delete.
  const kept = overrun?.deletedLook ? earlier.slice(0, -1) : earlier;
  const [described, asFinal] = await Promise.all([
    compute('monitorTest', { test, input, gate, hypothesis }),
    compute('monitorTest', {
      test: { ...test, subgroups: [] },
      input: { ...input, earlier: kept, overrun: undefined },
      gate,
      hypothesis,
    }),
  ]);
  const withInference = (inference: TestResult['inference'], why: string | null = null): TestResult => ({
    ...described,
    inference,
    absent: described.absent && { ...described.absent, inference: why },
  });
  if (asFinal.idle) return described;
  if (test.resize) return withInference(null, RESIZED);
  const { inference, absent, look } = asFinal;
  if (inference?.look !== look) return withInference(inference, absent?.inference);
  const notes = decisionNotes(inference.pValue, hypothesis?.alpha ?? test.boundary.alpha, history);
  return withInference({ ...inference, look: described.look, notes });
}

export const overrunTests = (input: LookInput, compute: LookCompute) =>
  Promise.all(input.plan.tests.map((test) => overrunTest(test, input, compute)));
