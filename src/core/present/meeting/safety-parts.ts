// What the tables and figures of the safety section share.
import { NONE } from '../../base/words.ts';
import type { Counted } from '../../look/summaries/counted.ts';
import type { SafetyCount } from '../../look/summaries/safety-subjects.ts';
import type { RiskCurves } from '../../look/summaries/safety-times.ts';
import type { EventCounts, Flag, ListedEvent, SafetyResult } from '../../look/summaries/safety.ts';
import { largest, sum } from '../../numerics/arrays.ts';
import type { Plan } from '../../plan/schema.ts';
import { ticksAt } from '../charts/axes.ts';
import type { ChartSpec } from '../charts/spec.ts';
import { styleOfArm } from '../charts/theme.ts';
import { type Block, detail, figures, table, type TableColumn, words } from '../common/document.ts';
import { countOf, whole } from '../common/format.ts';

/** Subjects by arm, in the plan's order, and whom they stand for. */
export interface CountRow {
  label: string;
  counts: number[];
  what: SafetyCount;
  names: string[];
}

export const countedBy = ({ what, names }: Pick<CountRow, 'what' | 'names'>, arm: number): Counted => ({
  part: 'safety',
  what,
  names,
  arm,
});

export const inArmOrder = ({ arms }: SafetyResult, { subjects }: EventCounts) => arms.map(({ arm }) => subjects[arm]);

export const armColumns = ({ arms }: SafetyResult) =>
  arms.map(({ arm, subjects }, index) =>
    figures<CountRow>(
      `${arm} (${whole(subjects)})`,
      ({ counts }) => countOf(counts[index], subjects),
      (row) => countedBy(row, index),
    ),
  );

export const labelColumn = (title: string) => words<CountRow>(title, ({ label }) => label);

export const commonestFirst = <Row extends CountRow>(rows: Row[]) =>
  rows.toSorted((a, b) => sum(b.counts) - sum(a.counts) || (a.label < b.label ? -1 : 1));

/** A long table has its first rows in the main report, and all of them in the appendix. */
export function boundedTable<Row>(caption: string, rows: Row[], columns: TableColumn<Row>[], most: number): Block[] {
  if (rows.length <= most) return rows.length > 0 ? [table(caption, rows, columns)] : [];
  const cut = `${caption} The first ${most} of ${whole(rows.length)}; the appendix has them all.`;
  return [table(cut, rows.slice(0, most), columns), ...detail(table(caption, rows, columns))];
}

export const FLAG_LABELS: Record<Flag, string> = {
  fatal: 'Fatal adverse event',
  serious: 'Serious adverse event',
  seriousRelated: 'Serious and related event',
  discontinued: 'Event that ended treatment',
  related: 'Related adverse event',
  any: 'Any adverse event',
};

/** Of those asked for, the ones that the plan can tell. */
export const flagRows = ({ safety: keys }: Plan, safety: SafetyResult, flags: Flag[]): CountRow[] =>
  flags.flatMap((flag) => {
    const counts = (flag === 'serious' || flag === 'fatal') && !keys?.[flag] ? undefined : safety.overview[flag];
    return counts ? [{ label: FLAG_LABELS[flag], counts: inArmOrder(safety, counts), what: flag, names: [] }] : [];
  });

export const groupRows = ({ special = [] }: SafetyResult) =>
  special.map(({ name, arms }): CountRow => ({
    label: name,
    counts: arms.map(({ subjects }) => subjects),
    what: 'group',
    names: [name],
  }));

export const subjectsByArm = ({ arms }: SafetyResult, listed: { id: string; arm: string | null }[]) =>
  arms.map(({ arm }) => [...new Set(listed.filter((own) => own.arm === arm).map(({ id }) => id))]);

export function eventColumns({ safety }: Plan): TableColumn<ListedEvent>[] {
  const flag = (title: string, key: 'fatal' | 'related') =>
    safety?.[key] ? [words<ListedEvent>(title, (event) => (event[key] ? 'yes' : 'no'))] : [];
  return [
    words('Subject', ({ id }) => id),
    words('Received', ({ arm }) => arm),
    words('Onset', ({ date }) => date ?? NONE),
    words('Event', ({ term }) => term),
    ...(safety?.severity ? [words<ListedEvent>('Severity', ({ severity }) => severity)] : []),
    ...flag('Related', 'related'),
    ...flag('Fatal', 'fatal'),
  ];
}

export const gravestFirst = (events: ListedEvent[]) =>
  events.toSorted((a, b) => Number(b.fatal) - Number(a.fatal) || Number(b.related ?? 0) - Number(a.related ?? 0));

/** With more arms, the counts under a curve would be taller than the curve. */
const MOST_ARMS_WITH_COUNTS = 4;

export function riskChart(title: string, { times, arms }: RiskCurves, x: string, y: string): ChartSpec {
  const ends = arms.map(({ steps }) => steps[steps.length - 1]);
  const most = 100 * largest(ends.map(({ risk }) => risk));
  return {
    title,
    description: `${title || y}, over time, by arm.`,
    x: { label: x, min: 0, max: largest([1, ...ends.map(({ day }) => day)]), ticks: ticksAt(times) },
    y: { label: y, min: 0, max: Math.min(100, 1.1 * most) || 1 },
    series: arms.map(({ arm, steps }, index) => ({
      label: arm,
      points: steps.map(({ day, risk }) => ({ x: day, y: 100 * risk })),
      style: styleOfArm(index),
      line: 'steps',
    })),
    ...(arms.length <= MOST_ARMS_WITH_COUNTS && {
      counts: { x: times, rows: arms.map(({ arm, atRisk }) => ({ label: `At risk: ${arm}`, values: atRisk })) },
    }),
  };
}

export const hasSteps = (curves?: RiskCurves | null): curves is RiskCurves =>
  curves?.arms.some(({ steps }) => steps.some(({ risk }) => risk > 0)) ?? false;
