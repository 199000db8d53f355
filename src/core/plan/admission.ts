// What a plan must satisfy to be brought in or locked. A stored plan is not held to it, so that every trial still opens.
import { differences } from '../base/differences.ts';
import { badInput } from '../base/errors.ts';
import { fold } from '../data/table.ts';
import type { Problem, Problems } from '../keys/problems.ts';
import { informationMismatch } from './design-information.ts';
import { asDesigned } from './graph.ts';
import { endpointReading } from './outcome-columns.ts';
import type { Plan } from './schema.ts';
import { overspending } from './stated-level.ts';

function* designFaults(plan: Plan, inForce?: Plan): Problems {
  for (const [index, test] of plan.tests.entries()) {
    const mismatch = informationMismatch(asDesigned(plan, test));
    if (!mismatch?.spoilsFutility) continue;
    // Mending it moves a boundary, which an amendment of something else must not be made to do.
    const before = inForce?.tests.find(({ id }) => id === test.id);
    if (
      before &&
      informationMismatch(asDesigned(plan, before))?.spoilsFutility &&
      differences(before.design, test.design).length === 0
    )
      continue;
    yield { key: `tests[${index}].design.information`, message: mismatch.message };
  }
}

/** An amendment can always mend these, since `baseline` is never fixed. */
function* baselineFaults(plan: Plan): Problems {
  const arms = [plan.subjects.arm, plan.safety?.arm ?? ''].map(fold);
  for (const column of plan.baseline) {
    const endpoint = endpointReading(plan, column);
    if (arms.includes(fold(column))) yield { key: 'baseline', message: `must not list a column of arms: "${column}"` };
    else if (endpoint !== undefined) {
      yield {
        key: 'baseline',
        message: `must not list "${column}", which endpoint "${endpoint}" reads: a safety review would show it by arm without a look`,
      };
    }
  }
}

function* siteFaults(plan: Plan): Problems {
  const endpoint = plan.sites && endpointReading(plan, plan.sites);
  if (endpoint)
    yield {
      key: 'sites',
      message: `must not be "${plan.sites}", which endpoint "${endpoint}" reads: reports would count it without a look`,
    };
}

/** `inForce` is the plan that it amends, once a look has been taken. */
export const admissionFaults = (plan: Plan, inForce?: Plan): Problem[] => [
  ...designFaults(plan, inForce),
  ...overspending(plan, true),
  ...baselineFaults(plan),
  ...siteFaults(plan),
];

export function requireAdmissible(plan: Plan, name: string, inForce?: Plan): void {
  const lines = admissionFaults(plan, inForce).map(({ key, message }) => `  ${key}: ${message}`);
  if (lines.length > 0) throw badInput([`${name} is not a valid plan:`, ...lines].join('\n'));
}
