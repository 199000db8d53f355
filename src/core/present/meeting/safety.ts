// The safety section, and its table on the first page.
import { differ } from '../../base/differences.ts';
import { capitalised, series } from '../../base/words.ts';
import { listed } from '../../data/findings.ts';
import type { LookResult } from '../../look/result.ts';
import type { RiskDifference, SafetyResult } from '../../look/summaries/safety.ts';
import type { Plan } from '../../plan/schema.ts';
import type { Held } from '../../rules/meetings.ts';
import { axisAround } from '../charts/axes.ts';
import { forestChart, type ForestRow, forestValues } from '../charts/forest.ts';
import { type Block, figure, heading, note, table } from '../common/document.ts';
import { effectScale } from '../common/effects.ts';
import { whole } from '../common/format.ts';
import { endpointName, testName, timeText } from '../common/names.ts';
import { hasCompeting } from './endpoints.ts';
import { endpointsInOrder, testsInOrder } from './order.ts';
import { changeBlocks, changeColumn, earlierOf, withdrawals } from './safety-changes.ts';
import { deathBlocks, deathRows, uncountedDeaths } from './safety-deaths.ts';
import { armColumns, type CountRow, flagRows, groupRows, labelColumn } from './safety-parts.ts';
import { exposureBlocks, groupBlocks } from './safety-rates.ts';
import { allTermsBlocks, dotPlotBlocks, dotRow, POINTS, seriousBlocks, signalsOf } from './safety-terms.ts';
import { estimateRow } from './subgroups.ts';

const FIRST_PAGE_ROWS = 7;
const SIGNALS = 3;
const MOST_BENEFITS = 4;

function countsTable(
  plan: Plan,
  safety: SafetyResult,
  caption: string,
  rows: CountRow[],
  before?: Held,
  unshown: CountRow[] = [],
): Block[] {
  const earlier = earlierOf(before);
  const change = earlier && changeColumn(plan, safety, earlier, rows);
  const remarks = [
    ...uncountedDeaths(safety),
    ...(deathRows(plan, safety).length === 0 ? ['The plan does not say where deaths are recorded.'] : []),
    ...(earlier ? withdrawals(plan, safety, earlier) : []),
    ...(change?.remarks ?? []),
    ...(unshown.length > 0
      ? [`Also of special interest, and not in this table: ${listed(unshown.map(({ label }) => label))}.`]
      : []),
  ];
  return [
    table(caption, rows, [labelColumn('Event'), ...armColumns(safety), ...(change ? [change.column] : [])]),
    ...(remarks.length > 0 ? [note(remarks.join(' '))] : []),
  ];
}

/** For the first page. */
export function safetyOverview(plan: Plan, safety: SafetyResult, before?: Held): Block[] {
  const leading = [
    ...deathRows(plan, safety),
    ...flagRows(plan, safety, ['serious', 'discontinued', 'related', 'any']),
  ];
  const all = [...leading, ...groupRows(safety)];
  const [rows, unshown] = [all.slice(0, FIRST_PAGE_ROWS), all.slice(FIRST_PAGE_ROWS)];
  const signals = signalsOf(safety);
  const named = signals.slice(0, SIGNALS).map(({ label }) => label);
  const more = signals.length > SIGNALS ? [`${whole(signals.length - SIGNALS)} more`] : [];
  const caption =
    signals.length > 0
      ? `More often on treatment, by unadjusted 95% intervals: ${series([...named, ...more])}. Chance alone can put 1 term in 40 there.`
      : safety.overview.any.differences.length > 0
        ? 'No term has a 95% interval above zero.'
        : 'No treatment can be compared with the control, for lack of treated subjects.';
  return [
    heading('Safety'),
    ...countsTable(plan, safety, `Subjects, by treatment received. ${caption}`, rows, before, unshown),
  ];
}

