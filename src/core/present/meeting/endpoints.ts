import { capitalised, fixed, NONE } from '../../base/words.ts';
import { kindOf } from '../../endpoints/index.ts';
import type { EndpointResult } from '../../look/result.ts';
import type { Quantity } from '../../look/summaries/conduct.ts';
import { largest } from '../../numerics/arrays.ts';
import type { Plan } from '../../plan/schema.ts';
import { axisAround, countsUnder, cutAxisNote, fallingAxis, timeAxis } from '../charts/axes.ts';
import type { ChartSpec } from '../charts/spec.ts';
import { styleOfArm } from '../charts/theme.ts';
import { type Block, figure, figures, heading, table, words } from '../common/document.ts';
import { countOf, decimalsFor, whole } from '../common/format.ts';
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
    y: (shape === 'survival' ? fallingAxis : axisAround)(
      label,
      arms.flatMap(({ curve }) => curve.map(({ estimate }) => estimate)),
    ),
    series: arms.map(({ arm, curve }, index) => ({
      label: arm,
      points: curve.map(({ time, estimate }) => ({ x: time, y: estimate })),
      style: styleOfArm(index),
      line: visits ? 'straight' : 'steps',
      markers: visits,
    })),
    counts: countsUnder(endpoint, atRisk),
  };
}

type Line = [label: string, cell: (arm: number) => string];

function valueLines({ values = [], tallies = [] }: EndpointResult): Line[] {
  const decimals = Math.max(0, decimalsFor(largest(values.map(({ quantity }) => quantity?.deviation ?? 0)) || 1));
  const number = (value: number | null) => fixed(value, decimals);
  const ofQuantity = (label: string, cell: (own: Quantity) => string): Line => [
    label,
    (arm) => (values[arm].quantity ? cell(values[arm].quantity) : NONE),
  ];
  const measured = [
    ofQuantity('Mean (SD)', ({ mean, deviation }) => `${number(mean)} (${number(deviation)})`),
    ofQuantity(
      'Median (range)',
      ({ median, least, most }) => `${number(median)} (${number(least)} to ${number(most)})`,
    ),
  ];
  return [
    ...(tallies.length === 0 ? measured : []),
    ['Left out: due, but with no value', (arm) => whole(values[arm].missing)],
    ['Left out: not yet due, or not dated by the cut-off', (arm) => whole(values[arm].notDue)],
  ];
}

function makeUpTable(caption: string, result: EndpointResult): Block {
  const { arms, tallies = [], values } = result;
  const counted = tallies.map(({ label, subjects }): Line => [
    label,
    (arm) => countOf(subjects[arm], arms[arm].subjects),
  ]);
  return table(
    caption,
    [...counted, ...(values ? valueLines(result) : [])],
    [
      words('Item', ([label]) => label),
      ...arms.map(({ arm, subjects }, index) =>
        figures<Line>(`${arm} (${whole(subjects)})`, ([, cell]) => cell(index)),
      ),
    ],
  );
}

export function endpointBlocks(plan: Plan, result: EndpointResult): Block[] {
  const title = heading(endpointName(plan, result.id));
  if (result.values) return [title, makeUpTable('Subjects who count at the cut-off', result)];
  const counts = result.arms.map(
    ({ arm, subjects, events }) =>
      `${arm}: ${events === null ? '' : `${whole(events)} events in `}${whole(subjects)} subjects`,
  );
  const competes = result.tallies?.some(({ label }) => label.startsWith('Competing'));
  const caution = competes ? ' A competing event censors, so the curves overstate the chance of having the event.' : '';
  const chart = endpointChart(plan, result);
  const cut = kindOf(plan.endpoints[result.id]).curve.shape === 'survival' ? cutAxisNote(chart.y) : '';
  return [
    title,
    figure(`${counts.join('. ')}.${cut}${caution}`, [chart]),
    ...(result.tallies ? [makeUpTable('Subjects, by what happened', result)] : []),
  ];
}
