// The terms that matter among thousands, and the full tables behind them.
import { counted } from '../../data/findings.ts';
import { gradeOf } from '../../data/severity.ts';
import { type EventCounts, type ListedEvent, riskDifference, type SafetyResult } from '../../look/summaries/safety.ts';
import { largest, sum } from '../../numerics/arrays.ts';
import { CONTROL } from '../../plan/arms.ts';
import type { Plan } from '../../plan/schema.ts';
import { axisAround } from '../charts/axes.ts';
import { dotPlot, type DotRow, forestValues } from '../charts/forest.ts';
import { type Block, detail, figure, heading, table, text, words } from '../common/document.ts';
import {
  armColumns,
  boundedTable,
  commonestFirst,
  type CountRow,
  eventColumns,
  gravestFirst,
  inArmOrder,
  labelColumn,
  subjectsByArm,
} from './safety-parts.ts';

export const POINTS = 'Difference from control, percentage points';

const MOST_TERMS = 6;
/** A term that no arm has this often has only its high grades tabled by severity. */
const COMMON = 0.01;

export function dotRow({ arms }: SafetyResult, { label, counts }: CountRow): DotRow {
  const share = (arm: number): [number, number] => [counts[arm], arms[arm].subjects];
  return {
    label,
    risks: arms.map(({ subjects }, arm) => (subjects > 0 ? (100 * counts[arm]) / subjects : null)),
    marks: arms.slice(1).map(({ subjects }, treatment) => {
      if (subjects * arms[CONTROL].subjects === 0) return null;
      const { estimate, lower, upper } = riskDifference(share(treatment + 1), share(CONTROL));
      return { estimate: 100 * estimate, lower: 100 * lower, upper: 100 * upper };
    }),
  };
}

/** Each treatment's difference from control over its pooled standard error. Unlike the difference, it can be large for a rare term. */
const scoresOf = ({ arms }: SafetyResult, { counts }: CountRow) =>
  arms.slice(1).map(({ subjects: n }, treatment) => {
    const [m, x, y] = [arms[CONTROL].subjects, counts[treatment + 1], counts[CONTROL]];
    const pooled = (x + y) / (n + m);
    return (x / n - y / m) / Math.sqrt(pooled * (1 - pooled) * (1 / n + 1 / m)) || 0;
  });

function rankedBy(rows: CountRow[], score: (row: CountRow) => number): CountRow[] {
  const scores = new Map(rows.map((row) => [row, score(row)]));
  return commonestFirst(rows).sort((a, b) => (scores.get(b) ?? 0) - (scores.get(a) ?? 0));
}

const clearestFirst = (safety: SafetyResult, rows: CountRow[]) =>
  rankedBy(rows, (row) => largest(scoresOf(safety, row).map(Math.abs)));

function termRows(safety: SafetyResult): CountRow[] {
  const systems = Map.groupBy(safety.terms, ({ term }) => term);
  return safety.terms.map((own) => ({
    label: systems.get(own.term)?.length === 1 ? own.term : `${own.term} (${own.system})`,
    counts: inArmOrder(safety, own),
    what: 'term',
    names: [own.term, own.system],
  }));
}

const listedTerms = (safety: SafetyResult, events: ListedEvent[], what: 'serious' | 'discontinued') =>
  [...Map.groupBy(events, ({ term }) => term)].map(([term, own]): CountRow => ({
    label: term,
    counts: subjectsByArm(safety, own).map(({ length }) => length),
    what,
    names: [term],
  }));

/** Terms with a 95% interval above zero, the clearest first. A term may have one only among its serious events. */
export function signalsOf(safety: SafetyResult): CountRow[] {
  const isAbove = (row: CountRow) => dotRow(safety, row).marks.some((mark) => (mark?.lower ?? 0) > 0);
  const terms = termRows(safety).filter(isAbove);
  const named = new Set(terms.map(({ names }) => names[0]));
  const serious = listedTerms(safety, safety.listing, 'serious')
    .filter((row) => !named.has(row.label) && isAbove(row))
    .map((row) => ({ ...row, label: `${row.label} (serious)` }));
  return rankedBy([...terms, ...serious], (row) => largest(scoresOf(safety, row)));
}

/** Serious terms are ranked among themselves and have half of the rows, so that common mild ones cannot crowd them out. */
export function plottedTerms(safety: SafetyResult): Record<'serious' | 'others', CountRow[]> {
  const room = Math.max(6, Math.min(16, Math.floor(32 / (safety.arms.length - 1))));
  const serious = clearestFirst(safety, listedTerms(safety, safety.listing, 'serious')).slice(0, Math.ceil(room / 2));
  const repeats = ({ names, counts }: CountRow) =>
    serious.some((own) => own.names[0] === names[0] && sum(own.counts) === sum(counts));
  const others = clearestFirst(safety, termRows(safety)).filter((row) => !repeats(row));
  return { serious, others: others.slice(0, room - serious.length) };
}

