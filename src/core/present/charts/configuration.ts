import {
  Chart,
  type ChartConfiguration,
  type ChartDataset,
  Legend,
  LinearScale,
  LineElement,
  LogarithmicScale,
  PointElement,
  type Scale,
  ScatterController,
  Title,
  Tooltip,
} from 'chart.js';
import { significant } from '../../base/words.ts';
import { isoDate } from '../../data/dates.ts';
import { fitted, roughWidth, wrapped } from './fitting.ts';
import { flowHeight } from './flow-drawing.ts';
import { graphHeight } from './graph-drawing.ts';
import { countsHeight, overlays } from './overlays.ts';
import { widthOf } from './pen.ts';
import type { Axis, ChartSpec, Point, Series } from './spec.ts';
import { barFill, FONT_FAMILY, INK, strokeOf } from './theme.ts';

Chart.register(ScatterController, LineElement, PointElement, LinearScale, LogarithmicScale, Legend, Title, Tooltip);
Chart.defaults.font.family = FONT_FAMILY;

function dataset({ label, points, style, line, markers }: Series, fontSize: number): ChartDataset<'scatter', Point[]> {
  const { colour, dash, marker } = strokeOf(style);
  return {
    label,
    data: points,
    showLine: line !== 'none',
    // "before" holds each value until the next point: curves are right-continuous.
    stepped: line === 'steps' && 'before',
    borderColor: colour,
    backgroundColor: colour,
    borderWidth: fontSize / 7,
    borderDash: line === 'none' ? [] : dash.map((length) => (length * fontSize) / 12),
    pointStyle: marker,
    pointRadius: markers ? fontSize / 3.6 : 0,
    pointBorderWidth: fontSize / 9,
    clip: fontSize / 2,
  };
}

/** More letters than this do not fit beside a small chart. */
const LONGEST_UPRIGHT = 26;

function inTwoLines(label: string): string | string[] {
  const at = label.lastIndexOf(' ', 0.6 * label.length);
  return label.length > LONGEST_UPRIGHT && at > 0 ? [label.slice(0, at), label.slice(at + 1)] : label;
}

/** A title broken to fit a share of the chart's width. Chart.js calls a function given as text, though its types do not say so. */
const inLines = (title: string, size: number, share: number, bold = false) =>
  (({ chart: { ctx, width } }: { chart: Chart }) =>
    wrapped(title, (line) => widthOf(ctx, line, size, bold) <= share * width, 3)) as unknown as string[];

/** Chart.js cuts off an axis that takes more than half the width. */
const WIDEST_TICKS = 0.42;

/** Beside the chart, long labels are shortened. Under it, one that would run into the last is left out. */
function tickLabels({ ticks = [], min, max, logarithmic }: Axis, built: Scale, size: number): string[] {
  const { ctx, width } = built.chart;
  const labels = ticks.map(({ label }) => label);
  if (!built.isHorizontal()) return fitted(labels, (text) => widthOf(ctx, text, size) <= WIDEST_TICKS * width);
  const along = logarithmic ? Math.log : Number;
  let free = -Infinity;
  return ticks.map(({ value, label }) => {
    const at = (built.maxWidth * (along(value) - along(min))) / (along(max) - along(min));
    const half = widthOf(ctx, label, size) / 2;
    if (at - half < free) return '';
    free = at + half + size / 2;
    return label;
  });
}

function scale(axis: Axis, size: number, text: string | string[]) {
  const { label, min, max, ticks, logarithmic } = axis;
  return {
    type: logarithmic ? ('logarithmic' as const) : ('linear' as const),
    min,
    max,
    title: { display: label !== '', text, color: INK.muted, font: { size }, padding: size / 4 },
    grid: { color: INK.grid, lineWidth: size / 14, tickLength: size / 2 },
    border: { color: INK.axis, width: size / 14 },
    afterBuildTicks(built: Scale) {
      if (ticks) built.ticks = ticks.map(({ value }) => ({ value }));
    },
    afterTickToLabelConversion(built: Scale) {
      if (!ticks) return;
      const labels = tickLabels(axis, built, size);
      for (const tick of built.ticks) tick.label = labels[ticks.findIndex(({ value }) => value === tick.value)];
    },
    ticks: {
      color: INK.muted,
      font: { size },
      maxRotation: 0,
      maxTicksLimit: ticks ? undefined : 8,
      includeBounds: false,
      autoSkip: !ticks || ticks.length > 12 ? label !== '' : false,
      callback: (value: string | number) => significant(Number(value), 4),
    },
  };
}

const legendOf = ({ swatches, series }: ChartSpec) => (swatches ?? series).flatMap(({ label }) => label ?? []);

/** In font sizes: a legend's line, and what an item takes beside its text. */
const [LEGEND_LINE, LEGEND_KEY] = [1.7, 3.8];

/** What a legend takes beyond its first line, in font sizes like the width. */
function furtherLegend(spec: ChartSpec, width: number): number {
  let [lines, used] = [0, 0];
  for (const item of legendOf(spec).map((label) => roughWidth(label) + LEGEND_KEY)) {
    if (used > 0 && used + item > width) [lines, used] = [lines + 1, 0];
    used += item;
  }
  return lines * LEGEND_LINE;
}

