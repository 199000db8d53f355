import type { PointStyle } from 'chart.js';
import type { Series } from './spec.ts';

export const FONT_FAMILY = 'Inter';

export const INK = { text: '#1c2733', muted: '#55616e', grid: '#e4e8ec', axis: '#8a949e' };
export const FILL = { ribbon: 'rgba(0, 92, 158, 0.2)', silent: 'rgba(120, 128, 136, 0.14)', marked: '#b45400' };

interface Stroke {
  colour: string;
  dash: number[];
  marker: PointStyle;
}

/** Hues after Okabe and Ito, darkened to hold up in grey. */
const STROKES: Stroke[] = [
  { colour: '#005c9e', dash: [], marker: 'circle' },
  { colour: '#c85a00', dash: [7, 3], marker: 'triangle' },
  { colour: '#00795a', dash: [2, 2.5], marker: 'rect' },
  { colour: '#a04f86', dash: [9, 3, 2, 3], marker: 'rectRot' },
  { colour: '#1c2733', dash: [13, 4], marker: 'crossRot' },
  { colour: '#7a6200', dash: [4, 2], marker: 'star' },
  { colour: '#0082a8', dash: [7, 2, 1.5, 2, 1.5, 2], marker: 'cross' },
  { colour: '#a4262c', dash: [1.5, 5], marker: 'rectRounded' },
];

const NAMED: Record<Exclude<Series['style'], number>, Stroke> = {
  boundary: { colour: '#1c2733', dash: [6, 3], marker: 'rect' },
  projected: { colour: '#8a949e', dash: [2, 3], marker: 'crossRot' },
  futility: { colour: '#c85a00', dash: [9, 3, 2, 3], marker: 'triangle' },
};

/** By an arm's place in the plan, the control first. The first treatment takes the first style, as the differences do. */
export const styleOfArm = (arm: number) => (arm < 2 ? 1 - arm : arm);

export const strokeOf = (style: Series['style']) =>
  typeof style === 'number' ? STROKES[style % STROKES.length] : NAMED[style];

/** One hue from pale to dark, so that the order shows in grey too. */
export function barFill(depth: number): string {
  const [pale, dark] = [
    [221, 235, 246],
    [0, 62, 112],
  ];
  return `rgb(${pale.map((own, channel) => Math.round(own + depth * (dark[channel] - own))).join(', ')})`;
}

/** Each status also has a shape and a word of its own. */
export const TONES = { benefit: '#00694e', harm: '#a4262c', futility: '#9a4700', none: INK.muted };
