// Mean change from baseline over time, by arm.
import { fixed, NONE } from '../../base/words.ts';
import { isCode, type LaboratoryPart } from '../../data/laboratory.ts';
import type { TestDetail } from '../../look/summaries/laboratory.ts';
import { indices, largest, sum } from '../../numerics/arrays.ts';
import { armNames, CONTROL } from '../../plan/arms.ts';
import type { Plan } from '../../plan/schema.ts';
import { axisAround, ticksAt } from '../charts/axes.ts';
import type { ChartSpec } from '../charts/spec.ts';
import { styleOfArm } from '../charts/theme.ts';
import { type Block, detail, figure, figures, table, words } from '../common/document.ts';
import { decimalsFor, range, whole } from '../common/format.ts';

/** More arms make each chart taller. */
const MANY_ARMS = 5;
/** Fewer subjects than this give a standard error too rough to rank a test by, or to set an axis by. */
const FEWEST = 5;

const UNITS = [
  { name: 'Years', days: 365.25 },
  { name: 'Months', days: 365.25 / 12 },
  { name: 'Weeks', days: 7 },
  { name: 'Days', days: 1 },
];

const nameOf = ({ label, unit }: TestDetail) => (unit && !label.includes(`(${unit})`) ? `${label} (${unit})` : label);

function changeChart(test: TestDetail, origin: string): ChartSpec {
  const { windows, arms } = test;
  const unit = UNITS.find(({ days }) => Number.isInteger(windows.days / days)) ?? UNITS[UNITS.length - 1];
  const step = windows.days / unit.days;
  const times = indices(windows.count + 1).map((window) => window * step);
  // Arms stand a little apart, so that their intervals do not hide one another.
  const aside = (arm: number) => (arm - (arms.length - 1) / 2) * step * Math.min(0.12, 0.6 / arms.length);
  // A few repeated tests of abnormal values, between visits, would pass for a rise in the whole arm.
  const marks = arms.map((own, arm) =>
    own.windows.flatMap(({ mean, ...rest }, window) =>
      mean === null || rest.subjects < Math.min(FEWEST, own.overall.subjects / 2)
        ? []
        : { ...rest, x: times[window + 1] + aside(arm), y: mean },
    ),
  );
  const reach = marks.flat().flatMap(({ y, interval, subjects }) => [y, ...((subjects >= FEWEST && interval) || [])]);
  return {
    title: nameOf(test),
    description: `Mean change from baseline in ${test.label} over time, by arm, with 95% intervals.`,
    x: { label: `${unit.name} since ${origin}`, min: 0, max: (windows.count + 0.4) * step, ticks: ticksAt(times) },
    y: axisAround('Mean change', [0, ...reach]),
    reference: { axis: 'y', value: 0 },
    series: arms.map(({ arm: label, overall }, arm) => ({
      label,
      points: [...(overall.subjects > 0 ? [{ x: 0, y: 0 }] : []), ...marks[arm].map(({ x, y }) => ({ x, y }))],
      style: styleOfArm(arm),
      line: 'straight',
      markers: true,
    })),
    whiskers: marks.flatMap((own, arm) =>
      own.flatMap(({ x, interval }) =>
        interval ? { from: { x, y: interval[0] }, to: { x, y: interval[1] }, style: styleOfArm(arm) } : [],
      ),
    ),
    counts: {
      x: times,
      rows: arms.map((own) => ({
        label: `Subjects: ${own.arm}`,
        values: [own.overall, ...own.windows].map(({ subjects }) => subjects),
      })),
    },
  };
}

/** The largest difference from control in mean change, in standard errors. */
function distanceOf({ arms }: TestDetail): number {
  const control = arms[CONTROL].overall;
  const deviates = arms.slice(1).map(({ overall: own }) => {
    if (Math.min(own.subjects, control.subjects) < FEWEST) return 0;
    const error = Math.hypot(own.standardError ?? 0, control.standardError ?? 0);
    return Math.abs((own.mean ?? 0) - (control.mean ?? 0)) / error || 0;
  });
  return largest(deviates);
}

function meansTable(part: LaboratoryPart, tests: TestDetail[]): Block {
  const rows = tests.flatMap((test) => {
    const widths = test.arms.map(({ overall: { interval, mean } }) =>
      interval ? interval[1] - interval[0] : (mean ?? 0),
    );
    const decimals = Math.min(6, Math.max(0, decimalsFor(largest(widths.map(Math.abs))) - 1));
    return test.arms.map((own, place) => ({ ...own, test, place, decimals }));
  });
  type Row = (typeof rows)[number];
  const count = (title: string, what: 'subjects' | 'withChange') =>
    figures<Row>(
      title,
      (row) => whole(row[what]),
      ({ test, place }) => ({ part, what, names: [test.test], arm: place }),
    );
  return table(
    "Change from baseline to the mean of each subject's later values. A change needs plain numbers in the test's commonest unit.",
    rows,
    [
      words('Test', ({ test }) => nameOf(test)),
      words('Arm', ({ arm }) => arm),
      count('With both values', 'subjects'),
      ...(rows.some(({ subjects, withChange }) => withChange < subjects) ? [count('With a change', 'withChange')] : []),
      figures('Mean baseline', ({ baseline, decimals }) => fixed(baseline, decimals)),
      figures('Mean change', ({ overall, decimals }) => fixed(overall.mean, decimals)),
      figures('95% interval', ({ overall: { interval }, decimals }) =>
        interval ? range(fixed(interval[0], decimals), fixed(interval[1], decimals)) : NONE,
      ),
    ],
  );
}

/** How many charts the main report has room for. */
function roomFor(plan: Plan, part: LaboratoryPart, areNamed: boolean): number {
  if (armNames(plan).length >= MANY_ARMS) return 2;
  if (part === 'vitals') return areNamed ? 4 : 2;
  return areNamed && !plan.vitals ? 6 : 4;
}

export function changeBlocks(plan: Plan, part: LaboratoryPart, details: TestDetail[], origin: string): Block[] {
  const all = details.filter(({ arms }) => sum(arms.map(({ withChange }) => withChange)) > 0);
  const named = [...new Set(plan[part]?.shown?.flatMap((code) => all.filter(({ test }) => isCode(test, code))))];
  const ranked = named.length > 0 ? named : all.toSorted((a, b) => distanceOf(b) - distanceOf(a));
  const chosen = ranked.slice(0, roomFor(plan, part, named.length > 0));
  const others = all.filter((test) => !chosen.includes(test));
  const rule =
    named.length === 0
      ? `the ${chosen.length} of ${all.length} tests whose mean change differs most from control, in standard errors`
      : `the ${chosen.length < named.length ? `first ${chosen.length} ` : ''}tests that the plan names, of ${all.length}`;
  const drawn = (tests: TestDetail[], which: string) =>
    tests.length > 0
      ? [
          figure(
            `Mean change from baseline, with 95% intervals${which}. A value counts at the nearest time marked after 0. Each mean is of those measured then, who may differ from those who were not; one of under ${FEWEST} subjects is not drawn unless they are half the arm.`,
            tests.map((test) => changeChart(test, origin)),
          ),
        ]
      : [];
  return [
    ...drawn(chosen, others.length > 0 ? `, for ${rule}` : ''),
    ...detail(...(details.length > 0 ? [meansTable(part, details)] : []), ...drawn(others, ', for the other tests')),
  ];
}
