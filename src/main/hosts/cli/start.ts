// Nothing else is loaded until the runtime is known to be able to run it.
import { runtimeProblem } from '../../runtime-needs.ts';

const problem = runtimeProblem();
if (problem === undefined) await import('./main.ts');
else {
  console.error(
    `${problem}\nInstall Node 24, or reinstall dsmb with its optional dependencies and install scripts, which bring one.`,
  );
  process.exitCode = 1;
}
