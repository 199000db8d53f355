import { capitalised, fixed, NONE, significant } from '../../base/words.ts';
import type { Hybrid } from '../../inference/hybrid.ts';
import type { Interval } from '../../inference/interval.ts';
import type { LookResult, TestResult } from '../../look/result.ts';
import type { Plan, Test } from '../../plan/schema.ts';
import { nullValueOf } from '../../plan/statistics.ts';
import { boundaryPicture, casesCharts, intervalChart, otherScaleCharts } from '../charts/boundary-charts.ts';
import { absenceText } from '../common/absent.ts';
import {
  alert,
  type Block,
  detail,
  figure,
  figures,
  heading,
  note,
  table,
  type TableColumn,
  text,
  words,
} from '../common/document.ts';
import { complementScale, effectOf, effectScale } from '../common/effects.ts';
import { level, percent, pValue, whole } from '../common/format.ts';
import { spendingName, statisticName, testName, treatmentName } from '../common/names.ts';
import { alphaText } from '../plan/graph-figure.ts';
import { filteredOutNotes } from './conduct-flow.ts';
import { pictureBlocks } from './pictures.ts';
import { subgroupBlocks } from './subgroups.ts';
import { boundaryText, crossingsText, testSentence } from './test-sentences.ts';

type Row = TestResult & Pick<LookResult, 'cutoff'>;

/** One test at each look so far. */
export const testHistory = (id: string, results: LookResult[]): Row[] =>
  results.flatMap(({ cutoff, tests }) => tests.filter((test) => test.id === id).map((test) => ({ ...test, cutoff })));

/** A column with nothing in it is left out. */
const filled = (rows: Row[], columns: TableColumn<Row>[]) =>
  columns.filter(({ cell }) => rows.some((row) => cell(row) !== NONE));

function boundaryTable(test: Test, history: Row[]): Block {
  const now = history[history.length - 1];
  const columns = filled(history, [
    figures('Look', ({ look }) => String(look)),
    words('Cut-off', ({ cutoff }) => cutoff),
    figures('Subjects', ({ subjects }) => whole(subjects)),
    figures('Events', ({ events }) => whole(events)),
    figures('Information', ({ information }) => significant(information, 4)),
    figures('Spending time', ({ spendingTime }) => percent(spendingTime)),
    figures('Level', ({ alpha }) => (alpha === undefined ? NONE : alphaText(alpha))),
    figures('Alpha spent', ({ alphaSpent }) => significant(alphaSpent, 3)),
    figures('z', ({ z }) => fixed(z, 3)),
    figures('Boundary', (row) => boundaryText(test, row)),
    figures('At the present level', ({ look, alpha }) =>
      fixed(alpha === now.alpha ? null : (now.boundaries?.[look - 1] ?? null), 3),
    ),
    figures('Its error', ({ boundaryError }) => fixed(boundaryError, 4)),
    figures('Futility', ({ futilityBoundary }) => fixed(futilityBoundary, 3)),
    figures('z for harm', ({ zAgainstControl, harmBoundary }) =>
      fixed(harmBoundary === null ? null : (zAgainstControl ?? null), 3),
    ),
    figures('Harm', ({ harmBoundary }) => fixed(harmBoundary, 3)),
    words(
      'Crossed',
      (row) => crossingsText(row) + (row.look === now.rejectedBy && !row.crossed ? '; yes at the present level' : ''),
    ),
  ]);
  return table('The test against its boundaries, at each look', history, columns);
}

function casesTables(plan: Plan, test: Test, history: Row[]): Block[] {
  if (!history.some(({ cases }) => cases)) return [];
  const columns = filled(history, [
    figures('Look', ({ look }) => String(look)),
    figures('Cases', ({ cases }) => whole(cases?.total ?? null)),
    figures(`On ${plan.arms.control}`, ({ cases }) => whole(cases ? cases.total - (cases.treatment ?? 0) : null)),
    figures(`On ${treatmentName(plan, test)}`, ({ cases }) => whole(cases?.treatment ?? null)),
    figures('Boundary: at most', ({ cases }) => whole(cases?.boundary ?? null)),
    figures('Futility: at least', ({ cases }) => whole(cases?.futility ?? null)),
    figures('Harm: at least', ({ cases }) => whole(cases?.harm ?? null)),
  ]);
  return [table(`The split of cases. Boundaries are cases on ${treatmentName(plan, test)}.`, history, columns)];
}

