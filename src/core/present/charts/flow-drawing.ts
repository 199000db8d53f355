// Draws the flow of subjects: a trunk from screening to randomisation, then a column of boxes for each arm.
// Lengths are in font sizes.
import type { Chart } from 'chart.js';
import { largest } from '../../numerics/arrays.ts';
import { roughWidth, wrapped } from './fitting.ts';
import { box, drawArrow, fontOf, paint, PAPER, trace, widthOf } from './pen.ts';
import type { FlowLine, FlowSpec, Point } from './spec.ts';
import { barFill, INK } from './theme.ts';

const [LINE, PADDING, INDENT, ARROW, GUTTER] = [1.3, 0.5, 0.9, 1.6, 0.8];
const [TRUNK, WIDEST_BOX, MARGIN] = [15, 30, 14.5];
/** A narrower box holds only its numbers, and the labels stand once, in the margin. */
const LABELLED_BOX = 19;
const [LABEL_LINES, NAME_LINES] = [3, 7];

type Measure = (text: string, bold: boolean) => number;

interface Layout {
  boxes: { left: number; top: number; width: number; height: number; shaded: boolean }[];
  texts: (Point & { text: string; bold: boolean; scale?: number; align: 'left' | 'right' | 'center' })[];
  paths: { points: Point[]; arrow: boolean }[];
  height: number;
}

const leastWidth = ({ arms }: FlowSpec) => Math.max(56, MARGIN + 6 * arms.length);

function layOut({ screening, randomised, arms, stages }: FlowSpec, width: number, measure: Measure): Layout {
  const { boxes, texts, paths }: Layout = { boxes: [], texts: [], paths: [], height: 0 };
  const path = (arrow: boolean, ...points: [number, number][]) =>
    paths.push({ arrow, points: points.map(([x, y]) => ({ x, y })) });

  /** Boxes side by side with the same lines, under any names. Gives their foot. */
  function row(
    lines: FlowLine[],
    lefts: number[],
    wide: number,
    top: number,
    { names = [] as string[], margin = 0, shaded = false } = {},
  ) {
    const inner = wide - 2 * PADDING;
    let y = top + PADDING + LINE / 2;
    // A drug's name is better set smaller than broken.
    const longest = largest(names.flatMap((name) => name.split(' ').map((word) => measure(word, true))));
    const scale = Math.max(0.7, Math.min(1, (0.99 * inner) / Math.max(1, longest)));
    const headings = names.map((name) => wrapped(name, (text) => scale * measure(text, true) <= inner, NAME_LINES));
    for (const [column, own] of headings.entries())
      for (const [line, text] of own.entries())
        texts.push({
          text,
          x: lefts[column] + wide / 2,
          y: y + line * scale * LINE,
          bold: true,
          scale,
          align: 'center',
        });
    if (names.length > 0) y += (scale * largest(headings.map(({ length }) => length)) + 0.25) * LINE;
    const numbers = largest(lines.flatMap(({ counts }) => counts.map((count) => measure(count, true))));
    for (const { label, counts, part = false } of lines) {
      const [indent, bold] = [part ? INDENT : 0, !part];
      const room = (margin > 0 ? margin - GUTTER : inner - numbers - GUTTER) - indent;
      const labels = wrapped(label, (text) => measure(text, bold) <= room, LABEL_LINES);
      for (const left of margin > 0 ? [lefts[0] - margin] : lefts.map((own) => own + PADDING))
        for (const [line, text] of labels.entries())
          texts.push({ text, x: left + indent, y: y + line * LINE, bold, align: 'left' });
      for (const [column, text] of counts.entries()) {
        const right = margin > 0 ? (wide + numbers) / 2 : wide - PADDING;
        texts.push({ text, x: lefts[column] + right, y, bold, align: 'right' });
      }
      y += Math.max(1, labels.length) * LINE;
    }
    const foot = y - LINE / 2 + PADDING;
    for (const left of lefts) boxes.push({ left, top, width: wide, height: foot - top, shaded });
    return foot;
  }

  const [middle, columns] = [width / 2, Math.max(1, arms.length)];
  const trunk = (line: FlowLine, top: number) => row([line], [middle - TRUNK / 2], TRUNK, top, { shaded: true });
  let y = 0;
  if (screening) {
    const [foot, left] = [trunk(screening.screened, 0), middle + TRUNK / 2 + ARROW];
    y = foot + ARROW;
    if (screening.aside.length > 0) {
      const [branch, wide] = [foot + 0.6 * ARROW, Math.min(WIDEST_BOX, width - left)];
      // A short box stands level with its arrow.
      const top = screening.aside.length > 2 ? 0 : branch - PADDING - LINE / 2;
      y = Math.max(branch + ARROW, row(screening.aside, [left], wide, top) - LINE - 2 * PADDING);
      path(true, [middle, branch], [left, branch]);
    }
    path(true, [middle, foot], [middle, y]);
  }
  y = trunk(randomised, y);

  const share = (room: number) => Math.min(WIDEST_BOX, (room - GUTTER * (columns - 1)) / columns);
  const margin = share(width) < LABELLED_BOX ? MARGIN : 0;
  const wide = share(width - margin);
  const first = (width + margin - columns * wide - (columns - 1) * GUTTER) / 2;
  const lefts = Array.from({ length: columns }, (_, column) => first + column * (wide + GUTTER));
  const centres = lefts.map((left) => left + wide / 2);
  if (columns > 1) {
    path(false, [middle, y], [middle, (y += ARROW / 2)]);
    path(false, [centres[0], y], [centres[columns - 1], y]);
  }
  for (const [index, lines] of stages.entries()) {
    for (const x of centres) path(true, [x, y], [x, y + ARROW]);
    const names = index === 0 ? arms : [];
    y = row(lines, lefts, wide, y + ARROW, { names, margin, shaded: names.length > 0 });
  }
  return { boxes, texts, paths, height: y };
}

