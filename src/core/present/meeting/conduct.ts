import { capitalised } from '../../base/words.ts';
import { dayOf, isoDate } from '../../data/dates.ts';
import type { TestResult } from '../../look/result.ts';
import { type Conduct, type ConductWithheld, plannedAccrual } from '../../look/summaries/conduct.ts';
import { indices, largest, smallest } from '../../numerics/arrays.ts';
import type { Plan } from '../../plan/schema.ts';
import { columnLabel } from '../../plan/tables.ts';
import { quoted } from '../../keys/problems.ts';
import type { ChartSpec } from '../charts/spec.ts';
import { type Block, figure, heading, note } from '../common/document.ts';
import { countOf, longDate, percent, whole } from '../common/format.ts';
import { endpointName } from '../common/names.ts';
import { CURRENCY_NOTE } from './check.ts';
import { baselineBlocks } from './conduct-baseline.ts';
import { deviationBlocks } from './conduct-deviations.ts';
import { flowBlocks } from './conduct-flow.ts';
import { siteBlocks } from './conduct-sites.ts';
import { bounded, type Row, sideBySide } from './conduct-tables.ts';
import { endpointsInOrder } from './order.ts';

const MOST_ENDPOINTS = 3;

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
  const planned = Math.round(plannedAccrual(plan, day) ?? 0);
  return `${whole(subjects)} ${subjects === 1 ? 'subject has' : 'subjects have'} entered${planned ? `, ${percent(subjects / planned)} of the ${whole(planned)} planned by now` : ''}.`;
}

export function enrolmentBlocks(plan: Plan, enrolment: Conduct['enrolment']): Block[] {
  const steps = [{ x: enrolment[0].day, y: 0 }, ...enrolment.map(({ day, subjects }) => ({ x: day, y: subjects }))];
  const accrual = plan.schedule?.accrual?.map(({ date, subjects }) => ({ x: dayOf(date), y: subjects })) ?? [];
  const { day: cutoff, subjects: total } = enrolment[enrolment.length - 1];
  const lastEntry = enrolment.find(({ subjects }) => subjects === total)?.day ?? cutoff;
  // Once the planned number is in, the months since add nothing.
  const end =
    total >= (accrual.at(-1)?.y ?? Infinity) ? Math.min(cutoff, Math.max(lastEntry, accrual.at(-1)?.x ?? 0)) : cutoff;
  const entered = [...steps.filter(({ x }) => x < end || x === steps[0].x), { x: end, y: total }];
  const begun = accrual.filter(({ x }) => x < end);
  const planned = begun.length > 0 ? [...begun, { x: end, y: plannedAccrual(plan, end) ?? 0 }] : [];
  const all = [...entered, ...planned];
  const [from, to] = [smallest(all.map(({ x }) => x)), largest(all.map(({ x }) => x)) + 1];
  const chart: ChartSpec = {
    title: '',
    description: enrolmentText(plan, enrolment),
    x: { label: 'Date', min: from, max: to, ticks: monthTicks(from, to), dates: true },
    y: { label: 'Subjects entered', min: 0, max: 1.05 * largest(all.map(({ y }) => y)) },
    series: [
      { label: planned.length > 0 ? 'Entered' : undefined, points: entered, style: 0, line: 'steps' },
      ...(planned.length > 0
        ? [{ label: 'Planned', points: planned, style: 'boundary', line: 'straight' } as const]
        : []),
    ],
  };
  return [
    heading('Enrolment'),
    figure(
      `Enrolment over time. ${enrolmentText(plan, enrolment)}` +
        (accrual.length > 0 ? '' : ' The plan gives no accrual to compare with.'),
      [chart],
    ),
  ];
}

export const withheldNotes = (plan: Plan, { disposition, baseline, sites, deviations }: ConductWithheld): Block[] =>
  [
    disposition && 'The disposition is left out, since an endpoint is read from its reasons.',
    baseline.length > 0 &&
      `Left out, as columns that an endpoint reads: ${quoted(baseline.map((column) => columnLabel(plan, column)))}.`,
    sites && 'The sites are left out, since an endpoint reads their column.',
    deviations && 'The protocol deviations are left out, since an endpoint is read from them.',
  ].flatMap((text) => (text ? note(text) : []));

function followUpBlocks(plan: Plan, groups: (Conduct['all'] & { arm: string })[]): Block[] {
  const { followUp } = groups[groups.length - 1];
  const rows = endpointsInOrder(plan).flatMap((id): Row<Conduct['all']>[][] => {
    const [place, name] = [followUp.findIndex(({ endpoint }) => endpoint === id), capitalised(endpointName(plan, id))];
    if (place < 0 || followUp[place].expected === 0) return [];
    return [
      [
        { label: `${name}: due`, cell: ({ followUp: { [place]: own } }) => whole(own.expected) },
        { label: `${name}: up to date`, cell: ({ followUp: { [place]: own } }) => countOf(own.current, own.expected) },
      ],
    ];
  });
  return bounded('Completeness of follow-up', rows, 2 * MOST_ENDPOINTS, 'endpoint', (some, cut) =>
    sideBySide(CURRENCY_NOTE + cut, 'Endpoint', some, groups),
  );
}

/** A safety review has no tests. */
export function conductBlocks(plan: Plan, conduct: Conduct, tests: TestResult[] = []): Block[] {
  const { enrolment, all, arms, sites, withheld } = conduct;
  const groups = [...arms, { arm: 'All', ...all }];
  return [
    ...flowBlocks(plan, conduct, tests),
    ...enrolmentBlocks(plan, enrolment),
    ...followUpBlocks(plan, groups),
    ...(sites ? siteBlocks(plan, sites) : []),
    ...deviationBlocks(groups),
    ...baselineBlocks(plan, groups),
    ...(withheld ? withheldNotes(plan, withheld) : []),
  ];
}
