// One test's boundaries over its looks, on the z, nominal p and effect scales.
import { increasing } from '../../keys/problems.ts';
import type { TestResult } from '../../look/result.ts';
import { indices } from '../../numerics/arrays.ts';
import { normalTail } from '../../numerics/distributions.ts';
import type { Plan, Test } from '../../plan/schema.ts';
import { directionOf, nullValueOf } from '../../plan/statistics.ts';
import { effectScale } from '../common/effects.ts';
import { testName } from '../common/names.ts';
import { axisAround, logAxisAround, ticksAt } from './axes.ts';
import type { Axis, ChartSpec, Series } from './spec.ts';

export type BoundaryRow = TestResult['projected'][number] & { z?: number | null };

/** A boundary beyond this would flatten everything else; its line leaves the chart instead. */
const TALLEST_Z = 8;
const SMALLEST_P = 1e-12;

function linesOf(
  seen: BoundaryRow[],
  toCome: BoundaryRow[],
  mirrored: boolean,
  place: (z: number, row: BoundaryRow) => number,
): Series[] {
  const points = (rows: BoundaryRow[], value: (row: BoundaryRow) => number | null | undefined) =>
    rows.flatMap((row) => {
      const z = value(row) ?? null;
      return z === null ? [] : [{ x: row.look, y: place(z, row) }];
    });
  const boundaries: [string | undefined, Series['style'], (row: BoundaryRow) => number | null][] = [
    ['Boundary', 'boundary', ({ boundary }) => boundary],
    [undefined, 'boundary', ({ boundary }) => (mirrored && boundary !== null ? -boundary : null)],
    ['Harm', 3, ({ harmBoundary }) => harmBoundary],
    ['Futility', 'futility', ({ futilityBoundary }) => futilityBoundary],
  ];
  const lines: Omit<Series, 'line' | 'markers'>[] = [
    { label: 'Observed', style: 0, points: points(seen, ({ z }) => z) },
    ...boundaries.map(([label, style, value]) => ({ label, style, points: points(seen, value) })),
    ...boundaries.map(([, , value], index) => ({
      label: index === 0 ? 'Still to come' : undefined,
      style: 'projected' as const,
      points: points(toCome, value).length > 0 ? [...points(seen, value).slice(-1), ...points(toCome, value)] : [],
    })),
  ];
  return lines.filter((line) => line.points.length > 0).map((line) => ({ ...line, line: 'straight', markers: true }));
}

export const lookAxis = (looks: number): Axis => ({
  label: 'Look',
  min: 0.5,
  max: looks + 0.5,
  ticks: ticksAt(indices(looks).map((index) => index + 1)),
});

const heights = (series: Series[]) => series.flatMap(({ points }) => points.map(({ y }) => y));

export function zChart(seen: BoundaryRow[], toCome: BoundaryRow[], mirrored: boolean, description: string): ChartSpec {
  const series = linesOf(seen, toCome, mirrored, (z) => z);
  const shown = heights(series).map((z) => Math.max(-TALLEST_Z, Math.min(TALLEST_Z, z)));
  const y = axisAround('z', [0, ...shown, ...seen.map(({ z }) => z ?? 0)]);
  return {
    title: '',
    description,
    x: lookAxis(seen.length + toCome.length),
    y,
    series,
    reference: { axis: 'y', value: 0 },
  };
}

/** Against information, unless that has fallen, when only the looks' numbers keep them in order. */
function againstInformation(chart: ChartSpec, rows: BoundaryRow[]): ChartSpec {
  const informed = rows.filter(({ information }) => information > 0);
  if (informed.length === 0 || !increasing(informed.map(({ information }) => information))) return chart;
  const at = new Map(rows.map(({ look, information }) => [look, information]));
  return {
    ...chart,
    x: { label: 'Information', min: 0, max: 1.04 * informed[informed.length - 1].information },
    series: chart.series.map((own) => ({ ...own, points: own.points.map(({ x, y }) => ({ x: at.get(x) ?? 0, y })) })),
  };
}

/** A test's z among its boundaries, with the looks that are drawn. */
export function boundaryPicture(plan: Plan, test: Test, history: TestResult[], ended: boolean) {
  const now = history[history.length - 1];
  // On a chart of z against a margin, the harm boundary moves by the distance between the two z.
  const shifted = <Look extends BoundaryRow>(look: Look, { z, zAgainstControl, information }: TestResult): Look => {
    const shift = z === null ? 0 : (z - (zAgainstControl ?? z)) * Math.sqrt(look.information / information);
    return { ...look, harmBoundary: look.harmBoundary === null ? null : look.harmBoundary + shift };
  };
  const seen = history.map((look) =>
    shifted({ ...look, boundary: now.boundaries ? now.boundaries[look.look - 1] : look.boundary }, look),
  );
  const toCome = ended ? [] : now.projected.map((look) => shifted(look, now));
  const description = `z against its boundaries, for ${testName(plan, test)}.`;
  const chart = zChart(seen, toCome, test.boundary.sides === 2 && !test.treatments, description);
  return {
    seen,
    toCome,
    chart: { ...againstInformation(chart, [...seen, ...toCome]), title: 'z against its boundaries' },
  };
}

