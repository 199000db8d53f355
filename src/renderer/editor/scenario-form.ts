// A scenario as a form.
import { catalogue, endpointKind, measureOf } from './catalogue.ts';
import {
  type Draft,
  type Field,
  fieldsUnder,
  type Group,
  keysAt,
  listAt,
  type Path,
  setAt,
  textAt,
  valueAt,
} from './fields.ts';
import { numberRows, pieces, type Rows, steps } from './scenario-rows.ts';
import { boundaryFields, statisticFields } from './test-fields.ts';

export type ScenarioGroup = Group & { lists?: Rows[] };

type Part = Required<Pick<ScenarioGroup, 'fields' | 'lists'>>;

const unitOf = (draft: Draft) => textAt(draft, ['unit']) || 'months';

const perUnit = (draft: Draft) => `For each subject and ${unitOf(draft).slice(0, -1)}.`;

/** A constant hazard is log 2 over the median, so either can be typed. */
function medianField(draft: Draft, { path, own }: Field): Field {
  // What is not yet a median, such as the 0 of 0.5, passes as it is, or it would vanish while being typed.
  const other = (value: unknown, digits: number) =>
    typeof value === 'number' && value !== 0 ? Number((Math.LN2 / value).toPrecision(digits)) : value;
  return {
    path: [...path, 'median'],
    label: `Or control median, in ${unitOf(draft)}`,
    kind: 'number',
    own: { value: other(own?.value, 5), set: (next) => own?.set(other(next, 6)) },
  };
}

/** How an endpoint of this kind is drawn. */
function course(draft: Draft, path: Path, kind: string): Part {
  const [field, drawn, unit] = [fieldsUnder(path), endpointKind(kind)?.drawn, unitOf(draft)];
  if (drawn === 'measurements') {
    const [difference, changes] = steps(draft, [...path, 'measurements', 'difference'], 'value', 'Difference', unit);
    const visits = numberRows(draft, [...path, 'measurements', 'visits'], `Visits, in ${unit} after entry`, 'Visit');
    return {
      fields: [
        { ...difference, example: '0', help: 'Treatment less control.' },
        field('measurements.deviation', 'Standard deviation', 'number'),
        field('measurements.correlation', 'Correlation of visits', 'number', { example: '0.5' }),
        field('measurements.threshold', 'Count as 1 above', 'number'),
      ],
      lists: [visits, changes],
    };
  }
  const [hazard, hazards] = steps(draft, [...path, 'hazard'], 'rate', 'Control hazard', unit);
  const [ratio, ratios] = steps(draft, [...path, 'hazardRatio'], 'value', 'Hazard ratio', unit);
  return {
    fields: [
      { ...ratio, example: '1', help: 'Treatment over control, such as 0.7.' },
      { ...hazard, help: perUnit(draft) },
      ...(drawn === 'events' ? [field('frailty', 'Frailty variance', 'number')] : []),
      ...(drawn !== 'events' && hazards.rows.length === 0 ? [medianField(draft, hazard)] : []),
    ],
    lists: [ratios, hazards],
  };
}

function subjectsGroup(draft: Draft): ScenarioGroup {
  const [field, unit] = [fieldsUnder([]), unitOf(draft)];
  const [accrual, periods] = pieces(draft, ['accrual'], {
    label: 'Length of accrual',
    key: 'duration',
    first: { weight: 1 },
    later: {
      title: 'Later periods of accrual',
      name: (index) => `Period ${index + 1}`,
      add: 'Add a period of accrual',
      columns: { duration: `Length in ${unit}`, weight: "Rate, times the first period's" },
    },
  });
  const rate = { example: '0', help: perUnit(draft) };
  return {
    title: 'Simulated subjects',
    path: ['enrolment'],
    fields: [
      field('subjects', 'Subjects', 'number', { help: 'In both arms together.' }),
      field('unit', 'Unit of time', 'choice', { options: ['days', 'weeks', 'months', 'years'] }),
      { ...accrual, help: periods.rows.length > 0 ? `Of its first period, in ${unit}.` : `In ${unit}.` },
      field('allocation', 'Treated for each control', 'number', {
        example: '1',
        help: 'Check it: most plans hold it only through their information.',
      }),
      field('dropout', 'Dropout rate', 'number', rate),
      field('crossover.toTreatment', 'Crossover rate to treatment', 'number', rate),
      field('crossover.toControl', 'Crossover rate to control', 'number', rate),
    ],
    lists: [periods],
  };
}

function looksGroup(draft: Draft): ScenarioGroup {
  const by = valueAt(draft, ['looks', 'times']) ? 'times' : 'events';
  const title = by === 'times' ? `Times, in ${unitOf(draft)} from the start` : 'Events';
  const set = (next: unknown) =>
    typeof next === 'string' && setAt(draft, ['looks'], { [next]: listAt(draft, ['looks', by]) });
  const options: Field['options'] = [
    ['events', 'Numbers of events'],
    ['times', 'Set times'],
  ];
  return {
    title: 'Looks',
    path: ['timing'],
    fields: [
      {
        path: ['looks'],
        label: 'Looks come at',
        kind: 'choice',
        options,
        subject: 'The list of looks',
        own: { value: by, set },
      },
    ],
    lists: [numberRows(draft, ['looks', by], title, 'Look')],
  };
}