export function dotPlotBlocks(safety: SafetyResult): Block[] {
  const { serious, others } = plottedTerms(safety);
  const seriousTerms = new Set(safety.listing.map(({ term }) => term)).size;
  const groups = [
    { title: 'Serious', own: serious, among: `the ${counted(seriousTerms, 'serious term')}` },
    { title: 'Serious or not', own: others, among: `all ${counted(safety.terms.length, 'term')}` },
  ]
    .filter(({ own }) => own.length > 0)
    .map((group) => ({ ...group, rows: group.own.map((row) => dotRow(safety, row)) }));
  if (groups.length === 0) return [];
  const chosen = groups.map(({ own, among }) => `${own.length} of ${among}`).join(', then ');
  const [arms, plotted] = [safety.arms.map(({ arm }) => arm), [...serious, ...others]];
  return [
    heading('Terms that differ most'),
    figure(
      `Shown are ${chosen}: those that lie the most standard errors from ${arms[CONTROL]}, either way. The 95% intervals allow neither for that choice nor for the looks.`,
      dotPlot(groups, arms, axisAround(POINTS, [0, ...forestValues(groups.flatMap(({ rows }) => rows))])),
    ),
    ...detail(
      table('The subjects behind each row of the plot.', plotted, [
        words<CountRow>('Row', (row) => String(plotted.indexOf(row) + 1)),
        words<CountRow>('Term', ({ label, what }) => (what === 'serious' ? `${label}, serious` : label)),
        ...armColumns(safety),
      ]),
    ),
  ];
}

export function seriousBlocks(plan: Plan, safety: SafetyResult): Block[] {
  const { listing, endings = [] } = safety;
  const columns = [labelColumn('Term'), ...armColumns(safety)];
  const listed = (caption: string, events: ListedEvent[]) =>
    events.length > 0 ? detail(table(caption, gravestFirst(events), eventColumns(plan))) : [];
  const kind = plan.safety?.serious ? 'serious' : 'fatal';
  const blocks = [
    ...(listing.length === 0 && plan.safety?.serious
      ? [text('No serious adverse event is counted among those treated.')]
      : []),
    ...boundedTable(
      `Subjects with a ${kind} event, by term, those that differ most clearly first.`,
      clearestFirst(safety, listedTerms(safety, listing, 'serious')),
      columns,
      MOST_TERMS + 2,
    ),
    ...boundedTable(
      'Subjects with an event that ended treatment, by term, commonest first.',
      commonestFirst(listedTerms(safety, endings, 'discontinued')),
      columns,
      MOST_TERMS,
    ),
    ...listed(`Every ${kind} event, the gravest first.`, listing),
    ...listed('Every event that ended treatment.', endings),
  ];
  return blocks.length > 0
    ? [heading(safety.endings ? 'Serious and treatment-ending events' : 'Serious events'), ...blocks]
    : [];
}

function severityBlocks(safety: SafetyResult): Block[] {
  const { severities, arms, overview } = safety;
  type Row = CountRow & { severity: string };
  const rowsOf = (row: Omit<CountRow, 'counts'>, own: EventCounts, isShown: (severity: string) => boolean) =>
    severities
      .map((severity, grade): Row => ({
        label: row.label,
        severity,
        counts: arms.map(({ arm }) => own.bySeverity[arm][grade]),
        what: 'worst',
        names: [severity, row.what, ...row.names],
      }))
      .filter(({ severity, counts }) => sum(counts) > 0 && isShown(severity));
  const high = new Set(severities.filter((own) => own === severities.at(-1) || (gradeOf(own) ?? 0) >= 3));
  const rows = [
    ...rowsOf({ label: 'Any adverse event', what: 'any', names: [] }, overview.any, () => true),
    ...rowsOf({ label: 'Serious adverse event', what: 'serious', names: [] }, overview.serious, () => true),
    ...termRows(safety).flatMap((row, index) => {
      const isCommon = arms.some(({ subjects }, arm) => row.counts[arm] > 0 && row.counts[arm] >= COMMON * subjects);
      return rowsOf(row, safety.terms[index], (severity) => isCommon || high.has(severity));
    }),
  ];
  return [
    table(
      'Subjects by the severity of their worst event. A term that is under 1% in every arm has only its high grades here.',
      rows,
      [labelColumn('Term'), words<Row>('Severity', ({ severity }) => severity), ...armColumns(safety)],
    ),
  ];
}

export function allTermsBlocks(plan: Plan, safety: SafetyResult): Block[] {
  if (safety.terms.length === 0) return [];
  const termsOf = Map.groupBy(safety.terms, ({ system }) => system);
  const rows = safety.systems.flatMap((own): (CountRow & { system: string })[] => {
    const { system } = own;
    const terms = (termsOf.get(system) ?? []).map((term) => ({
      system,
      label: term.term,
      counts: inArmOrder(safety, term),
      what: 'term' as const,
      names: [term.term, system],
    }));
    const any = { system, label: 'Any', counts: inArmOrder(safety, own), what: 'system' as const, names: [system] };
    return plan.safety?.system ? [any, ...terms] : terms;
  });
  const systemColumn = words<(typeof rows)[number]>('Body system', ({ system }) => system);
  return detail(
    heading('All events'),
    table(`Subjects with an event, by ${plan.safety?.system ? 'body system and ' : ''}term.`, rows, [
      ...(plan.safety?.system ? [systemColumn] : []),
      labelColumn('Term'),
      ...armColumns(safety),
    ]),
    ...(plan.safety?.severity ? severityBlocks(safety) : []),
  );
}