function complementColumns<Own>(
  test: Test,
  intervalName: string,
  figuresOf: (row: Own) => [number | null, Interval],
): TableColumn<Own>[] {
  const scale = complementScale(test);
  if (!scale) return [];
  return [
    figures(capitalised(scale.name), (row) => scale.text(figuresOf(row)[0])),
    figures(intervalName, (row) => scale.interval(figuresOf(row)[1])),
  ];
}

function estimateTable(test: Test, history: Row[]): Block {
  const scale = effectScale(test);
  const { alpha, sides } = test.boundary;
  const columns = filled(history, [
    figures('Look', ({ look }) => String(look)),
    figures('Chi-square', ({ chiSquare }) => fixed(chiSquare?.statistic ?? null, 2)),
    figures('Its boundary', ({ chiSquare }) => fixed(chiSquare?.boundary ?? null, 2)),
    ...complementColumns(test, 'Its repeated interval', (row: Row) => [
      effectOf(row.estimate, row.naiveInterval),
      row.repeatedInterval,
    ]),
    figures(capitalised(scale.name), (row) =>
      scale.text(effectOf(row.estimate, row.naiveInterval), row.repeatedInterval),
    ),
    figures('Repeated interval', ({ repeatedInterval }) => scale.interval(repeatedInterval)),
    figures('From inverting the test', ({ scoreInterval }) => scale.interval(scoreInterval)),
    figures('Nominal p', ({ nominalPValue }) => pValue(nominalPValue)),
    figures('Repeated p', ({ repeatedPValue: p }) => (sides === 1 && p === 0.5 ? '≥ 0.5' : pValue(p))),
  ]);
  const intervals = test.treatments
    ? ''
    : history.some((row) => row.alpha !== undefined)
      ? ' Each repeated interval is at the level that the graph gave the test at that look; they do not hold together with those of the other tests.'
      : history.at(-1)?.level?.held === false
        ? ` The repeated intervals are at ${level((2 * alpha) / sides)} over all looks, a level that is not guaranteed.`
        : history.some(({ cases }) => cases)
          ? " Each repeated interval is Clopper and Pearson's, with its boundary's chance in each tail."
          : ` The repeated ${level((2 * alpha) / sides)} intervals hold together over all looks.`;
  return table(
    `Estimates at each look, with ${sides === 2 ? 'two' : 'one'}-sided p-values. The nominal p ignores the looks.${intervals}`,
    history,
    columns,
  );
}

function absenceNotes(history: Row[]): Block[] {
  const reasons = (figure: 'repeatedInterval' | 'repeatedPValue') => history.map(({ absent }) => absent?.[figure]);
  const content = [
    absenceText('no repeated interval', reasons('repeatedInterval')),
    absenceText('no repeated p-value', reasons('repeatedPValue')),
  ]
    .join(' ')
    .trim();
  return content ? [note(content)] : [];
}

function horizonText({ boundary: { spendingTime: clock } }: Test, { horizon, resize, projected }: Row): string {
  if (!horizon) return '';
  const cases = projected.at(-1)?.cases;
  if (cases) return ` to ${whole(cases.total)} cases`;
  const end =
    clock && 'planned' in clock && clock.scale !== 'information'
      ? `${whole(resize?.planned ?? clock.planned)} ${clock.scale}`
      : 'its planned end';
  const ending = {
    design: "the design's information",
    'spending-time':
      clock && 'planned' in clock && clock.scale !== 'information'
        ? `${end}, with information growing in proportion`
        : end,
    looks: 'its last planned look, each bringing as much information as those so far',
  }[horizon.basis];
  return ` to ${ending} (information ${significant(horizon.information, 4)})`;
}

