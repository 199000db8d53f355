// A scenario's tests: its own, whose keys lie at the top of the file, and any further ones.
import { writtenIn } from '../boundaries/families/index.ts';
import type { Scenario, ScenarioTest } from './scenario.ts';

/** The id of the scenario's own endpoint. */
export const OUTCOME = 'outcome';

export function testsOf(scenario: Scenario): ScenarioTest[] {
  const { id = 'test', statistic, boundary, design, ownLooks, resize, tests = [] } = scenario;
  return [{ id, endpoint: OUTCOME, statistic, boundary, design, looks: ownLooks, resize }, ...tests];
}

/** Where the scenario file has this key of the test at this place in `testsOf`. */
export const keyOfTest = (index: number, key: string) =>
  index === 0 ? key.replace(/^looks/, 'ownLooks') : `tests[${index - 1}].${key}`;

/** Whether it has more of a plan than one test that is made at every look. */
export const isWholePlan = ({ tests = [], graph, stopWhen, ownLooks, resize }: Scenario) =>
  tests.length > 0 || [graph, stopWhen, ownLooks, resize].some(Boolean);

/** A boundary on the effect becomes one on z through the estimate's standard error. */
export const needsEstimate = ({ boundary: { rule, harm, futility } }: Pick<Scenario, 'boundary'>) =>
  [rule, harm?.rule, futility?.rule].some((own) => writtenIn(own)?.scale === 'effect');
