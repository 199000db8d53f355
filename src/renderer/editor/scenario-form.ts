// A scenario as a form. Its tests, their joint rules and its bands start as the plan has them.
import { catalogue, endpointKind, statisticsFor } from './catalogue.ts';
import {
  type Draft,
  type Field,
  fieldsUnder,
  type Group,
  keysAt,
  listAt,
  type Path,
  textAt,
  valueAt,
} from './fields.ts';
import { boundaryFields, designFields, statisticFields } from './test-fields.ts';

const PLAN_ONLY = ['endpoint', 'treatment', 'replicates', 'seed', 'mayDeclare'];

const OUTCOME = 'outcome';

const testsIn = (draft: Draft) => listAt(draft, ['tests']) as Draft[];

const betterOf = (plan: Draft, endpoint: unknown) =>
  ['higher', 'sooner'].includes(textAt(plan, ['endpoints', String(endpoint), 'better'])) ? 'higher' : 'lower';

/** Whether the plan's tests bear on each other, so that one alone would tell little. */
export const hasJointRules = (plan: Draft) =>
  Boolean(plan.graph ?? plan.stopWhen) ||
  testsIn(plan).some((test) => textAt(test, ['boundary', 'spendingTime', 'scale']) === 'test');

/** A scenario's own test comes first, so with the others it cannot be one that waits for another. */
export const startingTests = (plan: Draft, together: boolean) =>
  [...testsIn(plan).entries()].flatMap(([index, { after }]) => (together && after !== undefined ? [] : [index]));

/** What sets a test's subjects apart is kept, and so refused, since a scenario draws the same ones for every test. */
function otherTests(plan: Draft, own: Draft): Draft {
  const others = testsIn(plan).filter((test) => test !== own);
  // The two ids change places, in case another endpoint has the one that a scenario keeps for its own.
  const renamed = (id: unknown) => String(id === own.endpoint ? OUTCOME : id === OUTCOME ? own.endpoint : id);
  const isShared = (key: string, value: unknown) =>
    ['where', 'treatment'].includes(key) && JSON.stringify(value) === JSON.stringify(own[key]);
  const tests = others.map((test) => ({
    ...Object.fromEntries(Object.entries(test).filter(([key, value]) => key !== 'subgroups' && !isShared(key, value))),
    ...Object.fromEntries(['where', 'treatment'].filter((key) => own[key] && !test[key]).map((key) => [key, null])),
    endpoint: renamed(test.endpoint),
  }));
  const endpoints = others
    .filter(({ endpoint }) => endpoint !== own.endpoint)
    .map(({ endpoint }): [string, Draft] => [
      renamed(endpoint),
      { kind: textAt(plan, ['endpoints', String(endpoint), 'kind']), better: betterOf(plan, endpoint) },
    ]);
  const { graph, stopWhen } = plan;
  return {
    id: own.id,
    tests,
    endpoints: endpoints.length > 0 ? Object.fromEntries(endpoints) : undefined,
    graph,
    stopWhen,
  };
}

/** Alone, a test of the graph has the level that it starts with, or the whole if that is none. */
function boundaryAlone(plan: Draft, { id, boundary }: Draft): unknown {
  const weight = valueAt(plan, ['graph', 'weights', String(id)]);
  if (typeof weight !== 'number') return boundary;
  const alpha = Number(valueAt(plan, ['graph', 'alpha'])) * (weight || 1);
  return { ...(boundary as Draft), alpha: Number(alpha.toPrecision(12)) };
}

export function scenarioFor(plan: Draft, test: number, together = false): Draft {
  const own = testsIn(plan).at(test) ?? {};
  const { statistic, boundary, design, endpoint, resize } = own;
  const looks = Math.min(50, Number(plan.plannedLooks) || 1);
  const last = Number(listAt(own, ['looks']).at(-1)) || looks;
  const planned =
    valueAt(boundary, ['spendingTime', 'scale']) === 'events' && Number(valueAt(boundary, ['spendingTime', 'planned']));
  const bands = (listAt(plan, ['bands']) as Draft[])
    .filter((band) => band.endpoint === endpoint && !band.arm && !band.components && !resize)
    .map((band) => Object.fromEntries(Object.entries(band).filter(([key]) => !PLAN_ONLY.includes(key))));
  const scenario = {
    unit: textAt(plan, ['endpoints', String(endpoint), 'unit']) || 'days',
    better: betterOf(plan, endpoint),
    allocation: valueAt(statistic, ['allocation']),
    looks: planned
      ? { events: Array.from({ length: looks }, (_, look) => Math.round((planned * (look + 1)) / last)) }
      : undefined,
    statistic: statistic ?? { kind: statisticsFor('')[0].name },
    boundary: together ? boundary : boundaryAlone(plan, own),
    design,
    ownLooks: own.looks,
    resize,
    ...(together && otherTests(plan, own)),
    bands,
    falsePositives: true,
    trials: bands.length > 0 ? 1000 : 10_000,
    seed: 1,
  };
  return JSON.parse(JSON.stringify(scenario)) as Draft;
}