function testGroup(draft: Draft, kind: string): ScenarioGroup {
  const [field, measure] = [fieldsUnder(['design']), measureOf(draft.statistic)];
  const information = numberRows(draft, ['design', 'information'], 'Design information', 'Look');
  const ownLooks = numberRows(draft, ['ownLooks'], 'Tested only at these looks', 'Test');
  const asRatio = (own: Field): Field =>
    measure?.ratio && own.kind === 'number' && own.path.at(-1) === 'margin'
      ? { ...own, kind: 'ratio', label: 'Margin', example: '1', help: `The ${measure.name} under the null hypothesis.` }
      : own;
  return {
    title: 'Test',
    path: ['boundary'],
    fields: [
      ...statisticFields(draft, ['statistic'], kind).map(asRatio),
      ...boundaryFields(draft, ['boundary']),
      field('effect', `Design ${measure?.name ?? 'effect'}`, measure?.ratio ? 'ratio' : 'number'),
      field('power', 'Design power', 'number'),
    ],
    lists: [
      { ...information, add: { ...information.add, label: "Add a look's design information" } },
      {
        ...ownLooks,
        add: { ...ownLooks.add, label: draft.ownLooks ? 'Add a look to test at' : 'Test only at some looks' },
      },
    ],
  };
}

function jointGroups(draft: Draft): Group[] {
  const resize = fieldsUnder(['resize']);
  const resizing = [
    ...['from', 'up to'].map((end, index): Field => ({
      path: ['resize', 'zone', index],
      label: `Promising conditional power, ${end}`,
      kind: 'number',
    })),
    resize('power', 'Conditional power to reach', 'number'),
    resize('atMost', 'At most, times the plan', 'number'),
  ];
  const groups: Group[] = [
    { title: 'Resizing', path: ['resize'], fields: resizing, removable: true },
    ...listAt(draft, ['tests']).map((test, index) => ({
      title: `Test ${textAt(test, ['id'])}, as in the plan`,
      path: ['tests', index],
      fields: [],
    })),
    { title: 'The graph, as in the plan', path: ['graph'], fields: [] },
    { title: 'The guideline, as in the plan', path: ['stopWhen'], fields: [], removable: true },
  ];
  return groups.filter(({ path }) => valueAt(draft, path) !== undefined);
}

export function scenarioGroups(draft: Draft): ScenarioGroup[] {
  const field = fieldsUnder([]);
  const statistic = textAt(draft, ['statistic', 'kind']);
  const kind = catalogue.value.statistics.find(({ name }) => name === statistic)?.endpoints[0] ?? '';
  const outcome = course(draft, [], kind);
  const endpoints = keysAt(draft, ['endpoints']).map((id) => ({
    title: `Endpoint ${id}`,
    path: ['endpoints', id],
    ...course(draft, ['endpoints', id], textAt(draft, ['endpoints', id, 'kind'])),
  }));
  if (endpoints.length > 0)
    outcome.fields.push(field('correlation', 'Correlation of endpoints', 'number', { example: '0' }));
  const covariates = listAt(draft, ['covariates']).map((_, index): Group => {
    const own = fieldsUnder(['covariates', index]);
    const fields = [
      own('name', 'Name'),
      own('distribution', 'Distribution', 'choice', { options: ['normal', 'uniform', 'binary'] }),
      endpointKind(kind)?.drawn === 'measurements'
        ? own('effect', 'Difference for one unit', 'number')
        : own('effect', 'Hazard ratio for one unit', 'ratio', {
            fault:
              typeof valueAt(draft, ['covariates', index, 'effect']) === 'number' ? undefined : 'Type a ratio above 0.',
          }),
      own('correlation', 'Correlation with treatment', 'number'),
    ];
    return { title: `Covariate ${index + 1}`, path: ['covariates', index], fields, removable: true };
  });
  return [
    subjectsGroup(draft),
    { title: 'Outcome', path: ['outcome'], ...outcome },
    ...endpoints,
    ...covariates,
    looksGroup(draft),
    testGroup(draft, kind),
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

/** With the rows' cells among the fields, and each list after them for a problem with the whole of it. */
export const withRows = (groups: ScenarioGroup[]): Group[] =>
  groups.map(({ lists = [], ...group }) => ({
    ...group,
    fields: [
      ...group.fields,
      ...lists.flatMap(({ path, title, rows }): Field[] => [
        { path, label: title, kind: 'number', subject: `“${title}”` },
        ...rows.flatMap(({ cells }) => cells),
      ]),
    ],
  }));
