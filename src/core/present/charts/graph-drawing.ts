// Draws a graph of hypotheses. They stand on a ring, with the arrows inside it and their cards outside.
import type { Chart } from 'chart.js';
import { wrapped } from './fitting.ts';
import { box, drawArrow, fontOf, paint, PAPER, type Pen } from './pen.ts';
import type { GraphNode, GraphSpec, Point } from './spec.ts';
import { barFill, INK, strokeOf } from './theme.ts';

// Lengths are in font sizes.
const [DISC, LINE, PADDING, CARD_WIDTH, BEND] = [1.3, 1.3, 0.6, 20, 1.15];
const [LEAST_WIDTH, GREATEST_WIDTH] = [66, 72];
/** Cards move away from the ring's middle, out of the way of arrows between neighbours. */
const LIFT = 3;
const [NAME_LINES, TALLEST_CARD] = [3, 5 * LINE + 2 * PADDING];
const ACCENT = strokeOf(0).colour;

/** On a circle of radius 1, clockwise from the top of the left side. */
function ring(count: number): Point[] {
  const side = (size: number, sign: number) =>
    Array.from({ length: size }, (_, row) => {
      const angle = (Math.PI * (row + 0.5)) / size;
      return { x: sign * Math.sin(angle), y: -Math.cos(angle) };
    });
  const left = side(Math.floor(count / 2), -1);
  return [...left.slice(0, 1), ...side(Math.ceil(count / 2), 1), ...left.slice(1).reverse()];
}

/** Half the ring's height, at which the cards of one side clear each other. */
const ringHeight = (count: number) => Math.max(count + 5.5, count ** 2 / 5);

export function graphHeight({ nodes: { length } }: GraphSpec): number {
  const reach = Math.max(...ring(length).map(({ y }) => y));
  return 2 * reach * (ringHeight(length) + LIFT) + TALLEST_CARD + 1;
}

const distance = (one: Point, other: Point) => Math.hypot(one.x - other.x, one.y - other.y);

function drawCard(pen: Pen, { name, detail, level, state, rejected }: GraphNode, centre: Point, size: number): void {
  const room = (CARD_WIDTH - 2 * PADDING - 0.6) * size;
  const set = (text: string | undefined, most: number, bold: boolean, fillStyle: string) => {
    const font = (pen.font = fontOf(size, bold));
    return text
      ? wrapped(text, (own) => pen.measureText(own).width <= room, most).map((own) => ({ text: own, font, fillStyle }))
      : [];
  };
  const title = set(name, detail ? NAME_LINES - 1 : NAME_LINES, true, INK.text);
  const lines = [
    ...title,
    ...set(detail, NAME_LINES - title.length, false, INK.muted),
    ...set(level, 2, false, INK.text),
    ...set(state, 1, rejected, rejected ? ACCENT : INK.muted),
  ];
  box(pen, centre, CARD_WIDTH * size, (lines.length * LINE + 2 * PADDING) * size, rejected ? 0 : 0.9 * size);
  if (rejected) paint(pen, barFill(0), ACCENT, size / 5);
  else paint(pen, PAPER, INK.axis, size / 12);
  for (const [row, { text, ...style }] of lines.entries()) {
    Object.assign(pen, style);
    pen.fillText(text, centre.x, centre.y + (row - (lines.length - 1) / 2) * LINE * size);
  }
}

function drawDisc(pen: Pen, { rejected }: GraphNode, number: number, at: Point, size: number): void {
  const width = (rejected ? 1.8 : 2) * DISC * size;
  box(pen, at, width, width, rejected ? 0 : width / 2);
  paint(pen, rejected ? ACCENT : PAPER, rejected ? ACCENT : INK.text, size / 8);
  Object.assign(pen, { font: fontOf(size, true), fillStyle: rejected ? PAPER : INK.text });
  pen.fillText(`H${number}`, at.x, at.y);
}