/** How an endpoint of this kind is drawn. */
function courseFields(path: Path, kind: string): Field[] {
  const [field, drawn] = [fieldsUnder(path), endpointKind(kind)?.drawn];
  const byTime = (example: string) => ({ example: `From time: value, as ${example}` });
  return drawn === 'measurements'
    ? [
        field('measurements.visits', 'Visits', 'numbers'),
        field('measurements.difference', 'Difference', 'steps', byTime('0: 0; 12: -2')),
        field('measurements.deviation', 'Standard deviation', 'number'),
        field('measurements.correlation', 'Correlation of visits', 'number', { example: '0.5' }),
        field('measurements.threshold', 'Count as 1 above', 'number'),
      ]
    : [
        field('hazard', 'Control hazard', 'rates', byTime('0: 0.05')),
        field('hazardRatio', 'Hazard ratio', 'steps', byTime('0: 1; 6: 0.7')),
        ...(drawn === 'events' ? [field('frailty', 'Frailty variance', 'number')] : []),
      ];
}

function jointGroups(draft: Draft): Group[] {
  const resize = fieldsUnder(['resize']);
  const resizing = [
    resize('zone', 'Promising zone of conditional power', 'numbers'),
    resize('power', 'Conditional power to reach', 'number'),
    resize('atMost', 'At most, times the plan', 'number'),
  ];
  const groups: Group[] = [
    { title: 'Resizing', path: ['resize'], fields: resizing, removable: true },
    ...testsIn(draft).map(({ id }, index) => ({
      title: `Test ${String(id)}, as in the plan`,
      path: ['tests', index],
      fields: [],
    })),
    { title: 'The graph, as in the plan', path: ['graph'], fields: [] },
    { title: 'The guideline, as in the plan', path: ['stopWhen'], fields: [], removable: true },
  ];
  return groups.filter(({ path }) => valueAt(draft, path) !== undefined);
}

export function scenarioGroups(draft: Draft): Group[] {
  const field = fieldsUnder([]);
  const statistic = textAt(draft, ['statistic', 'kind']);
  const kind = catalogue.value.statistics.find(({ name }) => name === statistic)?.endpoints[0] ?? '';
  const endpoints = keysAt(draft, ['endpoints']).map((id) => ({
    title: `Endpoint ${id}`,
    path: ['endpoints', id],
    fields: courseFields(['endpoints', id], textAt(draft, ['endpoints', id, 'kind'])),
  }));
  const covariates = listAt(draft, ['covariates']).map((_, index): Group => {
    const own = fieldsUnder(['covariates', index]);
    const fields = [
      own('name', 'Name'),
      own('distribution', 'Distribution', 'choice', { options: ['normal', 'uniform', 'binary'] }),
      own('effect', 'Effect of one unit', 'number'),
      own('correlation', 'Correlation with treatment', 'number'),
    ];
    return { title: `Covariate ${index + 1}`, path: ['covariates', index], fields, removable: true };
  });
  return [
    {
      title: 'Simulated trial',
      path: ['looks'],
      fields: [
        field('subjects', 'Subjects', 'number'),
        field('unit', 'Unit of time', 'choice', { options: ['days', 'weeks', 'months', 'years'] }),
        field('accrual', 'Accrual', 'periods', { example: 'Length: weight, as 6: 1; 18: 2' }),
        field('allocation', 'Treated for each control', 'number', { example: '1' }),
        ...courseFields([], kind),
        ...(endpoints.length > 0 ? [field('correlation', 'Correlation of endpoints', 'number', { example: '0' })] : []),
        field('dropout', 'Dropout rate', 'number'),
        field('crossover.toTreatment', 'Crossover rate to treatment', 'number'),
        field('crossover.toControl', 'Crossover rate to control', 'number'),
        field('looks.events', 'Looks at events', 'numbers'),
        field('looks.times', 'Or looks at times', 'numbers'),
      ],
    },
    ...endpoints,
    ...covariates,
    {
      title: 'Test',
      path: ['boundary'],
      fields: [
        ...statisticFields(draft, ['statistic'], kind),
        ...boundaryFields(draft, ['boundary']),
        ...designFields([]),
        field('ownLooks', 'Tested only at looks', 'numbers'),
      ],
    },
    ...jointGroups(draft),
    ...listAt(draft, ['bands']).map((_, index) => ({
      title: `Band ${textAt(draft, ['bands', index, 'id'])}, as in the plan`,
      path: ['bands', index],
      fields: [],
      removable: true,
    })),
    {
      title: 'Run',
      path: ['solve'],
      fields: [
        field('trials', 'Trials', 'number'),
        field('seed', 'Seed', 'number'),
        field('solve.for', 'Find the number of', 'choice', { options: ['subjects', 'events'] }),
        field('solve.power', 'For a power of', 'number'),
        field('falsePositives', 'Also with no effect', 'flag'),
      ],
    },
  ];
}
