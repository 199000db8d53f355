import type { Progress } from '../base/compute.ts';
import { withoutArms } from '../endpoints/snapshot.ts';
import { analyseBand } from './bands/analyse.ts';
import { levelOfBand, levelsOfTests } from './level/level.ts';
import type { LookInput, LookResult } from './result.ts';
import { projectLooks } from './summaries/projection.ts';
import type { LookCompute } from './tasks.ts';
import { guidelineOf } from './tests/gates.ts';
import { monitorTests } from './tests/together.ts';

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
  const guideline = guidelineOf(plan, tests);
  return {
    look: earlier.length + 1,
    final,
    tests,
    bands,
    endpoints,
    projection,
    ...(guideline && { guideline }),
    ...review,
  };
}
