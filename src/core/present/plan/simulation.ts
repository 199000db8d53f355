import { capitalised, fixed, series, significant } from '../../base/words.ts';
import { allocationOf } from '../../boundaries/split.ts';
import type { Stop } from '../../boundaries/stopping.ts';
import { sum } from '../../numerics/arrays.ts';
import { isInGraph } from '../../plan/graph.ts';
import type { Plan, Test } from '../../plan/schema.ts';
import { nullValueOf } from '../../plan/statistics.ts';
import type { Characteristics, Estimate } from '../../simulation/characteristics.ts';
import type { PlanFigures } from '../../simulation/plan-figures.ts';
import { planOf, type Scenario, type ScenarioTest } from '../../simulation/scenario.ts';
import type { Simulation } from '../../simulation/simulate.ts';
import { testsOf } from '../../simulation/tests.ts';
import { traitsOf } from '../../statistics/index.ts';
import { lookAxis } from '../charts/boundary-charts.ts';
import type { ChartSpec } from '../charts/spec.ts';
import { alert, type Block, facts, figure, figures, note, table, text, words } from '../common/document.ts';
import { percent, whole } from '../common/format.ts';
import { guidelineName, spendingName, statisticName } from '../common/names.ts';

const STOPS: [Stop, string][] = [
  ['efficacy', 'For benefit'],
  ['harm', 'For harm'],
  ['futility', 'For futility'],
  ['end', 'Without a crossing'],
];

const chance = ({ value, error }: Estimate) => `${percent(value, 1)} ± ${fixed(100 * error, 2)}`;
const amount = ({ value, error }: Estimate) => `${significant(value, 4)} ± ${significant(error, 2)}`;
const stepsText = (steps: { from: number; value: number }[]) =>
  steps.map(({ from, value }) => (steps.length > 1 ? `${value} from ${from}` : value)).join(', ');

function testText(plan: Plan, test: Test): string {
  const { boundary, endpoint, looks, after, resize } = test;
  return [
    `${capitalised(statisticName(test))}${plan.tests.length > 1 ? `, on ${endpoint}` : ''}`,
    spendingName(boundary),
    !isInGraph(plan, test) && `${boundary.sides === 2 ? 'two' : 'one'}-sided alpha ${boundary.alpha}`,
    looks && `at look${looks.length > 1 ? 's' : ''} ${series(looks.map(String))}`,
    after !== undefined && `after ${after}`,
    resize &&
      `resized for a conditional power of ${resize.power} if that is from ${resize.zone.join(' to ')}, to at most ${resize.atMost} times the plan`,
  ]
    .filter(Boolean)
    .join('; ');
}

function graphText({ alpha, weights, edges, lookBack }: NonNullable<Plan['graph']>): string {
  return [
    `One-sided alpha ${alpha}, ${lookBack ? 'with' : 'without'} look-back`,
    `weights ${series(Object.entries(weights).map(([id, weight]) => `${weight} for ${id}`))}`,
    ...edges.map(({ from, to, weight }) => `${from} passes ${weight} to ${to}`),
  ].join('; ');
}

function scenarioFacts(scenario: Scenario): Block {
  const plan = planOf(scenario);
  const { subjects, accrual, unit, hazard, measurements, looks, crossover, covariates, doses } = scenario;
  const arms = doses ? `in ${doses.length} dose arms` : `${scenario.allocation} treated to 1 control`;
  return facts([
    [
      'Subjects',
      `${whole(subjects)} over ${significant(sum(accrual.map(({ duration }) => duration)), 6)} ${unit}, ${arms}`,
    ],
    ['Control hazard', hazard && stepsText(hazard.map(({ from, rate }) => ({ from, value: rate })))],
    ['Hazard ratio', hazard && stepsText(scenario.hazardRatio)],
    [
      'Rate of competing events',
      scenario.competing &&
        `${scenario.competing.rate}${scenario.competing.subdistribution ? ', among those who never have the event' : ''}`,
    ],
    ['Frailty variance', scenario.frailty > 0 && String(scenario.frailty)],
    [
      'Difference',
      measurements &&
        `${stepsText(measurements.difference)}, with ${measurements.distribution === 'logistic' ? 'logistic scale' : 'standard deviation'} ${measurements.deviation}`,
    ],
    [
      'Values cut at',
      series((measurements?.thresholds ?? [measurements?.threshold]).flatMap((own) => own?.toString() ?? [])),
    ],
    [
      'Further endpoints',
      series(
        Object.entries(scenario.endpoints ?? {}).map(
          ([id, own]) =>
            `${id} (${own.measurements ? `difference ${stepsText(own.measurements.difference)}` : `hazard ratio ${stepsText(own.hazardRatio)}`})`,
        ),
      ),
    ],
    ['Their correlation', scenario.endpoints && String(scenario.correlation ?? 0)],
    ['Dropout rate', scenario.dropout > 0 && String(scenario.dropout)],
    ['Crossover rates', crossover && `${crossover.toTreatment} to treatment, ${crossover.toControl} to control`],
    [
      'Covariates',
      series(
        covariates.map(({ name, effect, correlation }) => `${name} (effect ${effect}, correlation ${correlation})`),
      ),
    ],
    ['Looks', `At ${series((looks.events ?? looks.times ?? []).map(String))} ${looks.events ? 'events' : unit}`],
    ...plan.tests.map((test): [string, string] => [
      plan.tests.length > 1 ? `Test ${test.id}` : 'Test',
      testText(plan, test),
    ]),
    ['Graph', plan.graph && graphText(plan.graph)],
    ['Guideline', plan.stopWhen && `That ${guidelineName(plan)}`],
  ]);
}