/** The height that a chart needs at a width, in the units of the font size. */
export function chartHeight(spec: ChartSpec, width: number, fontSize: number): number {
  if (spec.graph) return (1.1 * graphHeight(spec.graph) + 2) * fontSize;
  if (spec.flow) return flowHeight(spec.flow, width / fontSize) * fontSize;
  const legend = furtherLegend(spec, width / fontSize) * fontSize;
  if (spec.rows !== undefined) return (1.75 * spec.rows + 8) * fontSize + legend;
  return Math.min(Math.max(width * 0.5, 21 * fontSize), 27 * fontSize) + countsHeight(spec, fontSize) + legend;
}

/** In a given room, the largest font up to this one at which the legend and the counts leave the plot half the height. */
export function fittingFont(spec: ChartSpec, width: number, height: number, fontSize: number): number {
  let size = fontSize;
  while (size > fontSize / 2 && countsHeight(spec, size) + furtherLegend(spec, width / size) * size > 0.4 * height)
    size--;
  return size;
}

export function chartConfiguration(spec: ChartSpec, fontSize: number): ChartConfiguration<'scatter', Point[]> {
  const font = { size: fontSize };
  const isDiagram = Boolean(spec.graph ?? spec.flow);
  function legendText({ ctx, width }: Chart, label: string): string {
    const all = legendOf(spec);
    return fitted(all, (text) => widthOf(ctx, text, fontSize) <= width - (LEGEND_KEY + 2) * fontSize)[
      all.indexOf(label)
    ];
  }
  const limitsAt = (x: number) => spec.ribbon?.findLast((piece) => piece.x <= x)?.limits;
  const whiskerAt = ({ x, y }: Point) =>
    spec.whiskers?.find(({ from, to }) => (from.x === to.x ? from.x === x : from.y === y));
  function describe(point: Point): string {
    const whisker = whiskerAt(point);
    const axis = spec.rows === undefined ? 'y' : 'x';
    const limits = whisker ? [whisker.from[axis], whisker.to[axis]] : limitsAt(point.x);
    const value =
      significant(point[axis], 4) + (limits ? ` (${limits.map((limit) => significant(limit, 4)).join(' to ')})` : '');
    return axis === 'y' ? `${value} at ${spec.x.dates ? isoDate(point.x) : significant(point.x, 4)}` : value;
  }
  return {
    type: 'scatter',
    data: { datasets: spec.series.map((series) => dataset(series, fontSize)) },
    plugins: [overlays(spec, fontSize)],
    options: {
      animation: false,
      maintainAspectRatio: false,
      locale: 'en-US',
      layout: { padding: { right: spec.flow ? 0 : fontSize, bottom: countsHeight(spec, fontSize) } },
      interaction: { mode: 'nearest', intersect: false },
      scales: {
        x: {
          ...scale(
            spec.x,
            fontSize,
            inLines(spec.x.label, fontSize, spec.rows === undefined ? 0.85 : 0.97 - WIDEST_TICKS),
          ),
          display: !isDiagram,
        },
        y: { ...scale(spec.y, fontSize, inTwoLines(spec.y.label)), display: !isDiagram },
      },
      plugins: {
        title: {
          display: spec.title !== '',
          text: inLines(spec.title, fontSize * 1.08, 0.97, true),
          align: 'start',
          color: INK.text,
          font: { size: fontSize * 1.08, weight: 600 },
          padding: { top: 0, bottom: fontSize / 2 },
        },
        legend: {
          display: spec.swatches !== undefined || spec.series.some(({ label }) => label),
          align: 'end',
          onClick: () => undefined,
          labels: {
            color: INK.text,
            font,
            padding: fontSize * 0.7,
            usePointStyle: true,
            boxHeight: fontSize * 0.6,
            pointStyleWidth: (spec.swatches ?? spec.series.some(({ markers }) => markers)) ? undefined : fontSize * 2.4,
            generateLabels: (chart) =>
              spec.swatches?.map(({ label, depth }) => ({
                text: legendText(chart, label),
                fontColor: INK.text,
                fillStyle: barFill(depth),
                strokeStyle: INK.muted,
                lineWidth: fontSize / 20,
                pointStyle: 'rect' as const,
              })) ??
              spec.series.flatMap(({ label, style, markers }, datasetIndex) => {
                const { colour, dash, marker } = strokeOf(style);
                const look = markers
                  ? { pointStyle: marker }
                  : { pointStyle: 'line' as const, lineDash: dash.map((length) => (length * fontSize) / 12) };
                const item = {
                  fontColor: INK.text,
                  strokeStyle: colour,
                  fillStyle: colour,
                  lineWidth: fontSize / 7,
                  datasetIndex,
                };
                return label ? [{ text: legendText(chart, label), ...item, ...look }] : [];
              }),
          },
        },
        tooltip: {
          bodyFont: font,
          displayColors: false,
          callbacks: {
            title: () => '',
            label: ({ dataset: { label }, raw }) => `${label ? `${label}: ` : ''}${describe(raw as Point)}`,
          },
        },
      },
    },
  };
}
