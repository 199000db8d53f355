import { NONE, series } from '../../base/words.ts';
import type { LookResult } from '../../look/result.ts';
import type { EventCounts, RiskDifference, SafetyResult } from '../../look/summaries/safety.ts';
import { largest } from '../../numerics/arrays.ts';
import type { Plan } from '../../plan/schema.ts';
import type { Held } from '../../rules/meetings.ts';
import { axisAround } from '../charts/axes.ts';
import { forestChart, type ForestRow, forestValues } from '../charts/forest.ts';
import { type Block, facts, figure, figures, heading, note, table, text, words } from '../common/document.ts';
import { effectScale } from '../common/effects.ts';
import { countOf, percent, whole } from '../common/format.ts';
import { endpointName, timeText } from '../common/names.ts';
import { estimateRow } from './subgroups.ts';

const TERMS_IN_THE_PLOT = 15;
const SIGNALS = 3;
const POINTS = 'Difference from control, percentage points';

type Named = EventCounts & { term: string };

/** Terms whose interval lies furthest from zero come first. */
const strength = ({ differences }: EventCounts) =>
  largest(differences.map(({ lower, upper }) => Math.max(lower, -upper)));
const excess = ({ differences }: EventCounts) => largest(differences.map(({ lower }) => lower));

const signalsOf = ({ terms }: SafetyResult) =>
  terms.filter((term) => excess(term) > 0).sort((a, b) => excess(b) - excess(a));

function overviewRows({ safety }: Plan, { overview }: SafetyResult): Named[] {
  return [
    { term: 'Any adverse event', ...overview.any },
    ...(safety?.serious ? [{ term: 'Serious adverse event', ...overview.serious }] : []),
    ...(safety?.fatal ? [{ term: 'Fatal adverse event', ...overview.fatal }] : []),
  ];
}

function differenceRow(plan: Plan, label: string, differences: RiskDifference[]): ForestRow {
  const marks = plan.arms.treatments.map((arm) => differences.find((own) => own.arm === arm));
  return {
    label,
    marks: marks.map((mark) =>
      mark ? { estimate: 100 * mark.estimate, lower: 100 * mark.lower, upper: 100 * mark.upper } : null,
    ),
  };
}

const shares = ({ arms }: SafetyResult, { subjects }: EventCounts) =>
  arms
    .map(
      ({ arm, subjects: total }) =>
        `${arm} ${subjects[arm]} of ${total}${total > 0 ? ` (${percent(subjects[arm] / total)})` : ''}`,
    )
    .join(', ');

/** For the first page. */
export const safetyOverview = (plan: Plan, safety: SafetyResult, _before?: Held): Block[] => [
  heading('Safety'),
  facts(safetyFacts(plan, safety)),
];

function safetyFacts(plan: Plan, safety: SafetyResult): [string, string][] {
  const signals = signalsOf(safety);
  const listedSignals = signals
    .slice(0, SIGNALS)
    .map((term) => `${term.term} (${safety.arms.map(({ arm }) => term.subjects[arm]).join(', ')})`);
  const more = signals.length > SIGNALS ? `, and ${signals.length - SIGNALS} more` : '';
  return [
    ...overviewRows(plan, safety).map((row): [string, string] => [row.term, shares(safety, row)]),
    [
      'More often on treatment',
      signals.length > 0
        ? `${listedSignals.join('; ')}${more}. Counts are in the order above.`
        : 'No term has a 95% interval above zero.',
    ],
  ];
}

