// The pure pieces of work that can run on any thread. Inputs and outputs are plain data.
import type { Kernel } from '../bands/kernel.ts';
import type { ComputeOf } from '../base/compute.ts';
import { hybridReplicates } from '../inference/hybrid-replicates.ts';
import { LOOK_TASKS } from '../look/tasks.ts';
import { simulatePlainTrials } from '../simulation/plain-trial.ts';
import { simulateTrials } from '../simulation/trials.ts';

const tasks = {
  ...LOOK_TASKS,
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

export type Compute = ComputeOf<typeof tasks>;
