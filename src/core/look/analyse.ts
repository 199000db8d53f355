import type { Progress } from '../base/compute.ts';
import { withoutArms, efficacyOf } from '../endpoints/snapshot.ts';
import { armNames } from '../plan/arms.ts';
import { analyseBand } from './bands/analyse.ts';
import { droppedBefore } from './dropped.ts';
import { levelOfBand, levelsOfTests } from './level/level.ts';
import type { LookInput, LookResult, Sitting } from './result.ts';
import { projectLooks } from './summaries/projection.ts';
import type { LookCompute } from './tasks.ts';
import { guidelineOf } from './tests/gates.ts';
import { overrunTests } from './tests/overrun.ts';
import { monitorTests } from './tests/together.ts';

const lightened = <Own extends Pick<Sitting, 'snapshot' | 'lockedData'>>(sitting: Own): Own => ({
  ...sitting,
  snapshot: efficacyOf(sitting.snapshot),
  ...(sitting.lockedData && { lockedData: efficacyOf(sitting.lockedData) }),
});

/** The plan, this look's data and the earlier looks give this look's result, and nothing else does. */
export async function analyseLook(
  given: LookInput,
  compute: LookCompute,
  onProgress?: (progress: Progress) => void,
): Promise<LookResult> {
  const input = { ...lightened(given), earlier: given.earlier.map(lightened) };
  const { plan, snapshot, final, earlier, overrun } = input;
  onProgress?.({ label: 'Computing the tests', fraction: 0 });
  const [review, endpoints, monitored] = await Promise.all([
    compute('review', { plan, snapshot: given.snapshot, atLook: true }),
    compute('describeEndpoints', { plan, snapshot }),
    (overrun ? overrunTests : monitorTests)(input, compute),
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
  const gone = droppedBefore(earlier.length + 1, input.dropped).map(({ arm }) => armNames(plan).indexOf(arm));
  const goesOn = gone.length > 0 ? (subject: number) => !gone.includes(snapshot.arm[subject]) : undefined;
  const projection = final ? null : projectLooks(plan, tests, withoutArms(snapshot), goesOn);
  const guideline = overrun ? undefined : guidelineOf(plan, tests);
  return {
    look: earlier.length + 1,
    final,
    tests,
    bands,
    endpoints,
    projection,
    ...(guideline && { guideline }),
    ...(overrun && { overrun }),
    ...review,
  };
}
