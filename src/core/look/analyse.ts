import type { Progress } from '../base/compute.ts';
import { withoutArms } from '../endpoints/snapshot.ts';
import { analyseBand } from './bands/analyse.ts';
import { levelOfBand, levelsOfTests } from './level/level.ts';
import { historyOf, type LookInput, type LookResult, type TestResult } from './result.ts';
import { projectLooks } from './summaries/projection.ts';
import type { LookCompute } from './tasks.ts';
import { gateOf } from './tests/gates.ts';

/** A test in a fixed order waits for the one before it. */
function monitorTests(input: LookInput, compute: LookCompute): Promise<TestResult[]> {
  const started = new Map<string, Promise<TestResult>>();
  for (const test of input.plan.tests) {
    const before = Promise.all(test.after === undefined ? [] : [...started.values()]);
    const gate = (now: TestResult[]) =>
      gateOf(input.plan, test, (id) => [...historyOf(id, input), ...now.filter((result) => result.id === id)]);
    started.set(
      test.id,
      before.then((now) => compute('monitorTest', { test, input, gate: gate(now) })),
    );
  }
  return Promise.all(started.values());
}

/** The plan, this look's data and the earlier looks give this look's result, and nothing else does. */
export async function analyseLook(
  input: LookInput,
  compute: LookCompute,
  onProgress?: (progress: Progress) => void,
): Promise<LookResult> {
  const { plan, snapshot, final, earlier } = input;
  onProgress?.({ label: 'Computing the tests', fraction: 0 });
  const [review, endpoints, monitored] = await Promise.all([
    compute('review', { plan, snapshot }),
    compute('describeEndpoints', { plan, snapshot }),
    monitorTests(input, compute),
  ]);
  const levels = await levelsOfTests(monitored, input, compute);
  const tests = monitored.map((result, index) => ({ ...result, level: levels[index] }));
  const bands = [];
  for (const [index, band] of plan.bands.entries()) {
    const report = (fraction: number) =>
      onProgress?.({ label: `Simulating band ${band.id}`, fraction: (index + fraction) / plan.bands.length });
    report(0);
    const result = await analyseBand(band, input, compute, report);
    bands.push({ ...result, level: await levelOfBand(index, result, input, compute) });
  }
  const projection = final ? null : projectLooks(plan, tests, withoutArms(snapshot));
  return { look: earlier.length + 1, final, tests, bands, endpoints, projection, ...review };
}