/** For a case split: the cases on treatment and their boundaries. */
export function casesCharts(treatment: string, seen: BoundaryRow[], toCome: BoundaryRow[]): ChartSpec[] {
  if (!seen.some(({ cases }) => cases)) return [];
  const asCounts = (row: BoundaryRow): BoundaryRow => ({
    ...row,
    z: row.cases?.treatment,
    boundary: row.cases?.boundary ?? null,
    futilityBoundary: row.cases?.futility ?? null,
    harmBoundary: row.cases?.harm ?? null,
  });
  const series = linesOf(seen.map(asCounts), toCome.map(asCounts), false, (count) => count);
  return [
    {
      title: 'As cases: at or below the boundary crosses',
      description: `The cases on ${treatment} and their boundaries at each look.`,
      x: lookAxis(seen.length + toCome.length),
      y: axisAround(`Cases on ${treatment}`, [0, 5, ...heights(series)]),
      series,
    },
  ];
}

export function otherScaleCharts(plan: Plan, test: Test, seen: TestResult[], toCome: BoundaryRow[]): ChartSpec[] {
  const x = lookAxis(seen.length + toCome.length);
  const twoSided = test.boundary.sides === 2;
  const pOf = (z: number) => Math.max(SMALLEST_P, twoSided ? 2 * normalTail(Math.abs(z)) : normalTail(z));
  // A two-sided p-value has no side, so it has no place for futility.
  const sideless = (rows: BoundaryRow[]) => (twoSided ? rows.map((row) => ({ ...row, futilityBoundary: null })) : rows);
  const pSeries = linesOf(sideless(seen), sideless(toCome), false, pOf);
  const pChart = {
    title: 'On the scale of the nominal p-value',
    description: `The test and its boundaries as nominal p-values.`,
    x,
    y: logAxisAround(`${twoSided ? 'Two' : 'One'}-sided p`, Math.min(0.01, ...heights(pSeries)), 1),
    series: pSeries,
  };
  // An exact z is no multiple of the estimate, and the chart of cases gives the boundary exactly.
  if (test.treatments || seen.some(({ cases }) => cases)) return [pChart];
  const scale = effectScale(test);
  const direction = directionOf(test.statistic, plan.endpoints[test.endpoint].better);
  const effectOf = (z: number, { look, information }: BoundaryRow) =>
    scale.shown(
      nullValueOf(test.statistic) +
        (direction * z) / Math.sqrt(information) / seen[Math.min(look, seen.length) - 1].sensitivity,
    );
  // Where the estimate is 0 or infinite, z would put a finite one in its place.
  if (seen.every(({ estimate }) => estimate === null) && seen.some(({ z }) => z !== null)) return [pChart];
  const estimated = seen.map((row) => (row.estimate === null ? { ...row, z: null } : row));
  const series = linesOf(estimated, toCome, twoSided, effectOf);
  const effectChart: ChartSpec = {
    title: 'On the scale of the effect, approximately',
    description: `The test and its boundaries as the ${scale.name}.`,
    x,
    y: scale.axis(heights(series)),
    series,
    reference: { axis: 'y', value: scale.nullValue },
  };
  return [pChart, effectChart];
}

/** The estimate with its repeated interval at each look. */
export function intervalChart(test: Test, seen: TestResult[], looks: number): ChartSpec[] {
  const scale = effectScale(test);
  const points = seen.flatMap(({ look, estimate }) =>
    estimate === null ? [] : [{ x: look, y: scale.shown(estimate) }],
  );
  const limits = seen.flatMap(({ repeatedInterval }) => scale.extent(repeatedInterval));
  const y = scale.axis([...points.map((point) => point.y), ...limits]);
  // An interval with one limit runs to the edge of the chart.
  const end = (limit: number | null, edge: number) => (limit === null ? edge : scale.shown(limit));
  const whiskers = seen.flatMap(({ look: x, repeatedInterval: [lower, upper] }) =>
    lower === null && upper === null
      ? []
      : [{ from: { x, y: end(lower, y.min) }, to: { x, y: end(upper, y.max) }, style: 0 }],
  );
  const chart: ChartSpec = {
    title: 'Estimates and repeated intervals',
    description: `The ${scale.name} at each look, with its repeated interval.`,
    x: lookAxis(looks),
    y,
    series: [{ points, style: 0, line: 'none', markers: true }],
    whiskers,
    reference: { axis: 'y', value: scale.nullValue },
  };
  return points.length + whiskers.length > 0 ? [chart] : [];
}