type Row = [string, (own: Characteristics) => string];

const PLAN_ROWS: [string, (own: PlanFigures) => Estimate | null | undefined][] = [
  ['Chance of meeting the guideline', (own) => own.guidelineMet],
  ['Chance of the unfavourable zone', (own) => own.zones?.unfavourable],
  ['Chance of the promising zone', (own) => own.zones?.promising],
  ['Chance of the favourable zone', (own) => own.zones?.favourable],
];

const TOGETHER_ROWS: typeof PLAN_ROWS = [
  ['Chance that at least one rejects', (own) => own.anyRejected],
  ['Chance that all reject', (own) => own.allRejected],
  ['Family-wise error', (own) => own.familyWiseError],
];

function planRows(given: PlanFigures): Row[] {
  const chosen: typeof PLAN_ROWS = [
    ...given.hypotheses.map(({ id }, index): (typeof PLAN_ROWS)[number] => [
      `Chance that ${given.hypotheses.length > 1 ? `test ${id}` : 'the test'} rejects`,
      (own) => own.hypotheses[index].rejection,
    ]),
    ...(given.hypotheses.length > 1 ? TOGETHER_ROWS : []),
    ...PLAN_ROWS.filter(([, pick]) => pick(given)),
  ];
  return chosen.map(([label, pick]) => [
    label,
    ({ plan }) => {
      const found = plan && pick(plan);
      return found ? chance(found) : 'Not known';
    },
  ]);
}

function hypothesisTable(title: string, { plan, looks }: Characteristics): Block[] {
  if (!plan) return [];
  type Hypothesis = PlanFigures['hypotheses'][number];
  const untold = plan.hypotheses.filter(({ nullIsTrue }) => nullIsTrue === null).map(({ id }) => id);
  return [
    table(`${title}: the chance of concluding a rejection at each look`, plan.hypotheses, [
      words('Test', ({ id }) => id),
      words('Null hypothesis', ({ nullIsTrue }) => (nullIsTrue === null ? 'Not known' : nullIsTrue ? 'True' : 'False')),
      ...looks.map((_, index) => figures<Hypothesis>(`Look ${index + 1}`, (own) => chance(own.looks[index]))),
    ]),
    ...(untold.length > 0
      ? [
          note(
            `The scenario does not tell whether the null hypothesis of ${series(untold)} is true, as when effects point both ways or a margin is on another scale. So no family-wise error is given.`,
          ),
        ]
      : []),
  ];
}

function boardText({ stopWhen }: Scenario, { plan }: Characteristics): string {
  if (!plan) return 'Each simulated board stops at the first crossing, futility included.';
  return [
    `Each simulated board stops when ${stopWhen ? 'the guideline is met' : 'every hypothesis has been rejected'}, or when any test crosses for harm or futility.`,
    plan.hypotheses.length > 1 && 'The family-wise error is the chance of rejecting any true null hypothesis.',
    plan.zones && 'A trial that stops at its first look is in no zone.',
  ]
    .filter(Boolean)
    .join(' ');
}

function stoppingChart(title: string, { looks, stops, bands }: Characteristics): ChartSpec {
  const lines = [
    ...STOPS.slice(0, -1).map(([stop, label]) => ({
      label,
      each: looks.map((own) => own[stop]),
      shown: stop === 'efficacy' || stops[stop].value > 0,
    })),
    ...bands.map((band) => ({ label: `Band ${band.id}`, each: band.looks, shown: true })),
  ]
    .map((line, style) => ({ ...line, style }))
    .filter(({ shown }) => shown);
  const upTo = (each: Estimate[], look: number) => 100 * sum(each.slice(0, look).map(({ value }) => value));
  return {
    title,
    description: `The chance of having stopped by each look. ${title}.`,
    x: lookAxis(looks.length),
    y: {
      label: 'Trials stopped, %',
      min: 0,
      max: Math.min(100, 1.15 * Math.max(1, ...lines.map(({ each }) => upTo(each, looks.length)))),
    },
    series: lines.map(({ label, each, style }) => ({
      label,
      style,
      line: 'straight',
      markers: true,
      points: each.map((_, index) => ({ x: index + 1, y: upTo(each, index + 1) })),
    })),
  };
}

