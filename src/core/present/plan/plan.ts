import { capitalised, series, significant } from '../../base/words.ts';
import { type AnyRule, writtenIn } from '../../boundaries/families/index.ts';
import { whereText } from '../../endpoints/common-keys.ts';
import { type Endpoint, kindOf, originOf, shapeOf } from '../../endpoints/index.ts';
import { armNames } from '../../plan/arms.ts';
import { type Component, componentsOf } from '../../plan/components.ts';
import { graphTests, isInGraph } from '../../plan/graph.ts';
import type { Band, Plan, TableMapping, Test } from '../../plan/schema.ts';
import { statedLevels, whereForeseen } from '../../plan/stated-level.ts';
import { familyAlpha, measureOf } from '../../plan/statistics.ts';
import { looksText } from '../common/absent.ts';
import { columnLabel } from '../../plan/tables.ts';
import { type Block, facts, heading, note, type Section } from '../common/document.ts';
import { effectScale } from '../common/effects.ts';
import { level, longDate, whole } from '../common/format.ts';
import {
  comparisonName,
  componentName,
  domainName,
  endpointName,
  familyName,
  guidelineName,
  quotedTest,
  spendingName,
  statisticName,
  testName,
  timeText,
} from '../common/names.ts';
import { shareText } from '../common/shares.ts';
import { plannedGraph } from './graph-figure.ts';
import { safetyPlanBlocks } from './safety.ts';
import { powerShortfall, untestedArms } from './shortfalls.ts';

/** Commands, amendments and the JSON go by it. */
const ID = 'Id in the plan';

const columnsText = (plan: Plan, columns: string[]) => series(columns.map((column) => columnLabel(plan, column)));

function mappingText({ file, id, recode = {}, labels = {} }: TableMapping): string {
  const meaningText = (meaning: string | number | null) =>
    meaning === null ? 'a row to leave out' : meaning === '' ? 'missing' : JSON.stringify(meaning);
  return [
    file && `the file named ${file}`,
    id && `id in ${id}`,
    ...Object.entries(recode).map(
      ([column, meanings]) =>
        `in ${column}, ${Object.entries(meanings)
          .map(([cell, meaning]) => `${JSON.stringify(cell)} is ${meaningText(meaning)}`)
          .join(', ')}`,
    ),
    ...Object.entries(labels).map(([column, label]) => `column ${column} is called ${JSON.stringify(label)}`),
  ]
    .filter(Boolean)
    .join('; ');
}

const endpointBlocks = ([id, endpoint]: [string, Endpoint]): Block[] => [
  heading(endpoint.label ?? id),
  facts([
    ['Importance', endpoint.importance && capitalised(endpoint.importance)],
    ['Kind', `${kindOf(endpoint).name}; ${endpoint.better} is better`],
    ['Data', `${endpoint.table ? `Table ${endpoint.table}: ` : ''}${kindOf(endpoint).words(endpoint)}`],
    ['Rows kept', whereText(endpoint.where)],
    ['Time', `${capitalised(endpoint.unit)} from ${originOf(endpoint)}, which is day ${endpoint.entryDay}`],
    [
      'Risks given at',
      endpoint.kind === 'time-to-event' &&
        endpoint.landmarks &&
        `${series(endpoint.landmarks.map(timeText))} ${endpoint.unit}`,
    ],
    [ID, endpoint.label && id],
  ]),
];

const alphaOf = (plan: Plan, test: Test) =>
  plan.graph && isInGraph(plan, test)
    ? `${significant(plan.graph.alpha * plan.graph.weights[test.id], 6)} at first, from the graph`
    : test.boundary.alpha;

/** A stated effect is stored as a ratio's logarithm, and read as the ratio. */
function asRatios(test: Test, rule: AnyRule): string {
  const [{ scale, values = [] } = {}, { name, ratio }] = [writtenIn(rule), measureOf(test)];
  const ratios = values.flatMap((value) => (typeof value === 'number' ? significant(Math.exp(value), 4) : []));
  return scale === 'effect' && ratio && ratios.length > 0 ? ` (as the ${name}, ${series(ratios)})` : '';
}