/** A parabola between two discs, which swerves to the left by `bend` halfway. */
function curve(from: Point, to: Point, bend: number, size: number): Point[] {
  const length = distance(from, to);
  const [dx, dy] = [(to.x - from.x) / length, (to.y - from.y) / length];
  const clear = (DISC + 0.15) * size;
  // Arrows that run both ways leave and arrive side by side.
  const offset = 0.4 * bend;
  const along = length - 2 * Math.sqrt(clear ** 2 - offset ** 2);
  return Array.from({ length: 41 }, (_, step) => {
    const part = step / 40;
    const [ahead, aside] = [(length - along) / 2 + part * along, offset + 4 * part * (1 - part) * (bend - offset)];
    return { x: from.x + ahead * dx + aside * dy, y: from.y + ahead * dy - aside * dx };
  });
}

/** Each weight sits on its own arrow, where it is clearest of the other arrows and of the weights before it. */
function drawWeights(pen: Pen, arrows: { text?: string; points: Point[] }[], size: number): void {
  pen.font = fontOf(0.92 * size, true);
  const height = 1.4 * size;
  const placed: (Point & { width: number })[] = [];
  for (const { text, points } of arrows) {
    if (!text) continue;
    const width = pen.measureText(text).width + 0.4 * size;
    const others = arrows.flatMap((other) => (other.points === points ? [] : other.points));
    const covers = (at: Point, other: Point, wider: number, taller: number) =>
      Math.abs(at.x - other.x) < (width + wider) / 2 && Math.abs(at.y - other.y) < (height + taller) / 2;
    const cost = (at: Point, step: number) =>
      100 * placed.filter((other) => covers(at, other, other.width, height)).length +
      30 * [points[0], points[40]].filter((end) => covers(at, end, 1.6 * size, 1.6 * size)).length +
      others.filter((other) => covers(at, other, size / 2, size / 2)).length +
      others.filter((other) => covers(at, other, 3 * size, 2 * size)).length / 5 +
      Math.abs(step - 18) / 20;
    const costs = points.map(cost);
    const at = points[costs.indexOf(Math.min(...costs))];
    placed.push({ ...at, width });
    box(pen, at, width, height, 0.3 * size);
    paint(pen, PAPER, PAPER, size / 30);
    pen.fillStyle = INK.text;
    pen.fillText(text, at.x, at.y);
  }
}

export function drawGraph({ ctx: pen, chartArea }: Chart, graph: GraphSpec, fontSize: number): void {
  const { nodes, edges } = graph;
  const size = Math.min(1.15 * fontSize, chartArea.width / LEAST_WIDTH, chartArea.height / graphHeight(graph));
  if (!(size > 0)) return;
  const places = ring(nodes.length);
  const across =
    (Math.min(chartArea.width / size, GREATEST_WIDTH) / 2 - CARD_WIDTH - DISC - 0.2) /
    Math.max(...places.map(({ x }) => Math.abs(x)));
  const centres = places.map(({ x, y }) => ({
    x: chartArea.left + chartArea.width / 2 + x * across * size,
    y: chartArea.top + chartArea.height / 2 + y * ringHeight(nodes.length) * size,
  }));
  const arrows = edges.map(({ from, to, text }) => {
    const back = edges.find((other) => other.from === to && other.to === from);
    // Without weights to tell apart, two arrows can share a line.
    return { text, points: curve(centres[from], centres[to], back && text ? BEND * size : 0, size) };
  });
  Object.assign(pen, { textAlign: 'center', textBaseline: 'middle' });
  for (const [index, node] of nodes.entries()) {
    const [{ x, y }, place] = [centres[index], places[index]];
    const outward = Math.sign(place.x) * (CARD_WIDTH / 2 + DISC - 0.35);
    drawCard(pen, node, { x: x + outward * size, y: y + place.y * LIFT * size }, size);
    drawDisc(pen, node, index + 1, centres[index], size);
  }
  for (const { points } of arrows) drawArrow(pen, points, size);
  drawWeights(pen, arrows, size);
}
