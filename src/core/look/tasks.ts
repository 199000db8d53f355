// A look's work, in pieces that can run on any thread.
import { drawReplicates } from '../bands/replicates.ts';
import type { ComputeOf } from '../base/compute.ts';
import type { Test } from '../plan/schema.ts';
import { finishBand } from './bands/finish.ts';
import { prepareBand } from './bands/prepare.ts';
import type { LookInput, ReviewResult } from './result.ts';
import { conductOf } from './summaries/conduct.ts';
import { describeEndpoints } from './summaries/endpoints.ts';
import { summariseLaboratory } from './summaries/laboratory.ts';
import { summariseSafety } from './summaries/safety.ts';
import { type Hypothesis, passAlphaAt } from './tests/graph.ts';
import { monitorTest } from './tests/monitor.ts';

export const LOOK_TASKS = {
  monitorTest: (order: { test: Test; input: LookInput; gate?: boolean[]; hypothesis?: Hypothesis }) =>
    monitorTest(order.test, order.input, order.gate, order.hypothesis),
  passAlphaAt,
  describeEndpoints,
  review: ({
    plan,
    snapshot,
    atLook = false,
  }: Pick<LookInput, 'plan' | 'snapshot'> & { atLook?: boolean }): ReviewResult => ({
    cutoff: snapshot.cutoff,
    conduct: conductOf(plan, snapshot),
    safety: summariseSafety(plan, snapshot),
    ...summariseLaboratory(plan, snapshot, atLook),
  }),
  prepareBand,
  drawReplicates,
  finishBand,
};

export type LookCompute = ComputeOf<typeof LOOK_TASKS>;
