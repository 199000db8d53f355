import type { ChartSpec, Series } from '../charts/spec.ts';
import type { LookResult, TestResult } from '../look/result.ts';
import { indices } from '../numerics/arrays.ts';
import type { Plan, Test } from '../plan/schema.ts';
import { axisAround, ticksAt } from './axes.ts';
import { type Block, figure, figures, heading, note, table, text, words } from './document.ts';
import { capitalised, fixed, level, percent, range, series, significant, whole } from './format.ts';
import { endpointName, spendingName, statisticName, treatmentName } from './names.ts';

type Row = TestResult & Pick<LookResult, 'look' | 'cutoff'>;

/** One test at each look so far. */
export const testHistory = (id: string, results: LookResult[]): Row[] =>
  results.flatMap(({ look, cutoff, tests }) =>
    tests.filter((test) => test.id === id).map((test) => ({ ...test, look, cutoff })),
  );

const ratio = (logRatio: number | null) => (logRatio === null ? fixed(null, 0) : significant(Math.exp(logRatio), 3));
const ratioInterval = ({ repeatedInterval: [lower, upper] }: TestResult) => range(ratio(lower), ratio(upper));
const boundaryText = (test: Test, { boundary }: TestResult) =>
  (test.boundary.sides === 2 && boundary !== null ? '±' : '') + fixed(boundary, 3);

export function testSentence(plan: Plan, test: Test, history: Row[]): string {
  const now = history[history.length - 1];
  const before = history
    .slice(0, -1)
    .filter(({ crossed }) => crossed)
    .map(({ look }) => String(look));
  const earlier = before.length > 0 ? ` It was crossed at look${before.length > 1 ? 's' : ''} ${series(before)}.` : '';
  if (now.z === null || now.boundary === null) return `${now.notes[now.notes.length - 1]}${earlier}`;
  const favoured = now.z > 0 ? treatmentName(plan, test) : plan.arms.control;
  const verdict = now.crossed ? `The boundary is crossed, in favour of ${favoured}` : 'The boundary is not crossed';
  const effect =
    now.estimate === null
      ? ''
      : ` The hazard ratio is ${ratio(now.estimate)} (repeated interval ${ratioInterval(now)}).`;
  return `${verdict}: z = ${fixed(now.z, 3)} against ${boundaryText(test, now)}.${earlier}${effect}`;
}

function boundaryChart(plan: Plan, test: Test, history: Row[]): ChartSpec {
  const points = (value: (row: Row) => number | null, sign = 1) =>
    history.flatMap((row) => {
      const y = value(row);
      return y === null ? [] : [{ x: row.look, y: sign * y }];
    });
  const boundary = (sign: number): Series => ({
    points: points((row) => row.boundary, sign),
    style: 'boundary',
    line: 'straight',
    markers: true,
  });
  const lines: Series[] = [
    { label: 'Observed z', points: points(({ z }) => z), style: 0, line: 'straight', markers: true },
    { ...boundary(1), label: 'Boundary' },
    ...(test.boundary.sides === 2 ? [boundary(-1)] : []),
  ];
  const looks = Math.max(plan.plannedLooks, history.length);
  return {
    title: '',
    description: `Boundary chart of test ${test.id}. ${testSentence(plan, test, history)}`,
    x: { label: 'Look', min: 0.5, max: looks + 0.5, ticks: ticksAt(indices(looks).map((index) => index + 1)) },
    y: axisAround('z', [0, ...lines.flatMap((line) => line.points.map(({ y }) => y))]),
    series: lines,
    reference: { axis: 'y', value: 0 },
  };
}

export function testBlocks(plan: Plan, test: Test, results: LookResult[]): Block[] {
  const history = testHistory(test.id, results);
  const { alpha, sides } = test.boundary;
  const treatment = treatmentName(plan, test);
  return [
    heading(`${test.id}: ${endpointName(plan, test.endpoint)}, ${treatment} against ${plan.arms.control}`),
    text(testSentence(plan, test, history)),
    figure(`${capitalised(statisticName(test))}; ${spendingName(test.boundary)}. A positive z favours ${treatment}.`, [
      boundaryChart(plan, test, history),
    ]),
    table(
      `Test ${test.id} at each look. The repeated ${level((2 * alpha) / sides)} intervals hold together over all looks.`,
      history,
      [
        figures('Look', ({ look }) => String(look)),
        words('Cut-off', ({ cutoff }) => cutoff),
        figures('Events', ({ events }) => whole(events)),
        figures('Information', ({ information }) => significant(information, 4)),
        figures('Spending time', ({ spendingTime }) => percent(spendingTime)),
        figures('Alpha spent', ({ alphaSpent }) => significant(alphaSpent, 3)),
        figures('z', ({ z }) => fixed(z, 3)),
        figures('Boundary', (row) => boundaryText(test, row)),
        words('Crossed', ({ crossed }) => (crossed ? 'yes' : 'no')),
        figures('Hazard ratio', ({ estimate }) => ratio(estimate)),
        figures('Repeated interval', ratioInterval),
      ],
    ),
    ...history.flatMap(({ look, notes }) => notes.map((content) => note(`Look ${look}: ${content}`))),
  ];
}
