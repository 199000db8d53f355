import type { Hybrid } from '../inference/hybrid.ts';
import type { LookResult, TestResult } from '../look/result.ts';
import type { Plan, Test } from '../plan/schema.ts';
import { intervalChart, otherScaleCharts, zChart } from './boundary-charts.ts';
import { type Block, figure, figures, heading, note, table, type TableColumn, text, words } from './document.ts';
import { effectScale } from './effects.ts';
import { capitalised, fixed, level, NONE, percent, pValue, significant, whole } from './format.ts';
import { comparisonName, spendingName, statisticName, treatmentName } from './names.ts';
import { subgroupBlocks } from './subgroups.ts';
import { boundaryText, testSentence } from './test-sentences.ts';

type Row = TestResult & Pick<LookResult, 'cutoff'>;

/** One test at each look so far. */
export const testHistory = (id: string, results: LookResult[]): Row[] =>
  results.flatMap(({ cutoff, tests }) => tests.filter((test) => test.id === id).map((test) => ({ ...test, cutoff })));

/** A column with nothing in it is left out. */
const filled = (rows: Row[], columns: TableColumn<Row>[]) =>
  columns.filter(({ cell }) => rows.some((row) => cell(row) !== NONE));

const crossings = ({ crossed, harmCrossed, futilityCrossed }: Row) =>
  [crossed && 'yes', harmCrossed && 'harm', futilityCrossed && 'futility'].filter(Boolean).join(', ') || 'no';

function boundaryTable(test: Test, history: Row[]): Block {
  const columns = filled(history, [
    figures('Look', ({ look }) => String(look)),
    words('Cut-off', ({ cutoff }) => cutoff),
    figures('Subjects', ({ subjects }) => whole(subjects)),
    figures('Events', ({ events }) => whole(events)),
    figures('Information', ({ information }) => significant(information, 4)),
    figures('Spending time', ({ spendingTime }) => percent(spendingTime)),
    figures('Alpha spent', ({ alphaSpent }) => significant(alphaSpent, 3)),
    figures('z', ({ z }) => fixed(z, 3)),
    figures('Boundary', (row) => boundaryText(test, row)),
    figures('Its error', ({ boundaryError }) => fixed(boundaryError, 4)),
    figures('Futility', ({ futilityBoundary }) => fixed(futilityBoundary, 3)),
    figures('Harm', ({ harmBoundary }) => fixed(harmBoundary, 3)),
    words('Crossed', crossings),
  ]);
  return table(`Test ${test.id} against its boundaries`, history, columns);
}

function estimateTable(test: Test, history: Row[]): Block {
  const scale = effectScale(test);
  const { alpha, sides } = test.boundary;
  const columns = filled(history, [
    figures('Look', ({ look }) => String(look)),
    figures('Chi-square', ({ chiSquare }) => fixed(chiSquare?.statistic ?? null, 2)),
    figures('Its boundary', ({ chiSquare }) => fixed(chiSquare?.boundary ?? null, 2)),
    figures(capitalised(scale.name), (row) => scale.text(row.estimate, row.repeatedInterval)),
    figures('Repeated interval', ({ repeatedInterval }) => scale.interval(repeatedInterval)),
    figures('From inverting the test', ({ scoreInterval }) => scale.interval(scoreInterval)),
    figures('Nominal p', ({ nominalPValue }) => pValue(nominalPValue)),
    figures('Repeated p', ({ repeatedPValue: p }) => (sides === 1 && p === 0.5 ? '≥ 0.5' : pValue(p))),
  ]);
  const intervals = test.treatments
    ? ''
    : ` The repeated ${level((2 * alpha) / sides)} intervals hold together over all looks.`;
  return table(
    `Test ${test.id} at each look, with ${sides === 2 ? 'two' : 'one'}-sided p-values.${intervals}`,
    history,
    columns,
  );
}

