import { capitalised } from '../../base/words.ts';
import { kindOf } from '../../endpoints/index.ts';
import type { EndpointResult } from '../../look/result.ts';
import type { Plan } from '../../plan/schema.ts';
import { axisAround, countsUnder, timeAxis } from '../charts/axes.ts';
import type { ChartSpec } from '../charts/spec.ts';
import { type Block, figure, heading } from '../common/document.ts';
import { whole } from '../common/format.ts';
import { endpointName } from '../common/names.ts';

function endpointChart(plan: Plan, { id, arms, atRisk }: EndpointResult): ChartSpec {
  const endpoint = plan.endpoints[id];
  const { name, shape } = kindOf(endpoint).curve;
  const visits = shape === 'mean';
  const label = capitalised(name);
  return {
    title: '',
    description: `${endpointName(plan, id)}: ${name} over time, by arm.`,
    x: timeAxis(endpoint, atRisk.times),
    y:
      shape === 'survival'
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
