// The pure pieces of work that can run on any thread. Inputs and outputs are plain data.
import type { Kernel } from '../bands/kernel.ts';
import { drawReplicates } from '../bands/replicates.ts';
import { hybridReplicates } from '../inference/hybrid-replicates.ts';
import { finishBand } from '../look/bands/finish.ts';
import { prepareBand } from '../look/bands/prepare.ts';
import type { LookInput, ReviewResult } from '../look/result.ts';
import { conductOf } from '../look/summaries/conduct.ts';
import { describeEndpoints } from '../look/summaries/endpoints.ts';
import { summariseSafety } from '../look/summaries/safety.ts';
import { monitorTest } from '../look/tests/monitor.ts';
import type { Test } from '../plan/schema.ts';
import { simulatePlainTrials } from '../simulation/plain-trial.ts';
import { simulateTrials } from '../simulation/trials.ts';

const tasks = {
  monitorTest: ({ test, input, gate }: { test: Test; input: LookInput; gate?: boolean[] }) =>
    monitorTest(test, input, gate),
  describeEndpoints,
  review: ({ plan, snapshot }: Pick<LookInput, 'plan' | 'snapshot'>): ReviewResult => ({
    cutoff: snapshot.cutoff,
    conduct: conductOf(plan, snapshot),
    safety: summariseSafety(plan, snapshot),
  }),
  prepareBand,
  drawReplicates,
  finishBand,
  simulateTrials,
  simulatePlainTrials,
  hybridReplicates,
};

export type TaskName = keyof typeof tasks;
export type TaskInput<Name extends TaskName> = Parameters<(typeof tasks)[Name]>[0];
export type TaskOutput<Name extends TaskName> = ReturnType<(typeof tasks)[Name]>;

export function runTask<Name extends TaskName>(name: Name, input: TaskInput<Name>, kernel: Kernel): TaskOutput<Name> {
  const table: { [Each in TaskName]: (input: TaskInput<Each>, kernel: Kernel) => TaskOutput<Each> } = tasks;
  return table[name](input, kernel);
}

/** Runs a task somewhere. It rejects once the work has been cancelled. */
export type Compute = <Name extends TaskName>(name: Name, input: TaskInput<Name>) => Promise<TaskOutput<Name>>;