function benefitRow(plan: Plan, label: string, differences: RiskDifference[]): ForestRow {
  const marks = plan.arms.treatments.map((arm) => differences.find((own) => own.arm === arm));
  return {
    label,
    marks: marks.map((mark) =>
      // Without an event in either arm, Greenwood's interval has no width.
      mark && mark.lower < mark.upper
        ? { estimate: 100 * mark.estimate, lower: 100 * mark.lower, upper: 100 * mark.upper }
        : null,
    ),
  };
}

function benefitBesideHarm(plan: Plan, safety: SafetyResult, look: LookResult): Block[] {
  const harms = [...deathRows(plan, safety), ...flagRows(plan, safety, ['serious', 'discontinued', 'any'])].map((row) =>
    dotRow(safety, row),
  );
  const benefits = endpointsInOrder(plan).flatMap((id) => {
    const own = look.endpoints.find((endpoint) => endpoint.id === id);
    if (!own?.risks) return [];
    const by = `${capitalised(endpointName(plan, id))} by ${timeText(own.risks.time)} ${plan.endpoints[id].unit}`;
    return [{ ...benefitRow(plan, by, own.risks.differences), competes: hasCompeting(own) }];
  });
  const caption =
    'Benefit beside harm, with 95% intervals that do not allow for the looks. Right of zero, more subjects have the event on treatment.';
  const chartOf = (rows: ForestRow[], title = '') =>
    forestChart(title, rows, plan.arms.treatments, axisAround(POINTS, [0, ...forestValues(rows)]), 0);
  if (benefits.length > 0) {
    const cut = benefits.length > MOST_BENEFITS ? ` Only the first ${MOST_BENEFITS} endpoints are drawn.` : '';
    const drawn = benefits.slice(0, MOST_BENEFITS);
    const caution = drawn.some(({ competes }) => competes)
      ? " An endpoint's risks are as if there were no competing event."
      : '';
    return [heading('Benefit beside harm'), figure(caption + caution + cut, [chartOf([...drawn, ...harms])])];
  }
  const test = testsInOrder(plan).at(0);
  const result = look.tests.find(({ id }) => id === test?.id);
  if (!test || !result) return [];
  const scale = effectScale(test);
  const rows = [estimateRow(test, '', { estimate: result.estimate, interval: result.naiveInterval })];
  const benefit = forestChart(
    endpointName(plan, test.endpoint),
    rows,
    [undefined],
    scale.axis(forestValues(rows)),
    scale.nullValue,
  );
  return [
    heading('Benefit beside harm'),
    figure(`${caption} The first panel is of ${testName(plan, test)}.`, [benefit, chartOf(harms, 'Adverse events')]),
  ];
}

/** The first three tables and figures are the short deck's slides. */
export function safetyBlocks(plan: Plan, safety: SafetyResult, look?: LookResult, before?: Held): Block[] {
  const flags = flagRows(plan, safety, ['serious', 'seriousRelated', 'discontinued', 'related', 'any']);
  const deaths = deathRows(plan, safety);
  const fatal = flagRows(plan, safety, ['fatal']).filter(({ counts }) => differ(counts, deaths.at(0)?.counts));
  const rows = [...deaths, ...fatal, ...flags];
  const unplanned = (['serious', 'fatal'] as const).filter((key) => !plan.safety?.[key]);
  return [
    ...countsTable(plan, safety, 'Subjects with an event, of those who received each treatment.', rows, before),
    ...(unplanned.length > 0 ? [note(`The plan does not say which events are ${series(unplanned)}.`)] : []),
    ...dotPlotBlocks(safety),
    ...deathBlocks(plan, safety),
    ...changeBlocks(plan, safety, before),
    ...seriousBlocks(plan, safety),
    ...groupBlocks(safety),
    ...exposureBlocks(safety, flags),
    ...(look ? benefitBesideHarm(plan, safety, look) : []),
    ...allTermsBlocks(plan, safety),
  ];
}