/** Room for the strokes at the edges. */
const EDGE = 0.15;

export function flowHeight(flow: FlowSpec, width: number): number {
  const shrunk = Math.min(1, width / leastWidth(flow));
  return shrunk * (layOut(flow, width / shrunk - 2 * EDGE, roughWidth).height + 2 * EDGE);
}

export function drawFlow({ ctx: pen, chartArea: area }: Chart, flow: FlowSpec, fontSize: number): void {
  let size = Math.min(fontSize, area.width / leastWidth(flow));
  if (!(size > 0 && area.height > 0)) return;
  const at = () =>
    layOut(flow, area.width / size - 2 * EDGE, (text, bold) => widthOf(pen, text, fontSize, bold) / fontSize);
  let layout = at();
  while ((layout.height + EDGE) * size > area.height) {
    size *= 0.96;
    layout = at();
  }
  const place = ({ x, y }: Point) => ({ x: area.left + (x + EDGE) * size, y: area.top + (y + EDGE / 2) * size });
  for (const { left, top, width, height, shaded } of layout.boxes) {
    box(pen, place({ x: left + width / 2, y: top + height / 2 }), width * size, height * size, 0.35 * size);
    paint(pen, shaded ? barFill(0) : PAPER, INK.axis, size / 12);
  }
  for (const { points, arrow } of layout.paths) {
    if (arrow) drawArrow(pen, points.map(place), size);
    else {
      trace(pen, points.map(place));
      Object.assign(pen, { strokeStyle: INK.muted, lineWidth: size / 11 }).stroke();
    }
  }
  for (const { text, bold, scale = 1, align, ...point } of layout.texts) {
    Object.assign(pen, {
      font: fontOf(scale * size, bold),
      fillStyle: INK.text,
      textAlign: align,
      textBaseline: 'middle',
    });
    pen.fillText(text, place(point).x, place(point).y);
  }
}
