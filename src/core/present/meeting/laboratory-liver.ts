// The liver plot, its counts and its cases.
import { fixed, NONE, series } from '../../base/words.ts';
import { quote } from '../../data/findings.ts';
import { LIVER_LINES } from '../../data/laboratory.ts';
import { LEAST_MULTIPLE, type LiverCount, type LiverDetail, type Peak } from '../../look/summaries/laboratory-liver.ts';
import { largest, smallest, sum } from '../../numerics/arrays.ts';
import { logAxisAround } from '../charts/axes.ts';
import type { Axis, ChartSpec, Point, Series } from '../charts/spec.ts';
import { styleOfArm } from '../charts/theme.ts';
import { alert, type Block, detail, figure, figures, table, words } from '../common/document.ts';
import { countOf, whole } from '../common/format.ts';

const MOST_CASES = 8;

export const totalOf = ({ arms }: LiverDetail, what: LiverCount) => sum(arms.map((own) => own[what]));

const ROWS: [LiverCount, string][] = [
  ['subjects', 'With a transaminase and bilirubin'],
  ['transaminase', `ALT or AST at ${LIVER_LINES.transaminase} times the limit or more`],
  ['bilirubin', `Bilirubin at ${LIVER_LINES.bilirubin} times the limit or more`],
  ['both', 'Both, on whatever days'],
  ['unjudged', 'With a value that cannot be judged'],
  ['unpaired', 'Not counted above: one raised, the other not measured'],
];

const countsTable = (liver: LiverDetail) =>
  table(
    'Liver tests: subjects by their peak after baseline, against the upper limit.',
    ROWS.filter(([what]) => (what !== 'unjudged' && what !== 'unpaired') || totalOf(liver, what) > 0),
    [
      words('Subjects', ([, label]) => label),
      ...liver.arms.map((own, arm) =>
        figures<(typeof ROWS)[number]>(
          own.arm,
          ([what]) =>
            what === 'subjects' || what === 'unpaired' ? whole(own[what]) : countOf(own[what], own.subjects),
          ([what]) => ({ part: 'laboratory', what, names: [], arm }),
        ),
      ),
    ],
  );

/** It always shows the far quadrant, and has a tick at its line. */
function axisFor(name: string, values: number[], line: number): Axis {
  const axis = logAxisAround(`${name}, × upper limit`, smallest([0.5, ...values]), largest([3 * line, ...values]));
  const clear = (axis.ticks ?? []).filter(({ value }) => Math.abs(Math.log(value / line)) > 0.45);
  return { ...axis, ticks: [...clear, { value: line, label: String(line) }].sort((a, b) => a.value - b.value) };
}

function liverPlot(liver: LiverDetail): Block[] {
  const points = liver.arms.map((own) => own.points.map(([x, y]) => ({ x, y })));
  const all = points.flat();
  if (all.length === 0) return [];
  const [across, up] = [all.map(({ x }) => x), all.map(({ y }) => y)];
  const { transaminase, bilirubin } = LIVER_LINES;
  const [x, y] = [axisFor('ALT or AST', across, transaminase), axisFor('Bilirubin', up, bilirubin)];
  const line = (from: Point, to: Point): Series => ({ points: [from, to], style: 'boundary', line: 'straight' });
  const chart: ChartSpec = {
    title: 'Peak bilirubin against peak transaminase',
    description: `Each subject's peaks on logarithmic axes. Beyond both lines: ${totalOf(liver, 'both')}.`,
    x,
    y,
    series: [
      // Earlier series are drawn on top.
      line({ x: transaminase, y: y.min }, { x: transaminase, y: y.max }),
      line({ x: x.min, y: bilirubin }, { x: x.max, y: bilirubin }),
      ...liver.arms.map(({ arm: label }, arm): Series => ({
        label,
        points: points[arm],
        style: styleOfArm(arm),
        line: 'none',
        markers: true,
      })),
    ],
  };
  const undrawn = totalOf(liver, 'unjudged') > 0 ? ' Values that cannot be judged are not drawn.' : '';
  const caption = [
    `The liver plot, on logarithmic axes, with lines at ${transaminase} and ${bilirubin} times the upper limit.`,
    liver.thinned ? ' Subjects of an arm who lie close together share a mark.' : ' Each mark is a subject.',
    smallest([...across, ...up]) === LEAST_MULTIPLE ? ` Smaller peaks are drawn at ${LEAST_MULTIPLE}.` : '',
    undrawn,
    liver.cases.some((own) => own.transaminase?.bound ?? own.bilirubin?.bound)
      ? ' A value given with < or > is drawn at that bound.'
      : '',
    " The upper right quadrant is not itself a diagnosis of liver injury by the drug (Hy's law): the peaks may be on different days, and cholestasis and other causes have to be ruled out case by case.",
  ];
  return [figure(caption.join(''), [chart])];
}

/** Rounded down, so that no value short of a line is shown on it. */
const multipleText = (peak: Peak | null) =>
  peak ? `${peak.bound ?? ''}${fixed(Math.floor(10 * peak.multiple + 1e-9) / 10, 1)}` : NONE;

const casesTable = (cases: LiverDetail['cases'], which: string) =>
  table(
    `Subjects who reached either line, with their peaks in multiples of the upper limit, rounded down.${which}`,
    cases,
    [
      words('Subject', ({ id }) => id),
      words('Arm', ({ arm }) => arm),
      words('Transaminase', ({ transaminase }) => transaminase?.label ?? NONE),
      figures('Peak', ({ transaminase }) => multipleText(transaminase)),
      words('Date', ({ transaminase }) => transaminase?.date ?? NONE),
      figures('Peak bilirubin', ({ bilirubin }) => multipleText(bilirubin)),
      words('Date', ({ bilirubin }) => bilirubin?.date ?? NONE),
    ],
  );

export const absentText = ({ absent }: LiverDetail) =>
  `The data have no value of ${series(absent.map(quote))}, which the plan names for the liver, so its counts are incomplete.`;

export function liverBlocks(liver: LiverDetail): Block[] {
  const { cases, absent } = liver;
  const cut = ` These are the first ${MOST_CASES} of ${whole(cases.length)}: those who reached both, and then those who went furthest.`;
  const listing =
    cases.length > MOST_CASES
      ? [casesTable(cases.slice(0, MOST_CASES), cut), ...detail(casesTable(cases, ''))]
      : [casesTable(cases, '')];
  return [
    ...(absent.length > 0 ? [alert(absentText(liver))] : []),
    ...liverPlot(liver),
    countsTable(liver),
    ...(cases.length > 0 ? listing : []),
  ];
}
