import { fixed, NONE } from '../../base/words.ts';
import { dayOf, isoDate } from '../../data/dates.ts';
import { quoted } from '../../keys/problems.ts';
import {
  type Baseline,
  type Conduct,
  type GroupConduct,
  plannedAccrual,
  type Quantity,
} from '../../look/summaries/conduct.ts';
import { indices, largest, smallest, sum } from '../../numerics/arrays.ts';
import type { Plan } from '../../plan/schema.ts';
import { columnLabel } from '../../plan/tables.ts';
import type { ChartSpec } from '../charts/spec.ts';
import { type Block, figure, figures, heading, note, table, words } from '../common/document.ts';
import { countOf, decimalsFor, longDate, percent, whole } from '../common/format.ts';
import { endpointName } from '../common/names.ts';
import { CURRENCY_NOTE, currencyText } from './check.ts';

type Group = Pick<GroupConduct, 'subjects' | 'baseline'> & { arm: string };
type Row<Own> = { label: string; cell: (group: Own) => string };

const MOST_LEVELS = 30;

export const DISPOSITION_WITHHELD = 'The disposition is left out, since an endpoint is read from its reasons.';

function monthTicks(from: number, to: number): ChartSpec['x']['ticks'] {
  const every = [1, 2, 3, 6, 12, 24, 60].find((months) => (to - from) / 30.4 / months <= 7) ?? 120;
  const firsts = indices(Math.ceil(to - from) + 1)
    .map((offset) => isoDate(from + offset))
    .filter((date) => date.endsWith('-01'));
  const chosen = firsts.filter((date) => (12 * Number(date.slice(0, 4)) + Number(date.slice(5, 7)) - 1) % every === 0);
  return chosen.map((date) => ({ value: dayOf(date), label: longDate(date).replace(/^1 (...)\w*/, '$1') }));
}

export function enrolmentText(plan: Plan, enrolment: Conduct['enrolment']): string {
  const { day, subjects } = enrolment[enrolment.length - 1];
  const planned = plannedAccrual(plan, day);
  return `${whole(subjects)} subjects have entered${planned ? `, ${percent(subjects / planned)} of the ${whole(Math.round(planned))} planned by now` : ''}.`;
}

export function enrolmentBlocks(plan: Plan, enrolment: Conduct['enrolment']): Block[] {
  const entered = [{ x: enrolment[0].day, y: 0 }, ...enrolment.map(({ day, subjects }) => ({ x: day, y: subjects }))];
  const planned = plan.schedule?.accrual?.map(({ date, subjects }) => ({ x: dayOf(date), y: subjects })) ?? [];
  const all = [...entered, ...planned];
  const [from, to] = [smallest(all.map(({ x }) => x)), largest(all.map(({ x }) => x)) + 1];
  const chart: ChartSpec = {
    title: '',
    description: enrolmentText(plan, enrolment),
    x: { label: 'Date', min: from, max: to, ticks: monthTicks(from, to), dates: true },
    y: { label: 'Subjects entered', min: 0, max: 1.05 * largest(all.map(({ y }) => y)) },
    series: [
      { label: 'Entered', points: entered, style: 0, line: 'steps' },
      ...(planned.length > 0
        ? [{ label: 'Planned', points: planned, style: 'boundary', line: 'straight' } as const]
        : []),
    ],
  };
  return [
    heading('Enrolment'),
    figure(enrolmentText(plan, enrolment) + (planned.length > 0 ? '' : ' The plan gives no accrual to compare with.'), [
      chart,
    ]),
  ];
}

const sideBySide = <Own extends Group>(caption: string, rows: Row<Own>[], groups: Own[]) =>
  table(caption, rows, [
    words('Item', ({ label }) => label),
    ...groups.map((group) => figures<Row<Own>>(`${group.arm} (${whole(group.subjects)})`, ({ cell }) => cell(group))),
  ]);

function baselineRows({ column, missing, quantity: pooled, levels = [] }: Baseline, index: number): Row<Group>[] {
  const number = (value: number | null) => fixed(value, Math.max(0, decimalsFor(pooled?.deviation ?? 1) - 1));
  const ofQuantity = (label: string, cell: (quantity: Quantity) => string): Row<Group> => ({
    label: `${column}: ${label}`,
    cell: ({ baseline: { [index]: own } }) => (own.quantity ? cell(own.quantity) : NONE),
  });
  const counted = (label: string, count: (own: Baseline) => number): Row<Group> => ({
    label: `${column}: ${label}`,
    cell: (group) => countOf(count(group.baseline[index]), group.subjects),
  });
  return [
    ...(pooled
      ? [
          ofQuantity('mean (SD)', (own) => `${number(own.mean)} (${number(own.deviation)})`),
          ofQuantity('median (range)', (own) => `${number(own.median)} (${number(own.least)} to ${number(own.most)})`),
        ]
      : []),
    ...levels
      .slice(0, MOST_LEVELS)
      .map(({ level }, place) => counted(level, (own) => own.levels?.[place].subjects ?? 0)),
    ...(levels.length > MOST_LEVELS
      ? [counted('all others', (own) => sum(own.levels?.slice(MOST_LEVELS).map(({ subjects }) => subjects) ?? []))]
      : []),
    ...(missing > 0 ? [counted('missing', (own) => own.missing)] : []),
  ];
}

/** The last group holds every subject. */
export function baselineBlocks(plan: Plan, groups: Group[], withheld: string[] = []): Block[] {
  const rows = groups[groups.length - 1].baseline.flatMap((own, index) =>
    baselineRows({ ...own, column: columnLabel(plan, own.column) }, index),
  );
  const blocks = [
    ...(rows.length > 0 ? [sideBySide('At entry', rows, groups)] : []),
    ...(withheld.length > 0 ? [note(`Left out, as columns that an endpoint reads: ${quoted(withheld)}.`)] : []),
  ];
  return [heading('Baseline'), ...(blocks.length > 0 ? blocks : [note('The plan lists no baseline columns.')])];
}

export function conductBlocks(plan: Plan, { enrolment, all, arms, withheld }: Conduct): Block[] {
  const groups = [...arms, { arm: 'All', ...all }];
  type Own = (typeof groups)[number];
  const disposition: Row<Own>[] = [
    {
      label: 'Still in follow-up',
      cell: ({ left, subjects }) => countOf(subjects - sum(left?.map((own) => own.subjects) ?? []), subjects),
    },
    ...(all.left ?? []).map(({ reason }, index): Row<Own> => ({
      label: reason,
      cell: ({ left, subjects }) => countOf(left?.[index].subjects ?? 0, subjects),
    })),
  ];
  const followUp = all.followUp.map(({ endpoint }, index): Row<Own> => ({
    label: endpointName(plan, endpoint),
    cell: (group) => currencyText(group.followUp[index]),
  }));
  return [
    ...enrolmentBlocks(plan, enrolment),
    heading('Disposition'),
    all.left
      ? sideBySide('Where subjects stand at the cut-off, by randomised arm', disposition, groups)
      : note(
          withheld?.disposition
            ? DISPOSITION_WITHHELD
            : 'The plan does not say where the data record leaving the trial.',
        ),
    ...(followUp.length > 0 ? [heading('Completeness of follow-up'), sideBySide(CURRENCY_NOTE, followUp, groups)] : []),
    ...baselineBlocks(plan, groups, withheld?.baseline),
  ];
}
