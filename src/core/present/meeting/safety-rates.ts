// Exposure, rates by time at risk, and events of special interest.
import { fixed, NONE, significant } from '../../base/words.ts';
import type { Rate } from '../../look/summaries/safety-times.ts';
import type { SafetyResult } from '../../look/summaries/safety.ts';
import { sum } from '../../numerics/arrays.ts';
import { type Block, detail, figure, figures, heading, table, words } from '../common/document.ts';
import { whole } from '../common/format.ts';
import {
  armColumns,
  boundedTable,
  countedBy,
  type CountRow,
  FLAG_LABELS,
  groupRows,
  hasSteps,
  labelColumn,
  riskChart,
} from './safety-parts.ts';

const MOST_GROUPS = 6;
const MOST_CURVES = 2;

/** A rate or a time above zero is never shown as zero. */
const amount = (value: number | null) =>
  value === null
    ? NONE
    : value >= 1000
      ? whole(Math.round(value))
      : value >= 1
        ? fixed(value, 1)
        : significant(value, 2);

interface Line {
  label: string;
  cells: string[];
  whom?: Pick<CountRow, 'what' | 'names'>;
}

const lineColumns = ({ arms }: SafetyResult, title: string) => [
  words<Line>(title, ({ label }) => label),
  ...arms.map(({ arm }, index) =>
    figures<Line>(
      arm,
      ({ cells }) => cells[index],
      ({ whom }) => (whom ? countedBy(whom, index) : null),
    ),
  ),
];

export function exposureBlocks(safety: SafetyResult, flags: CountRow[]): Block[] {
  const { exposure, rates = [], special = [] } = safety;
  if (!exposure) return [];
  const days = (key: 'median' | 'most') => exposure.map((own) => whole(own.days?.[key] ?? null));
  const lines: Line[] = [
    {
      label: 'Subjects who started',
      cells: exposure.map(({ started }) => whole(started)),
      whom: { what: 'started', names: [] },
    },
    { label: 'Years in all', cells: exposure.map(({ years }) => amount(years)) },
    { label: 'Median days', cells: days('median') },
    { label: 'Most days', cells: days('most') },
  ];
  const rated = [
    ...flags
      .flatMap(({ what }) => rates.filter(({ flag }) => flag === what))
      .map(({ flag, arms }) => ({ name: FLAG_LABELS[flag], arms })),
    ...special,
  ];
  const linesOf = (key: keyof Omit<Rate, 'arm'>) =>
    rated.map(({ name, arms }): Line => ({ label: name, cells: arms.map((own) => amount(own[key])) }));
  return [
    heading('Exposure and rates'),
    table('Time on treatment, up to the cut-off.', lines, lineColumns(safety, 'Exposure')),
    ...boundedTable(
      'Subjects with an event for each 100 years at risk. Time at risk is time on treatment until the first such event; an event after treatment still counts.',
      linesOf('rate'),
      lineColumns(safety, 'Rate for each 100 years'),
      flags.length + MOST_GROUPS,
    ),
    ...detail(table('The years at risk behind each rate.', linesOf('years'), lineColumns(safety, 'Years at risk'))),
  ];
}

export function groupBlocks(safety: SafetyResult): Block[] {
  const { special = [], exposure } = safety;
  if (special.length === 0) return [];
  const drawn = special.flatMap(({ name, curves }) => (hasSteps(curves) ? [{ name, curves }] : []));
  const [origin, end] = exposure
    ? ['Days on treatment', 'while on treatment']
    : ['Days since entry', 'while alive and in the trial'];
  function figureOf(some: typeof drawn, more = ''): Block[] {
    const omitted = sum(some.map(({ curves }) => curves.omitted));
    const outside =
      omitted > 0 ? ` First events that are undated or outside that time are not drawn: ${whole(omitted)}.` : '';
    const charts = some.map(({ name, curves }) => riskChart(name, curves, origin, 'With an event, %'));
    return some.length > 0 ? [figure(`Time to the first event ${end} (Kaplan–Meier).${outside}${more}`, charts)] : [];
  }
  const rest = drawn.slice(MOST_CURVES);
  return [
    heading('Events of special interest'),
    ...boundedTable(
      "Subjects with an event of special interest, in the plan's order.",
      groupRows(safety),
      [labelColumn('Group'), ...armColumns(safety)],
      MOST_GROUPS,
    ),
    ...figureOf(drawn.slice(0, MOST_CURVES), rest.length > 0 ? ` The appendix has ${rest.length} more.` : ''),
    ...detail(...figureOf(rest)),
  ];
}
