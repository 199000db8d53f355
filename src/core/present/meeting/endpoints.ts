import { capitalised, fixed, NONE } from '../../base/words.ts';
import { counted } from '../../data/findings.ts';
import { type Endpoint, kindOf } from '../../endpoints/index.ts';
import type { EndpointResult } from '../../look/result.ts';
import type { Quantity } from '../../look/summaries/conduct.ts';
import { largest } from '../../numerics/arrays.ts';
import type { Plan } from '../../plan/schema.ts';
import { axisAround, countsUnder, cutAxisNote, fallingAxis, timeAxis } from '../charts/axes.ts';
import type { ChartSpec } from '../charts/spec.ts';
import { styleOfArm } from '../charts/theme.ts';
import { type Block, figure, figures, table, words } from '../common/document.ts';
import { countOf, decimalsFor, percent, whole } from '../common/format.ts';
import { endpointName, timeText } from '../common/names.ts';

export function endpointChart(plan: Plan, { id, arms, atRisk }: EndpointResult): ChartSpec {
  const endpoint = plan.endpoints[id];
  const { name, shape } = kindOf(endpoint).curve;
  const visits = shape === 'mean';
  const label = capitalised(name);
  const end = largest(arms.map(({ curve }) => curve.at(-1)?.time ?? 0));
  return {
    title: '',
    description: `${endpointName(plan, id)}: ${name} over time, by arm.`,
    x: timeAxis(endpoint, atRisk.times, end),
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
    counts: countsUnder(endpoint, atRisk, end),
  };
}

export const hasCompeting = ({ tallies = [] }: EndpointResult) =>
  tallies.some(({ label }) => label.startsWith('Competing'));

/** It goes wherever the endpoint's curves do. */
export const competingCaution = (result: EndpointResult) =>
  hasCompeting(result) ? ' A competing event censors, so the curves overstate the chance of having the event.' : '';

const NOT_REACHED = 'not reached';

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

/** The plan's, or else up to three round times that every arm has reached. */
function landmarksOf(endpoint: Endpoint, { times, arms }: EndpointResult['atRisk']): number[] {
  if ('landmarks' in endpoint && endpoint.landmarks) return endpoint.landmarks;
  const reached = times.filter((time, index) => time > 0 && arms.every(({ counts }) => counts[index] > 0));
  return reached.filter((_, index) => reached.length <= 3 || index % 2 === 1).slice(0, 3);
}

function timeLines(endpoint: Endpoint, { arms, atRisk, followUp }: EndpointResult, competes: boolean): Line[] {
  const { unit } = endpoint;
  const supposing = competes ? ', were there no competing event' : '';
  const shown = (time?: number | null) => (typeof time === 'number' ? timeText(time) : NOT_REACHED);
  function median(arm: number): string {
    const { curve } = arms[arm];
    const [reached, passed] = [0.5 + 1e-12, 0.5 - 1e-12].map(
      (half) => curve.find(({ estimate }) => estimate <= half)?.time,
    );
    // Where the curve rests on a half, the middle of that stretch.
    return shown(reached && (reached + (passed ?? curve[curve.length - 1].time)) / 2);
  }
  function risk(arm: number, time: number): string {
    const { curve } = arms[arm];
    const [last, at] = [curve.at(-1), curve.findLast((point) => point.time <= time)];
    return last && at && (time <= last.time || last.estimate === 0) ? percent(1 - at.estimate, 1) : NOT_REACHED;
  }
  const lines: Line[] = [
    ['Subjects with the event', (arm) => countOf(arms[arm].events ?? 0, arms[arm].subjects)],
    [`Median time to it, ${unit}${supposing}`, median],
    ...landmarksOf(endpoint, atRisk).map((time): Line => [
      `Risk by ${timeText(time)} ${unit}${supposing}`,
      (arm) => risk(arm, time),
    ]),
  ];
  return followUp ? [...lines, [`Median follow-up, ${unit}`, (arm) => shown(followUp[arm])]] : lines;
}

function armTable(caption: string, result: EndpointResult, first: Line[] = []): Block {
  const { arms, tallies = [], values } = result;
  const tallied = tallies.map(({ label, subjects }): Line => [
    label,
    (arm) => countOf(subjects[arm], arms[arm].subjects),
  ]);
  return table(
    caption,
    [...first, ...tallied, ...(values ? valueLines(result) : [])],
    [
      words('Item', ([label]) => label),
      ...arms.map(({ arm, subjects }, index) =>
        figures<Line>(`${arm} (${whole(subjects)})`, ([, cell]) => cell(index)),
      ),
    ],
  );
}

export function endpointBlocks(plan: Plan, result: EndpointResult): Block[] {
  if (result.values) return [armTable('Subjects who count at the cut-off', result)];
  const endpoint = plan.endpoints[result.id];
  const counts = result.arms.map(
    ({ arm, subjects, events }) =>
      `${arm}: ${events === null ? '' : `${counted(events, 'event')} in `}${counted(subjects, 'subject')}`,
  );
  const chart = endpointChart(plan, result);
  if (kindOf(endpoint).curve.shape !== 'survival') return [figure(`${counts.join('. ')}.`, [chart])];
  return [
    figure(`${counts.join('. ')}.${cutAxisNote(chart.y)}${competingCaution(result)}`, [chart]),
    armTable(
      "Events by arm. Medians and risks are Kaplan and Meier's.",
      result,
      timeLines(endpoint, result, hasCompeting(result)),
    ),
  ];
}
