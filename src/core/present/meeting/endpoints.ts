import type { EndpointResult } from '../../look/result.ts';
import type { Plan } from '../../plan/schema.ts';
import { axisAround, countsUnder, timeAxis } from '../charts/axes.ts';
import type { ChartSpec } from '../charts/spec.ts';
import { type Block, figure, heading } from '../common/document.ts';
import { capitalised, whole } from '../common/format.ts';
import { CURVE_NAMES, endpointName } from '../common/names.ts';

function endpointChart(plan: Plan, { id, arms, atRisk }: EndpointResult): ChartSpec {
  const endpoint = plan.endpoints[id];
  const visits = endpoint.kind === 'repeated';
  const label = capitalised(CURVE_NAMES[endpoint.kind]);
  return {
    title: '',
    description: `${endpointName(plan, id)}: ${CURVE_NAMES[endpoint.kind]} over time, by arm.`,
    x: timeAxis(endpoint, atRisk.times),
    y:
      endpoint.kind === 'time-to-event'
        ? { label, min: 0, max: 1 }
        : axisAround(
            label,
            arms.flatMap(({ curve }) => curve.map(({ estimate }) => estimate)),
          ),
    series: arms.map(({ arm, curve }, index) => ({
      label: arm,
      points: curve.map(({ time, estimate }) => ({ x: time, y: estimate })),
      // The first treatment takes the first style, as the differences do.
      style: index < 2 ? 1 - index : index,
      line: visits ? 'straight' : 'steps',
      markers: visits,
    })),
    counts: countsUnder(endpoint, atRisk),
  };
}

export function endpointBlocks(plan: Plan, result: EndpointResult): Block[] {
  const counts = result.arms.map(
    ({ arm, subjects, events }) =>
      `${arm}: ${events === null ? '' : `${whole(events)} events in `}${whole(subjects)} subjects`,
  );
  return [heading(endpointName(plan, result.id)), figure(`${counts.join('. ')}.`, [endpointChart(plan, result)])];
}
