// The fields of a statistic, a boundary and a band.
import type { EndpointKind } from '../../core/plan/schema.ts';
import { STATISTICS } from '../../core/plan/statistics.ts';
import { capitalised } from '../../core/present/common/format.ts';
import { type Draft, type Field, fieldsUnder, listAt, type Path, textAt, valueAt } from './fields.ts';

type Options = NonNullable<Field['options']>;

const SPENDING: Options = [
  ['obrien-fleming', "O'Brien-Fleming type, on each side"],
  ['obrien-fleming-total', "O'Brien-Fleming type, of the total"],
  ['pocock', 'Pocock type'],
  ['power', 'Power family'],
  ['hwang-shih-decani', 'Hwang-Shih-DeCani'],
  ['per-look', 'A fixed share for each look'],
];
const MODIFIED: Options = [['modified-haybittle-peto', 'Modified Haybittle-Peto']];
const BOUNDARIES: Options = [
  ...SPENDING,
  ['classical-pocock', 'Classical Pocock'],
  ['classical-obrien-fleming', "Classical O'Brien-Fleming"],
  ['wang-tsiatis', 'Wang-Tsiatis'],
  ['haybittle-peto', 'Haybittle-Peto'],
  ...MODIFIED,
];
const FUTILITY: Options = [...SPENDING, ...MODIFIED, ['conditional-power', 'Conditional power']];

function ruleFields(draft: Draft, path: Path, label: string, options: Options): Field[] {
  const field = fieldsUnder(path);
  const parameters: Record<string, Field[]> = {
    power: [field('theta', 'Theta', 'number')],
    'hwang-shih-decani': [field('gamma', 'Gamma', 'number')],
    'per-look': [field('values', 'Shares, one a look', 'numbers', { example: '0.005, 0.015, 0.03' })],
    'wang-tsiatis': [field('delta', 'Delta', 'number')],
    'modified-haybittle-peto': [field('epsilon', 'Share spent before the end', 'number')],
    'conditional-power': [
      field('threshold', 'Futile below a power of', 'number'),
      field('under', 'Power under', 'choice', { options: ['design', 'trend'] }),
    ],
    'haybittle-peto': [
      field('interim', 'Interim value', 'number', { example: '3' }),
      field('last', 'Last value', 'number', { example: 'exact' }),
      field('leastInformation', 'No test below information', 'number'),
      field('greatestInformation', 'End at information', 'number'),
    ],
  };
  return [
    field('family', label, 'choice', { options, resets: true }),
    ...(parameters[textAt(draft, [...path, 'family'])] ?? []),
  ];
}

function clockFields(draft: Draft, path: Path, scales: string[]): Field[] {
  const [field, scale] = [fieldsUnder(path), textAt(draft, [...path, 'scale'])];
  const dates = [
    field('start', 'From', 'text', { example: 'YYYY-MM-DD' }),
    field('end', 'Until', 'text', { example: 'YYYY-MM-DD' }),
  ];
  return [
    field('scale', 'Spend by', 'choice', { options: scales, resets: true }),
    ...(scale === 'calendar' ? dates : scale ? [field('planned', `Planned ${scale}`, 'number')] : []),
  ];
}

export function boundaryFields(draft: Draft, path: Path): Field[] {
  const field = fieldsUnder(path);
  const has = (key: string) => valueAt(draft, [...path, key]) !== undefined;
  return [
    field('alpha', 'Alpha, over both sides', 'number'),
    field('sides', 'Sides', 'choice', {
      options: [
        [1, 'One, for benefit'],
        [2, 'Two'],
      ],
    }),
    ...ruleFields(draft, [...path, 'rule'], 'Boundary', BOUNDARIES),
    ...clockFields(draft, [...path, 'spendingTime'], ['events', 'information', 'subjects', 'calendar']),
    field('afterOverrule', 'If a crossing is overruled', 'choice', {
      options: [
        ['keep', 'Keep the boundaries'],
        ['retrieve', 'Retrieve the alpha'],
      ],
    }),
    ...ruleFields(draft, [...path, 'futility', 'rule'], 'Futility boundary', FUTILITY),
    ...(has('futility')
      ? [field('futility.beta', 'Beta', 'number'), field('futility.binding', 'Futility is binding', 'flag')]
      : []),
    ...ruleFields(draft, [...path, 'harm', 'rule'], 'Harm boundary', BOUNDARIES),
    ...(has('harm') ? [field('harm.alpha', 'Alpha for harm', 'number')] : []),
  ];
}

