// A scenario as a form. The statistic, the boundary and the bands start as the plan has them.
import { catalogue, endpointKind, statisticsFor } from './catalogue.ts';
import { type Draft, fieldsUnder, type Group, listAt, textAt, valueAt } from './fields.ts';
import { boundaryFields, designFields, statisticFields } from './test-fields.ts';

const PLAN_ONLY = ['endpoint', 'treatment', 'replicates', 'seed', 'mayDeclare'];

export function scenarioFor(plan: Draft, test: number): Draft {
  const { statistic, boundary, design, endpoint } = (valueAt(plan, ['tests', test]) ?? {}) as Draft;
  const ofEndpoint = (key: string) => textAt(plan, ['endpoints', String(endpoint), key]);
  const looks = Math.min(50, Number(plan.plannedLooks) || 1);
  const planned =
    valueAt(boundary, ['spendingTime', 'scale']) === 'events' && Number(valueAt(boundary, ['spendingTime', 'planned']));
  const bands = (listAt(plan, ['bands']) as Draft[])
    .filter((band) => band.endpoint === endpoint && !band.arm && !band.components)
    .map((band) => Object.fromEntries(Object.entries(band).filter(([key]) => !PLAN_ONLY.includes(key))));
  const scenario = {
    unit: ofEndpoint('unit') || 'days',
    better: ['higher', 'sooner'].includes(ofEndpoint('better')) ? 'higher' : 'lower',
    looks: planned
      ? { events: Array.from({ length: looks }, (_, look) => Math.round((planned * (look + 1)) / looks)) }
      : undefined,
    statistic: statistic ?? { kind: statisticsFor('')[0].name },
    boundary,
    design,
    bands,
    falsePositives: true,
    trials: bands.length > 0 ? 1000 : 10_000,
    seed: 1,
  };
  return JSON.parse(JSON.stringify(scenario)) as Draft;
}

export function scenarioGroups(draft: Draft): Group[] {
  const field = fieldsUnder([]);
  const statistic = textAt(draft, ['statistic', 'kind']);
  const kind = catalogue.value.statistics.find(({ name }) => name === statistic)?.endpoints[0] ?? '';
  const drawn = endpointKind(kind)?.drawn;
  const byTime = (example: string) => ({ example: `From time: value, as ${example}` });
  const outcome =
    drawn === 'measurements'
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
        ...outcome,
        field('dropout', 'Dropout rate', 'number'),
        field('crossover.toTreatment', 'Crossover rate to treatment', 'number'),
        field('crossover.toControl', 'Crossover rate to control', 'number'),
        field('looks.events', 'Looks at events', 'numbers'),
        field('looks.times', 'Or looks at times', 'numbers'),
      ],
    },
    ...covariates,
    {
      title: 'Test',
      path: ['boundary'],
      fields: [
        ...statisticFields(draft, ['statistic'], kind),
        ...boundaryFields(draft, ['boundary']),
        ...designFields([]),
      ],
    },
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
