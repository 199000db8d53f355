// What a test compares, arm by arm, as a clinician expects to see it. In each pair the treatment comes first.
import { capitalised, fixed, NONE, series } from '../../base/words.ts';
import { notAfter } from '../../data/times.ts';
import type { TestResult } from '../../look/result.ts';
import { largest, smallest, sum } from '../../numerics/arrays.ts';
import { ticksReaching } from '../../numerics/ticks.ts';
import { CONTROL, treatmentIndex } from '../../plan/arms.ts';
import type { Plan, Test } from '../../plan/schema.ts';
import { directionOf } from '../../plan/statistics.ts';
import { traitsOf } from '../../statistics/index.ts';
import type { ByArm, Level, Picture } from '../../statistics/picture.ts';
import { axisAround, cutAxisNote, fallingAxis, timeAxis } from '../charts/axes.ts';
import { rowAxis } from '../charts/forest.ts';
import type { ChartSpec } from '../charts/spec.ts';
import { styleOfArm } from '../charts/theme.ts';
import { type Block, figure, figures, table, words } from '../common/document.ts';
import { countOf, decimalsFor, percent, whole } from '../common/format.ts';
import { endpointName, timeText, treatmentName } from '../common/names.ts';

type Of<Type extends Picture['type']> = Extract<Picture, { type: Type }>;

interface Setting {
  plan: Plan;
  test: Test;
  names: ByArm<string>;
  /** As under "Curves". */
  styles: ByArm<number>;
}

const NAIVE = 'The 95% intervals are of each arm alone and ignore the looks; they are no test.';

const whichIsBetter = ({ plan, test }: Setting) =>
  `${directionOf(test.statistic, plan.endpoints[test.endpoint].better) > 0 ? 'Higher' : 'Lower'} is better.`;

const extentOf = (levels: (Level | null)[]) =>
  levels.flatMap((own) => (own ? [own.value, ...(own.interval ?? [])] : []));

function levelText(all: (Level | null)[]): (level: Level | null) => string {
  const extent = extentOf(all);
  const decimals = decimalsFor(largest(extent) - smallest(extent));
  return (level) =>
    level
      ? fixed(level.value, decimals) +
        (level.interval ? ` (${level.interval.map((limit) => fixed(limit, decimals)).join(' to ')})` : '')
      : NONE;
}

function levelBlocks({ label, share, arms: given }: Of<'levels'>, setting: Setting): Block[] {
  const { names, styles } = setting;
  const unit = share ? 100 : 1;
  const arms = given.map(({ value, interval, basis }): Level => ({
    value: unit * value,
    interval: interval && [unit * interval[0], unit * interval[1]],
    basis,
  }));
  const [name, text] = [capitalised(label) + (share ? ', %' : ''), levelText(arms)];
  const description = arms.map((own, arm) => `${names[arm]}: ${text(own)}, from ${own.basis}`).join('. ');
  const axis = axisAround(name, [...extentOf(arms), ...(share ? [0] : [])]);
  const chart: ChartSpec = {
    title: `${capitalised(label)} by arm`,
    description,
    x: share ? { ...axis, min: 0, max: Math.min(100, axis.max) } : axis,
    y: rowAxis(names),
    series: arms.map(({ value }, arm) => ({
      points: [{ x: value, y: -arm }],
      style: styles[arm],
      line: 'none',
      markers: true,
    })),
    whiskers: arms.flatMap(({ interval }, arm) =>
      interval ? { from: { x: interval[0], y: -arm }, to: { x: interval[1], y: -arm }, style: styles[arm] } : [],
    ),
    rows: 2,
  };
  return [figure(`${description}. ${whichIsBetter(setting)} ${NAIVE}`, [chart])];
}

