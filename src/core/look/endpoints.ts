import type { ArmCurve } from '../bands/estimators/arm-curve.ts';
import { armCurve } from '../bands/estimators/index.ts';
import { eventSubjects } from '../data/snapshot.ts';
import { distinctAscending, indices, largest } from '../numerics/arrays.ts';
import { ticksReaching } from '../numerics/ticks.ts';
import { armNames } from '../plan/arms.ts';
import type { EndpointKind, Plan } from '../plan/schema.ts';
import type { EndpointResult, LookInput, RiskTable } from './result.ts';

/** Numbers at risk at round times up to the horizon, or numbers measured at each visit. */
export function riskTable(
  plan: Plan,
  kind: EndpointKind,
  arms: number[],
  curves: ArmCurve[],
  horizon: number,
): RiskTable {
  const visits = () => distinctAscending(curves.flatMap(({ jumps }) => jumps)).filter((visit) => visit <= horizon);
  const times = kind === 'repeated' ? visits() : ticksReaching(horizon);
  const names = armNames(plan);
  return {
    times,
    arms: curves.map((curve, index) => ({
      arm: names[arms[index]],
      counts: times.map((time) => curve.at(time).atRisk),
    })),
  };
}

const lastTime = ({ jumps, exits }: ArmCurve) => (exits.length > 0 ? exits[exits.length - 1] : (jumps.at(-1) ?? 0));

/** Every endpoint's curve in every arm, without limits. */
export function describeEndpoints({ plan, snapshot }: Pick<LookInput, 'plan' | 'snapshot'>): EndpointResult[] {
  const names = armNames(plan);
  return Object.entries(snapshot.endpoints).map(([id, data]) => {
    const curves = names.map((_, arm) => armCurve(snapshot, id, arm));
    const events = eventSubjects(data).map((subject) => snapshot.arm[subject]);
    const visitsOnly = data.kind === 'repeated';
    const arms = curves.map((curve, arm) => ({
      arm: names[arm],
      subjects: curve.subjects,
      events: visitsOnly ? null : events.filter((own) => own === arm).length,
      curve: (visitsOnly || curve.subjects === 0
        ? curve.jumps
        : distinctAscending([0, ...curve.jumps, lastTime(curve)])
      ).map((time) => ({ time, estimate: curve.at(time).estimate })),
    }));
    return {
      id,
      arms,
      atRisk: riskTable(plan, data.kind, indices(names.length), curves, largest(curves.map(lastTime))),
    };
  });
}
