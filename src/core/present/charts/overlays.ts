// What Chart.js does not draw itself: bands, bars, whiskers, shaded stretches and the counts under the axis.
import type { Chart, Plugin } from 'chart.js';
import { fitted } from './fitting.ts';
import { drawFlow } from './flow-drawing.ts';
import { drawGraph } from './graph-drawing.ts';
import type { ChartSpec } from './spec.ts';
import { barFill, FILL, FONT_FAMILY, INK, strokeOf } from './theme.ts';

const LINE_SPACING = 1.3;

export const countsHeight = ({ counts }: ChartSpec, fontSize: number) =>
  counts ? (2 * counts.rows.length + 0.4) * LINE_SPACING * fontSize : 0;

function pixels({ scales }: Chart) {
  return {
    x: (value: number) => scales.x.getPixelForValue(value),
    y: (value: number) => scales.y.getPixelForValue(value),
  };
}

function drawShades(chart: Chart, spec: ChartSpec, fontSize: number): void {
  const { ctx, chartArea } = chart;
  const { x } = pixels(chart);
  for (const { from, to, kind } of spec.shades ?? []) {
    const [left, width] = [x(from), x(to) - x(from)];
    ctx.fillStyle = FILL[kind];
    if (kind === 'marked') {
      // A single time still gets a bar that can be seen.
      const shown = Math.max(width, fontSize * 0.6);
      ctx.fillRect(left + (width - shown) / 2, chartArea.bottom - fontSize * 0.5, shown, fontSize * 0.5);
      continue;
    }
    ctx.fillRect(left, chartArea.top, width, chartArea.height);
    ctx.font = `${fontSize * 0.9}px ${FONT_FAMILY}`;
    if (ctx.measureText('no band').width > width - 4) continue;
    Object.assign(ctx, { fillStyle: INK.muted, textAlign: 'center', textBaseline: 'top' });
    ctx.fillText('no band', left + width / 2, chartArea.top + 3);
  }
}

function drawBars(chart: Chart, { bars = [] }: ChartSpec, fontSize: number): void {
  const { ctx } = chart;
  const { x, y } = pixels(chart);
  Object.assign(ctx, { font: `${fontSize * 0.9}px ${FONT_FAMILY}`, textAlign: 'center', textBaseline: 'middle' });
  for (const { from, to, y: row, depth, text } of bars) {
    const [left, width, top] = [x(from), x(to) - x(from), y(row + 0.32)];
    ctx.beginPath();
    ctx.rect(left, top, width, y(row - 0.32) - top);
    Object.assign(ctx, { fillStyle: barFill(depth), strokeStyle: INK.muted, lineWidth: fontSize / 20 });
    ctx.fill();
    ctx.stroke();
    ctx.fillStyle = depth > 0.55 ? '#ffffff' : INK.text;
    if (ctx.measureText(text).width < width - 3) ctx.fillText(text, left + width / 2, y(row));
  }
}

function drawRibbon(chart: Chart, { ribbon = [] }: ChartSpec): void {
  const { ctx } = chart;
  const { x, y } = pixels(chart);
  let outline: [number, number][] = [];
  let floor: [number, number][] = [];
  ctx.beginPath();
  ribbon.forEach(({ x: from, limits }, index) => {
    const next = ribbon.at(index + 1);
    if (!limits) return;
    for (const edge of [x(from), x(next?.x ?? from)]) {
      outline.push([edge, y(limits[1])]);
      floor.push([edge, y(limits[0])]);
    }
    if (next?.limits) return;
    [...outline, ...floor.reverse()].forEach((corner, place) =>
      place === 0 ? ctx.moveTo(...corner) : ctx.lineTo(...corner),
    );
    ctx.closePath();
    [outline, floor] = [[], []];
  });
  ctx.fillStyle = FILL.ribbon;
  ctx.fill();
}

function drawLines(chart: Chart, { whiskers = [], reference, ...axes }: ChartSpec, fontSize: number): void {
  const { ctx, chartArea } = chart;
  const { x, y } = pixels(chart);
  const line = (x1: number, y1: number, x2: number, y2: number) => {
    ctx.beginPath();
    ctx.moveTo(x1, y1);
    ctx.lineTo(x2, y2);
    ctx.stroke();
  };
  Object.assign(ctx, { strokeStyle: INK.muted, lineWidth: fontSize / 12 });
  if (reference?.axis === 'y') line(chartArea.left, y(reference.value), chartArea.right, y(reference.value));
  if (reference?.axis === 'x') line(x(reference.value), chartArea.top, x(reference.value), chartArea.bottom);
  for (const { from, to, style } of whiskers) {
    Object.assign(ctx, { strokeStyle: strokeOf(style).colour, lineWidth: fontSize / 8 });
    line(x(from.x), y(from.y), x(to.x), y(to.y));
    const [across, along] = from.x === to.x ? [fontSize / 3, 0] : [0, fontSize / 4];
    // One that runs off the chart has no cap there.
    const axis = from.x === to.x ? 'y' : 'x';
    const ends = [from, to].filter((end) => end[axis] > axes[axis].min && end[axis] < axes[axis].max);
    for (const end of ends) line(x(end.x) - across, y(end.y) - along, x(end.x) + across, y(end.y) + along);
  }
}

function drawCounts(chart: Chart, spec: ChartSpec, fontSize: number): void {
  const { ctx } = chart;
  const { x } = pixels(chart);
  const step = LINE_SPACING * fontSize;
  let top = chart.height - countsHeight(spec, fontSize) + 0.3 * step;
  Object.assign(ctx, { font: `${fontSize * 0.92}px ${FONT_FAMILY}`, textBaseline: 'top' });
  const rows = spec.counts?.rows ?? [];
  const labels = fitted(
    rows.map(({ label }) => label),
    (text) => ctx.measureText(text).width < chart.width - 2,
  );
  for (const [row, { values }] of rows.entries()) {
    Object.assign(ctx, { fillStyle: INK.muted, textAlign: 'left' });
    ctx.fillText(labels[row], 1, top);
    Object.assign(ctx, { fillStyle: INK.text, textAlign: 'center' });
    let free = -Infinity;
    spec.counts?.x.forEach((time, index) => {
      const half = ctx.measureText(String(Math.max(...rows.map((own) => own.values[index])))).width / 2;
      // Visits can be closer together than their counts are wide.
      if (x(time) - half < free) return;
      ctx.fillText(String(values[index]), x(time), top + step);
      free = x(time) + half + fontSize / 3;
    });
    top += 2 * step;
  }
}

export function overlays(spec: ChartSpec, fontSize: number): Plugin {
  return {
    id: 'overlays',
    beforeDatasetsDraw(chart) {
      const { ctx, chartArea } = chart;
      ctx.save();
      if (spec.graph) drawGraph(chart, spec.graph, fontSize);
      if (spec.flow) drawFlow(chart, spec.flow, fontSize);
      drawCounts(chart, spec, fontSize);
      ctx.beginPath();
      ctx.rect(chartArea.left - fontSize / 2, chartArea.top, chartArea.width + fontSize, chartArea.height);
      ctx.clip();
      drawShades(chart, spec, fontSize);
      drawBars(chart, spec, fontSize);
      drawRibbon(chart, spec);
      drawLines(chart, spec, fontSize);
      ctx.restore();
    },
  };
}
