// A chart with one row a category: subgroups, or risk differences.
import type { Axis, ChartSpec } from './spec.ts';

export interface ForestRow {
  label: string;
  /** One for each series. An interval with one limit runs to the edge of the chart. */
  marks: ({ estimate: number | null; lower: number | null; upper: number | null } | null)[];
}

const LONGEST_LABEL = 38;

/** In the middle, since a subgroup's level comes last. */
const shortened = (label: string) =>
  label.length > LONGEST_LABEL ? `${label.slice(0, LONGEST_LABEL / 2)}…${label.slice(1 - LONGEST_LABEL / 2)}` : label;

/** The first row is at 0 and the rest go down from it. */
export const rowAxis = (labels: string[]): Axis => ({
  label: '',
  min: 0.4 - labels.length,
  max: 0.6,
  ticks: labels.map((label, row) => ({ value: -row || 0, label: shortened(label) })).reverse(),
});

export const forestValues = (rows: ForestRow[]) =>
  rows.flatMap(({ marks }) =>
    marks.flatMap((mark) => (mark ? [mark.estimate, mark.lower, mark.upper].filter((value) => value !== null) : [])),
  );

export function forestChart(
  title: string,
  rows: ForestRow[],
  labels: (string | undefined)[],
  x: Axis,
  reference: number,
): ChartSpec {
  const placed = labels.map((_, series) =>
    rows.flatMap(({ marks }, row) =>
      marks[series] ? [{ ...marks[series], y: -row - (0.7 * (series - (labels.length - 1) / 2)) / labels.length }] : [],
    ),
  );
  // The control has the second style wherever it is drawn, so treatments skip it.
  const styleOf = (series: number) => (series === 0 ? 0 : series + 1);
  return {
    title,
    description: `${title || x.label}: ${rows.map(({ label }) => label).join('; ')}.`,
    x,
    y: rowAxis(rows.map(({ label }) => label)),
    series: placed.map((marks, series) => ({
      label: labels[series],
      points: marks.flatMap(({ estimate, y }) => (estimate === null ? [] : { x: estimate, y })),
      style: styleOf(series),
      line: 'none',
      markers: true,
    })),
    whiskers: placed.flatMap((marks, series) =>
      marks.flatMap(({ lower, upper, y }) =>
        lower === null && upper === null
          ? []
          : [{ from: { x: lower ?? x.min, y }, to: { x: upper ?? x.max, y }, style: styleOf(series) }],
      ),
    ),
    reference: { axis: 'x', value: reference },
    rows: rows.length * Math.max(1, 0.65 * labels.length),
  };
}