function theoryText({ frailty, covariates, crossover, statistic }: Scenario, size: number): string {
  const ignored = [
    frailty > 0 && 'frailty',
    covariates.length > 0 && 'covariates',
    crossover !== undefined && 'crossover',
    traitsOf(statistic).baselineVisit !== undefined && 'the baseline value',
  ].filter((name) => name !== false);
  return `Large-sample theory for one look gives ${whole(size)}${ignored.length > 0 ? `, but ignores ${series(ignored)}` : ''}.`;
}

function allocationAlerts({ allocation }: Scenario, { statistic }: ScenarioTest): Block[] {
  const { split } = traitsOf(statistic);
  const assumed = split ? allocationOf(split) : allocation;
  if (Math.abs(Math.log(assumed / allocation)) < 1e-3) return [];
  return [
    alert(
      `Subjects are allocated ${significant(allocation, 4)} to 1, but the test takes ${significant(assumed, 4)} to 1. Its level rests on that, so it rejects ${assumed > allocation ? 'too often' : 'too seldom'}, with an effect or without.`,
    ),
  ];
}

export function simulationBlocks({ scenario, characteristics, underNull, sizing }: Simulation): Block[] {
  const worlds: [string, Characteristics][] = [['In the scenario', characteristics]];
  if (underNull) worlds.push([nullValueOf(scenario.statistic) === 0 ? 'With no effect' : 'At the margin', underNull]);
  const rejection: Row = ['Chance that the test rejects', (own) => chance(own.rejection)];
  const rows: Row[] = [
    ...(characteristics.plan ? planRows(characteristics.plan) : [rejection]),
    ...scenario.bands.map(({ id }, band): Row => [
      `Chance that band ${id} rejects`,
      (own) => chance(own.bands[band].rejection),
    ]),
    [`Expected duration, ${scenario.unit}`, (own) => amount(own.duration)],
    ['Expected subjects', (own) => amount(own.subjects)],
  ];
  if (traitsOf(scenario.statistic).hasEvents) rows.push(['Expected events', (own) => amount(own.events)]);
  return [
    ...testsOf(scenario).flatMap((test) => allocationAlerts(scenario, test)),
    ...(sizing
      ? [
          text(
            `${whole(sizing.size)} ${sizing.for} give a power of ${chance(characteristics.stops.efficacy)}, where ${percent(sizing.power, 1)} was wanted.${sizing.analytic === null ? '' : ` ${theoryText(scenario, sizing.analytic)}`}`,
          ),
        ]
      : []),
    table(
      `${whole(scenario.trials)} simulated trials, seed ${scenario.seed}. ± is the Monte Carlo standard error.`,
      rows,
      [
        words('Figure', ([label]) => label),
        ...worlds.map(([title, own]) => figures<Row>(title, ([, cell]) => cell(own))),
      ],
    ),
    ...worlds
      .filter(([, { short }]) => short > 0)
      .map(([title, { short }]) =>
        alert(
          `${title}, the events ran out in ${percent(short, 2)} of trials, and the final look was taken at the last one.`,
        ),
      ),
    figure(
      'The chance of having stopped by each look.',
      worlds.map(([title, own]) => stoppingChart(title, own)),
    ),
    ...worlds.map(([title, { looks, stops }]) =>
      table(
        `${title}: the chance of stopping at each look`,
        [...looks.entries()],
        [
          figures('Look', ([index]) => String(index + 1)),
          ...STOPS.filter(([stop]) => stops[stop].value > 0).map(([stop, label]) =>
            figures<[number, Record<Stop, Estimate>]>(label, ([, own]) => chance(own[stop])),
          ),
        ],
      ),
    ),
    ...worlds.flatMap(([title, own]) => hypothesisTable(title, own)),
    scenarioFacts(scenario),
    note(
      `Rejection is the power ${nullValueOf(scenario.statistic) === 0 ? 'where there is an effect, and the false-positive rate where there is none' : 'where the effect is better than the margin, and the false-positive rate at the margin'}. ${boardText(scenario, characteristics)}`,
    ),
  ];
}
