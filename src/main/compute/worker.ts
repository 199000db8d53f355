// The entry of a worker thread.
import { runTask, type TaskInput, type TaskName } from '../../core/service/tasks.ts';
import { kernel } from './kernel.ts';

export default function work<Name extends TaskName>({ name, input }: { name: Name; input: TaskInput<Name> }) {
  return runTask(name, input, kernel);
}
