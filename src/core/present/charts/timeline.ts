// One subject's treatment, events and values, against the days since their entry.
import { isHigh, isLow, type SubjectValue } from '../../data/laboratory.ts';
import type { SubjectCourse } from '../../look/summaries/subject-course.ts';
import { axisAround } from './axes.ts';
import { rowAxis } from './forest.ts';
import type { Axis, ChartSpec, Series } from './spec.ts';

const MOST_TERMS = 14;
const MOST_TESTS = 8;
const MOST_PANELS = 4;

const MARKS = {
  event: { label: 'Event', style: 0 },
  serious: { label: 'Serious event or death', style: 'boundary' },
  outside: { label: 'Value out of range', style: 1 },
  other: { label: 'Value measured', style: 'projected' },
  left: { label: undefined, style: 3 },
} as const;

interface Row {
  label: string;
  marks: { day: number | null; kind: keyof typeof MARKS }[];
}

const isOutside = (own: SubjectValue) => Boolean(isHigh(own.value, own) || isLow(own.value, own));

/** Those most often out of range come first. */
const testsOf = ({ values }: SubjectCourse) =>
  Object.values(values)
    .flatMap((part) => [...Map.groupBy(part, ({ test }) => test).values()])
    .sort((a, b) => b.filter(isOutside).length - a.filter(isOutside).length);

/** Serious ones come first. */
const termsOf = ({ events }: SubjectCourse) =>
  [...Map.groupBy(events, ({ term }) => term).values()].sort(
    (a, b) => Number(b.some(({ serious }) => serious)) - Number(a.some(({ serious }) => serious)),
  );

/** The same for every chart of a subject, so that they can be read against one another. */
function dayAxis({ entry, exposure, events, death, left, values }: SubjectCourse): Axis {
  const dated = [...events, ...Object.values(values).flat(), death, left].map((own) => own?.day);
  const days = [entry, exposure?.start, exposure?.end, ...dated].flatMap((day) => day ?? []);
  return axisAround(
    'Days since entry',
    days.map((day) => day - entry),
  );
}

export function timelineChart(course: SubjectCourse): { chart: ChartSpec; isCut: boolean } {
  const { id, entry, exposure, death, left } = course;
  const [terms, tests] = [termsOf(course), testsOf(course)];
  const rows: Row[] = [
    exposure ? { label: 'Treatment', marks: [] } : { label: 'Entry', marks: [{ day: entry, kind: 'left' }] },
    ...terms.slice(0, MOST_TERMS).map((own): Row => ({
      label: own[0].term,
      marks: own.map(({ day, serious }) => ({ day, kind: serious ? 'serious' : 'event' })),
    })),
    ...(left ? [{ label: 'Left the trial', marks: [{ day: left.day, kind: 'left' }] } satisfies Row] : []),
    ...(death ? [{ label: 'Died', marks: [{ day: death.day, kind: 'serious' }] } satisfies Row] : []),
    ...tests.slice(0, MOST_TESTS).map((own): Row => ({
      label: own[0].label,
      marks: own.map((value) => ({ day: value.day, kind: isOutside(value) ? 'outside' : 'other' })),
    })),
  ];
  const series = Object.entries(MARKS).map(([kind, look]): Series => ({
    ...look,
    points: rows.flatMap(({ marks }, row) =>
      marks.flatMap((mark) => (mark.kind === kind && mark.day !== null ? { x: mark.day - entry, y: -row } : [])),
    ),
    line: 'none',
    markers: true,
  }));
  const chart = {
    title: '',
    description: `The treatment, events and values of subject ${id} by day. The tables below give each.`,
    x: dayAxis(course),
    y: rowAxis(rows.map(({ label }) => label)),
    series: series.filter(({ points }) => points.length > 0),
    bars: exposure ? [{ from: exposure.start - entry, to: exposure.end - entry, y: 0, depth: 0.35, text: '' }] : [],
    reference: { axis: 'x', value: 0 } as const,
    rows: rows.length,
  };
  return { chart, isCut: terms.length > MOST_TERMS || tests.length > MOST_TESTS };
}

/** The tests that left their range. Values in two units are never on one axis. */
export function valueCharts(course: SubjectCourse): ChartSpec[] {
  return testsOf(course)
    .flatMap((own) => [...Map.groupBy(own, ({ unit }) => unit).values()])
    .filter((own) => own.some(isOutside))
    .slice(0, MOST_PANELS)
    .map((own) => {
      const [value, high, low] = (['value', 'high', 'low'] as const).map((key) =>
        own.flatMap((row) => (row[key] === null ? [] : { x: row.day - course.entry, y: row[key] })),
      );
      // A single limit has no line to show it.
      const limit = (points: Series['points']) =>
        ({ points, style: 'boundary', line: 'steps', markers: points.length === 1 }) as const;
      return {
        title: own[0].label,
        description: `${own[0].label} by day, with its limits.`,
        x: dayAxis(course),
        y: axisAround(
          own[0].unit,
          [...value, ...high, ...low].map(({ y }) => y),
        ),
        series: [{ points: value, style: 0, line: 'straight', markers: true }, limit(high), limit(low)],
      };
    });
}