function powerBlocks(test: Test, { conditionalPower: power, z, closed }: Row): Block[] {
  if (z === null || closed || test.treatments) return [];
  if (!test.design) return [note('Conditional power needs a design for this test in the plan.')];
  if (!power) return [note("There is no conditional power, since the design's information has been reached.")];
  const chance = (value: number) => (value > 0.999 ? '> 99.9%' : value < 0.001 ? '< 0.1%' : percent(value, 1));
  return [
    table(
      'The chance of crossing for benefit at a later look, if the trial goes on',
      [power],
      [
        figures('Under the design effect', ({ design }) => chance(design)),
        figures('Under the current trend', ({ trend }) => chance(trend)),
        figures('Under the null', (row) => chance(row.null)),
        figures('Averaged over the evidence (predictive)', ({ predictive }) => chance(predictive)),
      ],
    ),
  ];
}

function hybridNote(hybrid?: Hybrid | string): Block[] {
  if (!hybrid) return [];
  if (typeof hybrid === 'string') return [note(`There is no hybrid resampling interval, because ${hybrid}.`)];
  const size = significant(hybrid.importance.effectiveSampleSize, 2);
  return [
    note(
      `Hybrid resampling repeats the trial ${whole(hybrid.replicates)} times with its own entry dates, looks and stopping rule. The importance form has an effective sample size of ${size} at its limits; where the two differ, rely on the direct one.`,
    ),
  ];
}

function inferenceBlocks(test: Test, now: Row, hybrid?: Hybrid | string): Block[] {
  if (!now.inference) return [];
  const scale = effectScale(test);
  const rows = [
    { method: `Stagewise, at look ${now.inference.look}`, ...now.inference },
    ...(typeof hybrid === 'object'
      ? (['direct', 'importance'] as const).map((form) => ({
          method: `Hybrid resampling (${form}), at look ${hybrid.look}`,
          ...hybrid[form],
          pValue: null,
        }))
      : []),
    {
      method: `Naive, at look ${now.look}`,
      estimate: now.estimate,
      interval: now.naiveInterval,
      pValue: now.nominalPValue,
    },
  ];
  return [
    table('After stopping. Only the naive figures ignore the looks; the other estimates are median-unbiased.', rows, [
      words('Method', ({ method }) => method),
      figures(capitalised(scale.name), ({ estimate, interval }) => scale.text(estimate, interval)),
      figures('95% interval', ({ interval }) => scale.interval(interval)),
      figures('p-value', (row) => pValue(row.pValue)),
    ]),
    ...hybridNote(hybrid),
  ];
}

export function testBlocks(
  plan: Plan,
  test: Test,
  results: LookResult[],
  ended: boolean,
  hybrid?: Hybrid | string,
): Block[] {
  const history = testHistory(test.id, results);
  const now = history[history.length - 1];
  const toCome = ended ? [] : now.projected;
  const sentence = testSentence(plan, test, history);
  const reading = test.treatments
    ? 'The chi-square is shown as the z with the same p-value.'
    : `A positive z favours ${treatmentName(plan, test)}.`;
  const forecast =
    toCome.length === 0
      ? ''
      : ` Looks still to come are placed ${test.design ? 'as the design foresees' : 'at equal steps'}.`;
  const charts = [
    {
      ...zChart(
        history,
        toCome,
        test.boundary.sides === 2 && !test.treatments,
        `Boundary chart of test ${test.id}. ${sentence}`,
      ),
      title: 'On the z scale',
    },
    ...intervalChart(test, history, history.length + toCome.length),
    ...otherScaleCharts(plan, test, history, toCome),
  ];
  const drawn = history.some(({ z }) => z !== null);
  return [
    heading(`${comparisonName(plan, test)} (${test.id})`),
    text(sentence),
    ...(drawn
      ? [figure(`${capitalised(statisticName(test))}; ${spendingName(test.boundary)}. ${reading}${forecast}`, charts)]
      : []),
    boundaryTable(test, history),
    ...(drawn ? [estimateTable(test, history)] : []),
    ...(ended ? inferenceBlocks(test, now, hybrid) : powerBlocks(test, now)),
    ...subgroupBlocks(test, now),
    ...history.flatMap(({ look, notes }) => notes.map((content) => note(`Look ${look}: ${content}`))),
  ];
}
