// Simulating a design, and keeping the results with the plan that they were made for.
import { differ } from '../../../core/base/differences.ts';
import type { Plan, Test } from '../../../core/plan/schema.ts';
import { alert, type Section } from '../../../core/present/common/document.ts';
import { simulationBlocks } from '../../../core/present/plan/simulation.ts';
import type { Request, Responses } from '../../../core/service/api.ts';
import { parseScenario } from '../../../core/simulation/scenario-problems.ts';
import { simulate, type Simulation } from '../../../core/simulation/simulate.ts';
import { testsOf } from '../../../core/simulation/tests.ts';
import { decodeText } from '../../import/text.ts';
import type { TrialFile } from '../../store/trial-file.ts';
import { type Environment, type Job, onWorkers } from '../session/environment.ts';
import { currentPlan, planVersions, requireDraft } from '../session/ledger.ts';
import type { Session } from '../session/session.ts';

export async function simulateDesign(
  { scenario: { file, bytes } }: Request<'simulate'>,
  environment: Environment,
  job: Job,
): Promise<Responses['simulate']> {
  const scenario = parseScenario(decodeText(bytes, file), file);
  const simulation = await onWorkers({ environment }, { ...job, steady: true }, (compute) =>
    simulate(scenario, compute, job.onProgress),
  );
  return { simulation, blocks: simulationBlocks(simulation) };
}

/** The service runs the scenario itself, so what is attached cannot be made up by a front end. */
export async function attachSimulation(session: Session, request: Request<'attachSimulation'>, job: Job) {
  const { file } = session;
  session.require('simulation-attached');
  requireDraft(file);
  const answer = await simulateDesign(request, session.environment, job);
  session.commit(() => {
    requireDraft(file);
    const record = {
      kind: 'simulation',
      slot: String(file.records('simulation').length + 1),
      clear: answer.simulation,
    };
    return { action: 'simulation-attached', detail: { plan: currentPlan(file).sha256 }, records: [record] };
  });
  return answer;
}

type Ruled = Pick<Test, 'statistic' | 'boundary' | 'looks' | 'resize'>;

const rulesIn = ({ statistic, boundary, looks, resize }: Ruled) => [statistic, boundary, looks, resize];

function departureOf(plan: Plan, { scenario, characteristics }: Simulation): string | undefined {
  const drawn = testsOf(scenario);
  const isPlanned = (own: Ruled) => plan.tests.some((test) => !differ(rulesIn(test), rulesIn(own)));
  if (characteristics.looks.length !== plan.plannedLooks || !drawn.every(isPlanned))
    return "Its statistic, boundary or number of looks is not that of any of the plan's tests.";
  if (drawn.length === 1 && !scenario.graph && !scenario.stopWhen) return undefined;
  const together = (
    { graph, stopWhen }: Pick<Plan, 'graph' | 'stopWhen'>,
    tests: (Ruled & Pick<Test, 'id' | 'after'>)[],
  ) => [graph, stopWhen, Object.fromEntries(tests.map((test) => [test.id, [test.after, ...rulesIn(test)]]))];
  return differ(together(plan, plan.tests), together(scenario, drawn))
    ? "Its tests, their order, its graph or its guideline are not the plan's."
    : undefined;
}

export function simulationSections(file: TrialFile): Section[] {
  const { plan } = planVersions(file)[0];
  return file.records('simulation').map(({ slot, clear }) => {
    const simulation = JSON.parse(clear) as Simulation;
    const departure = departureOf(plan, simulation);
    const blocks = [...(departure ? [alert(departure)] : []), ...simulationBlocks(simulation)];
    return { title: `Simulation ${slot}`, blocks };
  });
}
