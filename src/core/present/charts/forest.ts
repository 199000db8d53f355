// A chart with one row a category: subgroups, or risk differences.
import { capitalised } from '../../base/words.ts';
import { largest } from '../../numerics/arrays.ts';
import type { Axis, ChartSpec, Series } from './spec.ts';
import { styleOfArm } from './theme.ts';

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

export interface DotRow extends ForestRow {
  /** In per cent, for each arm, the control first. */
  risks: (number | null)[];
}

/** In small letters. An axis may take half of a panel, and a panel half of a page. */
const ROOM_FOR_A_TERM = 27;

const widthOf = (letter: string) => (/\p{Lu}/u.test(letter) ? 1.25 : letter > '\u2e7f' ? 2 : 1);

/** Dictionaries write terms in capitals, which take more room. */
function fitted(term: string): string {
  const letters = Array.from(/\p{Ll}/u.test(term) || term.length < 4 ? term : capitalised(term.toLowerCase()));
  let used = 0;
  const kept = letters.filter((letter) => (used += widthOf(letter)) <= ROOM_FOR_A_TERM);
  return kept.length < letters.length ? `${kept.slice(0, -1).join('')}…` : kept.join('');
}

/**
 * Each arm's risk beside the differences, in groups of rows under their titles.
 * The rows are numbered, so that the panels still pair up when one is under the other.
 */
export function dotPlot(groups: { title: string; rows: DotRow[] }[], arms: string[], differences: Axis): ChartSpec[] {
  let number = 0;
  const rows = groups.flatMap(({ title, rows: own }) => [
    ...(groups.length > 1 ? [{ label: title, tick: title.toUpperCase(), number: '', risks: [], marks: [] }] : []),
    ...own.map((row) => ({ ...row, tick: `${fitted(row.label)}  ${++number}`, number: String(number) })),
  ]);
  const most = largest([0, ...rows.flatMap(({ risks }) => risks.map((risk) => risk ?? 0))]) || 1;
  const right = forestChart('Difference', rows, arms.slice(1), differences, 0);
  const series = arms.map((label, arm): Series => ({
    label,
    // A little apart, so that equal risks do not hide one another.
    points: rows.flatMap(({ risks }, row) => {
      const x = risks.at(arm) ?? null;
      return x === null ? [] : { x, y: -row - (0.6 * (arm - (arms.length - 1) / 2)) / arms.length };
    }),
    style: styleOfArm(arm),
    line: 'none',
    markers: true,
  }));
  const left: ChartSpec = {
    title: 'Risk',
    description: `Subjects with each event, by arm: ${rows.map(({ label }) => label).join('; ')}.`,
    x: { label: 'Subjects, %', min: 0, max: Math.min(100, 1.08 * most) },
    y: rowAxis(rows.map(({ tick }) => tick)),
    series,
    rows: rows.length * Math.max(0.85, 0.45 * (arms.length - 1)),
  };
  // The same legend takes the same room, which keeps the rows level.
  const y = rowAxis(rows.map((row) => row.number));
  return [left, { ...right, y, rows: left.rows, series: [{ ...series[0], points: [] }, ...right.series] }];
}
