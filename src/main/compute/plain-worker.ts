// The entry for plain simulated trials alone. Loading the code of every task would take about as long as running them.
import type { TaskInput } from '../../core/service/tasks.ts';
import { simulatePlainTrials } from '../../core/simulation/plain-trial.ts';
import { kernel } from './kernel.ts';

export default function work({ input }: { input: TaskInput<'simulatePlainTrials'> }) {
  return simulatePlainTrials(input, kernel);
}