function stackedBlocks({ levels, arms }: Of<'stacked'>, setting: Setting): Block[] {
  const { names } = setting;
  const depthOf = (level: number) => level / Math.max(1, levels.length - 1);
  const shareUpTo = (counts: number[], level: number) => (100 * sum(counts.slice(0, level))) / sum(counts);
  const description = arms
    .map(
      (counts, arm) =>
        `${names[arm]}: ${levels.map((level, index) => `${whole(counts[index])} at "${level}"`).join(', ')}`,
    )
    .join('. ');
  const chart: ChartSpec = {
    title: 'Subjects at each level',
    description,
    x: { label: 'Subjects, %', min: 0, max: 100 },
    y: rowAxis(names),
    series: [],
    bars: arms.flatMap((counts, arm) =>
      counts.flatMap((count, level) =>
        count === 0
          ? []
          : {
              from: shareUpTo(counts, level),
              to: shareUpTo(counts, level + 1),
              y: -arm,
              depth: depthOf(level),
              text: percent(count / sum(counts)),
            },
      ),
    ),
    swatches: levels.map((label, level) => ({ label, depth: depthOf(level) })),
    rows: 3,
  };
  return [figure(`${description}. The levels rise from left to right. ${whichIsBetter(setting)}`, [chart])];
}

function visitBlocks({ label, visits, arms }: Of<'visits'>, setting: Setting): Block[] {
  const { plan, test, names, styles } = setting;
  const [endpoint, text] = [plan.endpoints[test.endpoint], levelText(arms.flat())];
  // Side by side, so that one arm's whiskers do not hide the other's.
  const apart = (largest(visits) - smallest(visits)) / 200;
  const placed = arms.map((levels, arm) =>
    levels.flatMap((level, index) => (level ? { ...level, x: visits[index] + apart * (2 * arm - 1) } : [])),
  );
  const chart: ChartSpec = {
    title: `${capitalised(label)} by visit`,
    description: `${endpointName(plan, test.endpoint)}: ${label} at each visit, by arm.`,
    x: timeAxis(endpoint, visits),
    y: axisAround(capitalised(label), extentOf(arms.flat())),
    series: placed.map((levels, arm) => ({
      label: names[arm],
      points: levels.map(({ x, value }) => ({ x, y: value })),
      style: styles[arm],
      line: 'straight',
      markers: true,
    })),
    whiskers: placed.flatMap((levels, arm) =>
      levels.flatMap(({ x, interval }) =>
        interval ? { from: { x, y: interval[0] }, to: { x, y: interval[1] }, style: styles[arm] } : [],
      ),
    ),
  };
  return [
    figure(`${whichIsBetter(setting)} ${NAIVE}`, [chart]),
    table(
      `${capitalised(label)}, with its 95% interval`,
      [...visits.keys()],
      [
        figures(`Visit, ${endpoint.unit}`, (index) => timeText(visits[index])),
        ...arms.flatMap((levels, arm) => [
          figures<number>(names[arm], (index) => text(levels[index])),
          figures<number>('From', (index) => levels[index]?.basis ?? NONE),
        ]),
      ],
    ),
  ];
}

/** What each arm has at the time of comparison, and on how many subjects that rests. */
function comparedText({ time, followed, areas, arms }: Of<'curves'>, { plan, test, names }: Setting): string {
  if (time === undefined) return '';
  const { unit } = plan.endpoints[test.endpoint];
  const figureOf = (arm: number) =>
    areas
      ? `${fixed(areas[arm], decimalsFor(time / 10))} ${unit}`
      : percent(arms[arm].findLast((point) => notAfter(point.time, time))?.estimate ?? null, 1);
  if (followed?.includes(0))
    return ` The vertical line is at ${timeText(time)} ${unit}, to which nobody on ${series(names.filter((_, arm) => followed[arm] === 0))} has been followed.`;
  const each = names.map(
    (name, arm) => `${name} ${figureOf(arm)}${followed ? ` (${whole(followed[arm])} followed that long)` : ''}`,
  );
  const what = areas
    ? 'The mean time event-free is the area under a curve up to the vertical line,'
    : 'The vertical line is';
  return ` ${what} at ${timeText(time)} ${unit}: ${each.join(', ')}.`;
}