function testBlocks(plan: Plan, test: Test): Block[] {
  const { boundary, design, after, looks, resize } = test;
  const { futility, harm } = boundary;
  const scale = effectScale(test);
  return [
    heading(`Test: ${testName(plan, test)}`),
    facts([
      ['Compares', test.label && comparisonName(plan, test)],
      ['Statistic', capitalised(statisticName(test, plan))],
      ['Alpha', `${alphaOf(plan, test)}, ${boundary.sides === 2 ? 'two-sided' : 'one-sided, for benefit'}`],
      ['Tested at', looks && `${capitalised(looksText(looks))} only`],
      ['Boundary', capitalised(spendingName(boundary, plan)) + asRatios(test, boundary.rule)],
      ['Harm boundary', harm && `Alpha ${harm.alpha}; ${familyName(harm.rule)}${asRatios(test, harm.rule)}`],
      [
        'Level attained',
        statedLevels(plan, test)
          .map(
            ({ key, attained }) =>
              `${significant(attained, 4)} for ${key === 'rule' ? 'efficacy' : 'harm'}, ${whereForeseen(test)}`,
          )
          .join('; '),
      ],
      [
        'Resizing',
        resize &&
          `At look 1, if conditional power under the trend is from ${resize.zone[0]} to under ${resize.zone[1]}: to a power of ${resize.power}, and at most ${resize.atMost} times the plan. The final z weights the two stages as first planned`,
      ],
      [
        'Futility',
        futility &&
          `${futility.binding ? 'Binding' : 'Not binding'}; ${familyName(futility.rule)}${asRatios(test, futility.rule)}${futility.beta ? `; beta ${futility.beta}` : ''}`,
      ],
      [
        'If a crossing is overruled',
        boundary.afterOverrule === 'keep' ? 'Later boundaries stay as they are' : 'The alpha spent is retrieved',
      ],
      ['Exploratory subgroups', columnsText(plan, test.subgroups)],
      ['Counts', after && `Only once ${quotedTest(plan, after)} has crossed`],
      [
        'Design',
        design &&
          `${capitalised(scale.name)} ${scale.text(design.effect)} with power ${design.power}; information ${series(design.information.map(String))}`,
      ],
      ['Power attained', powerShortfall(plan, test)],
      [ID, test.id],
    ]),
  ];
}

export function totalAlphaText(plan: Plan): Block[] {
  const { tests, graph } = plan;
  const sharing = [graph && 'those in the graph', tests.some(({ after }) => after) && 'tests in a fixed order'].filter(
    (own) => typeof own === 'string',
  );
  const shared = sharing.length > 0 ? `, with ${series(sharing)} sharing theirs` : '';
  const total = `The ${tests.length} tests together have a total alpha of ${significant(familyAlpha(plan), 6)}${shared}. Bands have their own.`;
  return tests.length > 1 ? [note(total)] : [];
}

function togetherBlocks(plan: Plan): Block[] {
  const { graph, stopWhen } = plan;
  if (!graph && !stopWhen) return [];
  const passes = graphTests(plan).map(({ id }): [string, string] => [
    `Once ${quotedTest(plan, id)} is rejected`,
    series(
      graph?.edges
        .filter(({ from, weight }) => from === id && weight > 0)
        .map(
          ({ to, weight }) =>
            `${weight === 1 ? 'All' : shareText(weight)} of its level goes to ${quotedTest(plan, to)}`,
        ) ?? [],
    ) || 'Its level goes to no other test',
  ]);
  return [
    heading('The tests together'),
    facts([
      ['Guideline', stopWhen && `To suggest stopping, it asks that ${guidelineName(plan)}`],
      [
        'Graph',
        graph &&
          `A one-sided alpha of ${graph.alpha}. A test is rejected by its z at ${graph.lookBack ? 'any of its looks so far' : 'its latest look'}`,
      ],
      ...passes,
    ]),
    ...plannedGraph(plan),
  ];
}

const LIMIT_NAMES = {
  linear: 'Estimate ± critical value × standard error',
  gamma: 'Gamma limits',
  'mid-gamma': 'Mid-gamma limits',
  student: "Student's limits",
};

const ESTIMATOR_NAMES = {
  'kaplan-meier': 'Kaplan-Meier',
  'nelson-aalen': 'exp(−Nelson-Aalen)',
  'aalen-johansen': 'Aalen-Johansen',
};

function componentFacts(plan: Plan, band: Band, component: Component): Block {
  const { unit, kind } = plan.endpoints[component.endpoint];
  const { domains, weight, nullValue, minAtRisk, hazardRatio } = component;
  const shaped = weight.some(({ value }) => value !== 1);
  return facts([
    ['Curve', band.components && componentName(plan, component)],
    [
      'Model',
      hazardRatio &&
        `Cox, with one effect from each of ${series(hazardRatio.intervals.map(String))} ${unit}${hazardRatio.covariates.length > 0 ? `, adjusted for ${columnsText(plan, hazardRatio.covariates)}` : ''}`,
    ],
    ['Estimator', shapeOf({ kind }) === 'survival' && !hazardRatio && ESTIMATOR_NAMES[component.estimator]],
    [
      'Domains',
      domains
        .map(
          (domain, index) =>
            `${index + 1 === domains.length ? 'Final look' : `Look ${index + 1}`}: ${domainName(domain, unit)}`,
        )
        .join('. '),
    ],
    ['Limits', `${LIMIT_NAMES[component.limits]}, where each arm has at least ${minAtRisk} subjects`],
    ['Shape', shaped && `Width × ${series(weight.map(({ from, value }) => `${value} from ${from}`))} ${unit}`],
    ['Tested against', nullValue !== null && String(nullValue)],
    [ID, band.components && component.id],
  ]);
}

