// The plan's tests at one look, where some wait on others.
import type { Test } from '../../plan/schema.ts';
import { historyOf, type LookInput, type TestResult } from '../result.ts';
import type { LookCompute } from '../tasks.ts';
import { gateOf } from './gates.ts';

/** A test in a fixed order waits for the one before it, and one in the graph for its level. */
export async function monitorTests(
  input: LookInput,
  compute: LookCompute,
  tests: Test[] = input.plan.tests,
): Promise<TestResult[]> {
  const hypotheses = new Map(Object.entries(input.plan.graph ? await compute('passAlphaAt', input) : {}));
  const started = new Map<string, Promise<TestResult>>();
  for (const test of tests) {
    const before = Promise.all(test.after === undefined ? [] : [...started.values()]);
    const gate = (now: TestResult[]) =>
      gateOf(input.plan, test, (id) => [...historyOf(id, input), ...now.filter((result) => result.id === id)]);
    started.set(
      test.id,
      before.then((now) =>
        compute('monitorTest', { test, input, gate: gate(now), hypothesis: hypotheses.get(test.id) }),
      ),
    );
  }
  return Promise.all(started.values());
}
