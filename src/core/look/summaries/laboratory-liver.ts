// Each subject's peaks of transaminase and bilirubin after the start of treatment, in multiples of the upper limit.
import { isoDate } from '../../data/dates.ts';
import {
  type Bound,
  isCode,
  type LaboratoryData,
  LIVER_LINES,
  type LiverCodes,
  type LiverMeasure,
  liverMeasureOf,
  multipleOf,
  reaches,
  type Verdict,
} from '../../data/laboratory.ts';
import { anyOf, type Cohort, coursesOf } from './laboratory-courses.ts';

export interface Peak {
  multiple: number;
  bound?: Bound;
  /** The test's label. */
  label: string;
  date: string;
}

interface Measure {
  raised: Verdict;
  /** Of the values that can be judged. */
  peak?: Omit<Peak, 'date'> & { day: number };
}

/** A measure is absent if the subject has no later value of it. */
type Liver = { subject: number; arm: number } & Partial<Record<LiverMeasure, Measure>>;

export function liversOf({ tests }: LaboratoryData, codes: LiverCodes, cohort: Cohort): Liver[] {
  const livers = new Map<number, Liver>();
  for (const values of tests) {
    const name = liverMeasureOf(values.test, codes);
    if (!name) continue;
    for (const { subject, arm, later } of coursesOf(values, cohort)) {
      const liver = livers.get(subject) ?? { subject, arm };
      const measure = (liver[name] ??= { raised: false });
      livers.set(subject, liver);
      for (const row of later) {
        const [value, scale] = [values.value[row], values.scales[values.scale[row]]];
        const [raised, multiple] = [reaches(value, scale, LIVER_LINES[name]), multipleOf(value, scale)];
        // "<120" can be as large a number as a value that reaches the line, and must not stand for it.
        const isFirstRaised = raised === true && measure.raised !== true;
        if (raised !== null && multiple !== null && (isFirstRaised || multiple > (measure.peak?.multiple ?? -Infinity)))
          measure.peak = { multiple, bound: scale.bound, label: values.label, day: values.day[row] };
        measure.raised = anyOf([measure.raised, raised]);
      }
    }
  }
  return [...livers.values()].sort((a, b) => a.subject - b.subject);
}

const hasBoth = ({ transaminase, bilirubin }: Liver) => transaminase !== undefined && bilirubin !== undefined;
const raisedIn = ({ transaminase, bilirubin }: Liver) =>
  Number(transaminase?.raised === true) + Number(bilirubin?.raised === true);

/** Whom each count takes. */
export const LIVER_COUNTS = {
  subjects: hasBoth,
  transaminase: (liver) => hasBoth(liver) && liver.transaminase?.raised === true,
  bilirubin: (liver) => hasBoth(liver) && liver.bilirubin?.raised === true,
  both: (liver) => raisedIn(liver) === 2,
  unjudged: (liver) => hasBoth(liver) && (liver.transaminase?.raised === null || liver.bilirubin?.raised === null),
  unpaired: (liver) => !hasBoth(liver) && raisedIn(liver) > 0,
} satisfies Record<string, (liver: Liver) => boolean>;

export type LiverCount = keyof typeof LIVER_COUNTS;

export interface LiverDetail {
  /** `points` are peaks of transaminase and bilirubin. */
  arms: ({ arm: string; points: [number, number][] } & Record<LiverCount, number>)[];
  /** Whether one point stands for several of its arm that lie close together. */
  thinned: boolean;
  /** Everyone who reached either line: those who reached both first, and then those who went furthest. */
  cases: ({ id: string; arm: string } & Record<LiverMeasure, Peak | null>)[];
  /** The plan's codes that have no value. */
  absent: string[];
}

const MOST_POINTS = 1200;
/** Logarithmic axes have no place for 0. */
export const LEAST_MULTIPLE = 0.01;

interface Dot {
  arm: number;
  point: [number, number];
}

/** One for each arm in each cell of a grid that has the two lines among its edges, so no quadrant loses an arm. */
function thinned(dots: Dot[]): Dot[] {
  let kept = dots;
  for (let cellsInDecade = 60; kept.length > MOST_POINTS && cellsInDecade > 0.01; cellsInDecade *= 0.8) {
    const cell = (multiple: number, line: number) => Math.floor(cellsInDecade * Math.log10(multiple / line));
    const keyOf = ({ arm, point: [x, y] }: Dot) =>
      `${arm} ${cell(x, LIVER_LINES.transaminase)} ${cell(y, LIVER_LINES.bilirubin)}`;
    kept = [...new Map(kept.map((dot) => [keyOf(dot), dot])).values()];
  }
  return kept;
}

export function countsBy<Name extends string, Rule>(rules: Record<Name, Rule>, count: (rule: Rule) => number) {
  const entries = Object.entries<Rule>(rules).map(([name, rule]) => [name, count(rule)]);
  return Object.fromEntries(entries) as Record<Name, number>;
}

function peakOf({ peak }: Pick<Measure, 'peak'> = {}): Peak | null {
  if (!peak) return null;
  const { multiple, bound, label, day } = peak;
  return { multiple, ...(bound && { bound }), label, date: isoDate(day) };
}

export function summariseLiver(
  data: LaboratoryData,
  codes: LiverCodes,
  cohort: Cohort,
  arms: string[],
  ids: string[],
): LiverDetail {
  const livers = liversOf(data, codes, cohort);
  const dots = livers.flatMap(({ arm, transaminase, bilirubin }): Dot[] => {
    const [x, y] = [transaminase, bilirubin].map((own) => own?.peak && Math.max(LEAST_MULTIPLE, own.peak.multiple));
    return x && y ? [{ arm, point: [x, y] }] : [];
  });
  const drawn = thinned(dots);
  const beyond = (liver: Liver, name: LiverMeasure) => (liver[name]?.peak?.multiple ?? 0) / LIVER_LINES[name];
  const furthest = (liver: Liver) => Math.max(beyond(liver, 'transaminase'), beyond(liver, 'bilirubin'));
  return {
    arms: arms.map((arm, place) => ({
      arm,
      ...countsBy(LIVER_COUNTS, (takes) => livers.filter((liver) => liver.arm === place && takes(liver)).length),
      points: drawn.filter((dot) => dot.arm === place).map(({ point }) => point),
    })),
    thinned: drawn.length < dots.length,
    cases: livers
      .filter((liver) => raisedIn(liver) > 0)
      .sort((a, b) => raisedIn(b) - raisedIn(a) || furthest(b) - furthest(a))
      .map(({ subject, arm, transaminase, bilirubin }) => ({
        id: ids[subject],
        arm: arms[arm],
        transaminase: peakOf(transaminase),
        bilirubin: peakOf(bilirubin),
      })),
    absent: [codes.alt, codes.ast, codes.bilirubin].flatMap((code) =>
      code === undefined || data.tests.some(({ test, day }) => isCode(test, code) && day.length > 0) ? [] : code,
    ),
  };
}