function powerBlocks(test: Test, now: Row): Block[] {
  const { conditionalPower: power, z, closed, absent } = now;
  if (z === null || closed || now.final || test.treatments) return [];
  if (!test.design) return detail(note('Conditional power needs a design for this test in the plan.'));
  if (!power)
    return [
      note(
        `There is no conditional power, because ${absent?.conditionalPower ?? "the design's information has been reached"}.`,
      ),
    ];
  const chance = (value: number) => (value > 0.999 ? '> 99.9%' : value < 0.001 ? '< 0.1%' : percent(value, 1));
  return [
    ...(now.settled
      ? [
          alert(
            'Every subject so far has passed the time of comparison. Unless more enter, z will stay as it is, and the chances below do not apply.',
          ),
        ]
      : []),
    table(
      `The chance of crossing for benefit at a later look, if the trial goes on${horizonText(test, now)}`,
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

/** `stopping` is the look before an overrunning analysis. */
function inferenceBlocks(test: Test, now: Row, hybrid?: Hybrid | string, stopping?: Row): Block[] {
  const { inference, absent } = now;
  if (!inference && (!absent?.inference || now.z === null)) return [];
  const scale = effectScale(test);
  const rows = [
    ...[stopping?.inference?.look === inference?.look ? null : stopping?.inference, inference].flatMap((own) =>
      own
        ? {
            method: `Stagewise, at look ${own.look}${stopping && own.look === now.look ? ', with the overrunning data' : ''}`,
            ...own,
          }
        : [],
    ),
    ...(typeof hybrid === 'object'
      ? (['direct', 'importance'] as const).map((form) => ({
          method: `Hybrid resampling (${form}), at look ${hybrid.look}`,
          ...hybrid[form],
          pValue: null,
        }))
      : []),
    {
      method: `Naive, at look ${now.look}`,
      estimate: effectOf(now.estimate, now.naiveInterval),
      interval: now.naiveInterval,
      pValue: now.nominalPValue,
    },
  ];
  return [
    table('After stopping. Only the naive figures ignore the looks; the other estimates are median-unbiased.', rows, [
      words('Method', ({ method }) => method),
      ...complementColumns(test, 'Its 95% interval', (row: (typeof rows)[number]) => [row.estimate, row.interval]),
      figures(capitalised(scale.name), ({ estimate, interval }) => scale.text(estimate, interval)),
      figures('95% interval', ({ interval }) => scale.interval(interval)),
      figures('p-value', (row) => pValue(row.pValue)),
    ]),
    ...(inference?.notes ?? []).map(note),
    ...(inference
      ? hybridNote(hybrid)
      : [alert(`There is no estimate that allows for the looks, because ${absent?.inference}.`)]),
    ...(now.alpha === undefined
      ? []
      : [note('These figures allow for the looks, at the level that the test has now, and not for the other tests.')]),
    ...(now.level?.held === false
      ? [note('These figures take every choice as planned, so their level is not guaranteed either.')]
      : []),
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
  const { seen, toCome, chart } = boundaryPicture(plan, test, history, ended);
  const reading = test.treatments
    ? 'The chi-square is shown as the z with the same p-value.'
    : nullValueOf(test.statistic) === 0
      ? `A positive z favours ${treatmentName(plan, test)}.`
      : `A positive z puts ${treatmentName(plan, test)} better than the margin, which says nothing of being better than ${plan.arms.control}.${test.boundary.harm ? ` Harm is judged against ${plan.arms.control}, and drawn where it falls on this scale.` : ''}`;
  const forecast =
    toCome.length === 0
      ? ''
      : ` Looks still to come are placed ${test.design && now.horizon?.basis !== 'looks' ? 'as the design foresees' : 'at equal steps'}.`;
  const method = `${capitalised(statisticName(test, plan))}; ${spendingName(test.boundary, plan)}.`;
  const otherScales = [
    ...intervalChart(test, history, history.length + toCome.length),
    ...otherScaleCharts(plan, test, seen, toCome),
  ];
  const drawn = history.some(({ z }) => z !== null);
  const notesOf = ({ look, notes }: Row) =>
    notes
      .filter((content) => look < now.look || !now.cautions?.includes(content))
      .map((content) => note(`Look ${look}: ${content}`));
  return [
    heading(capitalised(testName(plan, test))),
    text(testSentence(plan, test, history)),
    ...filteredOutNotes(results[results.length - 1].conduct),
    ...(drawn
      ? [figure(`${method} ${reading}${forecast}`, [chart, ...casesCharts(treatmentName(plan, test), seen, toCome)])]
      : []),
    ...(ended ? inferenceBlocks(test, now, hybrid, results.at(-1)?.overrun && history.at(-2)) : powerBlocks(test, now)),
    ...pictureBlocks(plan, test, now),
    ...subgroupBlocks(plan, test, now),
    ...notesOf(now),
    ...detail(
      heading(`${capitalised(testName(plan, test))}, look by look`),
      ...casesTables(plan, test, history),
      boundaryTable(test, history),
      ...(drawn
        ? [estimateTable(test, history), ...absenceNotes(history), figure('The test on other scales.', otherScales)]
        : []),
      ...history.slice(0, -1).flatMap(notesOf),
    ),
  ];
}