export function statisticFields(draft: Draft, path: Path, endpoint: EndpointKind | '', columns: string[]): Field[] {
  const field = fieldsUnder(path);
  const kinds = Object.entries(STATISTICS).filter(([, traits]) => !endpoint || traits.endpoint === endpoint);
  const strata = field('strata', 'Strata', 'list', { options: columns });
  const chosen = listAt(draft, [...path, 'covariates']).map(String);
  const covariates = [
    field('covariates', 'Covariates', 'list', { options: columns }),
    ...(chosen.length > 0 ? [field('categorical', 'Numbers that are categories', 'list', { options: chosen })] : []),
  ];
  const [visit, margin] = [
    field('visit', 'Visit', 'number'),
    field('margin', 'Margin, on the scale of the estimate', 'number', { example: '0' }),
  ];
  const history = valueAt(draft, [...path, 'timeDependent'])
    ? [
        field('timeDependent.start', 'Its start column'),
        field('timeDependent.stop', 'Its stop column'),
        field('timeDependent.covariates', 'Its covariates', 'list'),
      ]
    : [];
  const parameters: Record<string, Field[]> = {
    rank: [
      field('rho', 'Rho', 'number', { example: '0' }),
      field('gamma', 'Weight gamma', 'number', { example: '0' }),
      field('variance', 'Variance', 'choice', { options: ['hypergeometric', 'pooled', 'by-arm', 'average'] }),
      strata,
    ],
    'cox-score': [
      field('ties', 'Ties', 'choice', { options: ['breslow', 'efron'] }),
      field('variance', 'Variance', 'choice', { options: ['model', 'robust'] }),
      field('relativeRisk', 'Relative risk', 'choice', { options: ['exponential', 'linear'] }),
      margin,
      field('timeDependent.table', 'Table of time-dependent covariates'),
      ...history,
      ...covariates,
      strata,
    ],
    'accelerated-life': covariates,
    means: [visit, margin],
    proportions: [visit],
    'mann-whitney': [visit],
    'area-under-curve': [field('visits', 'Visits', 'numbers'), margin],
    slopes: [margin],
  };
  const options = kinds.map(([kind, { name }]): [string, string] => [kind, capitalised(name)]);
  return [
    field('kind', 'Statistic', 'choice', { options, resets: true }),
    ...(parameters[textAt(draft, [...path, 'kind'])] ?? []),
  ];
}

export const designFields = (path: Path): Field[] => {
  const field = fieldsUnder([...path, 'design']);
  return [
    field('effect', 'Design effect (log of a ratio)', 'number'),
    field('power', 'Design power', 'number'),
    field('information', 'Information at each look', 'numbers'),
  ];
};

export function curveFields(path: Path, looks: number, endpoints: string[], arms: string[]): Field[] {
  const field = fieldsUnder(path);
  const domains = Array.from({ length: looks }, (_, look): Field => ({
    path: [...path, 'domains', look],
    label: `Domain at look ${look + 1}`,
    kind: 'domain',
    example: ['0 to 180', 'at 90, 180', 'largest of 90, 180'][look % 3],
  }));
  return [
    field('endpoint', 'Endpoint', 'choice', { options: endpoints }),
    field('treatment', 'Treatment compared with control', 'choice', { options: arms.slice(1) }),
    field('arm', 'Or one arm alone', 'choice', { options: arms }),
    ...domains,
    field('minAtRisk', 'Least at risk', 'number', { example: '10' }),
    field('limits', 'Limits', 'choice', { options: ['linear', 'gamma', 'student'] }),
    field('estimator', 'Survival estimator', 'choice', { options: ['kaplan-meier', 'nelson-aalen'] }),
    field('weight', 'Width from each time', 'steps', { example: '0: 1.3; 180: 1' }),
    field('margin', 'Margin', 'number', { example: '0' }),
    field('hazardRatio.intervals', 'Or a hazard ratio on intervals from', 'numbers', { example: '0, 180, 365' }),
  ];
}

export function bandFields(draft: Draft, path: Path): Field[] {
  const field = fieldsUnder(path);
  return [
    field('alpha', 'Alpha', 'number'),
    ...ruleFields(draft, [...path, 'rule'], 'Spending', SPENDING),
    ...clockFields(draft, [...path, 'spendingTime'], ['events', 'subjects', 'calendar']),
    field('replicates', 'Replicates', 'number'),
    field('seed', 'Seed', 'number'),
  ];
}