function bandBlocks(plan: Plan, band: Band): Block[] {
  const { domain, alpha, drop } = band.mayDeclare ?? {};
  const declarable = [
    domain && `a domain within ${domainName(domain)}`,
    alpha && 'a share of alpha',
    drop && 'a curve to drop',
  ];
  const components = componentsOf(plan, band);
  const endpoints = [...new Set(components.map(({ endpoint }) => endpointName(plan, endpoint)))];
  return [
    heading(band.components ? `Joint band: ${series(endpoints)}` : `Band: ${componentName(plan, components[0])}`),
    facts([
      [
        'Level',
        `${level(band.alpha)} over all times, looks${band.components ? ' and curves' : ''}`.replace(
          /, looks$/,
          ' and looks',
        ),
      ],
      ['Spending', capitalised(spendingName(band))],
      ['Simulation', `At least ${whole(band.replicates)} replicates, seed ${band.seed}`],
      ['May declare', capitalised(series(declarable.filter((item) => typeof item === 'string')))],
      [ID, band.id],
    ]),
    ...components.map((component) => componentFacts(plan, band, component)),
  ];
}

const reportText = (parts: string[]) =>
  parts.length > 0
    ? `After its first page: ${series(parts)}. Any other part is in the appendix`
    : 'Its first page only. The rest is in the appendix';

/** The plan as a statistician signs it and a board reads it. */
export function planSections(plan: Plan): Section[] {
  const { table, id, arm, entry, where } = plan.subjects;
  const trial = facts([
    ['Trial', `${plan.trial.id}: ${plan.trial.title}`],
    [
      'Arms',
      armNames(plan)
        .map((name, index) => (index === 0 ? `${name} (control)` : name))
        .join(', '),
    ],
    [
      'Planned looks',
      plan.plannedLooks + (plan.schedule?.dates ? `: ${series(plan.schedule.dates.map(longDate))}` : ''),
    ],
    [
      'Planned accrual',
      plan.schedule?.accrual?.map(({ date, subjects }) => `${whole(subjects)} by ${longDate(date)}`).join(', '),
    ],
    ['Subjects', `Table ${table}: id in ${id}, arm in ${arm}, date of entry in ${entry}`],
    ['Joined to it', series(plan.subjects.join ?? [])],
    ['Rows kept', whereText(where)],
    ...Object.entries(plan.tables ?? {}).map(([name, mapping]): [string, string] => [
      `Table ${name}`,
      capitalised(mappingText(mapping)),
    ]),
    [
      'Arms in reports',
      Object.entries(plan.arms.labels ?? {})
        .map(([name, label]) => `${label} for ${name}`)
        .join('; '),
    ],
    ['Baseline', columnsText(plan, plan.baseline)],
    ['Described as categories', columnsText(plan, plan.categorical ?? [])],
    ['Leaving the trial', plan.disposition && `Date in ${plan.disposition.date}, reason in ${plan.disposition.reason}`],
    ['Closed report', plan.report && reportText(plan.report.sections)],
    ['Open report', plan.openReport.pooledCounts && 'Shows pooled event counts'],
    [
      'Reading files',
      Object.entries(plan.reading)
        .map(([key, value]) => `${key} ${JSON.stringify(value)}`)
        .join(', '),
    ],
  ]);
  return [
    { title: 'Trial', blocks: [trial] },
    { title: 'Endpoints', blocks: Object.entries(plan.endpoints).flatMap(endpointBlocks) },
    {
      title: 'Tests',
      blocks: [
        ...togetherBlocks(plan),
        ...totalAlphaText(plan),
        ...untestedArms(plan),
        ...plan.tests.flatMap((test) => testBlocks(plan, test)),
      ],
    },
    { title: 'Bands', blocks: plan.bands.flatMap((band) => bandBlocks(plan, band)) },
    { title: 'Safety and conduct', blocks: safetyPlanBlocks(plan) },
  ].filter(({ blocks }) => blocks.length > 0);
}
