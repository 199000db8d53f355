// The shapes that diagrams are drawn from.
import type { Chart } from 'chart.js';
import type { Point } from './spec.ts';
import { FONT_FAMILY, INK } from './theme.ts';

export type Pen = Chart['ctx'];

export const PAPER = '#ffffff';

export const fontOf = (size: number, bold = false) => `${bold ? '600 ' : ''}${size}px ${FONT_FAMILY}`;

export function widthOf(pen: Pen, text: string, size: number, bold = false): number {
  const before = pen.font;
  pen.font = fontOf(size, bold);
  const { width } = pen.measureText(text);
  pen.font = before;
  return width;
}

export function trace(pen: Pen, points: Point[]): void {
  pen.beginPath();
  for (const { x, y } of points) pen.lineTo(x, y);
}

export function paint(pen: Pen, fillStyle: string, strokeStyle: string, lineWidth: number): void {
  pen.closePath();
  Object.assign(pen, { fillStyle, strokeStyle, lineWidth });
  pen.fill();
  pen.stroke();
}

export function box(pen: Pen, { x, y }: Point, width: number, height: number, radius: number): void {
  pen.beginPath();
  for (const [turn, [across, down]] of [
    [1, 1],
    [-1, 1],
    [-1, -1],
    [1, -1],
  ].entries()) {
    const corner = [x + across * (width / 2 - radius), y + down * (height / 2 - radius)] as const;
    pen.arc(...corner, radius, (turn * Math.PI) / 2, ((turn + 1) * Math.PI) / 2);
  }
}

export function drawArrow(pen: Pen, points: Point[], size: number): void {
  const [before, tip] = points.slice(-2);
  const angle = Math.atan2(before.y - tip.y, before.x - tip.x);
  const barb = (turn: number) => ({
    x: tip.x + 0.8 * size * Math.cos(angle + turn),
    y: tip.y + 0.8 * size * Math.sin(angle + turn),
  });
  trace(pen, points);
  Object.assign(pen, { strokeStyle: INK.muted, lineWidth: size / 11 });
  pen.stroke();
  trace(pen, [tip, barb(0.3), barb(-0.3)]);
  paint(pen, INK.text, INK.text, size / 30);
}