function benefitBesideHarm(plan: Plan, safety: SafetyResult, look: LookResult): Block[] {
  const harms = [...overviewRows(plan, safety), ...signalsOf(safety).slice(0, SIGNALS)].map((row) =>
    differenceRow(plan, row.term, row.differences),
  );
  const benefits = look.endpoints.flatMap(({ id, risks }) =>
    risks
      ? [
          differenceRow(
            plan,
            `${endpointName(plan, id)} by ${timeText(risks.time)} ${plan.endpoints[id].unit}`,
            risks.differences,
          ),
        ]
      : [],
  );
  const caption =
    'Benefit beside harm, with 95% intervals that do not allow for the looks. Right of zero, more subjects have the event on treatment.';
  const chartOf = (rows: ForestRow[], title = '') =>
    forestChart(title, rows, plan.arms.treatments, axisAround(POINTS, [0, ...forestValues(rows)]), 0);
  if (benefits.length > 0) return [heading('Benefit beside harm'), figure(caption, [chartOf([...benefits, ...harms])])];
  const test = plan.tests.at(0);
  if (!test) return [];
  const [result, scale] = [look.tests[0], effectScale(test)];
  const rows = [estimateRow(test, test.id, { estimate: result.estimate, interval: result.naiveInterval })];
  const benefit = forestChart(
    endpointName(plan, test.endpoint),
    rows,
    [undefined],
    scale.axis(forestValues(rows)),
    scale.nullValue,
  );
  return [heading('Benefit beside harm'), figure(caption, [benefit, chartOf(harms, 'Adverse events')])];
}

export function safetyBlocks(plan: Plan, safety: SafetyResult, look?: LookResult, _before?: Held): Block[] {
  const graded = plan.safety?.severity !== undefined && safety.severities.length > 0;
  const countColumns = safety.arms.map(({ arm, subjects: total }) =>
    figures<EventCounts>(
      `${arm} (${whole(total)})`,
      ({ subjects, bySeverity }) =>
        countOf(subjects[arm], total) + (graded && subjects[arm] > 0 ? ` · ${bySeverity[arm].join('/')}` : ''),
    ),
  );
  const grades = graded ? ` After the dot, by their worst event: ${safety.severities.join(' / ').toLowerCase()}.` : '';
  const plotted = safety.terms.toSorted((a, b) => strength(b) - strength(a)).slice(0, TERMS_IN_THE_PLOT);
  const rows = plotted.map(({ term, differences }) => differenceRow(plan, term, differences));
  const bySystem = safety.systems.flatMap((own) => [
    { ...own, term: 'Any' },
    ...safety.terms.filter(({ system }) => system === own.system),
  ]);
  const listing = table(
    'Serious and fatal events',
    safety.listing.toSorted((a, b) => Number(b.fatal) - Number(a.fatal)),
    [
      words('Subject', ({ id }) => id),
      words('Received', ({ arm }) => arm),
      words('Onset', ({ date }) => date ?? NONE),
      words('Event', ({ term }) => term),
      words('Severity', ({ severity }) => severity),
      words('Fatal', ({ fatal }) => (plan.safety?.fatal ? (fatal ? 'yes' : 'no') : NONE)),
    ],
  );
  const unplanned = (['serious', 'fatal'] as const).filter((key) => !plan.safety?.[key]);
  return [
    table(`Subjects with an event, of those who received each treatment.${grades}`, overviewRows(plan, safety), [
      words<Named>('Event', ({ term }) => term),
      ...countColumns,
    ]),
    ...(unplanned.length > 0 ? [note(`The plan does not say which events are ${series(unplanned)}.`)] : []),
    ...(look ? benefitBesideHarm(plan, safety, look) : []),
    ...(rows.length > 0
      ? [
          heading('Terms that differ most'),
          figure(
            `The ${rows.length} of ${safety.terms.length} terms that differ most clearly from ${plan.arms.control}. The 95% intervals do not allow for their number.`,
            [forestChart('', rows, plan.arms.treatments, axisAround(POINTS, [0, ...forestValues(rows)]), 0)],
          ),
        ]
      : []),

    ...(bySystem.length > 0
      ? [
          heading('All events'),
          table(`Subjects with an event, by body system and term.${grades}`, bySystem, [
            words('Body system', ({ system }) => system),
            words('Term', ({ term }) => term),
            ...countColumns,
          ]),
        ]
      : []),
    heading('Serious events and deaths'),
    safety.listing.length > 0
      ? listing
      : text(
          unplanned.length === 2
            ? 'The plan cannot tell them from other events.'
            : unplanned.length === 1
              ? `No ${unplanned[0] === 'fatal' ? 'serious' : 'fatal'} event has been reported.`
              : 'None has been reported.',
        ),
  ];
}