function curveBlocks(picture: Of<'curves'>, setting: Setting): Block[] {
  const [{ label, time, arms }, { plan, test, names, styles }] = [picture, setting];
  const [endpoint, points] = [plan.endpoints[test.endpoint], arms.flat()];
  const [name, heights] = [`${capitalised(label)}, %`, points.map(({ estimate }) => 100 * estimate)];
  const y =
    points[0].estimate === 1
      ? fallingAxis(name, heights, 100)
      : { label: name, min: 0, max: Math.min(100, Math.max(1, 1.1 * largest(heights))) };
  const adjusted = traitsOf(test.statistic).covariates.length > 0 ? ', without adjustment' : '';
  const description = `${capitalised(label)}, by arm${adjusted}.${comparedText(picture, setting)}${cutAxisNote(y)}`;
  const chart: ChartSpec = {
    title: `${capitalised(label)} by arm`,
    description,
    x: timeAxis(endpoint, ticksReaching(largest([time ?? 0, ...points.map((point) => point.time)]))),
    y,
    series: arms.map((curve, arm) => ({
      label: names[arm],
      points: curve.map((point) => ({ x: point.time, y: 100 * point.estimate })),
      style: styles[arm],
      line: 'steps',
    })),
    reference: time === undefined ? undefined : { axis: 'x', value: time },
  };
  return [figure(description, [chart])];
}

function winBlocks({ levels, ties }: Of<'wins'>, { plan, names }: Setting): Block[] {
  const pairs = ties + sum(levels.map(({ wins, losses }) => wins + losses));
  const rows = levels.map((level) => ({ ...level, name: endpointName(plan, level.endpoint) }));
  const reach = Math.max(1, (115 * largest(levels.flatMap(({ wins, losses }) => [wins, losses]))) / pairs);
  const ticks = ticksReaching(reach).filter((tick, index) => tick <= reach && index % 2 === 0);
  const caption = `Each of the ${whole(pairs)} pairs is decided by the first endpoint that can. ${countOf(ties, pairs)} are tied on all, or not followed long enough to tell.`;
  const chart: ChartSpec = {
    title: 'Pairs decided by each endpoint',
    description: caption,
    x: {
      label: 'Pairs, %',
      min: -reach,
      max: reach,
      ticks: [
        ...ticks
          .slice(1)
          .reverse()
          .map((tick) => -tick),
        ...ticks,
      ].map((value) => ({
        value,
        label: timeText(Math.abs(value)),
      })),
    },
    y: rowAxis(rows.map(({ name }) => name)),
    series: [],
    bars: levels.flatMap(({ wins, losses }, row) => [
      { from: (-100 * losses) / pairs, to: 0, y: -row, depth: 0, text: percent(losses / pairs, 1) },
      { from: 0, to: (100 * wins) / pairs, y: -row, depth: 0.8, text: percent(wins / pairs, 1) },
    ]),
    swatches: [
      { label: `${names[1]} does better`, depth: 0 },
      { label: `${names[0]} does better`, depth: 0.8 },
    ],
    rows: levels.length + 1,
  };
  return [
    figure(caption, [chart]),
    table(`Pairs won and lost by ${names[0]}`, rows, [
      words('Decided by', ({ name }) => name),
      figures('Won', ({ wins }) => countOf(wins, pairs)),
      figures('Lost', ({ losses }) => countOf(losses, pairs)),
    ]),
  ];
}

export function pictureBlocks(plan: Plan, test: Test, { picture }: Pick<TestResult, 'picture'>): Block[] {
  const setting: Setting = {
    plan,
    test,
    names: [treatmentName(plan, test), plan.arms.control],
    styles: [styleOfArm(treatmentIndex(plan, test.treatment)), styleOfArm(CONTROL)],
  };
  switch (picture?.type) {
    case undefined:
      return [];
    case 'levels':
      return levelBlocks(picture, setting);
    case 'stacked':
      return stackedBlocks(picture, setting);
    case 'visits':
      return visitBlocks(picture, setting);
    case 'curves':
      return curveBlocks(picture, setting);
    case 'wins':
      return winBlocks(picture, setting);
  }
}
