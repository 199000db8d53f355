import type { ArmCurve, CurveShape } from '../../bands/arm-curve.ts';
import { kindOf, shapeOf } from '../../endpoints/index.ts';
import { armCurve, eventSubjects, type Snapshot } from '../../endpoints/snapshot.ts';
import { distinctAscending, indices, largest } from '../../numerics/arrays.ts';
import { normalDeviate } from '../../numerics/distributions.ts';
import { ticksReaching } from '../../numerics/ticks.ts';
import { armNames } from '../../plan/arms.ts';
import type { Plan } from '../../plan/schema.ts';
import type { EndpointResult, LookInput, RiskTable } from '../result.ts';
import { quantityOf } from './conduct.ts';

/** Numbers at risk at round times up to the horizon, or numbers measured at each visit. */
export function riskTable(
  plan: Plan,
  shape: CurveShape,
  arms: number[],
  curves: ArmCurve[],
  horizon: number,
): RiskTable {
  const visits = () => distinctAscending(curves.flatMap(({ jumps }) => jumps)).filter((visit) => visit <= horizon);
  const times = shape === 'mean' ? visits() : ticksReaching(horizon);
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

const LEAST_AT_RISK = 20;

/** At the last round time at which every arm has enough at risk, with Greenwood's 95% interval. */
function risksOf(names: string[], curves: ArmCurve[]): EndpointResult['risks'] {
  const time = ticksReaching(largest(curves.map(lastTime))).findLast(
    (tick) => tick > 0 && curves.every((curve) => curve.at(tick).atRisk >= LEAST_AT_RISK),
  );
  if (time === undefined) return null;
  const [control, ...treatments] = curves.map((curve) => curve.at(time));
  const differences = treatments.map((own, index) => {
    const [estimate, half] = [
      control.estimate - own.estimate,
      normalDeviate(0.025) * Math.sqrt(control.variance + own.variance),
    ];
    return {
      arm: names[index + 1],
      estimate,
      lower: Math.max(-1, estimate - half),
      upper: Math.min(1, estimate + half),
    };
  });
  return { time, differences };
}

/** Schemper and Smith (1996): the median of the curve in which an event censors, and censoring is the event. */
function medianFollowUp(exits: { time: number; over: boolean }[]): number | null {
  let followed = 1;
  const sorted = exits.toSorted((a, b) => a.time - b.time || Number(a.over) - Number(b.over));
  for (const [index, { time, over }] of sorted.entries()) {
    if (!over) followed *= 1 - 1 / (sorted.length - index);
    if (followed <= 0.5 + 1e-12) return time;
  }
  return null;
}

function makeUpOf(plan: Plan, id: string, snapshot: Snapshot): Pick<EndpointResult, 'tallies' | 'values'> {
  const [endpoint, data, arms] = [plan.endpoints[id], snapshot.endpoints[id], indices(armNames(plan).length)];
  const kind = kindOf(data);
  const inArm = (subjects: number[], arm: number) => subjects.filter((subject) => snapshot.arm[subject] === arm).length;
  const tallies = kind
    .tallies?.(endpoint, data)
    .map(({ label, subjects }) => ({ label, subjects: arms.map((arm) => inArm(subjects, arm)) }));
  const held = kind.values?.(data);
  if (!held) return tallies?.length ? { tallies } : {};
  const byCause = Map.groupBy(indices(snapshot.ids.length), kind.omission(endpoint, data, snapshot, { columns: [] }));
  const values = arms.map((arm) => ({
    missing: inArm(byCause.get('missed') ?? [], arm),
    notDue: inArm(byCause.get('not-due') ?? byCause.get('undated') ?? [], arm),
    quantity: quantityOf(held.value.filter((_, row) => snapshot.arm[held.subject[row]] === arm)),
  }));
  return { tallies, values };
}

/** Every endpoint's curve in every arm, without limits. */
export function describeEndpoints({ plan, snapshot }: Pick<LookInput, 'plan' | 'snapshot'>): EndpointResult[] {
  const names = armNames(plan);
  return Object.entries(snapshot.endpoints).map(([id, data]) => {
    const curves = names.map((_, arm) => armCurve(snapshot, id, arm));
    const events = eventSubjects(data).map((subject) => snapshot.arm[subject]);
    const exits = kindOf(data).followUp?.(data) ?? [];
    const visitsOnly = shapeOf(data) === 'mean';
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
      atRisk: riskTable(plan, shapeOf(data), indices(names.length), curves, largest(curves.map(lastTime))),
      risks: shapeOf(data) === 'survival' ? risksOf(names, curves) : null,
      ...(shapeOf(data) === 'survival' && {
        followUp: names.map((_, arm) => medianFollowUp(exits.filter(({ subject }) => snapshot.arm[subject] === arm))),
      }),
      ...makeUpOf(plan, id, snapshot),
    };
  });
}
